"""The domain of a case: the sets of vertices that are still in question."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from discovery.core.digraph import Digraph, Ints, Mask
from discovery.core.trips import TripTable
from discovery.goals.rooted import RootedProblem
from discovery.pricing.subregion import Subregion


class Demand(NamedTuple):
    """`times` paths from the root, with no arc in common, must each reach one of the vertices."""

    vertices: Ints
    times: int


@dataclass(frozen=True, eq=False)
class RootedRegion:
    """Its *nodes* are the vertices that may still be covered, and some of them must be."""

    vertices: Ints
    """The vertex of each node, in rising order."""
    forced: Mask
    graph: Digraph
    """The arcs between the nodes that may still be used."""
    demands: tuple[Demand, ...]
    """The goal's ends, and then one for each split above that it had to visit."""
    table: TripTable
    """The trips to all vertices of the problem."""
    order: int
    """The number of those."""

    def node(self, vertex: int) -> int:
        return int(np.searchsorted(self.vertices, vertex))

    def nodes(self, vertices: Ints) -> Ints:
        """The nodes of those of some vertices that have one."""
        nodes = np.searchsorted(self.vertices, np.sort(vertices))
        nodes = nodes[nodes < len(self.vertices)]
        return np.unique(nodes[np.isin(self.vertices[nodes], vertices)])

    def spread(self, values: Any, default: Any) -> Any:
        """Values of the nodes as values of all vertices."""
        by_vertex = np.full(self.order, default, values.dtype)
        by_vertex[self.vertices] = values
        return by_vertex

    def choose(self, problem: RootedProblem, weights: Ints) -> list[int] | None:
        """The goal's choice on the region's arcs, for weights on the nodes, in rising order."""
        everything = np.ones(self.order, np.bool_)
        chosen = replace(problem, graph=self._arcs).choose(everything, self.spread(weights, 1))
        return None if chosen is None else sorted(chosen)

    @cached_property
    def _arcs(self) -> Digraph:
        """`graph`, on the vertices of the problem."""
        if len(self.vertices) == self.order:
            return self.graph
        first = self.graph.first[np.searchsorted(self.vertices, np.arange(self.order + 1))]
        tails, heads = self.vertices[self.graph.tails], self.vertices[self.graph.heads]
        return Digraph(first, tails, heads, self.graph.weights)

    def keeping(
        self, nodes: Mask, forced: Mask, arcs: Mask | bool = True
    ) -> "Subregion[RootedRegion]":
        """The region of the marked nodes and arcs. No forced node may be left out."""
        kept = arcs & nodes[self.graph.tails] & nodes[self.graph.heads]
        graph, old = self.graph.keeping(kept).compacted(*np.flatnonzero(nodes))
        region = replace(self, vertices=self.vertices[old], forced=forced[old], graph=graph)
        return Subregion(region, old, np.flatnonzero(kept))

    def split(self, nodes: Ints) -> tuple["Subregion[RootedRegion]", "Subregion[RootedRegion]"]:
        """No solution covers any of some nodes, none of which is forced, or it covers one."""
        chosen = np.isin(np.arange(len(self.vertices)), nodes)
        forced = self.forced | chosen if len(nodes) == 1 else self.forced
        demands = (*self.demands, Demand(self.vertices[nodes], 1))
        visiting = replace(self, forced=forced, demands=demands)
        everything = np.arange(len(chosen)), np.arange(self.graph.size)
        return self.keeping(~chosen, self.forced), Subregion(visiting, *everything)
