"""Core-guided MaxSAT (RC2) on ever finer relaxations of an assignment model, in one thread.

It shares no modelling with `cpsat`. A SAT solver cannot count, and so it is poor at assignments.
Each round therefore starts afresh, with what the Hungarian method says of the solutions so far:
its duals are the formula's prices, and where it fails, Hall's condition is a quota. Any prices and
any such quota are valid, so they bear only on the speed.
"""

import math

import numpy as np

from discovery.core.assignment import assign
from discovery.core.digraph import INFINITE, Ints, Mask
from discovery.core.search import Search
from discovery.goals.problem import Problem
from discovery.solvers.general.models import SearchMonitor, require_small_table, trips_of
from discovery_encodings.clauses import Formula
from discovery_encodings.problem import Solution
from discovery_encodings.relaxations import hall_quota, pooled

_FIRST_DEPTH = 4
"""Trips listed for each vertex at first. Most vertices get one of their few nearest tokens."""
_FIRST_EFFORT = 2_000_000
"""Propagations in the first round: some tenths of a second."""


def estimate(problem: Problem) -> float:
    require_small_table(problem, "the MaxSAT formula", "use the solver auto or cpsat")
    return math.inf


def solve(problem: Problem, search: Search) -> None:
    from discovery_encodings import maxsat

    # RC2 works from below, so a run that is cut short would often have no solution at all.
    search.offer(problem.guessed_cover(search))
    search.checkpoint()
    rounds = _Rounds(problem, search)
    depth, effort, priced = _FIRST_DEPTH, _FIRST_EFFORT, True
    while not search.settled:
        search.checkpoint()
        formula = rounds.formula(depth, priced)
        if maxsat.minimize(formula, rounds, seed=search.seed, effort=effort):
            depth *= 2  # The relaxation's optimum is known, and may be too low.
        else:
            # Prices help where good solutions want the same tokens, and elsewhere they hinder.
            effort, priced = 2 * effort, not priced


class _Rounds:
    """Makes each round's formula, and passes what it yields on to the search."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self._problem, self._search = problem, search
        self._monitor = SearchMonitor(problem, search, tuple)
        self._trips = trips_of(problem, INFINITE, search.checkpoint)
        self._latest = problem.guess() or []
        """Vertices that meet the goal, whether or not the tokens can cover them."""
        self._scarce: list[Mask] = []
        """Sets of sites that have been seen to run out of tokens."""

    def formula(self, depth: int, priced: bool) -> Formula:
        """It lists about `depth` trips to each vertex, and all that the prices make cheapest."""
        best, adds_up = self._search.best, self._problem.fleet.objective.adds_up
        trips = self._trips._replace(cutoff=self._search.cutoff)
        table = np.where(trips.table < trips.cutoff, trips.table, INFINITE)
        prices = self._assign(table, self._latest)
        if best is not None:
            prices = self._assign(table, list(best.vertices))
        prices *= priced and adds_up
        horizons = np.full(len(table), INFINITE)
        if depth < len(prices):
            nearest = np.partition(table, depth, axis=1)[:, depth]
            horizons = np.maximum(nearest, (table + prices).min(axis=1))
        return Formula(
            self._problem.clauses,
            pooled(trips, horizons),
            longest=not adds_up,
            prices=[*prices.tolist(), 0],
            quotas=[hall_quota(trips, sites) for sites in self._scarce],
        )

    def _assign(self, table: Ints, vertices: list[int]) -> Ints:
        """The duals of covering some vertices. If that fails, the sites that ran out are noted."""
        rows = np.isin(self._trips.vertices, vertices)
        possible, _, duals = assign(table[rows], self._trips.counts)
        if not possible and not any(np.array_equal(duals > 0, sites) for sites in self._scarce):
            self._scarce.append(duals > 0)
        return duals * possible

    def found(self, solution: Solution) -> None:
        self._latest = solution.vertices
        if len(self._trips.counts) in solution.origins:  # A trip from the pool may cost anything.
            solution = solution._replace(cost=INFINITE)
        self._monitor.found(solution)

    def bounded(self, bound: int) -> None:
        self._monitor.bounded(bound)

    def should_stop(self) -> bool:
        return self._monitor.should_stop()
