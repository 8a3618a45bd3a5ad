"""Going through a proof's tree of cases.

Suppose that a solution costs less than the bound. The first case holds it. A step keeps it, and
after a split one of the two parts holds it. So if every leaf ends closed, which is to hold nothing,
there is no such solution. This is so whatever the steps and splits are.
"""

from abc import ABC, abstractmethod
from typing import ClassVar, Generic, NamedTuple, Protocol, TypeVar

from ..documents import DocumentError
from ..stopping import checkpoint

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


class Rules(ABC, Generic[_Case, _Step, _Split]):
    """The cases of one kind of proof, and what steps and splits make of them."""

    noun: ClassVar[str]
    """What a case holds, for the error that a leaf is not closed."""

    @abstractmethod
    def first_case(self) -> _Case:
        """A case that holds every solution which costs less than the bound."""

    @abstractmethod
    def step(self, case: _Case, step: _Step) -> _Case:
        """A case that holds all of these solutions that the given one does."""

    @abstractmethod
    def split(self, case: _Case, split: _Split, where: str) -> tuple[_Case, _Case]:
        """Two cases that between them hold all of these solutions that the given one does."""

    @abstractmethod
    def full_size(self) -> int:
        """The size of a case from which nothing is removed. The argument does not rest on it."""


def check_tree(rules: Rules[_Case, _Step, _Split], entries: list[Entry[_Step, _Split]]) -> None:
    """Raise `DocumentError` unless every leaf of a whole tree, given in preorder, ends closed."""
    waiting = [(rules.first_case(), 0)]  # Each case, with the size of those that wait behind it.
    for i, entry in enumerate(entries):
        where = f"proof.cases[{i}]"
        case, size_behind = waiting.pop()
        for step in entry.steps:
            checkpoint()
            if not case.is_closed():
                case = rules.step(case, step)
        if entry.split is None:
            if not case.is_closed():
                raise DocumentError(f"{where} leaves a {rules.noun} that could be cheaper")
            continue

        one, other = rules.split(case, entry.split, where)
        if size_behind > ROOM and size_behind > ROOM + 100 * rules.full_size():
            raise DocumentError(f"{where} is nested too deeply")
        waiting.append((other, size_behind))
        waiting.append((one, size_behind + other.size()))
