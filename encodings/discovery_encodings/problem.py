"""What goes into the models and comes out. Vertices count from 0, and all totals fit in 62 bits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]


class Moves(NamedTuple):
    """The arcs that tokens move along, with no loops, and the number of tokens on each vertex.

    Vertices beyond those of the problem may be used as places to start from or to pass through.
    """

    tails: Ints
    heads: Ints
    costs: Ints
    supply: Ints


class Trips(NamedTuple):
    """`table[i, x]` is the cost of a trip from site x to `vertices[i]`. Site x has `counts[x]`.

    Only entries below `cutoff` count as possible.
    """

    vertices: Ints
    table: Ints
    counts: Ints
    cutoff: int


class Quota(NamedTuple):
    """No solution covers more than `most` of these vertices."""

    vertices: list[int]
    most: int


class Solution(NamedTuple):
    """A token from `origins[i]` covers `vertices[i]`, and that is known to cost at most `cost`.

    An origin is a vertex of the `Moves`, or a site of the `Trips`.
    """

    vertices: list[int]
    origins: list[int]
    cost: int
