"""The tokens' part of the linear relaxation, in whichever of two forms is smaller.

In both, a vertex can always be served for far(v): its dearest trip, or its stand-in if the table
leaves some out. So the tokens never make the program infeasible, except by their number. A proof
sees nothing of either form but the prices.
"""

from abc import ABC, abstractmethod

import numpy as np

from discovery.branching.task import Task
from discovery.core.digraph import Floats, Ints, Mask
from discovery.core.kernels import in_place_kernel
from discovery.core.trips import TripTable
from discovery.ilp.simplex import Simplex, Sparse

_TRIPS_AT_ONCE = 2
"""Columns for each vertex at the start, and at most in each round of column generation."""
_DEAREST = 1e7
"""In the simplex method's unit. Dearer trips are cut down to this, or it would lose cheap ones."""
_TOLERANCE = 1e-6
"""In the same unit. A trip must save more than this to get a column."""
_MOVES_PER_VERTEX = 8
"""With more, the flow has more columns than the trips that matter."""
_LEAST_SITES = 8
"""With no more than these, all trips together are fewer than the moves."""


class TokenModel(ABC):
    """It has the first `rows` rows of the simplex method, whose first columns are y."""

    rows: int
    covering_costs: Floats
    """What each y(v) costs in this form."""

    def __init__(
        self, task: Task, table: TripTable, order: int, simplex: Simplex, unit: float
    ) -> None:
        """There are `order` vertices, and `unit` counts 1 in `simplex`."""
        self._task, self._table, self._simplex, self._unit = task, table, simplex, unit
        far = table.beyond[:order]
        if table.is_whole:
            far = table.costs.reshape(order, -1).max(axis=1, initial=0)
        self._far = np.minimum(far, _DEAREST * unit)
        self._each = np.arange(order)[:, None]

    @abstractmethod
    def build(self) -> None:
        """Add the rows and the first columns."""

    @abstractmethod
    def prices_and_serve(self, duals: Floats) -> tuple[Floats, Floats]:
        """p(x), and what the program takes to be the least trip cost plus price at each vertex."""

    def add_better_trips(self, vertices: Ints, prices: Floats, serve: Floats) -> bool:
        """Add trips that would lower serve at these vertices, and say whether any was missing."""
        return False


def token_model(
    task: Task, table: TripTable, order: int, simplex: Simplex, unit: float
) -> TokenModel:
    fleet = task.fleet
    sparse = fleet.arcs <= _MOVES_PER_VERTEX * order and len(fleet.sites) > _LEAST_SITES
    flows = sparse and fleet.plain and not fleet.jumping and task.cutoff > 1
    return (_MoveFlow if flows else _TripColumns)(task, table, order, simplex, unit)


class _TripColumns(TokenModel):
    """The assignment model, with column generation.

        minimise    the sum of far(v) y(v) - the sum of (far(v) - c(x, v)) z(x, v)
        subject to  the sum over x of z(x, v) <= y(v)     for each vertex v
                    the sum over v of z(x, v) <= n(x)     for each site x, with the dual p(x)

    Only a trip that costs less than far(v) needs a column, so jumping tokens have one each.
    """

    def __init__(
        self, task: Task, table: TripTable, order: int, simplex: Simplex, unit: float
    ) -> None:
        super().__init__(task, table, order, simplex, unit)
        self.rows, self.covering_costs = order + len(task.fleet.sites), self._far
        self._missing: Mask = table.costs < self._far[table.vertices]
        self._random = np.random.default_rng(task.search.seed)

    def build(self) -> None:
        order, counts = len(self._far), self._task.fleet.counts
        self._simplex.add_rows(np.zeros(order, np.int64), Sparse.of(self._each, [1]))
        self._simplex.add_rows(-counts, Sparse.empty(len(counts)))
        self.add_better_trips(np.arange(order), np.zeros(len(counts)), self._far)

    def prices_and_serve(self, duals: Floats) -> tuple[Floats, Floats]:
        order = len(self._far)
        return duals[order : self.rows], self._far - duals[:order]

    def add_better_trips(self, vertices: Ints, prices: Floats, serve: Floats) -> bool:
        table, limits = self._table, serve[vertices] - self._unit * _TOLERANCE
        ends = np.repeat(vertices, _TRIPS_AT_ONCE)
        trips = self._random.integers(2**30, size=len(ends))
        _take_best_trips(
            table, ends, prices, np.repeat(limits, _TRIPS_AT_ONCE), self._missing, trips
        )
        ends, trips = ends[trips >= 0], trips[trips >= 0]
        if len(trips) == 0:
            return False
        savings = self._far[ends] - table.costs[trips]
        entries = Sparse.of(np.c_[ends, len(self._far) + table.sites[trips]], [-1, -1])
        self._simplex.add_columns(-savings / self._unit, entries)
        return True


@in_place_kernel
def _take_best_trips(
    table: TripTable, vertices: Ints, prices: Floats, limits: Floats, missing: Mask, trips: Ints
) -> None:
    """For each vertex in turn, its missing trip with the least offer below its limit, or -1.

    `trips` comes with random numbers. They spread the vertices over the sites that tie.
    """
    for i, v in enumerate(vertices):
        begin, end, least = table.first[v], table.first[v + 1], limits[i]
        trip, trips[i] = begin + trips[i] % max(1, end - begin), -1
        for _ in range(begin, end):
            trip = trip + 1 if trip + 1 < end else begin
            if missing[trip] and table.costs[trip] + prices[table.sites[trip]] < least:
                least, trips[i] = table.costs[trip] + prices[table.sites[trip]], trip
        if trips[i] >= 0:
            missing[trips[i]] = False


class _MoveFlow(TokenModel):
    """A minimum-cost flow along the moves, where only the total distance counts.

        minimise    the sum of each move's cost times its flow + the sum of far(v) h(v)
        subject to  n(v) + h(v) + the flow into v - the flow out of v >= y(v)   for each vertex v

    The dual of a row is serve(v), and on a site it is the price too.
    """

    def __init__(
        self, task: Task, table: TripTable, order: int, simplex: Simplex, unit: float
    ) -> None:
        super().__init__(task, table, order, simplex, unit)
        self.rows, self.covering_costs = order, np.zeros(order)

    def build(self) -> None:
        fleet, simplex = self._task.fleet, self._simplex
        supply = np.zeros(self.rows, np.int64)
        supply[fleet.sites] = fleet.counts
        simplex.add_rows(-supply, Sparse.of(self._each, [-1]))
        _, tails, heads, weights = fleet.single_graph
        never_reached = fleet.tokens + 1
        costs = np.minimum(weights / self._unit, _DEAREST)
        simplex.add_columns(costs, Sparse.of(np.c_[tails, heads], [-1, 1]), never_reached)
        simplex.add_columns(self._far / self._unit, Sparse.of(self._each, [1]), never_reached)

    def prices_and_serve(self, duals: Floats) -> tuple[Floats, Floats]:
        return duals[self._task.fleet.sites], duals[: self.rows]
