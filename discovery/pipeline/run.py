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
from discovery.errors import warn
from discovery.goals.problem import Problem
from discovery.instance import Instance, indexed_of
from discovery.pipeline.options import LARGEST_SEED, cores, seconds_allowed, whole_number
from discovery.pipeline.proving import Prover
from discovery.pipeline.result_document import ResultWriter
from discovery.pipeline.signals import signals_noted
from discovery.pipeline.starts import cover_from
from discovery.pipeline.supervision import supervise
from discovery.proofs.check_time import seconds_for_solution
from discovery.result import Result

_LARGE = 1_000_000
"""Arcs, in both graphs, from which the work around the search bears on a time limit."""
_SECONDS_TO_SEARCH_AN_ARC = 8e-9
"""For each arc of the movement graph, when a route is rebuilt."""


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
    if start is not None:
        search.offer(cover_from(start, indexed, search.workers))

    large = problem.graph.size + problem.fleet.arcs >= _LARGE
    set_aside = 0.0

    def tick() -> None:
        nonlocal set_aside
        if signals:
            search.halted = True
        prover.watch()
        if large and search.best is not None:
            seconds = _seconds_to_finish(problem, len(search.best.vertices), search.workers)
            search.set_aside(seconds - set_aside)
            set_aside = seconds
        if progress and search.bound < INFINITE:
            cost = None if search.best is None else unscaled(search.best.cost, places)
            progress(Progress(time.monotonic() - began, unscaled(search.bound, places), cost))

    prover = Prover(indexed, search)
    with signals_noted() as signals:
        search.halted = bool(signals)
        reading = in_background(lambda: read_by_checker(instance)) if large else None
        supervise(lambda: chosen.run(problem, search), search, tick)
        # A solver that was left behind may still report. Its solution is read after its bound.
        bound = search.best_bound
        writer = ResultWriter(indexed, search, solver, asked, moves)
        check = partial(
            checked,
            instance,
            require_proof=proof,
            interrupted=bool(signals),
            question=reading() if reading else read_by_checker(instance),
        )
        return prover.best_in_time(bound, writer.document, check)


def _seconds_to_finish(problem: Problem, routes: int, workers: int) -> float:
    """What rebuilding the routes of a solution and checking it may take, beyond one second."""
    fleet = problem.fleet
    seconds = seconds_for_solution(problem)
    if not fleet.jumping:
        # Each route takes one search of the movement graph.
        seconds += _SECONDS_TO_SEARCH_AN_ARC * fleet.arcs * routes / workers
    return max(0.0, seconds - 1)
