"""Branch and bound: going through a proof's tree of cases.

Suppose that a solution costs less than the bound. The first case holds it. A step keeps it, and
after a split one of the two parts holds it. So if every leaf ends closed, which is to hold nothing,
there is no such solution. This is so whatever the steps and splits are.
"""

from abc import ABC, abstractmethod
from typing import ClassVar, Generic, NamedTuple, Protocol, TypeVar

from ..documents import DocumentError
from ..stopping import checkpoint
from .table import TripTable

ROOM = 10**7
"""The cases that wait for their turn may have this size in all, and 100 times `full_size` more."""


class AnyCase(Protocol):
    def is_closed(self) -> bool:
        """Whether it is plain that the case holds no solution."""

    def size(self) -> int:
        """A measure of the memory that the case takes."""


_Case = TypeVar("_Case", bound=AnyCase)
_Step = TypeVar("_Step")
_Split = TypeVar("_Split")


class Entry(NamedTuple, Generic[_Step, _Split]):
    """What a proof does with one case. A leaf has no split."""

    steps: list[_Step]
    split: _Split | None


class TreeProof(ABC, Generic[_Case, _Step, _Split]):
    """A whole binary tree in preorder, and what its steps and splits make of a case."""

    noun: ClassVar[str]
    """What a case holds, for the error that a leaf is not closed."""

    def __init__(self, entries: list[Entry[_Step, _Split]]) -> None:
        self.entries = entries
        missing = 1  # The cases that the tree has, and the list has not yet given.
        for i, entry in enumerate(entries):
            if missing == 0:
                raise DocumentError(f"proof.cases[{i}] belongs to no split")
            missing += -1 if entry.split is None else 1
        if missing:
            raise DocumentError(f"the proof ends with {missing} of its cases missing")

    def check(self, table: TripTable) -> None:
        """Raise `DocumentError` unless every leaf ends closed."""
        waiting = [(self.first_case(table), 0)]  # Each case, with the size of those behind it.
        for i, entry in enumerate(self.entries):
            where = f"proof.cases[{i}]"
            case, size_behind = waiting.pop()
            for step in entry.steps:
                checkpoint()
                if not case.is_closed():
                    case = self.step(case, step, table)
            if entry.split is None:
                if not case.is_closed():
                    raise DocumentError(f"{where} leaves a {self.noun} that could be cheaper")
                continue

            checkpoint()
            one, other = self.split(case, entry.split, where)
            if size_behind > ROOM and size_behind > ROOM + 100 * self.full_size():
                raise DocumentError(f"{where} is nested too deeply")
            waiting.append((other, size_behind))
            waiting.append((one, size_behind + other.size()))

    @abstractmethod
    def first_case(self, table: TripTable) -> _Case:
        """A case that holds every solution which costs less than the bound."""

    @abstractmethod
    def step(self, case: _Case, step: _Step, table: TripTable) -> _Case:
        """A case that holds all of these solutions that the given one does."""

    @abstractmethod
    def split(self, case: _Case, split: _Split, where: str) -> tuple[_Case, _Case]:
        """Two cases that between them hold all of these solutions that the given one does."""

    @abstractmethod
    def full_size(self) -> int:
        """The size of a case from which nothing is removed. The argument does not rest on it."""
