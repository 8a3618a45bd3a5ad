"""The textbook flow model on OR-Tools' CP-SAT. It does not use the price bound."""

import math
from functools import partial

from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.goals.problem import Problem
from discovery.solvers.general.models import (
    SearchMonitor,
    flow_model,
    require_small_table,
    sites_of_origins,
)

_EFFORT = 3.3
"""Seconds of work for a unit of CP-SAT's deterministic time."""
_COLUMN = 5e-6
"""Seconds of work for each column, to hand the model over and presolve it."""


def estimate(problem: Problem) -> float:
    if not problem.fleet.plain:
        require_small_table(problem, "the flow model", "use the solver auto")
    return math.inf


def solve(problem: Problem, search: Search) -> None:
    search.offer(problem.guessed_cover(search))
    attempt(problem, search, math.inf)


def attempt(problem: Problem, search: Search, effort: float) -> None:
    """Like `solve`, but give up after `effort` units of CP-SAT's deterministic time."""
    try:
        from discovery_encodings import cpsat
    except ImportError as error:
        # OR-Tools and highspy each bring a HiGHS of their own (google/or-tools#5246).
        raise NotApplicable(
            f"cpsat cannot load OR-Tools ({error}); it clashes with highspy before 1.16.1, so "
            "upgrade that, or use the solver auto"
        ) from error

    search.checkpoint()
    cutoff = search.cutoff
    model = flow_model(problem, cutoff, search.checkpoint)
    monitor = SearchMonitor(problem, search, partial(sites_of_origins, problem.fleet))
    search.spend(_EFFORT * effort + _COLUMN * len(model.linear.costs))
    cpsat.minimize(model, monitor, cutoff, seed=search.seed, workers=search.workers, effort=effort)
