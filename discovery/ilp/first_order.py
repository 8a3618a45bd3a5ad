"""The linear relaxation by the primal-dual hybrid gradient method, for programs of any size.

    minimise    the sum of c(x, v) z(x, v), where each vertex also has its stand-in
    subject to  the sum over x of z(x, v) >= y(v)     for each vertex v, with the dual serve(v)
                the sum over v of z(x, v) <= n(x)     for each site x, with the dual p(x)
                the rows A y >= b,  0 <= y, z <= 1

Step sizes are Pock and Chambolle's. Each step is reflected, and drawn towards the start of its
round (Halpern's iteration). As in PDLP, primal and dual steps are then balanced by how far each
side has moved.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from discovery.core.digraph import Floats, Ints, Mask
from discovery.core.kernels import in_place_kernel
from discovery.core.trips import TripTable
from discovery.ilp.bound import Multipliers
from discovery.ilp.rows import Rows


class _Model(NamedTuple):
    rows: Rows
    costs: Floats
    upper: Floats
    primal_steps: Floats
    dual_steps: Floats


class _Point(NamedTuple):
    primal: Floats
    dual: Floats


class FirstOrder:
    """Its columns are y, the stand-ins and the trips. Its rows are in the order above."""

    def __init__(self, rows: Rows, free: Mask, table: TripTable, counts: Ints, unit: float) -> None:
        """Costs count in multiples of `unit`. Only the `free` vertices may be covered."""
        order, trips = len(free), len(table.costs)
        each, z = np.arange(order), 2 * order + np.arange(trips)
        of_tokens = Rows.of(
            np.r_[each, each, table.vertices, order + table.sites],
            np.r_[each, order + each, z, z],
            np.repeat([-1, 1, 1, -1], [order, order, trips, trips]),
            np.r_[np.zeros(order, np.int64), -counts],
        )
        costs = np.r_[np.zeros(order), table.beyond[:order], table.costs] / unit
        self._model = _Model(of_tokens, costs, np.r_[free, np.ones(order + trips)], costs, costs)
        self._point = _Point(np.zeros(len(costs)), np.zeros(of_tokens.total))
        self.add_rows(rows)
        self._unit, self._ends = unit, [order, order + len(counts)]
        self._weight = 1.0
        """The factor on the dual steps, and the divisor of the primal ones."""

    def add_rows(self, more: Rows) -> None:
        rows, (_, costs, upper, _, _) = Rows.stacked([self._model.rows, more]), self._model
        sizes = abs(rows.coefficients) * upper[rows.variables]
        by_column = np.bincount(rows.variables, sizes, len(costs))
        by_row = np.bincount(rows.owners, sizes, rows.total)
        self._model = _Model(
            rows, costs, upper, 1 / np.maximum(by_column, 1), 1 / np.maximum(by_row, 1)
        )
        self._point = self._point._replace(dual=np.r_[self._point.dual, np.zeros(more.total)])

    @property
    def covered(self) -> Floats:
        return self._point.primal[: self._ends[0]]

    @property
    def terms(self) -> int:
        return len(self._model.rows.variables)

    def round(self, iterations: int, checkpoint: Callable[[], None]) -> Multipliers:
        model, start = self._model, self._point
        point, stepped = (_Point(*map(np.copy, start)) for _ in range(2))
        reduced = np.empty_like(model.costs)
        for k in range(iterations):
            checkpoint()
            _iterate(model, self._weight, 1 / (k + 2), start, point, stepped, reduced)
        primal = ((stepped.primal - start.primal) ** 2 / model.primal_steps).sum()
        dual = ((stepped.dual - start.dual) ** 2 / model.dual_steps).sum()
        if primal > 0 and dual > 0:
            self._weight = (self._weight * (dual / primal) ** 0.5) ** 0.5
        self._point = stepped
        _, prices, on_rows = np.split(stepped.dual * self._unit, self._ends)
        return Multipliers(prices, np.arange(len(on_rows)), on_rows)


@in_place_kernel
def _iterate(
    model: _Model,
    weight: float,
    pull: float,
    start: _Point,
    point: _Point,
    stepped: _Point,
    work: Floats,
) -> None:
    """`stepped` becomes one step from `point`, and that its reflection, with a `pull` to the start.

    `work` holds first the reduced costs, and then the reflected primal point.
    """
    (first, variables, coefficients, least), costs, upper, primal_steps, dual_steps = model
    primal, dual = point
    for j in range(len(primal)):
        work[j] = costs[j]
    for i in range(len(dual)):
        if dual[i] != 0:
            for k in range(first[i], first[i + 1]):
                work[np.uint64(variables[k])] -= coefficients[k] * dual[i]
    for j in range(len(primal)):
        new = min(max(primal[j] - primal_steps[j] / weight * work[j], 0.0), upper[j])
        stepped.primal[j], work[j] = new, 2 * new - primal[j]
        primal[j] = (1 - pull) * work[j] + pull * start.primal[j]
    for i in range(len(dual)):
        shortfall = float(least[i])
        for k in range(first[i], first[i + 1]):
            shortfall -= coefficients[k] * work[np.uint64(variables[k])]
        new = stepped.dual[i] = max(dual[i] + dual_steps[i] * weight * shortfall, 0.0)
        dual[i] = (1 - pull) * (2 * new - dual[i]) + pull * start.dual[i]
