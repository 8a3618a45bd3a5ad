"""A safe bound from inexact duals (Neumaier and Shcherbina), in exact integers.

Any prices p >= 0 and multipliers m >= 0 on the rows A w >= b give each variable a reduced cost:
serve(v) if it says that v is covered, less its entry in m A. A solution then costs at least

    m b - the sum of n(x) p(x) + the reduced costs of its variables that are 1.

The least such sum takes the forced variables, and the free ones with a negative reduced cost.
"""

from typing import NamedTuple

import numpy as np

from discovery.branching.bound import LagrangianBound
from discovery.branching.rounding import flat_prices
from discovery.branching.task import Task
from discovery.core.digraph import INFINITE, Floats, Ints
from discovery.core.records import RowStep
from discovery.core.trips import TripTable
from discovery.ilp.program import Program
from discovery.ilp.rows import Domain, Rows, add_multiples

_RAY_SCALE = 2**30
"""The greatest multiplier of a ray."""


class Multipliers(NamedTuple):
    """Proposed multipliers on the sites, and on some rows of the program, in units of cost."""

    prices: Floats
    rows: Ints
    on_rows: Floats


class DualBound(LagrangianBound):
    def __init__(
        self, task: Task, program: Program, table: TripTable, domain: Domain, duals: Multipliers
    ) -> None:
        self._domain = domain
        self.vertices = np.flatnonzero(domain.possible[: program.order])
        prices = flat_prices(task, 0, duals.prices)
        super().__init__(task, prices, self.vertices, table, len(duals.rows))
        self._rows, self._multipliers = _whole(program.largest_coefficient, duals, task.scale)
        self.reduced_costs = np.zeros(program.variables, np.int64)
        self.reduced_costs[self.vertices] = self.serve
        least = _least(program.rows, self._rows, self._multipliers, self.reduced_costs, domain)
        self.scaled_value = least - prices.flat_total(task.fleet.counts)

    def step(self) -> RowStep:
        return RowStep(self._rows, self._multipliers, self.prices)

    def narrowed(self, cutoff: int) -> Domain | None:
        """Reduced-cost fixing: no variable takes a value that would lift the bound to the cut-off.

        None means that nothing is fixed.
        """
        room = min((cutoff - 1) * self.task.scale - self.scaled_value, 2 * INFINITE)
        free = self._domain.free
        zeros, ones = free & (self.reduced_costs > room), free & (self.reduced_costs < -room)
        if not zeros.any() and not ones.any():
            return None
        return Domain(self._domain.possible & ~zeros, self._domain.forced | ones)


def refutation(program: Program, domain: Domain, ray: Multipliers) -> RowStep | None:
    """The step for a Farkas certificate, if it is still one after rounding."""
    rows, multipliers = _whole(program.largest_coefficient, ray, _RAY_SCALE)
    if _least(program.rows, rows, multipliers, np.zeros(program.variables, np.int64), domain) <= 0:
        return None
    return RowStep(rows, multipliers)


def _whole(largest: int, proposed: Multipliers, scale: int) -> tuple[Ints, Ints]:
    """The rows with a multiplier, and whole ones so small that no variable's sum leaves 64 bits."""
    most = INFINITE // (1 + len(proposed.rows)) // largest
    whole = np.rint(np.fmin(np.fmax(proposed.on_rows * scale, 0), most)).astype(np.int64)
    used = np.flatnonzero(whole)
    return proposed.rows[used], whole[used]


def _least(rows: Rows, numbers: Ints, multipliers: Ints, costs: Ints, domain: Domain) -> int:
    """Turn the costs into reduced costs, and return the least value that is left in a domain."""
    add_multiples(rows, numbers, -multipliers, costs)
    chosen = domain.forced | (domain.possible & (costs < 0))
    # These sums can pass 64 bits, so they are taken in Python's integers.
    constant: int = sum(map(int.__mul__, multipliers.tolist(), rows.least[numbers].tolist()))
    return constant + sum(costs[chosen].tolist())
