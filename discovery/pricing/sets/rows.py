"""A cut pool for the rows of a goal, and the Lagrangian bound of multipliers on them."""

import threading
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from discovery.branching.task import Task
from discovery.core.digraph import Ints, Mask, ints
from discovery.core.kernels import in_place_kernel
from discovery.core.prices import Prices
from discovery.core.records import Nodes, RowName, RowStep
from discovery.goals.sets import Row
from discovery.pricing.sets.bound import SetBound
from discovery.pricing.sets.region import SetRegion


class Rows(NamedTuple):
    """Row i says: `signs[i]` times the sum over its members is at least `least[i]`."""

    first: Ints
    """Row i has the vertices from `first[i]` up to `first[i + 1]` in `members`."""
    members: Ints
    signs: Ints
    least: Ints


class Pool:
    """Rows hold in every case, so all cases share them. A row keeps its number."""

    def __init__(self) -> None:
        self.rows = Rows(ints([0]), ints([]), ints([]), ints([]))
        self.names: list[RowName] = []
        self._known: set[tuple[str, frozenset[int]]] = set()
        self._lock = threading.Lock()

    def copy(self) -> "Pool":
        other = Pool()
        with self._lock:
            other.rows, other.names, other._known = self.rows, self.names[:], set(self._known)
        return other

    def add(self, rows: Iterable[Row]) -> int:
        """Add the rows that are new, and return how many those are."""
        by_key = {(row.kind, frozenset(row.named)): row for row in rows}
        with self._lock:
            new = [row for key, row in by_key.items() if key not in self._known]
            if new:
                self._known.update(by_key)
                self.names += [RowName(row.kind, row.named) for row in new]
                first, members, signs, least = self.rows
                self.rows = Rows(
                    np.r_[first, first[-1] + np.cumsum([len(row.members) for row in new])],
                    np.r_[members, ints([v for row in new for v in row.members])],
                    np.r_[signs, [row.sign for row in new]],
                    np.r_[least, [row.least for row in new]],
                )
        return len(new)


def row_step(region: SetRegion, prices: Prices, pool: Pool, multipliers: Ints) -> RowStep:
    rows = np.flatnonzero(multipliers)
    return RowStep(prices, Nodes(region.vertices), 0, pool.names, rows, multipliers[rows])


class RowBound(SetBound):
    """`multipliers` has one for each of `rows`, the pool's first, in the quantum of the prices."""

    def __init__(
        self,
        task: Task,
        region: SetRegion,
        prices: Prices,
        pool: Pool,
        rows: Rows,
        multipliers: Ints,
    ) -> None:
        self._pool, self.rows, self.multipliers = pool, rows, multipliers
        super().__init__(task, region, prices)

    def _relaxed_goal(self) -> tuple[Ints, int]:
        region, rows = self.region, self.rows
        scaled = self.multipliers * self.prices.quantum
        used = np.flatnonzero(scaled)
        constant = sum(map(int.__mul__, scaled[used].tolist(), rows.least[used].tolist()))
        return by_vertex(rows, scaled, len(region.all_trips))[region.vertices], constant

    def step(self) -> RowStep:
        return row_step(self.region, self.prices, self._pool, self.multipliers)


def by_vertex(rows: Rows, multipliers: Ints, order: int) -> Ints:
    """For each vertex, the sum over its rows of the multiplier times the sign."""
    sums = np.zeros(order, np.int64)
    _add_by_vertex(rows, multipliers, sums)
    return sums


@in_place_kernel
def _add_by_vertex(rows: Rows, multipliers: Ints, sums: Ints) -> None:
    for i, multiplier in enumerate(multipliers):
        if multiplier != 0:
            for k in range(rows.first[i], rows.first[i + 1]):
                sums[rows.members[k]] += multiplier * rows.signs[i]


def leeway(rows: Rows, possible: Mask, forced: Mask) -> tuple[Ints, Mask]:
    """By how much each row can at best be exceeded, and whether it has a member that is free."""
    spare, has_free = -rows.least, np.zeros(len(rows.least), np.bool_)
    _add_leeway(rows, possible, forced, spare, has_free)
    return spare, has_free


@in_place_kernel
def _add_leeway(rows: Rows, possible: Mask, forced: Mask, spare: Ints, has_free: Mask) -> None:
    for i, sign in enumerate(rows.signs):
        at_best = possible if sign > 0 else forced
        for k in range(rows.first[i], rows.first[i + 1]):
            v = rows.members[k]
            spare[i] += sign * at_best[v]
            has_free[i] |= possible[v] and not forced[v]
