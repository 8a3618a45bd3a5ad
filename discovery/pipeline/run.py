"""`solve`: run a solver, rebuild the routes, have the answer checked."""

import time
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from discovery import solvers
from discovery.checking import checked, read_by_checker, require_instance
from discovery.core.digraph import INFINITE
from discovery.core.search import Search
from discovery.core.threads import in_background
from discovery.documents.decimals import Number, exact, scaled, unscaled
from discovery.documents.files import FilePath
from discovery.documents.json_text import Document
from discovery.errors import TooLarge, warn
from discovery.instance import Instance, indexed_of
from discovery.pipeline.assigning import RoutePlanner, offer_start, tidied
from discovery.pipeline.clock import Clock
from discovery.pipeline.options import LARGEST_SEED, cores, seconds_allowed, whole_number
from discovery.pipeline.proving import Prover
from discovery.pipeline.result_document import ResultWriter
from discovery.pipeline.signals import signals_noted
from discovery.pipeline.starts import routes_from
from discovery.pipeline.supervision import supervise
from discovery.result import Result

_LARGE = 1_000_000
"""Arcs, in both graphs, from which the checker reads the instance while the solver works."""


class Progress(NamedTuple):
    """The state of a run: the optimum is at least `lower_bound` and at most `cost`."""

    seconds: float
    lower_bound: Number
    cost: Number | None


def solve(
    instance: Instance,
    solver: str = "auto",
    *,
    time_limit: float | None = None,
    budget: float | Decimal | None = None,
    optimize: bool = False,
    proof: bool = False,
    moves: bool = False,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    objective: str | None = None,
    start: Result | Document | FilePath | None = None,
) -> Result:
    """Find the cheapest way to meet the goal, and return it once the checker has passed it.

    With a budget (this one, or else the instance's) the search ends when the yes or no is known,
    unless `optimize` is set. `proof` adds a proof of the lower bound, and `moves` a list of single
    moves. At the time limit, on Ctrl-C and on SIGTERM the best solution and bound so far are
    returned. A run that is not cut short is reproducible with one worker and the same seed.

    `objective` replaces the instance's, whose budget then lapses. `start` is an earlier result,
    also of another instance: if its places still meet the goal, the answer is no worse.

    >>> import networkx as nx
    >>> result = solve(Instance(nx.path_graph("sat"), "sliding", "s", "t", ["s", "s", "a"]))
    >>> result.status, result.cost, result.path
    ('optimal', 2, ('s', 'a', 't'))
    """
    began = time.monotonic()
    require_instance(instance)
    indexed = indexed_of(instance)
    if objective is not None:
        indexed = indexed.judged_by(objective)
    if budget is None and indexed.budget != instance.budget:
        warn(f"the instance's budget is for the objective {instance.objective}, so it lapses")
    problem, places = indexed.problem, indexed.cost_places
    chosen = solvers.find(solver, proving=proof)
    asked = indexed.budget if budget is None else exact(budget, "budget")
    search = Search(
        deadline=began + seconds_allowed(time_limit),
        budget=None if asked is None or optimize else min(scaled(asked, places), INFINITE),
        seed=whole_number(seed, "seed", 0, LARGEST_SEED),
        workers=cores() if workers is None else whole_number(workers, "workers", 1, 1024),
        proving=proof,
    )

    def report() -> None:
        if progress and search.bound < INFINITE:
            cost = None if search.best is None else unscaled(search.best.cost, places)
            progress(Progress(time.monotonic() - began, unscaled(search.bound, places), cost))

    with signals_noted() as signals:
        clock = Clock(search.deadline, signals)
        large = problem.graph.size + problem.fleet.arcs >= _LARGE
        reading = in_background(lambda: read_by_checker(instance)) if large else None
        if start is not None and (routes := routes_from(start, indexed)) is not None:
            offer_start(problem.fleet, routes, search, clock)
        prover, planner = Prover(indexed, search, clock), RoutePlanner(problem, search)
        try:
            supervise(
                partial(chosen.run, problem), search, clock, prover.watch, planner.watch, report
            )
        except (TooLarge, MemoryError) as failure:
            if search.best is None:
                raise
            warn(f"the search has ended early: {str(failure) or 'out of memory'}")
        # A solver that was left behind may still report. Its solution is read after its bound.
        bound = search.best_bound
        best = tidied(problem.fleet, search.best, clock, search.workers)
        writer = ResultWriter(indexed, best, solver, asked, moves, search.workers)
        check = partial(
            checked,
            instance,
            require_proof=proof,
            interrupted=bool(signals),
            question=reading() if reading else read_by_checker(instance),
        )
        return prover.best_in_time(bound, writer.document, check)
