"""The costs of the trips that matter to a search, as a sparse table of vertices by sites.

With thousands of sites, a vertex is served by one of its nearest few. So a large table keeps only
the trips that are less than a *margin* longer than the shortest to their vertex. The cost at the
margin stands in for all the others, which can only lower a bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from discovery.branching.task import Task
from discovery.core.digraph import INFINITE, Ints
from discovery.core.fleet import Fleet
from discovery.core.kernels import Matrix, in_place_kernel

_BATCH = 32
"""Sites that are searched from between two looks at the clock."""


class TripTable(NamedTuple):
    """The vertex v has the trips from `first[v]` up to `first[v + 1]`."""

    first: Ints
    sites: NDArray[np.int32]
    costs: Ints
    beyond: Ints
    """No trip to the vertex that is left out costs less."""
    margin: int
    """INFINITE if no trip is left out."""

    @staticmethod
    def of(fleet: Fleet, vertices: Ints, costs: Ints) -> "TripTable":
        """From the (vertices, sites) costs of all trips to some vertices, in rising order."""
        order, width = fleet.order, costs.shape[1]
        first = np.r_[0, np.cumsum(np.bincount(vertices, minlength=order))] * width
        sites = np.tile(np.arange(width, dtype=np.int32), len(vertices))
        return TripTable(first, sites, costs.ravel(), np.full(order, INFINITE), INFINITE)

    @property
    def is_whole(self) -> bool:
        return self.margin == INFINITE

    def rows(self, vertices: Ints, width: int, default: Ints | int) -> Ints:
        """The (vertices, sites) costs, with a default, or one for each vertex, for the rest."""
        rows = np.empty((len(vertices), width), np.int64)
        rows.T[:] = default
        _fill_rows(self, vertices, rows)
        return rows


_NONE = np.zeros(0, np.int64)
NO_TABLE = TripTable(_NONE, np.zeros(0, np.int32), _NONE, _NONE, 0)


def whole_table(task: Task, vertices: Ints) -> TripTable:
    """All trips to some vertices in rising order."""
    return TripTable.of(task.fleet, vertices, task.distances(vertices))


def near_table(task: Task, vertices: Ints, margin: int, most: int) -> TripTable:
    """The trips within a margin, which is halved until about `most` are left."""
    fleet, sites = task.fleet, len(task.fleet.sites)
    margin = min(margin, fleet.longest_route + 1)
    sample = np.arange(0, sites, _BATCH)
    while margin > 0 and len(vertices) * sites > most:
        [trips] = fleet.near_trips(vertices, margin, [sample], task.checkpoint)
        if trips.counts.mean() * sites <= most:
            break
        margin //= 2

    batches = np.split(np.arange(sites), sample[1:])
    found = fleet.near_trips(vertices, margin, batches, task.checkpoint, task.search.workers)
    first = np.zeros(fleet.order + 1, np.int64)
    for trips in found:
        first[1:] += np.bincount(trips.vertices, minlength=fleet.order)
    np.cumsum(first, out=first)
    beyond = np.minimum(fleet.least_cost_beyond(margin), task.too_far)
    room = np.empty(first[-1], np.int32), np.empty(first[-1], np.int64)
    table, filled = TripTable(first, *room, beyond, margin), first.copy()
    for batch, (counts, ends, costs) in zip(batches, found, strict=True):
        _file_trips(table, filled, np.repeat(batch, counts), ends, np.minimum(costs, task.too_far))
    return table


@in_place_kernel
def _file_trips(table: TripTable, filled: Ints, sites: Ints, vertices: Ints, costs: Ints) -> None:
    for i, v in enumerate(vertices):
        table.sites[filled[v]], table.costs[filled[v]] = sites[i], costs[i]
        filled[v] += 1


@in_place_kernel
def _fill_rows(table: TripTable, vertices: Ints, rows: Matrix[Ints]) -> None:
    for i, v in enumerate(vertices):
        for k in range(table.first[v], table.first[v + 1]):
            rows[i, table.sites[k]] = table.costs[k]
