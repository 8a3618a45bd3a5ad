"""The Lagrangian relaxation of the tokens' numbers, which every bound here starts from.

With n(x) tokens on the site x, trips that cost c(x, v), and y(v) = 1 for a covered vertex:

    minimise    the sum of c(x, v) z(x, v)
    subject to  the sum over x of z(x, v) = y(v)      for each vertex v
                the sum over v of z(x, v) <= n(x)     for each site x, with the multiplier p(x)
                y meets the goal,  z >= 0

With the second rows moved into the objective, covering v costs serve(v), the least c(x, v) + p(x),
and the sum of n(x) p(x) is paid back. What is left is the goal alone, with costs on its vertices.
"""

from abc import ABC, abstractmethod

import numpy as np

from discovery.branching.rounding import flat_prices
from discovery.branching.task import Task, divide_up
from discovery.core.blocks import WIDTH, BlockTable
from discovery.core.digraph import Floats, Ints
from discovery.core.kernels import in_place_kernel
from discovery.core.prices import Prices
from discovery.core.records import AnyStep
from discovery.core.trips import TripTable

_BOUND = 4e-4
"""Seconds of work for any bound."""
_TERM = 5e-8
"""Seconds of work for each arc or coefficient in it."""
_TRIP = 2e-8
"""Seconds of work for each trip that matters: for a node, about the root of the number of sites."""


class LagrangianBound(ABC):
    """The bound that some prices give, on nodes that each stand for one of the `vertices`."""

    scaled_value: int
    """The bound in 1/scale."""

    def __init__(
        self, task: Task, prices: Prices, vertices: Ints, table: TripTable, terms: int
    ) -> None:
        """`terms` counts the arcs or coefficients that the subclass goes through."""
        task.search.spend(_BOUND + _TERM * terms + _TRIP * len(vertices) * len(prices.flat) ** 0.5)
        self.task, self.prices = task, prices
        self.serve, self.servers = serve(task, prices, table, vertices)

    @property
    def value(self) -> int:
        """No solution in the case costs less."""
        return divide_up(self.scaled_value, self.task.scale)

    @property
    def estimate(self) -> float:
        """The bound before rounding, to guide the search."""
        return self.scaled_value / self.task.scale

    @abstractmethod
    def step(self) -> AnyStep:
        """The record from which this bound can be found again."""


def serve(task: Task, prices: Prices, table: TripTable, vertices: Ints) -> tuple[Ints, Ints]:
    """serve(v) for each node, in 1/scale, and the site that attains it; -1 if it is left out."""
    farthest, flat = task.highest_serve // task.scale, prices.flat * prices.quantum
    fields = prices.quantum, np.argsort(prices.columns), prices.fields
    least, server = np.empty(len(vertices), np.int64), np.empty(len(vertices), np.int64)
    _serve(table, vertices, farthest, task.scale, flat, *fields, least, server)
    return least, server


def flat_serve(task: Task, prices: Floats, table: TripTable, vertices: Ints) -> tuple[Floats, Ints]:
    """As `serve`, for prices that are only proposed, and in units of cost."""
    least, server = serve(task, flat_prices(task, 0, prices), table, vertices)
    return least / task.scale, server


@in_place_kernel
def _serve(
    table: TripTable,
    vertices: Ints,
    farthest: int,
    scale: int,
    flat: Ints,
    quantum: int,
    column_of: Ints,
    fields: BlockTable,
    serve: Ints,
    server: Ints,
) -> None:
    """Counting a trip's cost as at most `farthest` only lowers the bound."""
    row, values = fields.layout.row, fields.values
    least_flat = flat[0] if len(flat) else 0
    for price in flat:
        least_flat = min(least_flat, price)
    for v, vertex in enumerate(vertices):
        least, best = min(table.beyond[vertex], farthest) * scale + least_flat + 1, -1
        for k in range(table.first[vertex], table.first[vertex + 1]):
            x = table.sites[k]
            offer = min(table.costs[k], farthest) * scale + flat[x]
            if offer < least and len(column_of):
                c = column_of[x]
                offer += quantum * np.int64(values[row[v, c // WIDTH], c % WIDTH])
            if offer < least:
                least, best = offer, x
        serve[v], server[v] = min(least - (best < 0), farthest * scale), best
