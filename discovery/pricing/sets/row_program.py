"""The linear program whose duals are the best flat prices and multipliers. Floats only propose.

Each vertex is covered to a degree y, which equals the sum of its trips z. The trips of a site total
at most its tokens, and the degrees satisfy the rows. The method is the primal-dual hybrid gradient,
with Halpern's anchor at the start of each round.
"""

import copy
import math
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from discovery.branching.rounding import Rounding
from discovery.branching.task import Task
from discovery.core.digraph import Ints, Mask
from discovery.core.kernels import Matrix, in_place_kernel, inner
from discovery.core.prices import Prices
from discovery.pricing.sets.region import SetRegion
from discovery.pricing.sets.rows import Pool, RowBound, Rows

Doubles = NDArray[np.float64]

_TRIPS = 8
"""The sites that a vertex works with in one round: those in use, and the cheapest others."""
_NEAR = 0.1
"""A trip counts for the step sizes, and a row takes part, if it is this near to mattering."""
_IDLE_STEP = 0.1
_FIRST_BALANCE, _LEAST_BALANCE, _MOST_BALANCE = 1.0, 1e-3, 1e3
"""The dual step size over the primal one."""


class Point(NamedTuple):
    """A primal and dual point of the working program. Costs count in typical trips."""

    covered: Doubles
    """(nodes)"""
    trips: Matrix[Doubles]
    """(nodes, _TRIPS)"""
    prices: Doubles
    """(sites)"""
    multipliers: Doubles
    """(rows)"""


class Working(NamedTuple):
    """The part of the program that one round works on. The rows' members are nodes."""

    forced: Mask
    sites: Matrix[Ints]
    costs: Matrix[Doubles]
    """(nodes, _TRIPS): the site and the cost of each trip."""
    counts: Ints
    rows: Rows
    node_steps: Doubles
    trip_steps: Matrix[Doubles]
    site_steps: Doubles
    row_steps: Doubles


class RowProgram:
    """Keeps the last point, by vertex and by the pool's rows, to go on from in any region."""

    def __init__(self, task: Task, order: int, unit: float) -> None:
        self.task, self.unit = task, unit
        trips, prices = np.zeros((order, _TRIPS)), np.zeros(len(task.fleet.sites))
        self.point = Point(np.zeros(order), trips, prices, np.zeros(0))
        self._sites = np.zeros((order, _TRIPS), np.int64)
        self._balance = _FIRST_BALANCE
        self.value = 0.0
        """What the last primal point costs, with a charge for what it violates."""

    def copy(self) -> Self:
        other = copy.copy(self)
        other.point = Point(*(values.copy() for values in self.point))
        other._sites = self._sites.copy()
        return other

    def propose(self, region: SetRegion, pool: Pool, iterations: int, gap: float) -> RowBound:
        """Iterate, and evaluate the duals, rounded so as to lose little of the gap."""
        vertices, old, rows = region.vertices, self.point, pool.rows
        covered = region.spread(np.where(region.forced, 1, old.covered[vertices]), 0)
        multipliers = np.r_[old.multipliers, np.zeros(len(rows.least) - len(old.multipliers))]
        trips, sites = old.trips[vertices], self._sites[vertices]
        _choose_trips(
            region.distances, old.prices * self.unit, np.empty_like(old.prices), trips, sites
        )
        costs = np.take_along_axis(region.distances, sites, axis=1) / self.unit
        node_of = region.spread(np.where(region.forced, -1, np.arange(len(vertices))), -1)
        taken, working_rows = _working_rows(rows, covered, multipliers, node_of)

        start = Point(covered[vertices], trips, old.prices, multipliers[taken])
        working = self._working(region, sites, costs, working_rows, start)
        end = _iterate(working, start, self._balance, iterations)
        self._rebalance(working, start, end)
        self.value = _value(working, end) * self.unit

        multipliers[taken] = end.multipliers
        old.trips[vertices], self._sites[vertices] = end.trips, sites
        self.point = Point(region.spread(end.covered, 0), old.trips, end.prices, multipliers)
        rounding = Rounding(self.task, gap / (30 * len(vertices)), others=len(taken))
        prices = Prices(rounding.quantum, rounding.flat(end.prices * self.unit))
        whole = rounding.flat(multipliers * self.unit)
        return RowBound(self.task, region, prices, pool, rows, whole)

    def _working(
        self, region: SetRegion, sites: Ints, costs: Doubles, rows: Rows, start: Point
    ) -> Working:
        """Diagonal step sizes after Pock and Chambolle."""
        counts = self.task.fleet.counts
        offers = costs + start.prices[sites]
        near = (start.trips > 0) | (offers <= offers.min(axis=1, keepdims=True) + _NEAR)
        trip_steps = np.where(near, 1, _IDLE_STEP)
        site_steps = 1 / np.maximum(np.bincount(sites.ravel(), trip_steps.ravel(), len(counts)), 1)
        node_steps = 1 / np.maximum(np.bincount(rows.members, minlength=len(sites)), 1)
        row_steps = 1 / np.maximum(np.diff(rows.first), 1)
        return Working(
            region.forced, sites, costs, counts, rows, node_steps, trip_steps, site_steps, row_steps
        )

    def _rebalance(self, working: Working, start: Point, end: Point) -> None:
        """Move the balance towards that of the distances which the two sides have travelled."""
        covered, trips, prices, multipliers = (
            (b - a) ** 2 for a, b in zip(start, end, strict=True)
        )
        primal = (covered / working.node_steps).sum() + (trips / working.trip_steps).sum()
        dual = (prices / working.site_steps).sum() + (multipliers / working.row_steps).sum()
        ratio = math.sqrt((dual + 1e-12) / (primal + 1e-12))
        wanted = min(max(ratio, self._balance / 8), self._balance * 8)
        balance = self._balance**0.7 * wanted**0.3
        self._balance = min(max(balance, _LEAST_BALANCE), _MOST_BALANCE)


