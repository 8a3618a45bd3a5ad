"""A weighted digraph as integer arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from discovery.core.kernels import in_place_kernel

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Floats = NDArray[np.floating]

INFINITE = 2**61
"""The distance to what cannot be reached. It exceeds every real total, and twice it still fits."""


class Digraph(NamedTuple):
    """Arcs sorted by tail and then head, with no loops and no parallel arcs.

    The arcs that leave v are `first[v]` up to `first[v + 1]`. Kernels take a Digraph as it is.
    """

    first: Ints
    tails: Ints
    heads: Ints
    weights: Ints

    @property
    def order(self) -> int:
        """The number of vertices."""
        return len(self.first) - 1

    @property
    def size(self) -> int:
        """The number of arcs."""
        return len(self.heads)

    def successors(self, vertex: int) -> Ints:
        return self.heads[self.first[vertex] : self.first[vertex + 1]]

    def arc(self, tail: int, head: int) -> int:
        """The index of an arc that exists."""
        return int(self.first[tail] + np.searchsorted(self.successors(tail), head))

    def weights_between(self, tails: Ints, heads: Ints) -> Ints:
        """The weight of the arc from each tail to its head; INFINITE if there is none."""
        arcs, ends = self.first[tails], self.first[tails + 1]
        step = 1 << int((ends - arcs).max(initial=0)).bit_length()
        while step := step // 2:  # A binary search for all at once.
            inside = np.flatnonzero(arcs + step < ends)
            arcs[inside] += step * (self.heads[arcs[inside] + step] <= heads[inside])
        found = np.flatnonzero(arcs < ends)
        found = found[self.heads[arcs[found]] == heads[found]]
        weights = np.full(len(tails), INFINITE)
        weights[found] = self.weights[arcs[found]]
        return weights

    def keeping(self, arcs: Mask) -> "Digraph":
        """The same vertices with only the marked arcs."""
        if arcs.all():
            return self
        tails = self.tails[arcs]
        first = np.searchsorted(tails, np.arange(self.order + 1))
        return Digraph(first, tails, self.heads[arcs], self.weights[arcs])

    def among(self, vertices: Mask) -> "Digraph":
        """The same vertices with only the arcs between marked ones."""
        return self if vertices.all() else self.keeping(vertices[self.tails] & vertices[self.heads])

    def both_ways(self) -> "Digraph":
        """Every arc in both directions, without weights."""
        tails, heads = np.r_[self.tails, self.heads], np.r_[self.heads, self.tails]
        return digraph(self.order, tails, heads, np.zeros_like(tails))

    def reweighted(self, weights: Ints) -> "Digraph":
        return self._replace(weights=weights)

    def reversed(self) -> "Digraph":
        first = _firsts(self.order, self.heads)
        backwards = Digraph(first, *np.empty((3, self.size), np.int64))
        _fill_reversed(self, first.copy(), backwards)
        return backwards

    def compacted(self, *also: int) -> tuple["Digraph", Ints]:
        """The graph without isolated vertices (other than `also`), and each vertex's old number."""
        used = np.zeros(self.order, np.bool_)
        used[self.tails] = used[self.heads] = used[list(also)] = True
        new = np.cumsum(used) - 1
        old = np.flatnonzero(used)
        return _from_sorted(len(old), new[self.tails], new[self.heads], self.weights), old

    def between(self, source: int, target: int) -> tuple["Digraph", Ints, int, int]:
        """`compacted`, and the new numbers of two terminals, which stay even if isolated."""
        graph, old = self.compacted(source, target)
        source, target = np.searchsorted(old, [source, target]).tolist()
        return graph, old, source, target


def digraph(order: int, tails: ArrayLike, heads: ArrayLike, weights: ArrayLike) -> Digraph:
    """Build a Digraph, dropping loops and keeping the lightest of parallel arcs."""
    tail, head, weight = (np.asarray(column, np.int64) for column in (tails, heads, weights))
    proper = tail != head
    pair = (tail * order + head)[proper]
    if len(pair) == 0:
        return _from_sorted(order, pair, pair, pair)
    rank = np.argsort(pair)
    pair = pair[rank]
    starts = np.flatnonzero(np.r_[True, pair[1:] != pair[:-1]])
    lightest = np.minimum.reduceat(weight[proper][rank], starts)
    tail, head = np.divmod(pair[starts], order)
    return _from_sorted(order, tail, head, lightest)


def _from_sorted(order: int, tails: Ints, heads: Ints, weights: Ints) -> Digraph:
    return Digraph(_firsts(order, tails), tails, heads, weights)


def _firsts(order: int, tails: Ints) -> Ints:
    first = np.zeros(order + 1, np.int64)
    np.cumsum(np.bincount(tails, minlength=order), out=first[1:])
    return first


@in_place_kernel
def _fill_reversed(graph: Digraph, filled: Ints, backwards: Digraph) -> None:
    """A counting sort by the heads."""
    for arc, v in enumerate(graph.heads):
        backwards.heads[filled[v]], backwards.weights[filled[v]] = (
            graph.tails[arc],
            graph.weights[arc],
        )
        backwards.tails[filled[v]] = v
        filled[v] += 1


def ints(values: ArrayLike) -> Ints:
    """Values in the one array type that kernels are compiled for."""
    return np.ascontiguousarray(values, np.int64)
