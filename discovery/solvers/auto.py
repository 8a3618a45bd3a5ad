"""Choose the solver by what can be measured about the instance."""

import math
from contextlib import suppress

from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.goals.path import PathProblem
from discovery.goals.problem import Problem
from discovery.pricing.learning.search import try_learning
from discovery.solvers import SOLVERS
from discovery.solvers.general import cpsat
from discovery.solvers.predictions import predictions

_INSTANT = 0.1
"""Predicted seconds within which an algorithm of the paper beats loading CP-SAT."""
_QUICK = 1.0
"""Predicted seconds within which it beats pricing."""
_SMALL = 25_000
"""Arcs of both graphs times sites up to which CP-SAT is usually done before numba has loaded."""
_BRIEF = 0.3
"""Units of CP-SAT's deterministic time."""


def estimate(problem: Problem) -> float:
    return math.inf


def solve(problem: Problem, search: Search) -> None:
    if not isinstance(problem, PathProblem):
        name = _try_and_choose_for_a_set(problem, search)
    elif problem.candidates.size == 0:
        name = "pricing"  # It says so at once, and with a proof.
    elif problem.fleet.counts_jumps and not search.proving:
        name = "jumping"
    else:
        name = _try_and_choose(problem, search)
    search.checkpoint()
    SOLVERS[name].run(problem, search)


def _try_and_choose(problem: PathProblem, search: Search) -> str:
    """Give learning and CP-SAT their chance where they tend to win, and name the next solver."""
    try_learning(problem, search)
    if search.proving:
        return "pricing"
    seconds, quickest = _quickest(problem)
    if seconds <= _INSTANT:
        return quickest
    fleet = problem.fleet
    if _only_feasibility_is_open(problem, search):
        _try_cpsat(problem, search, math.inf)
    elif (problem.candidates.size + fleet.arcs) * len(fleet.sites) <= _SMALL:
        _try_cpsat(problem, search, _BRIEF)
    return quickest if seconds <= _QUICK else "pricing"


def _try_and_choose_for_a_set(problem: Problem, search: Search) -> str:
    search.offer(problem.guessed_cover(search))
    search.checkpoint()
    try:
        SOLVERS["pricing"].estimate(problem)
    except NotApplicable:
        if search.proving:
            raise
        return "cpsat"
    fleet = problem.fleet
    small = (problem.graph.size + fleet.arcs) * len(fleet.sites) <= _SMALL
    if small and not search.proving:
        _try_cpsat(problem, search, _BRIEF)
    return "pricing"


def _only_feasibility_is_open(problem: Problem, search: Search) -> bool:
    """Where no cost is allowed or possible, learning clauses beats prices."""
    fleet = problem.fleet
    return fleet.plain and (search.cutoff <= 1 or fleet.longest_route == 0)


def _try_cpsat(problem: Problem, search: Search, effort: float) -> None:
    with suppress(NotApplicable):  # The other solvers need no OR-Tools.
        cpsat.estimate(problem)
        cpsat.attempt(problem, search, effort)


def _quickest(problem: Problem) -> tuple[float, str]:
    """The least predicted time. Brute force judges the other solvers, and so stays out."""
    return min(
        (seconds, solver.name)
        for solver, seconds, _ in predictions(problem)
        if seconds is not None and solver.name != "brute-force"
    )
