"""A Lagrangian bound that takes no iteration, and reduced-cost fixing by it."""

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, ints
from discovery.core.distances import distances_from, nearest_start, shortest_path
from discovery.core.fleet import Fleet
from discovery.core.prices import Prices
from discovery.core.records import Case, Nodes, PathStep, TreeRecord
from discovery.core.subgraph import Subgraph


class SimpleBound:
    """Each vertex pays for its nearest token, among those that the path can spare.

    A lone token on a vertex that every path covers is *pinned*. Its price is the distance from the
    nearest other token, which would have to come in its place. All other prices are 0.

    Each arc of the region must be on a source-target walk.
    """

    def __init__(self, region: Subgraph, fleet: Fleet) -> None:
        graph, vertices = region.graph, region.vertices
        source, target = region.source, region.target
        self._graph, self._vertices = graph, vertices
        self.prices = np.zeros(len(fleet.sites), np.int64)
        if fleet.plain:
            self.prices = _pinned_prices(fleet, vertices, _on_every_path(graph, source, target))
            serve = nearest_start(fleet.single_graph, fleet.sites, self.prices)[0][vertices]
        else:  # The tokens cannot stand in for each other.
            serve = fleet.least_cost[vertices]
        paying = graph.reweighted(serve[graph.heads])
        before = distances_from(paying, [source])
        after = distances_from(paying.reversed(), [target])
        self._excess = before[graph.tails] + paying.weights + after[graph.heads] - before[target]
        self.bound = int(serve[source] + before[target] - self.prices @ fleet.counts)
        """No solution costs less."""

    def record(self) -> TreeRecord:
        """A search that ends at its root, after one step with flat prices."""
        root, nodes = Case(), Nodes(self._vertices, np.zeros_like(self._vertices))
        root.conclude(self.bound, PathStep(Prices(1, self.prices), nodes, self._graph.size))
        return TreeRecord(root, self.bound, scale=1)

    def arcs_within(self, limit: int) -> Digraph:
        """The arcs that a solution can use if it costs at most `limit`."""
        return self._graph.keeping(self._excess <= limit - self.bound)


def _pinned_prices(fleet: Fleet, vertices: Ints, certain: Ints) -> Ints:
    pinned = np.isin(fleet.sites, vertices[certain]) & (fleet.counts == 1)
    distance = distances_from(fleet.single_graph, fleet.sites[~pinned])
    needed = distance[vertices]
    # A token that no other can replace is made dearer than all that they offer.
    dearest = needed[needed < INFINITE].max(initial=0) + 1
    return ints(np.minimum(distance[fleet.sites], dearest))


def _on_every_path(graph: Digraph, source: int, target: int) -> Ints:
    """The nodes of one path that no detour from an earlier node to a later one passes by."""
    path = ints(shortest_path(graph.reweighted(np.ones_like(graph.heads)), source, target))
    place = np.full(graph.order, -1)
    place[path] = np.arange(len(path))
    joining: Mask = place[graph.heads] >= 0
    detours = graph.reweighted(np.zeros_like(graph.heads)).keeping(~joining)
    earliest_start = nearest_start(detours, path, place[path])[0]
    farthest_end = np.zeros(len(path), np.int64)
    np.maximum.at(farthest_end, earliest_start[graph.tails[joining]], place[graph.heads[joining]])
    passed_by = np.maximum.accumulate(farthest_end)[:-1] > place[path[1:]]
    return path[np.r_[True, ~passed_by]]
