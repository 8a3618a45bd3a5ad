"""The tokens' part of the linear relaxation, in whichever of two forms is smaller.

In both, a vertex can always be served for far(v): its dearest trip, or the cut-off if some trip is
not allowed. So the tokens never make the program infeasible, except by their number. A proof sees
nothing of either form but the prices.
"""

from abc import ABC, abstractmethod

import numpy as np

from discovery.branching.task import Task
from discovery.core.digraph import Floats, Ints, Mask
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

    def __init__(self, task: Task, costs: Ints, simplex: Simplex, unit: float) -> None:
        """`costs` is the (vertices, sites) table of all trips, and `unit` counts 1 in `simplex`."""
        self._task, self._costs, self._simplex, self._unit = task, costs, simplex, unit
        self._far = np.minimum(costs.max(axis=1, initial=0), _DEAREST * unit)
        self._each = np.arange(len(costs))[:, None]

    @abstractmethod
    def build(self) -> None:
        """Add the rows and the first columns."""

    @abstractmethod
    def prices_and_serve(self, duals: Floats) -> tuple[Floats, Floats]:
        """p(x), and what the program takes to be the least trip cost plus price at each vertex."""

    def add_better_trips(self, vertices: Ints, prices: Floats, serve: Floats) -> bool:
        """Add trips that would lower serve at these vertices, and say whether any was missing."""
        return False


def token_model(task: Task, costs: Ints, simplex: Simplex, unit: float) -> TokenModel:
    fleet = task.fleet
    sparse = fleet.arcs <= _MOVES_PER_VERTEX * len(costs) and len(fleet.sites) > _LEAST_SITES
    flows = sparse and fleet.plain and not fleet.jumping and task.cutoff > 1
    return (_MoveFlow if flows else _TripColumns)(task, costs, simplex, unit)


class _TripColumns(TokenModel):
    """The assignment model, with column generation.

        minimise    the sum of far(v) y(v) - the sum of (far(v) - c(x, v)) z(x, v)
        subject to  the sum over x of z(x, v) <= y(v)     for each vertex v
                    the sum over v of z(x, v) <= n(x)     for each site x, with the dual p(x)

    Only a trip that costs less than far(v) needs a column, so jumping tokens have one each.
    """

    def __init__(self, task: Task, costs: Ints, simplex: Simplex, unit: float) -> None:
        super().__init__(task, costs, simplex, unit)
        self.rows, self.covering_costs = sum(costs.shape), self._far
        self._missing: Mask = costs < self._far[:, None]
        self._random = np.random.default_rng(task.search.seed)

    def build(self) -> None:
        order, sites = self._costs.shape
        self._simplex.add_rows(np.zeros(order, np.int64), Sparse.of(self._each, [1]))
        self._simplex.add_rows(-self._task.fleet.counts, Sparse.empty(sites))
        self.add_better_trips(np.arange(order), np.zeros(sites), self._far)

    def prices_and_serve(self, duals: Floats) -> tuple[Floats, Floats]:
        order = len(self._costs)
        return duals[order : self.rows], self._far - duals[:order]

    def add_better_trips(self, vertices: Ints, prices: Floats, serve: Floats) -> bool:
        offers = np.where(self._missing[vertices], self._costs[vertices] + prices, np.inf)
        if offers.size == 0:
            return False
        # The noise spreads vertices over the sites that tie.
        offers += self._unit * _TOLERANCE * (1 + self._random.random(offers.shape))
        most = min(_TRIPS_AT_ONCE, len(prices))
        sites = np.argpartition(offers, most - 1, axis=1)[:, :most]
        rows, places = np.nonzero(np.take_along_axis(offers, sites, 1) < serve[vertices, None])
        if len(rows) == 0:
            return False
        vertices, sites = vertices[rows], sites[rows, places]
        self._missing[vertices, sites] = False
        savings = self._far[vertices] - self._costs[vertices, sites]
        entries = Sparse.of(np.c_[vertices, len(self._costs) + sites], [-1, -1])
        self._simplex.add_columns(-savings / self._unit, entries)
        return True


class _MoveFlow(TokenModel):
    """A minimum-cost flow along the moves, where only the total distance counts.

        minimise    the sum of each move's cost times its flow + the sum of far(v) h(v)
        subject to  n(v) + h(v) + the flow into v - the flow out of v >= y(v)   for each vertex v

    The dual of a row is serve(v), and on a site it is the price too.
    """

    def __init__(self, task: Task, costs: Ints, simplex: Simplex, unit: float) -> None:
        super().__init__(task, costs, simplex, unit)
        self.rows, self.covering_costs = len(costs), np.zeros(len(costs))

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
