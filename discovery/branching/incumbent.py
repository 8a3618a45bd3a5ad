"""The incumbent: sets of vertices that the search meets become solutions by optimal assignment."""

import numpy as np

from discovery.branching.task import Task
from discovery.core.assignment import STAND_IN, Assignment
from discovery.core.covers import quick_cover
from discovery.core.digraph import INFINITE, Floats, Ints, ints
from discovery.core.fleet import Cover
from discovery.core.prices import Prices
from discovery.core.trips import TripTable
from discovery.goals.problem import as_weights

_TRUST = 7.0
"""In rounding, a vertex that the relaxation covers is exp(_TRUST) times cheaper."""
_CHEAPEST, _DEAREST = 0.3, 10
"""In typical trips: what each vertex costs for taking a token, and the most that it costs more."""
_LOOK = 3e-9
"""Seconds of work for each look of an assignment at a trip."""


class Incumbent:
    """Covers promising sets that meet the goal, and keeps the duals of the cheapest."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.prices: Floats = np.zeros(len(task.fleet.sites))
        """The duals of the cheapest cover so far: flat prices that are tight for its vertices."""
        best = task.search.best
        self.typical_trip = max(1.0, task.cutoff / (1 if best is None else max(1, len(best.sites))))
        """The mean cost of a token that moves in that cover, as a scale for prices."""
        self._cheapest = INFINITE
        self._seen: set[int] = set()

    def weights(self, serve: Floats | Ints, covered: Floats) -> Ints:
        """For rounding: weights with which a goal chooses what is cheap and a relaxation covers."""
        costs = np.clip(serve / self.typical_trip, 0, _DEAREST) + _CHEAPEST
        return as_weights(costs * np.exp(-_TRUST * covered))

    def consider(self, vertices: list[int], table: TripTable) -> None:
        """Cover the vertices, unless they look known. No bound relies on this."""
        key = hash(tuple(vertices))
        if key not in self._seen and len(vertices) <= self.task.fleet.tokens:
            self._seen.add(key)
            self.cover(vertices, table)

    def settle(self, vertices: list[int], table: TripTable) -> Prices:
        """Cover the vertices, and return prices under which they are no longer of interest."""
        task = self.task
        cost, duals = self.cover(vertices, table)
        if cost < task.cutoff:  # Stand-ins have made them look too cheap.
            cost, duals = self.cover(vertices, task.whole_table(np.sort(vertices)))
        return Prices(task.scale * (1 if cost < INFINITE else INFINITE), duals)

    def cover(self, vertices: list[int], table: TripTable) -> tuple[int, Ints]:
        """Offer a cover. Returns the least cost by the table, and the assignment's prices."""
        task, assignment = self.task, Assignment(len(vertices), self.task.fleet.counts)
        possible = assignment.place(
            np.arange(len(vertices)), table, ints(vertices), task.checkpoint
        )
        task.search.spend(_LOOK * assignment.looks)
        if not possible:
            return INFINITE, assignment.prices
        cost = min(sum(assignment.costs.tolist()), INFINITE - 1)
        if cost < self._cheapest:
            self._cheapest, self.prices = cost, assignment.prices.astype(np.float64)
            self.typical_trip = max(1.0, cost / max(1, int((assignment.costs > 0).sum())))
            if cost >= task.cutoff:
                task.search.suggest(vertices)
        if cost < task.cutoff:
            self._offer(vertices, assignment, cost)
        return cost, assignment.prices

    def _offer(self, vertices: list[int], assignment: Assignment, cost: int) -> None:
        task = self.task
        if STAND_IN not in assignment.sites:
            task.offer(Cover(tuple(vertices), tuple(assignment.sites.tolist()), cost))
            return
        cover = quick_cover(task.fleet, vertices, task.checkpoint, task.search.workers)
        if cover is not None and cover.cost < task.cutoff:
            task.offer(cover)
