"""Shortest paths in exact integers."""

import heapq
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
    """Dijkstra's distances and parents. Only those of wanted vertices are sure to be final.

    Labels that arrive in rising order wait in a plain queue and only the others in the heap, so
    that equal weights cost no more than a breadth-first search.
    """
    first, _, heads, weights = graph
    distance = np.full(len(wanted), INFINITE, np.int64)
    parent = np.full(len(wanted), -1, np.int64)
    queue = np.empty(len(heads) + len(starts), np.int64)
    queued_at = np.empty(len(queue), np.int64)
    heap = [(INFINITE, -1)]
    front = back = 0
    for v in starts:
        if distance[v]:
            distance[v] = queued_at[back] = 0
            queue[back] = v
            back += 1
    missing = np.count_nonzero(wanted)
    while missing and (front < back or len(heap) > 1):
        if front < back and queued_at[front] <= heap[0][0]:
            reached, u = queued_at[front], queue[front]
            front += 1
        else:
            reached, u = heapq.heappop(heap)
        if reached > distance[u]:
            continue
        if wanted[u]:
            missing -= 1
        for arc in range(first[u], first[u + 1]):
            v, further = heads[arc], reached + weights[arc]
            if further < distance[v]:
                distance[v], parent[v] = further, u
                if front == back or queued_at[back - 1] <= further:
                    queue[back], queued_at[back] = v, further
                    back += 1
                else:
                    heapq.heappush(heap, (further, v))
    return distance, parent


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
