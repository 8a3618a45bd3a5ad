"""The numbers of a proof. Every record checks its own, so that no reader has to be trusted."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from operator import countOf
from typing import Any, Generic, TypeVar, cast

from ..documents import DocumentError, check_types
from ..stopping import paced

NUMBERS = 2**256
"""No number of a proof is this large, so that none can make the arithmetic slow."""

_Node = TypeVar("_Node")

Sparse = tuple[Sequence[int], Sequence[int]]
"""A sparse vector: different indices, and the number at each. All others are 0."""
ZERO: Sparse = (), ()


def naturals(values: Collection[object], where: str) -> list[int]:
    numbers = cast(list[int], list(values))
    check_types(numbers, where, int)
    if numbers and (min(numbers) < 0 or max(numbers) >= NUMBERS):
        raise DocumentError(f"{where} must be at least 0 and below 2^256")
    return numbers


def natural(value: object, where: str) -> int:
    return naturals([value], where)[0]


def positive(value: object, where: str) -> int:
    if (number := natural(value, where)) == 0:
        raise DocumentError(f"{where} must be positive")
    return number


def naturals_by_node(values: Mapping[_Node, object], where: str) -> dict[_Node, int]:
    return dict(zip(values, naturals(values.values(), f"each number of {where}")))


class Vectors(Generic[_Node]):
    """For some nodes, a sparse vector of numbers >= 0 whose indices are below `width`."""

    def __init__(
        self, given: Mapping[_Node, tuple[Sequence[Any], Sequence[Any]]], width: int, where: str
    ) -> None:
        self.width = width
        self.by_node: dict[_Node, Sparse] = dict(given)
        allowed = set(range(width)) if given else set()
        for indices, numbers in paced(self.by_node.values()):
            # These hold most of a large proof, so the tests that name a fault wait for a suspect.
            size = len(indices)
            if not (
                countOf(map(type, indices), int) == countOf(map(type, numbers), int) == size
                and len(allowed.intersection(indices)) == len(numbers) == size > 0
                and min(numbers) >= 0
                and sum(numbers) < NUMBERS
            ):
                self._check(indices, numbers, where)

    def _check(self, indices: Sequence[Any], numbers: Sequence[Any], where: str) -> None:
        naturals([*indices, *numbers], f"each number of {where}")
        if len(set(indices)) != len(indices) or len(indices) != len(numbers):
            raise DocumentError(f"each list of {where} must have pairs, with different indices")
        if any(index >= self.width for index in indices):
            raise DocumentError(f"{where} has an index that is not one in sites")

    def at(self, node: _Node) -> dict[int, int]:
        return dict(zip(*self.by_node.get(node, ZERO)))

    def weighted(self, weights: list[int], nodes: Iterable[_Node]) -> dict[_Node, Sparse]:
        """The vectors of these nodes, with each number times the weight of its index."""
        vectors = {node: self.by_node.get(node, ZERO) for node in nodes}
        if set(weights) != {1}:
            for node, (indices, numbers) in paced(vectors.items()):
                vectors[node] = indices, [weights[i] * n for i, n in zip(indices, numbers)]
        return vectors
