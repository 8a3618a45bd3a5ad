"""Branch and bound with Lagrangian relaxation of the tokens; see `discovery.pricing`."""

import math

from discovery.core.kernels import prefer_compiled
from discovery.core.search import Search
from discovery.goals.cut import CutProblem
from discovery.goals.path import PathProblem
from discovery.goals.problem import Problem
from discovery.goals.rooted import RootedProblem
from discovery.pricing.paths.search import solve_path
from discovery.pricing.rooted.search import solve_rooted
from discovery.pricing.settings import DEFAULT, Settings
from discovery.solvers import ilp

_WORTH_COMPILING = 20_000
"""Arcs times sites from which no kernel is interpreted first."""


def has_own_method(problem: Problem) -> bool:
    """Whether the goal is easy once the tokens are priced. Any other goes to `ilp`."""
    return isinstance(problem, PathProblem | RootedProblem | CutProblem)


def estimate(problem: Problem) -> float:
    return math.inf


def solve(problem: Problem, search: Search, settings: Settings = DEFAULT) -> None:
    compile_if_large(problem)
    search.offer(problem.guessed_cover(search))
    improve(problem, search, settings)


def compile_if_large(problem: Problem) -> None:
    if problem.graph.size * len(problem.fleet.sites) > _WORTH_COMPILING:
        prefer_compiled()


def improve(problem: Problem, search: Search, settings: Settings = DEFAULT) -> None:
    """Like `solve`, once the search has been offered the greedy solution."""
    if isinstance(problem, PathProblem):
        solve_path(problem, search, settings)
    elif isinstance(problem, RootedProblem):
        solve_rooted(problem, search, settings)
    elif isinstance(problem, CutProblem):
        from discovery.ilp.search import solve_program
        from discovery.pricing.cuts import CutBranch

        solve_program(problem, search, CutBranch)
    else:
        ilp.improve(problem, search)
