"""The assignment problem, by shortest augmenting paths in a sparse table, in integers.

Each *row* is a vertex that needs a token. It may also take its stand-in, of which there is no
shortage. An optimum that uses no stand-in is one of the whole table too.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from discovery.core.digraph import INFINITE, Ints, ints
from discovery.core.heap import DISTANCE, pop, push
from discovery.core.kernels import Matrix, in_place_kernel, inner
from discovery.core.trips import TripTable

STAND_IN = -1
"""In place of a site."""
_NEAR = 0.6
"""The share of its stand-in's cost from which a row is likely to need more trips."""
_LOOKS = 10_000_000
"""Looks at a trip between two checkpoints: some hundredths of a second."""
_HEAPED, _TOUCHED, _LOOKED, _LEVEL = range(4)


class _Lists(NamedTuple):
    """Row i has the trips from `begin[i]` up to `end[i]`, and a stand-in that costs `beyond[i]`."""

    begin: Ints
    end: Ints
    beyond: Ints
    sites: NDArray[np.int32]
    costs: Ints


class _Matching(NamedTuple):
    """The tokens of site x are numbered from `first[x]` up to `first[x + 1]`."""

    first: Ints
    spare: Ints
    """For each site, its first token that has no row yet."""
    prices: Ints
    row_of: Ints
    """For each token that is in use."""
    tokens: Ints
    sites: Ints
    costs: Ints
    """These three are for each row."""


class _Labels(NamedTuple):
    """Those of one search, for each full site and last for the *end*: a spare token or stand-in."""

    distance: Ints
    row: Ints
    trip: Ints
    """The row that would move there, and its trip."""
    touched: Ints
    heap: Matrix[Ints]
    counters: Ints
    """The labels in `heap` and in `touched`, the looks at a trip, and the bottleneck so far."""


class Assignment:
    """It has the least total cost or, with `bottleneck`, the least greatest cost."""

    def __init__(self, rows: int, counts: Ints, bottleneck: bool = False) -> None:
        self._bottleneck = bottleneck
        begin, end, beyond, tokens, self.sites, self.costs = np.zeros((6, rows), np.int64)
        """For each row, its site or STAND_IN, and what that costs."""
        self.sites[:] = STAND_IN
        self.prices = np.zeros(len(counts), np.int64)
        """Optimal duals of the sites, for a least total."""
        self._lists = _Lists(begin, end, beyond, np.zeros(0, np.int32), ints([]))
        first = np.r_[0, np.cumsum(counts)]
        by_site = first, first[:-1].copy(), self.prices, np.empty(first[-1], np.int64)
        self._matching = _Matching(*by_site, tokens, self.sites, self.costs)
        self._counters = np.zeros(4, np.int64)

    @property
    def looks(self) -> int:
        """The work so far."""
        return int(self._counters[_LOOKED])

    @property
    def short_lists(self) -> Ints:
        """The rows that have their stand-in, or are not far from preferring it."""
        paid = self._counters[_LEVEL] if self._bottleneck else self.costs + self.prices[self.sites]
        return np.flatnonzero((self.sites == STAND_IN) | (paid >= _NEAR * self._lists.beyond))

    def place(
        self,
        rows: Ints,
        table: TripTable,
        vertices: Ints,
        checkpoint: Callable[[], None] = lambda: None,
    ) -> bool:
        """Give some rows the trips of these vertices, no fewer than before, and place them.

        False means that the rows cannot all be served. Price 1 then marks sites that hold too few
        tokens for the rows that only they reach.
        """
        self._list(rows, table, vertices)
        rows = rows[self.sites[rows] == STAND_IN]
        trips = int((self._lists.end - self._lists.begin).sum())
        distance, row, trip, touched = np.full((4, len(self.prices) + 1), INFINITE)
        labels = _Labels(distance, row, trip, touched, np.empty((trips, 2), int), self._counters)
        while len(rows):
            checkpoint()
            done = _place(self._lists, self._matching, labels, rows, self._bottleneck)
            if done < 0:
                self.prices[:] = distance[:-1] < INFINITE
                return False
            rows = rows[done:]
        return True

    def _list(self, rows: Ints, table: TripTable, vertices: Ints) -> None:
        begin, end, beyond, sites, costs = self._lists
        begin[rows] = len(sites) + table.first[vertices]
        end[rows] = len(sites) + table.first[vertices + 1]
        beyond[rows] = table.beyond[vertices]
        if len(sites):
            sites, costs = np.r_[sites, table.sites], np.r_[costs, table.costs]
        else:  # A large table is not worth copying.
            sites, costs = table.sites, table.costs
        self._lists = _Lists(begin, end, beyond, sites, costs)


