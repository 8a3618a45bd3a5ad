"""The rise of a vector along an arc: the sum of max(0, head's number - tail's number).

That is the sum of the head's numbers less the *overlap*, the sum of min(head's, tail's). The
overlap is the same in both directions, so it is found once for both.
"""

from collections.abc import Callable, Iterator, Mapping
from operator import lshift
from typing import TypeVar

from ..stopping import paced
from .numbers import Sparse

_Node = TypeVar("_Node")
_Overlaps = Callable[[_Node, list[_Node]], list[int]]
"""The overlaps of a node with each of some others."""

_BITS_PER_NUMBER = 250
"""Packed bits that take as long as one number in a loop does, by measurement."""
_ARCS_PER_PACKING = 6
"""Arcs that take as long in a loop as it takes to pack one vector, by measurement."""


def find_rises(
    vectors: Mapping[_Node, Sparse], width: int, tails: Mapping[_Node, list[_Node]], factor: int
) -> Iterator[tuple[_Node, list[int]]]:
    """Each node, with `factor` times the rise from each of its tails. All nodes have a vector."""
    sums = {v: sum(numbers) for v, (_, numbers) in vectors.items()}
    if not any(sums.values()):
        yield from ((v, [0] * len(into)) for v, into in paced(tails.items()))
        return
    bits = max(sums.values()).bit_length() + 1
    if _packing_pays(vectors, width * bits, tails):
        overlaps = _packed(vectors, width, bits, sums)
    else:
        overlaps = _one_by_one(vectors, width, sums)

    known: dict[_Node, dict[_Node, int]] = {v: {} for v in tails}
    for v, into in paced(tails.items()):
        shared = known[v]
        new = [u for u in into if u not in shared]
        for u, overlap in zip(new, overlaps(v, new)):
            shared[u] = known[u][v] = factor * overlap
        total = factor * sums[v]
        yield v, [total - shared[u] for u in into]
        shared.clear()


def _packing_pays(
    vectors: Mapping[_Node, Sparse], bits: int, tails: Mapping[_Node, list[_Node]]
) -> bool:
    numbers = sum(len(indices) for indices, _ in vectors.values())
    is_short = bits * len(vectors) < _BITS_PER_NUMBER * numbers
    return is_short and sum(map(len, tails.values())) > _ARCS_PER_PACKING * len(vectors)


def _one_by_one(
    vectors: Mapping[_Node, Sparse], width: int, sums: Mapping[_Node, int]
) -> _Overlaps[_Node]:
    at_v = [0] * width

    def overlaps(v: _Node, others: list[_Node]) -> list[int]:
        found = []
        for i, number in zip(*vectors[v]):
            at_v[i] = number
        for u in others:
            overlap = sums[u]
            for i, number in zip(*vectors[u]):
                if number > at_v[i]:
                    overlap -= number - at_v[i]
            found.append(overlap)
        for i in vectors[v][0]:
            at_v[i] = 0
        return found

    return overlaps


def _packed(
    vectors: Mapping[_Node, Sparse], width: int, bits: int, sums: Mapping[_Node, int]
) -> _Overlaps[_Node]:
    """Each vector is one integer, with a lane of `bits` bits for each index.

    No vector's sum reaches the top bit of a lane, the *guard*. So with the guards set, a difference
    borrows nothing across lanes, and keeps the guards of the lanes that are not negative. Those
    become a mask. The remainder by 2^bits - 1 adds up the lanes, like casting out nines.
    """
    top, nines = bits - 1, 2**bits - 1
    shifts = [bits * i for i in range(width)]
    guards = (2 ** (bits * width) - 1) // nines << top
    packed = {
        v: sum(map(lshift, numbers, map(shifts.__getitem__, indices)))
        for v, (indices, numbers) in paced(vectors.items())
    }

    def overlaps(v: _Node, others: list[_Node]) -> list[int]:
        found = []
        guarded, total = packed[v] | guards, sums[v]
        for u in others:
            difference = guarded - packed[u]
            kept = difference & guards
            found.append(total - (difference & (kept - (kept >> top))) % nines)
        return found

    return overlaps
