"""Shortest paths in exact integers."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, ints
from discovery.core.heap import DISTANCE, VERTEX, pop, push
from discovery.core.kernels import Matrix, in_place_kernel, inner, kernel


class _Room(NamedTuple):
    """What a search works in. It reaches a vertex only below the distance that it finds there."""

    distance: Ints
    parent: Ints
    settled: Ints
    """The vertices, in the order in which their distances became final."""
    labels: Matrix[Ints]
    """Rows of a distance and a vertex."""


def distances_from(graph: Digraph, starts: Sequence[int] | Ints) -> Ints:
    """Each vertex's distance from the nearest start. Weights must not be negative."""
    return nearest_start(graph, ints(starts), np.zeros(len(starts), np.int64))[0]


def nearest_start(
    graph: Digraph,
    starts: Ints,
    head_starts: Ints,
    wanted: Mask | None = None,
    limit: int = INFINITE,
) -> tuple[Ints, Ints]:
    """For each vertex, the least head start plus distance, and its parent on the way; -1 for none.

    If only some vertices are wanted, only their values are sure to be final. No way goes on beyond
    the limit.
    """
    rank = np.argsort(head_starts, kind="stable")
    wanted = np.ones(graph.order, np.bool_) if wanted is None else wanted
    room, missing = _room(graph, len(starts)), int(np.count_nonzero(wanted))
    _search_once(graph, starts[rank], head_starts[rank], limit, wanted, missing, room)
    return room.distance, room.parent


def hops_from(graph: Digraph, start: int) -> Ints:
    """The fewest arcs on a path from `start` to each vertex."""
    return distances_from(graph.reweighted(np.ones_like(graph.heads)), [start])


class Searcher:
    """Makes many searches of one graph, each in time only for what it reaches."""

    def __init__(self, graph: Digraph) -> None:
        self._graph, self._room = graph, _room(graph, graph.order)
        self.distance, self.parent = self._room.distance, self._room.parent
        self._wanted, self._all = np.zeros(graph.order, np.bool_), np.ones(graph.order, np.bool_)

    def paths(self, start: int, ends: Sequence[int]) -> list[list[int]]:
        """The vertices of a shortest path to each of some different ends; none if there is none."""
        self._wanted[ends] = True
        settled = self._search([start], self._wanted, len(ends))
        paths = [path_to(end, self.parent) if self.distance[end] < INFINITE else [] for end in ends]
        self._wanted[ends] = False
        _forget(self._graph, settled, self.distance, self.parent)
        return paths

    def nearest(self, start: int, count: int) -> tuple[Ints, Ints]:
        """At most `count` vertices, from the start outwards, and their distances."""
        settled = self._search([start], self._all, count).copy()
        distances = self.distance[settled]
        _forget(self._graph, settled, self.distance, self.parent)
        return settled, distances

    def add_starts(self, starts: Sequence[int]) -> None:
        """Make `distance` and `parent` those from the nearest of all the starts so far."""
        self.parent[starts] = -1
        self._search(starts, self._all, len(self._all))

    def _search(self, starts: Sequence[int], wanted: Mask, missing: int) -> Ints:
        at_zero = ints(starts), np.zeros(len(starts), np.int64)
        count = _search_once(self._graph, *at_zero, INFINITE, wanted, missing, self._room)
        return self._room.settled[:count]


def shortest_path(graph: Digraph, start: int, end: int) -> list[int]:
    """The vertices of a shortest path, or none if there is no path."""
    wanted = np.zeros(graph.order, np.bool_)
    wanted[end] = True
    distance, parent = nearest_start(graph, ints([start]), ints([0]), wanted)
    return [] if distance[end] == INFINITE else path_to(end, parent)


def path_to(vertex: int, parent: Ints | Mapping[int, int]) -> list[int]:
    """The path by which a search reached a vertex. The parent of a start is -1."""
    path = [vertex]
    while parent[path[-1]] >= 0:
        path.append(int(parent[path[-1]]))
    return path[::-1]


def without_cycles(walk: Iterable[int]) -> list[int]:
    """The simple path left when cycles are cut out of a walk."""
    path: dict[int, None] = {}
    for vertex in map(int, walk):
        while vertex in path:
            path.popitem()
        path[vertex] = None
    return list(path)


def distance_rows(graph: Digraph, starts: Ints, limits: Ints, ends: Ints) -> Ints:
    """The (starts, ends) table of distances. Those above the start's limit are INFINITE."""
    wanted = np.zeros(graph.order, np.bool_)
    wanted[ends] = True
    missing, rows = int(np.count_nonzero(wanted)), np.empty((len(starts), len(ends)), np.int64)
    starts, limits, ends = map(np.ascontiguousarray, (starts, limits, ends))
    _search_each(graph, starts, ints([0]), limits, ends, wanted, missing, _room(graph, 1), rows)
    return rows


@in_place_kernel
def _search_once(
    graph: Digraph,
    starts: Ints,
    head_starts: Ints,
    limit: int,
    wanted: Mask,
    missing: int,
    room: _Room,
) -> int:
    return _search(graph, starts, head_starts, limit, wanted, missing, room)


