"""Run the engines that apply as a portfolio, after any that is sure to be quick."""

import math
from contextlib import suppress
from functools import partial

from discovery.core.digraph import INFINITE
from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.goals.path import PathProblem
from discovery.goals.problem import Problem
from discovery.pricing.learning.search import try_learning
from discovery.solvers import SOLVERS, find, ilp, pricing
from discovery.solvers.general import cpsat
from discovery.solvers.portfolio import Engine, run_portfolio
from discovery.solvers.predictions import predictions

_INSTANT, _QUICK = 0.1, 1.0
"""Predicted seconds within which an algorithm of the paper beats loading any library, and numba."""
_SMALL = 25_000
"""Arcs of both graphs times sites up to which `ilp` is usually done before numba has loaded."""
_FEW_VARIABLES = 1500
"""The most that its model may have for that."""
_HEAD_START = 0.6
"""Seconds of work that the engine which suits an instance best gets first."""
_PER_VARIABLE = 1e-4
"""Seconds more for each variable of a rival's model, which it needs before it can achieve much."""
_PACE_OF_CPSAT = 1 / 6
"""It is seldom the first to finish, so it gets little time until it makes progress."""
_MOST_ARCS_FOR_CPSAT = 200_000
"""In both graphs."""
_MOST_TRIPS_FOR_CPSAT = 2_000_000
"""Pairs of a vertex and a site, where its model lists the trips."""
_FIRST_EFFORT = 0.1
"""Units of CP-SAT's deterministic time. Each later attempt gets twice as many."""


def estimate(problem: Problem) -> float:
    return math.inf


def solve(problem: Problem, search: Search) -> None:
    name = _sure_choice(problem, search) if isinstance(problem, PathProblem) else None
    if name is not None:
        SOLVERS[name].run(problem, search)
        return
    pricing.compile_if_large(problem)
    search.offer(problem.guessed_cover(search))
    if problem.hopeless:
        search.raise_bound(INFINITE)
    search.checkpoint()
    run_portfolio(_engines(problem, search), search)
    search.checkpoint()


def _sure_choice(problem: PathProblem, search: Search) -> str | None:
    if problem.candidates.size == 0:
        return "pricing"  # It says so at once, and with a proof.
    if problem.fleet.counts_jumps and not search.proving:
        return "jumping"
    try_learning(problem, search)
    seconds, quickest = (math.inf, "") if search.proving else _quickest(problem)
    return quickest if seconds <= (_INSTANT if _is_small(problem) else _QUICK) else None


def _engines(problem: Problem, search: Search) -> list[Engine]:
    """Those that can take the problem, and only provers for a proof."""
    late = _HEAD_START + _PER_VARIABLE * (problem.own_variables + problem.fleet.arcs)
    engines = {
        "pricing": Engine(partial(pricing.improve, problem)),
        "ilp": Engine(partial(ilp.improve, problem), late),
        "cpsat": Engine(partial(_restart_cpsat, problem), late, _PACE_OF_CPSAT),
    }
    if not pricing.has_own_method(problem):
        del engines["pricing"]
    if _only_feasibility_is_open(problem, search):
        engines = {"cpsat": engines.pop("cpsat")._replace(handicap=0.0)} | engines
    elif _is_too_large_for_cpsat(problem):
        del engines["cpsat"]
    if "pricing" not in engines or _is_small(problem):
        engines["ilp"] = engines["ilp"]._replace(handicap=-_HEAD_START)

    for name in list(engines):
        try:
            find(name, proving=search.proving).estimate(problem)
        except NotApplicable:
            del engines[name]
    return list(engines.values())


def _is_small(problem: Problem) -> bool:
    fleet = problem.fleet
    pairs = (problem.graph.size + fleet.arcs) * len(fleet.sites)
    return pairs <= _SMALL and problem.own_variables <= _FEW_VARIABLES


def _is_too_large_for_cpsat(problem: Problem) -> bool:
    """It cannot pause while it reads a model, which would take longer than any turn."""
    fleet = problem.fleet
    trips = 0 if fleet.plain else len(problem.usable_vertices) * len(fleet.sites)
    return problem.graph.size + fleet.arcs > _MOST_ARCS_FOR_CPSAT or trips > _MOST_TRIPS_FOR_CPSAT


def _only_feasibility_is_open(problem: Problem, search: Search) -> bool:
    """On a path where no cost is allowed or possible, learning clauses beats prices."""
    fleet = problem.fleet
    costless = search.cutoff <= 1 or fleet.longest_route == 0
    return isinstance(problem, PathProblem) and fleet.plain and costless


def _restart_cpsat(problem: Problem, search: Search) -> None:
    """It cannot pause. So it begins anew in each turn, below the cut-off of the time."""
    effort = _FIRST_EFFORT
    with suppress(NotApplicable):  # It cannot be loaded, and the others may do without it.
        while True:
            cpsat.attempt(problem, search, effort)
            effort *= 2


def _quickest(problem: Problem) -> tuple[float, str]:
    """The least predicted time. Brute force judges the other solvers, and so stays out."""
    return min(
        (seconds, solver.name)
        for solver, seconds, _ in predictions(problem)
        if seconds is not None and solver.name != "brute-force"
    )