def _value(working: Working, point: Point) -> float:
    rows, counts = working.rows, working.counts
    sums = np.r_[0, np.cumsum(point.covered[rows.members])]
    short = np.maximum(rows.least - rows.signs * np.diff(sums[rows.first]), 0)
    overused = np.bincount(working.sites.ravel(), point.trips.ravel(), len(counts)) - counts
    charge = short @ point.multipliers + np.maximum(overused, 0) @ point.prices
    return float((working.costs * point.trips).sum() + charge)


@in_place_kernel
def _choose_trips(
    table: Matrix[Ints],
    prices: Doubles,
    offers: Doubles,
    trips: Matrix[Doubles],
    sites: Matrix[Ints],
) -> None:
    """Keep each node's trips that are in use, and fill its other places with the cheapest sites.

    The place of the least used trip is always given anew, so that there is room to improve. With
    fewer sites than places, the first is repeated. `offers` is room for a value for each site.
    """
    for v in range(len(table)):
        for x in range(len(prices)):
            offers[x] = table[v, x] + prices[x]
        if len(prices) > _TRIPS:
            trips[v, _argmin(trips[v])] = 0
        for i in range(_TRIPS):
            if trips[v, i] > 0:
                offers[sites[v, i]] = np.inf
        for i in range(_TRIPS):
            if not trips[v, i] > 0:
                sites[v, i] = _argmin(offers)
                offers[sites[v, i]] = np.inf


@inner
def _argmin(values: Doubles) -> int:
    """Numpy's takes far longer to compile."""
    best, least = 0, values[0]
    for i in range(1, len(values)):
        if values[i] < least:
            best, least = i, values[i]
    return best


def _working_rows(
    rows: Rows, covered: Doubles, multipliers: Doubles, node_of: Ints
) -> tuple[Ints, Rows]:
    """The rows that have a multiplier or are nearly tight, on the free nodes, and their numbers.

    `node_of` is -1 for a fixed vertex. A row with no free member loses its multiplier.
    """
    count = len(rows.least)
    taken, first = np.empty(count, np.int64), np.zeros(count + 1, np.int64)
    members, least = np.empty(len(rows.members), np.int64), np.empty(count, np.int64)
    used = _take_rows(rows, covered, multipliers, node_of, taken, first, members, least)
    taken = taken[:used]
    return taken, Rows(first[: used + 1], members[: first[used]], rows.signs[taken], least[:used])


@in_place_kernel
def _take_rows(
    rows: Rows,
    covered: Doubles,
    multipliers: Doubles,
    node_of: Ints,
    taken: Ints,
    first: Ints,
    members: Ints,
    least: Ints,
) -> int:
    """Fill the last four arrays for `_working_rows`, and return the number of rows."""
    used = 0
    for i in range(len(rows.least)):
        end, total, fixed = first[used], 0.0, 0.0
        for k in range(rows.first[i], rows.first[i + 1]):
            v = rows.members[k]
            total += covered[v]
            if node_of[v] < 0:
                fixed += covered[v]
            else:
                members[end] = node_of[v]
                end += 1
        if end == first[used]:
            multipliers[i] = 0
        elif multipliers[i] > 0 or rows.signs[i] * total < rows.least[i] + _NEAR:
            taken[used], least[used] = i, rows.least[i] - rows.signs[i] * round(fixed)
            used += 1
            first[used] = end
    return used


