"""What the tokens must cover: the instance as solvers see it, and its first reductions."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask
from discovery.core.distances import distances_from, hops_from, potentials
from discovery.core.fleet import Fleet


@dataclass(frozen=True, eq=False)
class Problem:
    """Cover a source-target path of `graph`, or a shortest one, with the tokens of `fleet`."""

    graph: Digraph
    source: int
    target: int
    shortest: bool
    fleet: Fleet

    @cached_property
    def eligible(self) -> Digraph:
        """The arcs whose source-target paths are just those that the goal accepts.

        For the goal `shortest` this is the paper's G*. It can hold cycles of weight zero.
        """
        graph = self.graph
        if not self.shortest:
            return graph
        if (graph.weights < 0).any():
            height, _ = potentials(graph)
            graph = graph.reweighted(graph.weights + height[graph.tails] - height[graph.heads])
        distance = distances_from(graph, [self.source])
        before = distance[graph.tails]
        tight = (before < INFINITE) & (before + graph.weights == distance[graph.heads])
        graph = self.graph.keeping(tight)
        return graph.keeping(hops_from(graph.reversed(), self.target)[graph.heads] < INFINITE)

    @cached_property
    def candidates(self) -> Digraph:
        """The eligible arcs, less some that no solution can use. Vertices keep their numbers.

        Every arc left lies on a source-target walk that has no more vertices than there are
        tokens, and each of whose vertices some token can reach. None enters the source or leaves
        the target. With no arc left, the instance is infeasible.
        """
        graph = self.eligible
        reached = self.fleet.nearest < INFINITE
        onward = (graph.heads != self.source) & (graph.tails != self.target)
        graph = graph.keeping(onward & reached[graph.tails] & reached[graph.heads])
        before = hops_from(graph, self.source)
        graph = graph.keeping(before[graph.tails] + 2 <= self.fleet.tokens)
        after = hops_from(graph.reversed(), self.target)
        short: Mask = before[graph.tails] + after[graph.heads] + 2 <= self.fleet.tokens
        return graph.keeping(short)

    @cached_property
    def candidate_vertices(self) -> Ints:
        return self.candidates.compacted()[1]


def without_cycles(walk: Iterable[int]) -> list[int]:
    """The simple path left when cycles are cut out of a walk. It never costs more to cover."""
    path: dict[int, None] = {}
    for vertex in map(int, walk):
        while vertex in path:
            path.popitem()
        path[vertex] = None
    return list(path)
