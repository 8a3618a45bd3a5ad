"""Weighted graphs and distances in them."""

from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from itertools import compress, count

from .documents import DocumentError, show

Vertex = int | str
Costs = dict[Vertex, int]
Arcs = dict[Vertex, Costs]  # arcs[tail][head] is a weight; every vertex is a key.


@dataclass
class Graph:
    """Edges as three columns. Most checks need few of the arcs, so these are built on demand."""

    vertices: set[Vertex]
    directed: bool
    tails: list[Vertex]
    heads: list[Vertex]
    weights: list[int]

    def among(self, vertices: Iterable[Vertex]) -> Arcs:
        """The arcs between these vertices: the lightest of parallel ones, and no harmless loops."""
        arcs: Arcs = {v: {} for v in vertices}
        edges = zip(self.tails, self.heads, self.weights, strict=True)
        for u, v, weight in compress(edges, map(arcs.__contains__, self.tails)):
            if v in arcs and (u != v or weight < 0) and weight <= arcs[u].get(v, weight):
                arcs[u][v] = weight
                if not self.directed:
                    arcs[v][u] = weight
        return arcs

    @cached_property
    def arcs(self) -> Arcs:
        return self.among(self.vertices)


def dijkstra(arcs: Arcs, starts: Costs, wanted: Iterable[Vertex] | None = None) -> Costs:
    """The least starts[x] + distance(x, v), right for each wanted v. No weight may be negative."""
    distance, tiebreak = dict(starts), count()  # Integer and string labels cannot be compared.
    heap = sorted((d, next(tiebreak), v) for v, d in starts.items())
    missing = set(arcs if wanted is None else wanted)
    while heap and missing:
        d, _, u = heappop(heap)
        missing.discard(u)
        for v, weight in arcs[u].items() if d == distance[u] else ():
            if v not in distance or d + weight < distance[v]:
                distance[v] = d + weight
                heappush(heap, (d + weight, next(tiebreak), v))
    return distance


def bellman_ford(arcs: Arcs, starts: Costs) -> Costs:
    """As `dijkstra`, for any weights. A negative cycle within reach raises `DocumentError`.

    When v improves, all below it in the tree of best walks is bound to improve too, and leaves the
    queue until then (Tarjan). If the improvement came from below v, it went round a negative cycle.
    """
    distance, queue = dict(starts), OrderedDict.fromkeys(starts)
    parent: dict[Vertex, Vertex] = {}
    children: dict[Vertex, list[Vertex]] = {}
    while queue:
        u, _ = queue.popitem(last=False)
        for v, weight in arcs[u].items():
            if v not in distance or distance[u] + weight < distance[v]:
                for x in (below := [v]):
                    below += [y for y in children.pop(x, ()) if parent[y] == x]
                for x in below[1:]:
                    queue.pop(x, None)
                if u in below:
                    cycle = [v, u]
                    while cycle[-1] != v:
                        cycle.append(parent[cycle[-1]])
                    walk = " -> ".join(map(show, cycle[:-21:-1])) + " -> ..." * (len(cycle) > 20)
                    raise DocumentError(f"the problem graph has the negative cycle {walk}")
                distance[v], parent[v], queue[v] = distance[u] + weight, u, None
                children.setdefault(u, []).append(v)
    return distance
