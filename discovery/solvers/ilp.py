"""Branch and cut on the goal's integer program; see the package `discovery.ilp`."""

import math
from functools import partial

from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.goals.problem import Problem
from discovery.solvers.portfolio import Engine, run_portfolio

_MOST_VARIABLES = 5_000_000
_LARGE = 2500
"""Vertices from which a first-order method and annealing take turns with the simplex method."""
_HEAD_START = 2.0
"""Seconds of work after which they begin."""
_PER_PAIR = 2e-8
"""The same for the simplex method, for each pair of vertices: about what its first solve takes."""


def estimate(problem: Problem) -> float:
    if problem.own_variables > _MOST_VARIABLES:
        raise NotApplicable(
            f"for the goal {problem.goal}, ilp would need {problem.own_variables:,} variables, "
            f"over its limit of {_MOST_VARIABLES:,}; use the solver pricing"
        )
    return math.inf


def solve(problem: Problem, search: Search) -> None:
    search.offer(problem.guessed_cover(search))
    improve(problem, search)


def improve(problem: Problem, search: Search) -> None:
    """Like `solve`, once the search has been offered the greedy solution."""
    from discovery.ilp.large import LargeRoot
    from discovery.ilp.search import solve_program

    vertices = len(problem.usable_vertices)
    if problem.own_variables > 0 or vertices < _LARGE:
        solve_program(problem, search)
        return
    simplex = Engine(partial(solve_program, problem), _PER_PAIR * vertices**2)
    first_order = Engine(partial(solve_program, problem, branch=LargeRoot), _HEAD_START)
    run_portfolio([simplex, first_order], search)
    search.checkpoint()
