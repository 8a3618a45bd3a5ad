"""The parts that proofs of all versions have. Whether they prove anything is for `tree` to say."""

from collections.abc import Callable
from itertools import compress
from typing import TypeVar, cast

from ..documents import DocumentError, Object, as_integer, check_types, list_of
from ..stopping import checkpoint
from ..tokens import Site, Tokens
from .table import Numbers
from .tree import Entry

NUMBERS = 2**256

_Node = TypeVar("_Node")
_Step = TypeVar("_Step")
_Split = TypeVar("_Split")


def read_scale(proof: Object) -> int:
    scale = natural(proof.get("scale"), "proof.scale")
    if scale == 0:
        raise DocumentError("proof.scale must be positive")
    return scale


def read_tree(
    proof: Object, read_entry: Callable[[Object, str], Entry[_Step, _Split]]
) -> list[Entry[_Step, _Split]]:
    """The proof's cases, which must make one whole binary tree in preorder."""
    entries = []
    missing = 1  # The cases that the tree has, and the list has not yet given.
    for i, case in enumerate(list_of(dict, proof.get("cases"), "proof.cases")):
        if missing == 0:
            raise DocumentError(f"proof.cases[{i}] belongs to no split")
        entry = read_entry(case, f"proof.cases[{i}]")
        entries.append(entry)
        missing -= 1
        if entry.split is not None:
            missing += 2
    if missing:
        raise DocumentError(f"the proof ends with {missing} of its cases missing")
    return entries


def sites_by_index(given: object, where: str, tokens: Tokens) -> list[Site]:
    """Different sites, each named by the index of one of its tokens."""
    indices = list_of(int, given, where)
    if not all(index in range(len(tokens)) for index in indices):
        raise DocumentError(f"{where} has a number that is not an index in tokens")
    return different_sites([tokens.site(index) for index in indices], where)


def different_sites(sites: list[Site], where: str) -> list[Site]:
    if len(set(sites)) != len(sites):
        raise DocumentError(f"{where} has a site twice")
    return sites


def from_dense(rows: dict[_Node, list[int]]) -> dict[_Node, Numbers]:
    """Rows with a number for each column."""
    return {node: dict(compress(enumerate(row), row)) for node, row in rows.items()}


def from_sparse(rows: dict[_Node, list[int]], width: int, where: str) -> dict[_Node, Numbers]:
    """Rows in which each number follows its column, which is below `width`."""
    fields = {}
    for node, row in rows.items():
        numbers = dict(zip(row[0::2], row[1::2], strict=False))
        if 2 * len(numbers) != len(row):
            raise DocumentError(f"each list of {where} must have pairs, with different indices")
        if numbers and max(numbers) >= width:
            raise DocumentError(f"{where} has an index that is not one in sites")
        fields[node] = numbers
    return fields


def natural(value: object, where: str) -> int:
    checkpoint()
    number = as_integer(value, where)
    check_sizes([number], where)
    return number


def naturals(values: list[object], where: str) -> list[int]:
    check_types(values, where, int)
    numbers = cast(list[int], values)
    check_sizes(numbers, where)
    return numbers


def check_sizes(numbers: list[int], where: str) -> None:
    if numbers and (min(numbers) < 0 or max(numbers) >= NUMBERS):
        raise DocumentError(f"{where} must be at least 0 and below 2^256")
