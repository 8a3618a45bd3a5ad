"""A node of the branch-and-bound tree while it is open. Nodes of the tree are called *cases*."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn, Self

from discovery.branching.bound import LagrangianBound
from discovery.branching.incumbent import Incumbent
from discovery.core.digraph import INFINITE
from discovery.core.records import AnyStep, Case, Split
from discovery.core.threads import Partner

_LEAST_GAP = 0.3
"""In units of cost. Tolerances are shares of the gap, so it must not reach zero."""


@dataclass(frozen=True)
class Shared:
    """What all branches of a search have in common."""

    incumbent: Incumbent
    partner: Partner | None
    """A second thread, if the search may use one."""
    publish: Callable[[], None]
    """To be called when the bound of a branch has risen."""


class _Closed(Exception):
    """The case holds no solution below the cut-off."""


class Branch(ABC):
    """A subclass bounds, narrows and splits. `case` is the record of what it did."""

    plunges = False
    """Whether its thread is to go on depth first, with the last part of a split first."""

    def __init__(self, shared: Shared) -> None:
        self.shared = shared
        self.task = shared.incumbent.task
        self.case = Case()
        self.bound = 0
        """No solution in this case costs less, unless it is at the cut-off or above."""
        self.estimate = 0.0
        """The bound before it was rounded up."""
        self.depth = 0

    def work(self) -> list[Self]:
        """Close the case, or return the two that it splits into."""
        try:
            return self._tighten_and_split()
        except _Closed:
            return []

    @property
    @abstractmethod
    def load(self) -> int:
        """About how many numbers it holds while it waits."""

    @abstractmethod
    def _tighten_and_split(self) -> list[Self]: ...

    @property
    def _gap(self) -> float:
        """How far the bound is from closing the case."""
        return max(self.task.cutoff - 1 - self.estimate, _LEAST_GAP)

    def _take_bound(self, found: LagrangianBound, cutoff: int) -> None:
        """Prune the case by a bound, or keep that if it is the best so far."""
        if found.value >= cutoff:
            self._close(found.step())
        self.estimate = max(self.estimate, found.estimate)
        if found.value > self.bound:
            self.case.conclude(found.value, self._if_proving(found.step()))
            self.bound = found.value
            self.shared.publish()

    def _record_fixing(self, step: AnyStep) -> None:
        """Note a step by whose reduced costs the caller narrows the case."""
        if self.task.search.proving:
            self.case.steps.append(step)

    def _close(self, step: AnyStep | None) -> NoReturn:
        """Close the case by a step that is known to do so, or by none if nothing is left of it."""
        self.case.conclude(INFINITE, self._if_proving(step))
        raise _Closed

    def _children(self, split: Split) -> tuple[Self, Self]:
        """Two copies of this branch, which the caller narrows down to the parts of a split."""
        first, second = copy.copy(self), copy.copy(self)
        for child in (first, second):
            child.case = Case()
            child.depth = self.depth + 1
        if self.task.search.proving:
            self.case.parts = split, first.case, second.case
        return first, second

    def _if_proving(self, step: AnyStep | None) -> AnyStep | None:
        """Steps hold much memory, so they are kept only for a proof."""
        return step if self.task.search.proving else None
