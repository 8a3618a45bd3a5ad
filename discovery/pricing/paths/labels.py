"""Hop-limited cheapest walks, by Bellman and Ford's method with Pareto labels.

Arc costs may be negative. A *label* is a walk that is cheaper than every walk to the same vertex
with fewer arcs, so a vertex has few labels unless a negative cycle is in reach.
"""

from typing import NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask
from discovery.core.kernels import Matrix, in_place_kernel
from discovery.pricing.paths.region import PathRegion

VERTEX, HOPS, COST, PARENT, OLDER = range(5)

_LABELS_PER_NODE = 40
"""The mean from which a search with negative arcs gives up."""
_SPARE_LABELS = 20_000
"""Allowed on top of that, so that it never gives up on a small graph."""


class Labels(NamedTuple):
    table: Matrix[Ints]
    """(labels, 5): the end, the arcs, the cost, the label it extends, the end's previous label."""
    newest: Ints
    """Each vertex's cheapest label, or -1."""
    cheapest: Ints
    """The cost of that label, or INFINITE."""

    def walk_to(self, vertex: int) -> list[int]:
        """The cheapest walk to a vertex, backwards."""
        walk, label = [], self.newest[vertex]
        while label >= 0:
            walk.append(int(self.table[label, VERTEX]))
            label = self.table[label, PARENT]
        return walk


class HopLimitedWalks:
    """The walks of a region that have no more nodes than there are tokens, under some arc costs."""

    def __init__(self, region: PathRegion, costs: Ints, ahead: Labels) -> None:
        self._region, self._graph, self._ahead = region, region.graph.reweighted(costs), ahead
        least = int(ahead.cheapest[region.target])
        self.least = None if least == INFINITE else least
        """No path costs less. None if there is no path."""
        self.labels = len(ahead.table)

    @staticmethod
    def of(region: PathRegion, costs: Ints) -> "HopLimitedWalks | None":
        """None if the search gave up."""
        graph, unlimited = region.graph.reweighted(costs), np.full(region.graph.order, INFINITE)
        ahead = _labels_from(graph, region.source, region.most_hops - region.hops_after, unlimited)
        return None if ahead is None else HopLimitedWalks(region, costs, ahead)

    def cheapest(self) -> list[int]:
        return self._ahead.walk_to(self._region.target)[::-1]

    def arcs_below(self, limit: int) -> Mask:
        """The arcs that a path which costs less than `limit` could use."""
        region, limit = self._region, min(limit, INFINITE)
        behind = _labels_from(
            region.backwards.reweighted(self._graph.weights[region.backwards.weights]),
            region.target,
            region.most_hops - region.hops_before,
            np.minimum(limit - self._ahead.cheapest, INFINITE),
        )
        if behind is None:
            return np.ones(region.graph.size, np.bool_)
        best = np.full(region.graph.size, limit, np.int64)
        stack = np.empty(region.most_hops + 1, np.int64)
        _best_through(self._graph, self._ahead, behind, region.most_hops, limit, stack, best)
        return best < limit


def _labels_from(graph: Digraph, start: int, most_hops: Ints, ceiling: Ints) -> Labels | None:
    """The labels of walks that reach each v in at most `most_hops[v]` arcs, below `ceiling[v]`.

    Gives up if negative cycles breed too many labels, as the bound would then be poor and slow.
    """
    room = (
        _LABELS_PER_NODE * graph.order + _SPARE_LABELS
        if graph.weights.min(initial=0) < 0
        else INFINITE
    )
    table = np.empty((4 * graph.order, 5), np.int64)
    newest, cheapest = np.full(graph.order, -1, np.int64), ceiling.copy()
    table[0] = start, 0, 0, -1, -1
    newest[start] = cheapest[start] = 0
    begin, end = 0, 1
    while begin < end <= room:
        if end + graph.order > len(table):
            table = np.concatenate((table, table))
        begin, end = _extend(graph, Labels(table, newest, cheapest), begin, end, most_hops, room)
    cheapest[newest < 0] = INFINITE
    return Labels(table[:end], newest, cheapest) if end <= room else None


@in_place_kernel
def _extend(
    graph: Digraph, labels: Labels, begin: int, end: int, most_hops: Ints, room: int
) -> tuple[int, int]:
    """Bellman and Ford's rounds, while the table has space for another.

    A round extends the labels from `begin` to `end`, which all have the same hops, by one arc.
    Returns where those of the last round begin and end.
    """
    first, _, heads, costs = graph
    table, newest, cheapest = labels
    while begin < end <= room and end + len(newest) <= len(table):
        count, hops = end, table[begin, HOPS] + 1
        for label in range(begin, end):
            u, so_far = table[label, VERTEX], table[label, COST]
            for arc in range(first[u], first[u + 1]):
                v, cost = heads[arc], so_far + costs[arc]
                if cost < cheapest[v] and hops <= most_hops[v]:
                    if newest[v] < end:
                        table[count, VERTEX], table[count, HOPS] = v, hops
                        table[count, OLDER], newest[v] = newest[v], count
                        count += 1
                    table[newest[v], COST] = cheapest[v] = cost
                    table[newest[v], PARENT] = label
        begin, end = end, count
    return begin, end


@in_place_kernel
def _best_through(
    graph: Digraph, ahead: Labels, behind: Labels, most_hops: int, cap: int, stack: Ints, best: Ints
) -> None:
    """Lower each arc's `best`, at first `cap`, to the cost of the cheapest walk through it."""
    _, tails, heads, costs = graph
    for arc in range(len(tails)):
        u, v = tails[arc], heads[arc]
        before, after = ahead.newest[u], behind.newest[v]
        if after < 0:
            continue
        count = 0
        # Stack the labels of u, cheapest first, until one leaves room for the cheapest of v.
        while before >= 0 and ahead.table[before, COST] + costs[arc] + behind.cheapest[v] < cap:
            stack[count] = before
            count += 1
            if ahead.table[before, HOPS] + 1 + behind.table[after, HOPS] <= most_hops:
                break
            before = ahead.table[before, OLDER]
        # Pair each with the cheapest label of v that it leaves enough hops for.
        for i in range(count - 1, -1, -1):
            spare = most_hops - 1 - ahead.table[stack[i], HOPS]
            while after >= 0 and behind.table[after, HOPS] > spare:
                after = behind.table[after, OLDER]
            if after >= 0:
                both = ahead.table[stack[i], COST] + behind.table[after, COST]
                best[arc] = min(best[arc], both + costs[arc])
