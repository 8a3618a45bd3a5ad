"""Cheapest disjoint paths, by successive shortest paths (Suurballe).

In the *split* graph, vertex v is an arc from its entrance, the node v, to its exit, the node v + n.
"""

from typing import NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints
from discovery.core.heap import pop, push
from discovery.core.kernels import Matrix, in_place_kernel, inner


class DisjointPaths(NamedTuple):
    paths: list[list[int]]
    potentials: Ints
    """Optimal duals. They rise into a vertex by at most its cost, unless it is on the paths."""


class _Labels(NamedTuple):
    heights: Ints
    """The distances of the earlier rounds, which keep reduced costs from being negative."""
    distance: Ints
    parent: Ints
    heap: Matrix[Ints]


def cheapest_disjoint_paths(
    graph: Digraph, source: int, target: int, count: int, costs: Ints
) -> DisjointPaths | None:
    """`count` paths that share only their ends, with the least total cost of their vertices."""
    order = graph.order
    if count > len(graph.successors(source)):
        return None
    paths = [[source, target]] if target in graph.successors(source) else []
    before, last = np.full(order, -1), []
    heights, distance, parent = np.zeros((3, 2 * order), np.int64)
    labels = _Labels(heights, distance, parent, np.empty((graph.size + 2 * order, 2), np.int64))
    for _ in range(count - len(paths)):
        distance[:] = INFINITE
        _search_residual(graph, source, target, costs, before, labels)
        if distance[target] == INFINITE:
            return None
        heights += np.minimum(distance, distance[target])
        last.append(int(parent[target]) - order)
        node = parent[target]
        while node != source + order:
            if node < order:
                before[node] = -1 if parent[node] == node + order else parent[node] - order
            node = parent[node]
    for vertex in last:
        path = [target, vertex]
        while path[-1] != source:
            path.append(int(before[path[-1]]))
        paths.append(path[::-1])
    return DisjointPaths(sorted(paths), heights[order:])


@in_place_kernel
def _search_residual(
    graph: Digraph, source: int, target: int, costs: Ints, before: Ints, labels: _Labels
) -> None:
    """Dijkstra's algorithm from the source's exit. `before` has each vertex's last on a path."""
    order, (heights, distance, _, heap) = len(before), labels
    distance[source + order] = 0
    push(heap, 0, 0, source + order)
    size = 1
    while size > 0:
        reduced, node = pop(heap, size)
        size -= 1
        if reduced >= distance[target]:
            return
        if reduced > distance[node]:
            continue
        v, so_far = node % order, reduced + heights[node]
        if node < order and before[v] < 0:
            size = _relax(labels, size, node, v + order, so_far + costs[v])
        elif node < order:
            size = _relax(labels, size, node, before[v] + order, so_far)
        else:
            if before[v] >= 0:
                size = _relax(labels, size, node, v, so_far - costs[v])
            for head in graph.heads[graph.first[v] : graph.first[v + 1]]:
                is_shorter = so_far - heights[head] < distance[head]
                if is_shorter and head != source and (v != source or head != target):
                    size = _relax(labels, size, node, head, so_far)


@inner
def _relax(labels: _Labels, size: int, tail: int, head: int, cost: int) -> int:
    """Returns the size of the heap."""
    reduced = cost - labels.heights[head]
    if reduced >= labels.distance[head]:
        return size
    labels.distance[head], labels.parent[head] = reduced, tail
    push(labels.heap, size, reduced, head)
    return size + 1
