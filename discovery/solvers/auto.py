"""Choose the solver by what can be measured about the instance."""

import math

from discovery.core.problem import Problem
from discovery.core.search import Search
from discovery.solvers import SOLVERS
from discovery.solvers.predictions import predictions

_INSTANT = 0.3
"""Predicted seconds within which an algorithm of the paper beats loading anything larger."""


def estimate(problem: Problem) -> float:
    return math.inf


def solve(problem: Problem, search: Search) -> None:
    SOLVERS[choice(problem, search)].run(problem, search)


def choice(problem: Problem, search: Search) -> str:
    if search.proving or problem.candidates.size == 0:
        return "pricing"
    if problem.fleet.jumping:
        return "jumping"
    seconds, name = min(
        (seconds, solver.name)
        for solver, seconds, _ in predictions(problem)
        if seconds is not None and solver.reduced
    )
    if seconds <= _INSTANT:
        return name
    if search.cutoff <= 1 or not problem.fleet.graph.weights.any():
        return "cpsat"
    return "pricing"
