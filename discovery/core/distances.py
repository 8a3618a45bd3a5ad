"""Shortest paths in exact integers."""

from collections.abc import Sequence

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, ints
from discovery.core.kernels import inner, kernel


def distances_from(graph: Digraph, starts: Sequence[int] | Ints) -> Ints:
    """Each vertex's distance from the nearest start. Weights must not be negative."""
    return shortest_tree(graph, ints(starts), np.ones(graph.order, np.bool_))[0]


def hops_from(graph: Digraph, start: int) -> Ints:
    """The fewest arcs on a path from `start` to each vertex."""
    return distances_from(graph.reweighted(np.ones_like(graph.heads)), [start])


def shortest_path(graph: Digraph, start: int, end: int) -> list[int]:
    """The vertices of a shortest path, or none if there is no path."""
    wanted = np.zeros(graph.order, np.bool_)
    wanted[end] = True
    distance, parent = shortest_tree(graph, ints([start]), wanted)
    path = [] if distance[end] == INFINITE else [end]
    while path and path[-1] != start:
        path.append(int(parent[path[-1]]))
    return path[::-1]


@kernel
def shortest_tree(graph: Digraph, starts: Ints, wanted: Mask) -> tuple[Ints, Ints]:
    """Dijkstra's distances and parents. Only those of wanted vertices are sure to be final."""
    distance, parent = np.empty(len(wanted), np.int64), np.full(len(wanted), -1, np.int64)
    labels = np.empty((len(graph.heads) + len(starts) + 2, 2), np.int64)
    _search(graph, starts, wanted, distance, parent, labels)
    return distance, parent


@kernel
def distance_rows(graph: Digraph, starts: Ints, ends: Ints) -> Ints:
    """The (starts, ends) table of distances, by one search from each start."""
    order = len(graph.first) - 1
    distance, parent = np.empty(order, np.int64), np.empty(order, np.int64)
    labels = np.empty((len(graph.heads) + 3, 2), np.int64)
    wanted, rows = np.zeros(order, np.bool_), np.empty((len(starts), len(ends)), np.int64)
    for v in ends:
        wanted[v] = True
    for row in range(len(starts)):
        _search(graph, starts[row : row + 1], wanted, distance, parent, labels)
        for column, v in enumerate(ends):
            rows[row, column] = distance[v]
    return rows


@inner
def _search(
    graph: Digraph, starts: Ints, wanted: Mask, distance: Ints, parent: Ints, labels: Ints
) -> None:
    """Dijkstra's algorithm, with `labels` as room for pairs of a distance and a vertex.

    Labels that arrive in rising order wait in a plain queue, which grows down from the end of that
    room, and only the others in a heap at its start. So equal weights cost no more than a
    breadth-first search.
    """
    first, _, heads, weights = graph
    missing = 0
    for v in range(len(distance)):
        distance[v] = INFINITE
        missing += int(wanted[v])
    front = back = len(labels) - 1
    for v in starts:
        if distance[v]:
            distance[v], labels[back, 0], labels[back, 1] = 0, 0, v
            back -= 1
    heaped = 0
    while missing and (back < front or heaped):
        if back < front and (heaped == 0 or labels[front, 0] <= labels[0, 0]):
            reached, u = labels[front, 0], labels[front, 1]
            front -= 1
        else:
            reached, u = labels[0, 0], labels[0, 1]
            heaped -= 1
            hole, child = 0, 1
            while child < heaped:
                child += int(labels[child + 1, 0] < labels[child, 0])
                if labels[child, 0] >= labels[heaped, 0]:
                    break
                labels[hole, 0], labels[hole, 1] = labels[child, 0], labels[child, 1]
                hole, child = child, 2 * child + 1
            labels[hole, 0], labels[hole, 1] = labels[heaped, 0], labels[heaped, 1]
        if reached > distance[u]:
            continue
        missing -= int(wanted[u])
        for arc in range(first[u], first[u + 1]):
            v, further = heads[arc], reached + weights[arc]
            if further >= distance[v]:
                continue
            distance[v], parent[v] = further, u
            if back == front or labels[back + 1, 0] <= further:
                hole, back = back, back - 1
            else:
                hole, heaped = heaped, heaped + 1
                while hole and labels[(hole - 1) // 2, 0] > further:
                    above = (hole - 1) // 2
                    labels[hole, 0], labels[hole, 1] = labels[above, 0], labels[above, 1]
                    hole = above
            labels[hole, 0], labels[hole, 1] = further, v


@kernel
def potentials(graph: Digraph) -> tuple[Ints, Ints]:
    """Heights h with weight(u, v) + h(u) - h(v) >= 0 on every arc, or else a negative cycle.

    This is Bellman-Ford from all vertices at once. A cycle among the parents is negative, and
    looking for one after every n improvements finds it early. The cycle is empty if there is none.
    """
    first, _, heads, weights = graph
    order = len(first) - 1
    height = np.zeros(order, np.int64)
    parent = np.full(order, -1, np.int64)
    queue, waiting = np.arange(order), np.ones(order, np.bool_)
    floor = np.minimum(weights, 0).sum()
    front, count, improvements = 0, order, 0
    while count:
        u = queue[front]
        front, count, waiting[u] = (front + 1) % order, count - 1, False
        for arc in range(first[u], first[u + 1]):
            v = heads[arc]
            if height[u] + weights[arc] < height[v]:
                height[v], parent[v] = height[u] + weights[arc], u
                improvements += 1
                # Only a cycle leads below the floor, so heights cannot overflow.
                if improvements % order == 0 or height[v] < floor:
                    cycle = _parent_cycle(parent)
                    if len(cycle):
                        return height, cycle
                if not waiting[v]:
                    queue[(front + count) % order], waiting[v] = v, True
                    count += 1
    return height, parent[:0]


@inner
def _parent_cycle(parent: Ints) -> Ints:
    met_from = np.full(len(parent), -1, np.int64)
    for start in range(len(parent)):
        v = start
        while v >= 0 and met_from[v] < 0:
            met_from[v] = start
            v = parent[v]
        if v >= 0 and met_from[v] == start:
            cycle = [v]
            while parent[cycle[-1]] != v:
                cycle.append(parent[cycle[-1]])
            return np.array(cycle[::-1])
    return parent[:0]
