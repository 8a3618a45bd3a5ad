"""Cheapest source-target walks by Johnson's reweighting and Dijkstra's algorithm.

Each node gets a *potential*, which is added to the arcs into it and taken off those out of it. That
changes all paths alike. Where a negative cycle leaves an arc negative, its head gets a *penalty*,
which is added to the arcs into it. That is the Lagrange multiplier of "a path enters this node at
most once", so all penalties are taken off the bound. Proofs call the two `lifts` and `tolls`.
"""

from functools import cached_property

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, ints
from discovery.core.distances import distances_from, nearest_start, path_to
from discovery.core.kernels import in_place_kernel
from discovery.pricing.paths.region import PathRegion

_HIGHEST = 2**59
"""The highest potential, so that sums fit in 64 bits."""
_PASSES = 40
"""The most work on the potentials, in passes over all arcs. Any potentials give a bound."""


class JohnsonWalks:
    """As `HopLimitedWalks`, for a region in which the number of tokens is no obstacle."""

    def __init__(self, region: PathRegion, costs: Ints) -> None:
        self._region, graph = region, region.graph
        self.potentials, self.penalties = _potentials(graph.reweighted(costs))
        self.total_penalty: int = sum(self.penalties[self.penalties > 0].tolist())
        self._costs = (
            costs - self.potentials[graph.tails] + (self.potentials + self.penalties)[graph.heads]
        )
        self._shift = (
            int(self.potentials[region.source] - self.potentials[region.target])
            - self.total_penalty
        )
        self._ahead, self._parent = nearest_start(
            graph.reweighted(self._costs), ints([region.source]), ints([0])
        )
        self.least = int(self._ahead[region.target]) + self._shift

    def cheapest(self) -> list[int]:
        target = self._region.target
        return path_to(target, self._parent) if self._parent[target] >= 0 else []

    def arcs_below(self, limit: int) -> Mask:
        if limit - self._shift >= INFINITE:
            return np.ones(len(self._costs), np.bool_)
        return self.through < limit - self._shift

    @cached_property
    def through(self) -> Ints:
        """The reweighted cost of the cheapest walk through each arc."""
        graph, backwards = self._region.graph, self._region.backwards
        costs = self._costs[backwards.weights]
        behind = distances_from(backwards.reweighted(costs), [self._region.target])
        return ints(self._ahead[graph.tails] + self._costs + behind[graph.heads])


def _potentials(graph: Digraph) -> tuple[Ints, Ints]:
    """Johnson potentials, and the penalties that they leave.

    This is Bellman-Ford, skipping each relaxation that would close a negative cycle.
    """
    potentials, penalties = np.zeros((2, graph.order), np.int64)
    parent, queue = np.full(graph.order, -1, np.int64), np.arange(graph.order)
    _bellman_ford(graph, parent, queue, np.ones(graph.order, np.bool_), potentials, penalties)
    return potentials, penalties


@in_place_kernel
def _bellman_ford(
    graph: Digraph, parent: Ints, queue: Ints, waiting: Mask, potentials: Ints, penalties: Ints
) -> None:
    first, tails, heads, costs = graph
    order = len(queue)
    front, count, effort = 0, order, _PASSES * len(heads)
    while count > 0 and effort > 0:
        u = queue[front]
        effort -= 1 + first[u + 1] - first[u]
        front, count, waiting[u] = (front + 1) % order, count - 1, False
        for arc in range(first[u], first[u + 1]):
            v, needed = heads[arc], potentials[u] - costs[arc]
            if not potentials[v] < needed <= _HIGHEST:
                continue
            ancestor = u
            while ancestor >= 0 and ancestor != v:
                ancestor, effort = parent[ancestor], effort - 1
            if ancestor < 0:
                potentials[v], parent[v] = needed, u
                if not waiting[v]:
                    queue[(front + count) % order], waiting[v] = v, True
                    count += 1
    for arc, v in enumerate(heads):
        penalties[v] = max(penalties[v], potentials[tails[arc]] - costs[arc] - potentials[v])
