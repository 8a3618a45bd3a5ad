"""A greedy cover that needs no table of trips, for where thousands of tokens all have far to go.

In each round, one search from all spare tokens gives each vertex that still waits to the nearest.
"""

from collections.abc import Callable

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, ints
from discovery.core.distances import nearest_start
from discovery.core.kernels import in_place_kernel


def greedy_routes(
    graph: Digraph, tokens: Ints, ends: Ints, farthest: bool, checkpoint: Callable[[], None]
) -> list[list[int]] | None:
    """A shortest route to each end; None if the tokens that are left cannot reach one.

    `tokens` counts those on each vertex, and an end that has one keeps it. Of the ends that want
    the same token, the nearest gets it, or else the `farthest`.
    """
    route_to = {end: [end] for end in ends.tolist()}
    stays = tokens[ends] > 0
    spare, waiting = tokens - np.bincount(ends[stays], minlength=graph.order), ends[~stays]
    while len(waiting):
        checkpoint()
        starts = np.flatnonzero(spare)
        distance, parent = nearest_start(graph, starts, np.zeros_like(starts))
        if (distance[waiting] == INFINITE).any():
            return None
        waiting = waiting[np.argsort(distance[waiting] * (-1 if farthest else 1), kind="stable")]
        origins, steps = _roots(parent)
        served = np.zeros(len(waiting), np.bool_)
        _serve(origins[waiting], spare, served)
        for end in waiting[served].tolist():
            route = np.empty(steps[end] + 1, np.int64)
            _trace(parent, end, route)
            route_to[end] = route.tolist()
        waiting = waiting[~served]
    return list(route_to.values())


def _roots(parent: Ints) -> tuple[Ints, Ints]:
    """Each vertex's root in a forest and the steps to it, by pointer jumping."""
    above, steps = np.where(parent < 0, np.arange(len(parent)), parent), ints(parent >= 0)
    while (more := steps[above]).any():
        above, steps = above[above], steps + more
    return above, steps


@in_place_kernel
def _serve(origins: Ints, spare: Ints, served: Mask) -> None:
    for i, origin in enumerate(origins):
        served[i] = spare[origin] > 0
        spare[origin] -= served[i]


@in_place_kernel
def _trace(parent: Ints, vertex: int, route: Ints) -> None:
    for i in range(len(route) - 1, -1, -1):
        route[i], vertex = vertex, parent[vertex]
