"""Branch and cut on the goal's integer program; see the package `discovery.ilp`."""

import math

from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.goals.problem import Problem

_LARGEST_TABLE = 60_000_000
"""Pairs of a vertex and a site."""
_MOST_VARIABLES = 5_000_000


def estimate(problem: Problem) -> float:
    require_small_table(problem, "ilp")
    if problem.own_variables > _MOST_VARIABLES:
        raise NotApplicable(
            f"for the goal {problem.goal}, ilp would need {problem.own_variables:,} variables, "
            f"over its limit of {_MOST_VARIABLES:,}; use the solver pricing"
        )
    return math.inf


def require_small_table(problem: Problem, solver: str, terminals: int = 0) -> None:
    pairs = problem.graph.order * (len(problem.fleet.sites) + terminals)
    if pairs > _LARGEST_TABLE:
        raise NotApplicable(
            f"for the goal {problem.goal}, {solver} would pair the vertices with the sites and "
            f"terminals in {pairs:,} ways, over its limit of {_LARGEST_TABLE:,}; "
            "cut out the area that matters"
        )


def solve(problem: Problem, search: Search) -> None:
    search.offer(problem.guessed_cover(search))
    improve(problem, search)


def improve(problem: Problem, search: Search) -> None:
    """Like `solve`, once the search has been offered the greedy solution."""
    from discovery.ilp.search import solve_program

    solve_program(problem, search)
