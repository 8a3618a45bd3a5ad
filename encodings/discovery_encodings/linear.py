"""An integer program that is built from arrays."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from discovery_encodings.problem import Ints

Terms = tuple[Ints, Ints, int]
"""Row numbers, one column for each, and the coefficient that all of them have."""


class Row(NamedTuple):
    """low <= the sum of the columns times their coefficients <= high."""

    columns: list[int]
    coefficients: list[int]
    low: int
    high: int


class Names(NamedTuple):
    """What a proof calls some rows or columns: a kind, and for number i the `vertices[i]`."""

    kind: str
    vertices: Ints


class Inequalities(NamedTuple):
    """Row i has the terms from `first[i]` up to `first[i + 1]`. They sum to at least `least[i]`."""

    names: Names
    first: Ints
    columns: Ints
    coefficients: Ints
    least: Ints


class _RowBlock(NamedTuple):
    terms: Sequence[Terms]
    low: Ints | int
    high: Ints | int
    at_least: Names | None
    at_most: Names | None

    def by_row(self) -> tuple[Ints, Ints, Ints, Ints]:
        """The numbers that have a term, where the terms of each begin, and those terms."""
        numbers = np.concatenate([block for block, _, _ in self.terms])
        rank = np.argsort(numbers, kind="stable")
        columns = np.concatenate([block for _, block, _ in self.terms])
        factors = np.concatenate([np.full(len(block), factor) for block, _, factor in self.terms])
        present, starts = np.unique(numbers[rank], return_index=True)
        return present, np.r_[starts, len(numbers)], columns[rank], factors[rank]


class Block(NamedTuple):
    """A run of columns that are named by `letter` and a number, and have one `meaning`."""

    letter: str
    size: int
    meaning: str
    subjects: Ints | None
    """What each column is about: a vertex, or a row of them. None for a model's own helpers."""
    in_proofs: Names | None = None

    def names(self) -> list[str]:
        return [f"{self.letter}{i}" for i in range(self.size)]


class LinearModel:
    """Minimise `costs` over whole numbers from 0 to `upper`, subject to the rows."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.costs = np.zeros(0, np.int64)
        self.upper = np.zeros(0, np.int64)
        self.vertices = np.zeros(0, np.int64)
        self.covered = np.zeros(0, np.int64)
        """The column that says of each of `vertices` that it is covered."""
        self._rows: list[_RowBlock] = []

    def add_columns(
        self, letter: str, meaning: str, subjects: Ints, costs: Ints | int = 0, upper: int = 1
    ) -> Ints:
        """Add one column for each subject, and return their numbers."""
        return self._add(Block(letter, len(subjects), meaning, subjects), costs, upper)

    def add_helpers(
        self,
        letter: str,
        count: int,
        costs: Ints | int = 0,
        upper: int = 1,
        names: Names | None = None,
    ) -> Ints:
        """Add columns that say nothing of interest about a solution, and return their numbers."""
        return self._add(Block(letter, count, "", None, names), costs, upper)

    def _add(self, block: Block, costs: Ints | int, upper: int) -> Ints:
        first = len(self.costs)
        self.blocks.append(block)
        self.costs = np.r_[self.costs, np.broadcast_to(costs, block.size)]
        self.upper = np.r_[self.upper, np.full(block.size, upper)]
        return np.arange(first, len(self.costs))

    def add_covered(self, vertices: Ints) -> Ints:
        """Add the columns that ask for a token on each of these vertices. This is done once."""
        self.vertices = vertices
        self.covered = self.add_columns("y", "covered", vertices)
        return self.covered

    def add_rows(
        self,
        terms: Sequence[Terms],
        low: Ints | int,
        high: Ints | int,
        *,
        at_least: Names | None = None,
        at_most: Names | None = None,
    ) -> None:
        """Add a row for each number that has a term. Arrays of limits and names go by number.

        A proof may use the lower limits if they are named by `at_least`, and likewise the upper.
        """
        self._rows.append(_RowBlock(terms, low, high, at_least, at_most))

    def rows(self) -> Iterator[Row]:
        for block in self._rows:
            present, first, columns, coefficients = block.by_row()
            lows, highs = (_by_number(limit, present).tolist() for limit in (block.low, block.high))
            for i, (begin, end) in enumerate(pairwise(first.tolist())):
                part = slice(begin, end)
                yield Row(columns[part].tolist(), coefficients[part].tolist(), lows[i], highs[i])

    def inequalities(self) -> Iterator[Inequalities]:
        """The limits that have names. An upper one is negated."""
        for block in self._rows:
            present, first, columns, coefficients = block.by_row()
            sides = (1, block.low, block.at_least), (-1, block.high, block.at_most)
            for sign, limit, names in sides:
                if names is not None:
                    named = Names(names.kind, names.vertices[present])
                    least = sign * _by_number(limit, present)
                    yield Inequalities(named, first, columns, sign * coefficients, least)

    def column_names(self) -> list[str]:
        return [name for block in self.blocks for name in block.names()]


def _by_number(limit: Ints | int, numbers: Ints) -> Ints:
    return np.full(len(numbers), limit) if isinstance(limit, int) else limit[numbers]
