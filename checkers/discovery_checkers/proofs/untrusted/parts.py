"""The parts that several versions of the format share."""

from collections.abc import Iterator, Mapping
from itertools import compress, count
from typing import TypeVar

from ...documents import DocumentError, Object, list_of
from ...stopping import checkpoint, paced
from ...tokens import Tokens
from ..numbers import Sparse, naturals

_Node = TypeVar("_Node")


def objects(given: object, where: str) -> Iterator[tuple[Object, str]]:
    """The objects of a list, each with its place."""
    for i, each in enumerate(list_of(dict, given, where)):
        checkpoint()
        yield each, f"{where}[{i}]"


def sites_by_index(given: object, where: str, tokens: Tokens) -> list[int]:
    """The numbers of sites that are each named by the index of one of its tokens."""
    indices = list_of(int, given, where)
    if indices and not 0 <= min(indices) <= max(indices) < len(tokens):
        raise DocumentError(f"{where} has a number that is not an index in tokens")
    return list(map(tokens.site_numbers.__getitem__, indices))


def from_dense(rows: Mapping[_Node, list[object]], skip: int, where: str) -> dict[_Node, Sparse]:
    """Lists that have a number for each index, after the `skip` entries that name the node."""
    vectors: dict[_Node, Sparse] = {}
    where = f"each number of {where}"
    for node, row in paced(rows.items()):
        numbers = naturals(row[skip:], where)
        if any(numbers):
            vectors[node] = list(compress(count(), numbers)), list(filter(None, numbers))
    return vectors


def from_pairs(
    rows: Mapping[_Node, list[object]], skip: int
) -> dict[_Node, tuple[list[object], list[object]]]:
    """Lists in which each number follows its index, after the `skip` entries that name the node."""
    return {node: (row[skip::2], row[skip + 1 :: 2]) for node, row in paced(rows.items())}
