"""The parts that several versions of the format share."""

from collections.abc import Iterator, Mapping
from itertools import compress, count
from typing import TypeVar

from ...documents import DocumentError, Object, Vertex, as_list, list_of
from ...graph import Vertices
from ...stopping import checkpoint, paced
from ...tokens import Tokens
from ..numbers import Sparse, naturals
from ..prices import Prices
from ..programs import RowName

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


def sites_and_flat(given: Object, where: str, tokens: Tokens) -> tuple[list[int], list[object]]:
    """From version 3 on, either list may be missing, and `flat` may be the shorter."""
    sites = sites_by_index(given.get("sites", []), f"{where}.sites", tokens)
    flat = as_list(given.get("flat", []), f"{where}.flat")
    if len(flat) > len(sites):
        raise DocumentError(f"{where} has more prices than sites")
    return sites, flat


def flat_prices(given: Object, where: str, tokens: Tokens) -> Prices[Vertex]:
    return Prices(where, given.get("quantum", 0), *sites_and_flat(given, where, tokens), {})


def row_name(given: list[object], where: str, vertices: Vertices) -> RowName:
    if not given or type(given[0]) is not str:
        raise DocumentError(f"{where} must start with its kind")
    return RowName(given[0], tuple(vertices.each(given[1:], f"a vertex of {where}")))


def row_indices(given: list[object], where: str, rows: int) -> list[int]:
    indices = naturals(given, f"each number of {where}")
    if indices and max(indices) >= rows:
        raise DocumentError(f"{where} has an index that is not one in rows")
    return indices


def multipliers(given: Object, where: str, rows: int) -> tuple[list[int], list[object]]:
    """The indices of the rows in a sum, and their multipliers."""
    where += ".multipliers"
    pairs: list[list[object]] = list_of(list, given.get("multipliers", []), where)
    if not set(map(len, pairs)) <= {2}:
        raise DocumentError(f"{where} must list pairs, each [index in rows, multiplier]")
    return row_indices([pair[0] for pair in pairs], where, rows), [pair[1] for pair in pairs]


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
