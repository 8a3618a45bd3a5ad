"""Dijkstra's algorithm, the one search for shortest walks."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import repeat
from math import inf
from typing import Generic, Protocol, TypeVar

from .amounts import Bound
from .stopping import paced

_Node = TypeVar("_Node")
_Key = TypeVar("_Key", contravariant=True)


class Labels(Protocol[_Key]):
    """A number for each node: a dictionary or, if the nodes are numbered, a list."""

    def __getitem__(self, key: _Key, /) -> Bound: ...

    def __setitem__(self, key: _Key, value: Bound, /) -> None: ...


@dataclass(frozen=True)
class Digraph(Generic[_Node]):
    heads: Mapping[_Node, Collection[_Node]]
    """The heads of the arcs out of each node. Every node is a key."""
    lengths: Mapping[_Node, Collection[int]] | int = 1
    """The lengths of those arcs in the same order, or the one length that all arcs have."""

    def arcs_from(self, u: _Node) -> Iterable[tuple[_Node, int]]:
        lengths = self.lengths
        return zip(self.heads[u], repeat(lengths) if isinstance(lengths, int) else lengths[u])

    def reversed(self) -> "Digraph[_Node]":
        tails: dict[_Node, list[_Node]] = {v: [] for v in self.heads}
        if isinstance(self.lengths, int):
            for u, heads in paced(self.heads.items()):
                for v in heads:
                    tails[v].append(u)
            return Digraph(tails, self.lengths)
        lengths: dict[_Node, list[int]] = {v: [] for v in self.heads}
        for u, heads in paced(self.heads.items()):
            for v, length in zip(heads, self.lengths[u]):
                tails[v].append(u)
                lengths[v].append(length)
        return Digraph(tails, lengths)

    def distances(
        self, starts: Iterable[_Node], best: dict[_Node, Bound] | None = None
    ) -> dict[_Node, int]:
        """The distance from the nearest start to each node that `search` comes to."""
        if best is None:
            best = dict.fromkeys(self.heads, inf)
        layers = self.search({v: 0 for v in starts if v in self.heads}, best)
        return {v: distance for distance, layer in paced(layers) for v in layer}

    def search(
        self, starts: Mapping[_Node, int], best: Labels[_Node], reach: Bound = inf
    ) -> Iterator[tuple[int, list[_Node]]]:
        """Lower `best` by the walks that cost less than it at each of their nodes.

        A walk begins with its start's cost, and goes on while it costs at most `reach`. Yields the
        least costs in rising order, each with nodes that have it. No length may be negative.
        """
        heads, lengths = self.heads, self.lengths
        waiting: dict[int, list[_Node]] = {}  # By cost. Many share one, so the heap stays small.
        for v, cost in starts.items():
            if cost < best[v]:
                best[v] = cost
                waiting.setdefault(cost, []).append(v)
        heap = sorted(waiting)
        while heap:
            cost = heappop(heap)
            layer = []
            for u in waiting.pop(cost):
                if best[u] == cost:  # Or else a cheaper walk to u has had its turn.
                    layer.append(u)
            yield cost, layer
            if not isinstance(lengths, int):
                for u in layer:
                    for v, length in zip(heads[u], lengths[u]):
                        if cost + length < best[v] and (onward := cost + length) <= reach:
                            best[v] = onward
                            if onward in waiting:
                                waiting[onward].append(v)
                            else:
                                waiting[onward] = [v]
                                heappush(heap, onward)
            elif layer and (onward := cost + lengths) <= reach:
                # The same for a whole layer at once, as in a breadth-first search.
                if onward not in waiting:
                    waiting[onward] = []
                    heappush(heap, onward)
                following = waiting[onward]
                for u in layer:
                    for v in heads[u]:
                        if onward < best[v]:
                            best[v] = onward
                            following.append(v)
