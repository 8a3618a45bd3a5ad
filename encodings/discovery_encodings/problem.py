"""The integer problem. Vertices are numbered from 0, and all totals fit in 62 bits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]


class Links(NamedTuple):
    """The arcs that the path may use. None is a loop, enters the source or leaves the target."""

    tails: Ints
    heads: Ints
    source: int
    target: int

    def vertices(self) -> Ints:
        """The vertices that the path may use, in rising order."""
        ends = np.concatenate([self.tails, self.heads, [self.source, self.target]])
        return np.flatnonzero(np.bincount(ends))


class Moves(NamedTuple):
    """The arcs that tokens move along, with no loops, and the number of tokens on each vertex."""

    tails: Ints
    heads: Ints
    costs: Ints
    supply: Ints


class Distances(NamedTuple):
    """`table[i, j]` is the cost of a move from `sites[j]` to the i-th of `Links.vertices()`.

    Only entries below `cutoff` count as possible. `counts[j]` tokens stand on `sites[j]`.
    """

    table: Ints
    sites: Ints
    counts: Ints
    cutoff: int


class Solution(NamedTuple):
    """A token from `origins[i]` covers `path[i]`, and moves for that are known to total `cost`."""

    path: list[int]
    origins: list[int]
    cost: int