def _iterate(working: Working, start: Point, balance: float, iterations: int) -> Point:
    point, ahead = (Point(*(values.copy() for values in start)) for _ in range(2))
    shifts, per_node = np.zeros((2, len(start.covered)))
    per_site = np.empty_like(start.prices)
    _halpern(working, start, point, ahead, shifts, per_node, per_site, balance, iterations)
    return ahead


@in_place_kernel
def _halpern(
    working: Working,
    start: Point,
    point: Point,
    ahead: Point,
    shifts: Doubles,
    per_node: Doubles,
    per_site: Doubles,
    balance: float,
    iterations: int,
) -> None:
    """Each iteration takes a step from `point` to `ahead`, reflects, and leans back to `start`.

    `per_node` and `per_site` are room for sums.
    """
    for done in range(iterations):
        _step_primal(working, point, ahead, shifts, per_node, 1 / balance)
        _step_dual(working, point, ahead, per_node, per_site, balance)
        pull = 1 / (done + 2)
        _reflect(point.covered, ahead.covered, start.covered, pull)
        _reflect_trips(point.trips, ahead.trips, start.trips, pull)
        _reflect(point.prices, ahead.prices, start.prices, pull)
        _reflect(point.multipliers, ahead.multipliers, start.multipliers, pull)


@inner
def _reflect_trips(point: Doubles, ahead: Doubles, start: Doubles, pull: float) -> None:
    for v in range(len(point)):
        for i in range(_TRIPS):
            point[v, i] = (1 - pull) * (2 * ahead[v, i] - point[v, i]) + pull * start[v, i]


@inner
def _reflect(point: Doubles, ahead: Doubles, start: Doubles, pull: float) -> None:
    for i in range(len(point)):
        point[i] = (1 - pull) * (2 * ahead[i] - point[i]) + pull * start[i]


@inner
def _step_primal(
    working: Working, point: Point, ahead: Point, shifts: Doubles, credit: Doubles, step: float
) -> None:
    """Step each node's degree and trips, and project them so that the two agree.

    The projection shifts all trips of a node by one amount, which Newton's method finds from the
    last one. Unsigned indices, here and below, spare the test for counting from the end.
    """
    first, members, signs, _ = working.rows
    sites, costs, steps, trips = working.sites, working.costs, working.trip_steps, ahead.trips
    for v in range(len(credit)):
        credit[v] = 0
    for i, multiplier in enumerate(point.multipliers):
        if multiplier != 0:
            amount = signs[i] * multiplier
            for k in range(np.uint64(first[i]), np.uint64(first[i + 1])):
                credit[np.uint64(members[k])] += amount
    for v in range(len(sites)):
        for i in range(_TRIPS):
            cost = costs[v, i] + point.prices[np.uint64(sites[v, i])]
            trips[v, i] = point.trips[v, i] - step * steps[v, i] * cost
    for v in range(len(sites)):
        give, shift = working.node_steps[v], shifts[v]
        wanted = point.covered[v] + step * give * credit[v]
        before = -1.0
        for _ in range(_TRIPS + 2):
            total = slope = 0.0
            for i in range(_TRIPS):
                used = trips[v, i] + steps[v, i] * shift > 0
                total += trips[v, i] if used else 0.0
                slope += steps[v, i] if used else 0.0
            if slope == before:
                break
            before = slope
            shift = (1 - total) / slope if slope > 0 else np.inf
            if not working.forced[v]:
                shift = min(shift, (wanted - total) / (slope + give))
        shifts[v] = shift
        ahead.covered[v] = 1.0 if working.forced[v] else min(max(wanted - give * shift, 0.0), 1.0)
        for i in range(_TRIPS):
            trips[v, i] = max(trips[v, i] + steps[v, i] * shift, 0.0)


@inner
def _step_dual(
    working: Working, point: Point, ahead: Point, covered: Doubles, used: Doubles, step: float
) -> None:
    """Move each dual along the violation of its row at the extrapolated primal point."""
    first, members, signs, least = working.rows
    sites = working.sites
    for x in range(len(used)):
        used[x] = 0
    for v in range(len(sites)):
        for i in range(_TRIPS):
            used[np.uint64(sites[v, i])] += 2 * ahead.trips[v, i] - point.trips[v, i]
    for x in range(len(used)):
        change = step * working.site_steps[x] * (used[x] - working.counts[x])
        ahead.prices[x] = max(point.prices[x] + change, 0.0)
    for v in range(len(covered)):
        covered[v] = 2 * ahead.covered[v] - point.covered[v]
    for i in range(len(least)):
        total = 0.0
        for k in range(np.uint64(first[i]), np.uint64(first[i + 1])):
            total += covered[np.uint64(members[k])]
        change = step * working.row_steps[i] * (least[i] - signs[i] * total)
        ahead.multipliers[i] = max(point.multipliers[i] + change, 0.0)
