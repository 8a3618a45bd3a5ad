"""The routes of a solution's tokens."""

import heapq

from discovery.core.digraph import INFINITE, Digraph
from discovery.core.fleet import Fleet

_NEARBY = 300
"""The arcs that a search in plain Python may look at."""


def route(fleet: Fleet, origin: int, vertex: int) -> list[int]:
    """A cheapest route; empty if there is none.

    Most are short, and thousands of short ones should not cost a pass over the graph each.
    """
    nearby = None if fleet.jumping else _nearby_route(fleet.graph, origin, vertex)
    return nearby or fleet.route(origin, vertex)


def _nearby_route(graph: Digraph, origin: int, vertex: int) -> list[int] | None:
    heap, distance, allowance = [(0, [origin])], {origin: 0}, _NEARBY
    while heap:
        cost, walk = heapq.heappop(heap)
        if walk[-1] == vertex:
            return walk
        arcs = slice(graph.first[walk[-1]], graph.first[walk[-1] + 1])
        allowance -= arcs.stop - arcs.start
        if allowance < 0:
            break
        for v, step in zip(graph.heads[arcs].tolist(), graph.weights[arcs].tolist(), strict=True):
            if cost + step < distance.get(v, INFINITE):
                distance[v] = cost + step
                heapq.heappush(heap, (cost + step, [*walk, v]))
    return None