@in_place_kernel
def _forget(graph: Digraph, settled: Ints, distance: Ints, parent: Ints) -> None:
    """Undo a search, in no more time than it took."""
    for u in settled:
        distance[u], parent[u] = INFINITE, -1
        for arc in range(graph.first[u], graph.first[u + 1]):
            distance[graph.heads[arc]], parent[graph.heads[arc]] = INFINITE, -1


@in_place_kernel
def _search_each(
    graph: Digraph,
    starts: Ints,
    head_start: Ints,
    limits: Ints,
    ends: Ints,
    wanted: Mask,
    missing: int,
    room: _Room,
    rows: Matrix[Ints],
) -> None:
    distance = room.distance
    for row in range(len(starts)):
        for v in range(len(distance)):
            distance[v] = INFINITE
        _search(graph, starts[row : row + 1], head_start, limits[row], wanted, missing, room)
        for column in range(len(ends)):
            rows[row, column] = distance[ends[column]]


def distances_below(
    graph: Digraph, starts: Ints, limits: Ints, horizon: Ints, wanted: Mask
) -> tuple[Ints, Ints]:
    """The distances to wanted vertices that are within the start's limit and below the horizon.

    Each search takes time only for what it reaches. The horizon must rise along no arc by more than
    its weight. Returns how many each start has, and rows of distance and vertex.
    """
    room, counts = _room(graph, 1), np.zeros(len(starts), np.int64)
    room.distance[:] = horizon
    found, done, used = np.empty((2 * graph.order, 2), np.int64), 0, 0
    while done < len(starts):
        if used + graph.order > len(found):
            found = np.concatenate((found, found))
        rest = starts[done:], ints([0]), limits[done:]
        done += _search_below(graph, *rest, horizon, wanted, room, counts[done:], found[used:])
        used = int(counts.sum())
    return counts, found[:used].copy()


@in_place_kernel
def _search_below(
    graph: Digraph,
    starts: Ints,
    head_start: Ints,
    limits: Ints,
    horizon: Ints,
    wanted: Mask,
    room: _Room,
    counts: Ints,
    found: Matrix[Ints],
) -> int:
    """Search from each start while `found` has rows for all vertices. Returns from how many."""
    i = used = 0
    while i < len(starts) and used + len(horizon) <= len(found):
        start = starts[i : i + 1]
        settled = _search(graph, start, head_start, limits[i], wanted, len(wanted) + 1, room)
        for v in room.settled[:settled]:
            if wanted[v]:
                found[used, DISTANCE], found[used, VERTEX] = room.distance[v], v
                counts[i] += 1
                used += 1
            room.distance[v] = horizon[v]
        i += 1
    return i


def _room(graph: Digraph, starts: int) -> _Room:
    order = len(graph.first) - 1
    labels = np.empty((len(graph.heads) + starts + 2, 2), np.int64)
    distance, parent = np.full(order, INFINITE, np.int64), np.full(order, -1, np.int64)
    return _Room(distance, parent, np.empty(order, np.int64), labels)


@inner
def _search(
    graph: Digraph,
    starts: Ints,
    head_starts: Ints,
    limit: int,
    wanted: Mask,
    missing: int,
    room: _Room,
) -> int:
    """Dijkstra's algorithm, until `missing` wanted vertices are settled. Returns how many are.

    Labels that arrive in rising order wait in a plain queue, which grows down from the end of
    `labels`, and only the others in a heap at its start. So equal weights cost no more than a
    breadth-first search. The queue has the rows from `front` down to, but not including, `back`.
    The head starts must be in rising order.
    """
    first, _, heads, weights = graph
    distance, parent, settled, labels = room
    front = back = len(labels) - 1
    for i, v in enumerate(starts):
        if head_starts[i] < distance[v]:
            distance[v] = head_starts[i]
            labels[back, DISTANCE], labels[back, VERTEX] = head_starts[i], v
            back -= 1
    heaped = count = 0
    while missing > 0 and (back < front or heaped > 0):
        if back < front and (heaped == 0 or labels[front, DISTANCE] <= labels[0, DISTANCE]):
            reached, u = labels[front, DISTANCE], labels[front, VERTEX]
            front -= 1
        else:
            reached, u = pop(labels, heaped)
            heaped -= 1
        if reached > distance[u]:
            continue
        missing -= wanted[u]
        settled[count] = u
        count += 1
        for arc in range(first[u], first[u + 1]):
            v, further = heads[arc], reached + weights[arc]
            if further >= distance[v] or further > limit:
                continue
            distance[v], parent[v] = further, u
            if back == front or labels[back + 1, DISTANCE] <= further:
                labels[back, DISTANCE], labels[back, VERTEX] = further, v
                back -= 1
            else:
                push(labels, heaped, further, v)
                heaped += 1
    return count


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
        front, count = (front + 1) % order, count - 1
        waiting[u] = False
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
                    queue[(front + count) % order] = v
                    waiting[v] = True
                    count += 1
    return height, parent[:0]


@inner
def _parent_cycle(parent: Ints) -> Ints:
    """A cycle among the parents, in the direction of its arcs; empty if there is none."""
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
