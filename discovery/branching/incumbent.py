"""The incumbent: sets of vertices that the search meets become solutions by optimal assignment."""

from collections.abc import Callable

import numpy as np

from discovery.branching.task import Task
from discovery.core.assignment import assign
from discovery.core.digraph import INFINITE, Floats, Ints
from discovery.core.prices import Prices
from discovery.goals.problem import as_weights

_TRUST = 7.0
"""In rounding, a vertex that the relaxation covers is exp(_TRUST) times cheaper."""
_CHEAPEST, _DEAREST = 0.3, 10
"""In typical trips: what each vertex costs for taking a token, and the most that it costs more."""


class Incumbent:
    """Covers promising sets that meet the goal, and keeps the duals of the cheapest.

    A table here has the trip costs of the vertices in question, one row for each.
    """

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

    def consider(self, vertices: list[int], find_table: Callable[[], Ints]) -> None:
        """Cover the vertices, unless they look known or hopeless. No bound relies on this.

        The table may have INFINITE for a trip whose cost is not known.
        """
        key = hash(tuple(vertices))
        if key in self._seen or len(vertices) > self.task.fleet.tokens:
            return
        self._seen.add(key)
        table = find_table()
        sites = np.flatnonzero((table < INFINITE).any(axis=0))
        table, prices = np.ascontiguousarray(table[:, sites]), self.prices[sites]
        offers = (table + prices).min(axis=1, initial=np.inf)
        if offers.sum() - prices @ self.task.fleet.counts[sites] < self._cheapest:
            self._cover(vertices, table, sites)

    def settle(self, vertices: list[int], table: Ints) -> Prices:
        """Cover the vertices, and return prices under which they are no longer of interest."""
        possible, duals = self._cover(vertices, table, np.arange(table.shape[1]))
        return Prices(self.task.scale * (1 if possible else INFINITE), duals)

    def _cover(self, vertices: list[int], table: Ints, sites: Ints) -> tuple[bool, Ints]:
        """The table has a column for each of these sites."""
        possible, site_of, duals = assign(table, self.task.fleet.counts[sites])
        if possible:
            trips = table[np.arange(len(vertices)), site_of]
            cost = int(trips.sum())
            if cost < self._cheapest:
                prices = np.zeros(len(self.prices))
                prices[sites] = duals
                self._cheapest, self.prices = cost, prices
                self.typical_trip = max(1.0, cost / max(1, int((trips > 0).sum())))
            if cost < self.task.cutoff:
                self.task.offer(vertices, sites[site_of].tolist(), cost)
        return possible, duals