def assign(costs: Ints, counts: Ints) -> tuple[bool, Ints, Ints]:
    """For a whole (vertices, sites) table: what `place` says, each site, and the prices."""
    rows, assignment = np.arange(len(costs)), Assignment(len(costs), counts)
    possible = assignment.place(rows, TripTable.of(len(rows), rows, costs), rows)
    return possible, assignment.sites, assignment.prices


@in_place_kernel
def _place(
    lists: _Lists, matching: _Matching, labels: _Labels, rows: Ints, bottleneck: bool
) -> int:
    """Place rows until a checkpoint is due. Returns how many, or -1 if one cannot be placed.

    Each searches for the end as Dijkstra would. It passes a full site by moving one of its rows.
    """
    distance, _, _, touched, heap, counters = labels
    end, due = len(distance) - 1, counters[_LOOKED] + _LOOKS
    for done, new in enumerate(rows):
        if counters[_LOOKED] >= due:
            return done
        _try_trips(lists, matching, labels, new, counters[_LEVEL], bottleneck)
        while counters[_HEAPED] > 0 and heap[0, DISTANCE] < distance[end]:
            so_far, site = pop(heap, counters[_HEAPED])
            counters[_HEAPED] -= 1
            if so_far == distance[site]:
                for row in matching.row_of[matching.first[site] : matching.first[site + 1]]:
                    paid = 0 if bottleneck else matching.costs[row] + matching.prices[site]
                    _try_trips(lists, matching, labels, row, so_far - paid, bottleneck)
        if distance[end] == INFINITE:
            return -1
        _augment(lists, matching, labels, new)
        for site in touched[: counters[_TOUCHED]]:
            if not bottleneck:
                matching.prices[site] += max(distance[end] - distance[site], 0)
            distance[site] = INFINITE
        counters[_HEAPED] = counters[_TOUCHED] = 0
        counters[_LEVEL] = distance[end] if bottleneck else 0
        distance[end] = INFINITE
    return len(rows)


@inner
def _try_trips(
    lists: _Lists, matching: _Matching, labels: _Labels, row: int, so_far: int, bottleneck: bool
) -> None:
    """Lower the labels by moving this row.

    On a tie, a spare token is better than a stand-in. Otherwise an earlier row's way to the end
    stands, since it tends to move fewer tokens.
    """
    distance, row_at, trip_at, touched, heap, counters = labels
    end = len(distance) - 1
    counters[_LOOKED] += 1 + lists.end[row] - lists.begin[row]
    for trip in range(lists.begin[row], lists.end[row]):
        site, cost = int(lists.sites[trip]), lists.costs[trip]
        through = max(so_far, cost) if bottleneck else so_far + cost + matching.prices[site]
        if through > distance[end] or cost == INFINITE:
            continue
        if matching.spare[site] < matching.first[site + 1]:
            if through < distance[end] or row_at[end] == row or trip_at[end] == STAND_IN:
                distance[end], row_at[end], trip_at[end] = through, row, trip
        elif through < min(distance[site], distance[end]):
            if distance[site] == INFINITE:
                touched[counters[_TOUCHED]] = site
                counters[_TOUCHED] += 1
            distance[site], row_at[site], trip_at[site] = through, row, trip
            push(heap, counters[_HEAPED], through, site)
            counters[_HEAPED] += 1
    cost = lists.beyond[row]
    through = max(so_far, cost) if bottleneck else so_far + cost
    if through < distance[end] and cost < INFINITE:
        distance[end], row_at[end], trip_at[end] = through, row, STAND_IN


@inner
def _augment(lists: _Lists, matching: _Matching, labels: _Labels, new: int) -> None:
    """From the end back to the new row, each row takes the token that the one after it has left."""
    _, spare, _, row_of, tokens, sites, costs = matching
    label, token = len(spare), -1
    while True:
        row, trip = labels.row[label], labels.trip[label]
        label, left = sites[row], tokens[row]
        if trip == STAND_IN:
            sites[row], costs[row] = STAND_IN, lists.beyond[row]
        else:
            sites[row], costs[row] = lists.sites[trip], lists.costs[trip]
            if token < 0:
                token = spare[sites[row]]
                spare[sites[row]] += 1
            tokens[row], row_of[token] = token, row
        if row == new:
            return
        token = left
