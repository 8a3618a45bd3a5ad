"""Theorem 3: token jumping takes polynomial time.

Idea. A path of at most k vertices costs 1 for each vertex without a token. The cheapest is a
shortest path in a graph of k layers, in which layer i holds the vertices that a path can have in
place i.

Time. O(k m).

Departures. The limit of k vertices is first left out, which often settles it. A layer keeps only
the vertices that it reaches more cheaply than all earlier layers do, which also keeps the path
simple. Only every (sqrt k)-th layer is stored and the others are computed again on the way back, so
the memory is O(n sqrt k).
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from discovery.core.covers import cheapest_cover
from discovery.core.digraph import INFINITE, Digraph, Ints, ints
from discovery.core.distances import shortest_path
from discovery.core.kernels import kernel
from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.goals.path import PathProblem
from discovery.solvers.paper import resources
from discovery.solvers.paper.usable_graph import UsableGraph


class _Layer(NamedTuple):
    """The vertices of a layer, and the one before each on its path. 32 bits halve the memory."""

    vertices: NDArray[np.int32]
    parents: NDArray[np.int32]


def estimate(problem: PathProblem) -> float:
    fleet = problem.fleet
    if not fleet.jumping:
        raise NotApplicable('jumping needs an instance whose movement is "jumping"')
    if not fleet.counts_jumps:
        raise NotApplicable("jumping counts the jumps, so it takes no ranges and not `longest`")
    vertices = len(problem.usable_vertices)
    layers = min(fleet.tokens, vertices)
    cause = f"{layers:,} layers of {vertices:,} vertices"
    resources.require_memory("jumping", _table_bytes(problem), cause)
    # A vertex enters a further layer only by a path that has more sites on it.
    visits = min(layers, len(fleet.sites) + 1)
    return 1e-3 + 2e-5 * layers + resources.kernel_seconds(visits * problem.candidates.size)


def _table_bytes(problem: PathProblem) -> int:
    vertices = len(problem.usable_vertices)
    block = math.isqrt(min(problem.fleet.tokens, vertices))
    # The start of each of at most block + 2 blocks, and the layers of one block.
    return 8 * vertices * (2 * block + 2)


def solve(problem: PathProblem, search: Search) -> None:
    usable, tokens = UsableGraph.of(problem), problem.fleet.tokens
    graph = usable.graph
    jumps = usable.nearest  # 0 on a site and 1 elsewhere
    # If the shortest of the cheapest paths has enough tokens, no layers are needed.
    by_cost_then_size = graph.reweighted(jumps[graph.heads] * graph.order + 1)
    path = shortest_path(by_cost_then_size, usable.source, usable.target)
    cost = int(jumps[path].sum())
    if len(path) > tokens:
        search.raise_bound(cost)
        path, cost = _through_layers(usable, tokens, search)
    search.offer(cheapest_cover(problem.fleet, usable.original(path)))
    search.raise_bound(cost)


def _through_layers(usable: UsableGraph, tokens: int, search: Search) -> tuple[list[int], int]:
    """The cheapest path of at most `tokens` vertices, and its cost. A usable graph has one."""
    graph, jumps = usable.graph, usable.nearest
    block_length = math.isqrt(tokens)
    slot = np.full(graph.order, -1, np.int64)

    def block(size: int, vertices: Ints, cost: Ints) -> list[_Layer]:
        """The layers that follow the one of paths of `size` vertices. This lowers `cost`."""
        layers = []
        for placed in range(size, min(size + block_length, tokens)):
            search.checkpoint()
            vertices, parents = _advance(
                graph, jumps, usable.hops_after, tokens - placed, vertices, cost, slot
            )
            layers.append(_Layer(vertices.astype(np.int32), parents.astype(np.int32)))
        return layers

    vertices = ints([usable.source])
    cost = np.full(graph.order, INFINITE, np.int64)
    cost[usable.source] = jumps[usable.source]
    block_starts = []
    for size in range(1, tokens, block_length):
        # No path costs more than `tokens`, so one more stands for INFINITE in 32 bits.
        small_cost = cost.clip(max=tokens + 1).astype(np.int32)
        block_starts.append((size, vertices.astype(np.int32), small_cost))
        vertices = ints(block(size, vertices, cost)[-1].vertices)

    # The last layer that holds the target has its least cost; the parent is in the layer before.
    path = [usable.target]
    for size, start_vertices, start_cost in reversed(block_starts):
        for layer in reversed(block(size, ints(start_vertices), ints(start_cost))):
            path += layer.parents[layer.vertices == path[-1]].tolist()
    return path[::-1], int(cost[usable.target])


@kernel
def _advance(
    graph: Digraph, jumps: Ints, hops_left: Ints, spare: int, layer: Ints, cost: Ints, slot: Ints
) -> tuple[Ints, Ints]:
    """The vertices of the layer after `layer`, and their parents, with `spare` tokens left.

    The other arrays have an entry for each vertex of the graph. `cost` is the least in any layer
    so far, and is lowered. `slot` is room for a vertex's place in the new layer: -1 before and
    after.
    """
    first, _, heads, _ = graph
    vertices = np.empty(len(cost), np.int64)
    parents = np.empty(len(cost), np.int64)
    layer_cost = cost[layer]  # a copy, since the new layer can hold the same vertices
    count = 0
    for i, u in enumerate(layer):
        for arc in range(first[u], first[u + 1]):
            v = heads[arc]
            through_u = layer_cost[i] + jumps[v]
            if through_u < cost[v] and hops_left[v] < spare:
                if slot[v] < 0:
                    slot[v] = count
                    vertices[count] = v
                    count += 1
                cost[v] = through_u
                parents[slot[v]] = u
    for v in vertices[:count]:
        slot[v] = -1
    return vertices[:count], parents[:count]
