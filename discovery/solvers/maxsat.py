"""An assignment model on RC2, in one thread. It shares no modelling with `cpsat`."""

import math

from discovery.core.problem import Problem
from discovery.core.search import Search
from discovery.encoding import SearchMonitor, formula, require_small_table


def estimate(problem: Problem) -> float:
    require_small_table(problem, "use the solver auto or cpsat")
    return math.inf


def solve(problem: Problem, search: Search) -> None:
    from discovery_encodings import maxsat

    search.checkpoint()
    clauses = formula(problem, search.cutoff, search.checkpoint)
    maxsat.minimize(clauses, SearchMonitor(problem.fleet, search), seed=search.seed)
