"""Flat prices by Dantzig-Wolfe decomposition, whose columns are sets that meet the goal.

The master program mixes the sets that have been seen, each with an assignment j of its vertices:

    minimise    the sum of cost(j) w(j) + the cut-off times the sum of e(x)
    subject to  the sum of tokens(j, x) w(j) - e(x) <= n(x)     for each site x, with the dual p(x)
                the sum of w(j) = 1,  w >= 0,  e >= 0

Its duals are the next prices. With few sites they converge in far fewer steps than subgradients do.
"""

import numpy as np

from discovery.branching.bound import flat_serve
from discovery.branching.task import Task
from discovery.core.digraph import Floats, Ints, ints
from discovery.core.trips import TripTable
from discovery.ilp.simplex import Outcome, Simplex, Sparse

_MOST_REPRICINGS = 30
"""Rounds between two new sets in which the known ones get new assignments."""
_REPRICED = 0.3
"""Repricing ends once the known sets offer less than this share of the master's excess."""
_SMOOTHING = 0.7
"""The weight of the best prices so far in the next ones (Wentges)."""


class Master:
    """The restricted master program. Costs count in shares of the cut-off."""

    def __init__(self, task: Task, table: TripTable) -> None:
        self._task, self._table, self._counts = task, table, task.fleet.counts
        self._unit = float(task.cutoff)
        sites = len(self._counts)
        self._simplex = Simplex(task.search)
        self._simplex.add_rows(-self._counts, Sparse.empty(sites))
        self._simplex.add_rows(ints([1]), Sparse.empty(1), most=1)
        self._simplex.add_columns(np.ones(sites), Sparse.of(np.arange(sites)[:, None], [1]), np.inf)
        self._sets: list[Ints] = []
        self._set_of_column: list[int] = []
        self.weights: Floats = np.zeros(0)
        """The share of each set in the mixture, in the order in which they were added."""
        self.cost = np.inf

    def add(self, vertices: Ints, prices: Floats) -> None:
        self._sets.append(vertices)
        self._add_column(len(self._sets) - 1, prices)

    def next_prices(self, best: Floats, bound: float) -> Floats:
        """Solve the master over all assignments of the known sets, nearly, and smooth its duals."""
        sites, smoothed = len(self._counts), best
        vertices, places = np.unique(np.concatenate(self._sets), return_inverse=True)
        owners = np.repeat(np.arange(len(self._sets)), list(map(len, self._sets)))

        def lagrangian_costs(prices: Floats) -> Floats:
            serve, _ = flat_serve(self._task, prices, self._table, vertices)
            return np.bincount(owners, serve[places], len(self._sets)) - prices @ self._counts

        for _ in range(_MOST_REPRICINGS):
            self._task.checkpoint()
            if self._simplex.run() is not Outcome.OPTIMAL:
                break
            values, duals = self._simplex.solution()
            self.cost = self._simplex.value * self._unit
            self.weights = np.asarray(np.bincount(self._set_of_column, values[sites:]), float)
            prices = np.maximum(duals[:sites], 0) * self._unit
            smoothed = _SMOOTHING * best + (1 - _SMOOTHING) * prices
            costs = lagrangian_costs(prices)
            if costs.min() >= self.cost - _REPRICED * (self.cost - bound) - 1e-9 * self._unit:
                break
            self._add_column(int(costs.argmin()), prices)
            self._add_column(int(lagrangian_costs(smoothed).argmin()), smoothed)
        return smoothed

    def _add_column(self, number: int, prices: Floats) -> None:
        """A known set, in which each vertex takes the site that serves it at these prices."""
        serve, servers = flat_serve(self._task, prices, self._table, self._sets[number])
        servers = servers[servers >= 0]
        cost = (serve.sum() - prices[servers].sum()) / self._unit
        tokens = np.append(-np.bincount(servers, minlength=len(self._counts)), 1)
        rows = np.flatnonzero(tokens)
        self._simplex.add_columns(np.array([cost]), Sparse.of(rows[None], tokens[rows]), np.inf)
        self._set_of_column.append(number)
