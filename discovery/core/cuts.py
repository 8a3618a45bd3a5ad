"""Disjoint paths and vertex cuts, the two sides of Menger's theorem.

Both work on the *split* graph, in which vertex v is an arc from node v to node v + n.
"""

from typing import Any, NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, digraph, ints
from discovery.core.distances import nearest_start

UNCUTTABLE = 2**30
"""A capacity that is never used up. All others must total less, as scipy counts in 32 bits."""


class VertexCut(NamedTuple):
    size: int
    """The total capacity of the cut; UNCUTTABLE or more if there is no cut."""
    vertices: Ints
    near: Mask
    """The vertices that the source still reaches, without those of the cut."""


def least_vertex_cut(graph: Digraph, source: int, target: int, capacities: Ints) -> VertexCut:
    """The inner vertices of least capacity that meet every source-target path that has one.

    An arc from the source to the target is left out of account.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    order = graph.order
    links = graph.keeping((graph.tails != source) | (graph.heads != target))
    each = np.arange(order)
    # The flow enters through the source's own arc, so that its value stays within 32 bits.
    capacities = np.where(each == source, UNCUTTABLE, capacities)
    tails, heads = np.r_[each, links.tails + order], np.r_[each + order, links.heads]
    room = np.r_[capacities, np.full(links.size, UNCUTTABLE)].astype(np.int32)
    network: Any = csr_array((room, (tails, heads)), shape=(2 * order, 2 * order))
    flow = maximum_flow(network, source, target)
    reached = np.zeros(2 * order, np.bool_)
    reached[breadth_first_order(network > flow.flow, source, return_predecessors=False)] = True
    entered, left = reached[:order], reached[order:]
    return VertexCut(int(flow.flow_value), np.flatnonzero(entered & ~left), left)


def cheapest_disjoint_paths(
    graph: Digraph, source: int, target: int, count: int, costs: Ints
) -> list[list[int]] | None:
    """`count` paths that share only their ends, with the least total cost of their vertices.

    Each round sends one more unit along a shortest path of the residual graph. The distances of the
    earlier rounds, as heights, keep its weights from being negative.
    """
    order = graph.order
    graph = graph.keeping((graph.heads != source) & (graph.tails != target))
    if count > len(graph.successors(source)):
        return None
    inner = np.setdiff1d(np.arange(order), [source, target])
    tails, heads = np.r_[graph.tails + order, inner], np.r_[graph.heads, inner + order]
    weights = np.r_[np.zeros(graph.size, np.int64), costs[inner]]
    used = np.zeros(len(tails), np.bool_)
    height = np.zeros(2 * order, np.int64)
    for _ in range(count):
        starts, ends = np.where(used, heads, tails), np.where(used, tails, heads)
        reduced = np.where(used, -weights, weights) + height[starts] - height[ends]
        residual = digraph(2 * order, starts, ends, np.arange(len(tails)))
        arcs = residual.weights
        distance, parent = nearest_start(
            residual.reweighted(reduced[arcs]), ints([source + order]), ints([0])
        )
        if distance[target] == INFINITE:
            return None
        height += np.minimum(distance, distance[target])
        node = target
        while parent[node] >= 0:
            used[arcs[residual.arc(parent[node], node)]] ^= True
            node = parent[node]
    return _paths_of(graph.keeping(used[: graph.size]), source, target)


def _paths_of(flow: Digraph, source: int, target: int) -> list[list[int]]:
    paths = [[source, first] for first in flow.successors(source).tolist()]
    for path in paths:
        while path[-1] != target:
            path.append(int(flow.successors(path[-1])[0]))
    return paths
