"""The costs of trips, as a sparse table of vertices by sites.

With thousands of sites, a vertex is served by one of its nearest few. So a large table keeps only
the trips that are less than a *margin* longer than the shortest to their vertex. A *stand-in*, at
the cost of the margin, takes the place of all the others, which can only lower a bound.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from discovery.core.digraph import INFINITE, Ints, ints
from discovery.core.kernels import Matrix, in_place_kernel


class Trips(NamedTuple):
    """Trip i goes from the site `sites[i]` to `vertices[i]`."""

    sites: NDArray[np.int32]
    vertices: NDArray[np.int32]
    costs: Ints

    @staticmethod
    def of(sites: ArrayLike, vertices: ArrayLike, costs: ArrayLike) -> "Trips":
        return Trips(np.asarray(sites, np.int32), np.asarray(vertices, np.int32), ints(costs))


class TripTable(NamedTuple):
    """The vertex v has the trips from `first[v]` up to `first[v + 1]`."""

    first: Ints
    sites: NDArray[np.int32]
    costs: Ints
    beyond: Ints
    """The cost of each vertex's stand-in. No trip that is left out costs less."""
    margin: int
    """INFINITE if no trip is left out."""

    @staticmethod
    def of(order: int, vertices: Ints, costs: Ints) -> "TripTable":
        """From the (vertices, sites) costs of all trips to some vertices, in rising order."""
        width = costs.shape[1]
        first = np.r_[0, np.cumsum(np.bincount(vertices, minlength=order))] * width
        sites = np.tile(np.arange(width, dtype=np.int32), len(vertices))
        return TripTable(first, sites, costs.ravel(), np.full(order, INFINITE), INFINITE)

    @staticmethod
    def filed(parts: Sequence[Trips], beyond: Ints, margin: int) -> "TripTable":
        """From trips in any order."""
        first = np.zeros(len(beyond) + 1, np.int64)
        for part in parts:
            first[1:] += np.bincount(part.vertices, minlength=len(beyond))
        np.cumsum(first, out=first)
        room = np.empty(first[-1], np.int32), np.empty(first[-1], np.int64)
        table, filled = TripTable(first, *room, beyond, margin), first.copy()
        for part in parts:
            _file(part, filled, table)
        return table

    @property
    def is_whole(self) -> bool:
        return self.margin == INFINITE

    @property
    def vertices(self) -> Ints:
        """Where each trip ends."""
        return np.repeat(np.arange(len(self.beyond)), np.diff(self.first))

    def rows(self, vertices: Ints, width: int) -> Ints:
        """The (vertices, sites) costs, with that of the stand-in for a trip that is left out."""
        rows = np.empty((len(vertices), width), np.int64)
        rows.T[:] = self.beyond[vertices]
        _fill_rows(self, vertices, rows)
        return rows


_NONE = np.zeros(0, np.int64)
NO_TABLE = TripTable(_NONE, np.zeros(0, np.int32), _NONE, _NONE, 0)


@in_place_kernel
def _file(trips: Trips, filled: Ints, table: TripTable) -> None:
    for i, v in enumerate(trips.vertices):
        table.sites[filled[v]], table.costs[filled[v]] = trips.sites[i], trips.costs[i]
        filled[v] += 1


@in_place_kernel
def _fill_rows(table: TripTable, vertices: Ints, rows: Matrix[Ints]) -> None:
    for i, v in enumerate(vertices):
        for k in range(table.first[v], table.first[v + 1]):
            rows[i, table.sites[k]] = table.costs[k]
