"""Sets of vertices with no edge between them, which a vertex cover leaves and `independent` takes.

`edges` has each edge in both directions. `inside` is the degree, from 0 to 1, to which each vertex
is in such a set.
"""

from collections.abc import Iterator

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Floats, Ints, Mask, digraph, ints
from discovery.core.distances import distance_rows
from discovery.core.kernels import kernel

_EXCESS = 0.02
"""By how much a limit must be passed to be worth a row."""
_MOST_SEARCHES = 40
_WHOLE = 10_000
"""The length of an edge with nothing inside at either end, when searching for odd cycles."""


@kernel
def greedy_independent(edges: Digraph, candidates: Ints) -> Mask:
    """Take each candidate in turn, unless a neighbour has been taken."""
    first, _, heads, _ = edges
    taken, barred = np.zeros(len(first) - 1, np.bool_), np.zeros(len(first) - 1, np.bool_)
    for v in candidates:
        if not barred[v]:
            taken[v] = True
            for arc in range(first[v], first[v + 1]):
                barred[heads[arc]] = True
    return taken


def overfull(edges: Digraph, inside: Floats) -> Iterator[tuple[str, tuple[int, ...], int]]:
    """Cliques, or failing those odd cycles, that have more inside than they can; and that limit."""
    by_head = np.lexsort((-inside[edges.heads], edges.tails))
    members, ends = _heavy_cliques(edges._replace(heads=edges.heads[by_head]), inside)
    cliques = {tuple(sorted(part.tolist())): None for part in np.split(members, ends)[:-1]}
    for clique in cliques:
        yield "clique", clique, 1
    if len(cliques) < edges.order // 20 + 1:
        for cycle in _heavy_odd_cycles(edges, inside):
            yield "cycle", cycle, len(cycle) // 2


@kernel
def _heavy_cliques(edges: Digraph, inside: Floats) -> tuple[Ints, Ints]:
    """Grow a clique from each vertex. Each vertex's neighbours must come heaviest first.

    Returns the members of those that are overfull, one after the other, and where each ends.
    """
    first, _, heads, _ = edges
    order = len(inside)
    members, ends = np.empty(len(heads) + order, np.int64), np.empty(order, np.int64)
    adjacent = np.zeros(order, np.int64)  # to how many members of the growing clique
    used = count = 0
    for seed in range(order):
        if inside[seed] <= _EXCESS:
            continue
        members[used] = seed
        size, weight = 1, inside[seed]
        for v in heads[first[seed] : first[seed + 1]]:
            adjacent[v] = 1
        for v in heads[first[seed] : first[seed + 1]]:
            if adjacent[v] == size:
                members[used + size] = v
                size += 1
                weight += inside[v]
                for w in heads[first[v] : first[v + 1]]:
                    adjacent[w] += 1
        if weight > 1 + _EXCESS:
            used += size
            ends[count] = used
            count += 1
    return members[:used], ends[:count]


def _heavy_odd_cycles(edges: Digraph, inside: Floats) -> Iterator[tuple[int, ...]]:
    """An odd cycle is overfull if the room on its edges totals less than 1.

    It is a path from a vertex to its twin in a graph of two copies, where each edge changes sides.
    """
    undecided = (inside > _EXCESS) & (inside < 1 - _EXCESS)
    graph, vertices = edges.among(undecided).compacted()
    if graph.size == 0:
        return
    order, share = graph.order, inside[vertices]
    # The way back needs the same room in both directions, so the ends are added up first.
    room = 1 + ints(_WHOLE * np.maximum(1 - (share[graph.tails] + share[graph.heads]), 0))
    ends = np.r_[graph.tails, graph.tails + order], np.r_[graph.heads + order, graph.heads]
    doubled = digraph(2 * order, *ends, np.r_[room, room])
    starts = np.arange(0, order, 1 + order // _MOST_SEARCHES)
    limits = np.full(len(starts), int(_WHOLE * (1 - 4 * _EXCESS)))
    distances = distance_rows(doubled, starts, limits, np.arange(2 * order))
    for start, distance in zip(starts.tolist(), distances, strict=True):
        if distance[start + order] < INFINITE:
            cycle = vertices[_way_back(doubled, distance, start + order) % order].tolist()
            if len(set(cycle)) == len(cycle):
                yield tuple(cycle)


@kernel
def _way_back(edges: Digraph, distance: Ints, node: int) -> Ints:
    """A shortest path from a node to the start of a search, without that. Weights are positive."""
    first, _, heads, weights = edges
    path, count = np.empty(len(distance), np.int64), 0
    while distance[node] > 0:
        path[count] = node
        count += 1
        arc = first[node]
        while distance[heads[arc]] + weights[arc] != distance[node]:
            arc += 1
        node = heads[arc]
    return path[:count]
