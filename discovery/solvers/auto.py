"""Choose the solver for an instance."""

from discovery.core.problem import Problem
from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.solvers import SOLVERS


def estimate(problem: Problem) -> float:
    return float("inf")


def solve(problem: Problem, search: Search) -> None:
    try:
        SOLVERS["brute-force"].run(problem, search)
    except NotApplicable:
        SOLVERS["cpsat"].run(problem, search)
