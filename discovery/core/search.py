"""The state of one run, through which a solver reports and learns when to stop."""

import threading
import time
from collections.abc import Sequence
from typing import NamedTuple

from discovery.core.digraph import INFINITE
from discovery.core.fleet import Cover
from discovery.core.records import Record


class Stopped(Exception):
    """Unwinds a solver when its time is up, it is interrupted, or the question is settled."""


class Bound(NamedTuple):
    """No solution costs less than `value`. In a search that is proving, `record` shows that."""

    value: int
    record: Record | None = None


class Search:
    """The incumbent and the best lower bound so far, in scaled integer costs.

    A solver calls `offer` with solutions, `raise_bound` with what it has shown, and `checkpoint`
    at least a few times a second. Before it returns it raises the bound to at least `cutoff`;
    the bound INFINITE says that there is no solution.
    """

    def __init__(
        self,
        *,
        deadline: float = float("inf"),
        budget: int | None = None,
        seed: int = 0,
        workers: int = 1,
        proving: bool = False,
    ) -> None:
        self.deadline = deadline
        self.budget = budget
        """If given, the search may end as soon as a cost is within it or the bound is above it."""
        self.seed = seed
        self.workers = workers
        self.proving = proving
        self.best: Cover | None = None
        self.best_bound = Bound(0)
        self.scarce_sites: set[int] = set()
        """Sites that have been seen to have too few tokens. It is only a hint for later work."""
        self.halted = False
        self._lock = threading.Lock()

    def offer(self, solution: Cover | None) -> None:
        """Keep a cover that meets the goal, if it is the best so far."""
        with self._lock:
            if solution is not None and (self.best is None or solution.cost < self.best.cost):
                self.best = solution

    def suggest(self, vertices: Sequence[int]) -> None:
        """Hear of vertices that came near to the cut-off. They need not meet the goal."""

    def raise_bound(self, bound: int, record: Record | None = None) -> None:
        """Keep a lower bound, if it is the best so far. When proving, it needs its record."""
        if self.proving and record is None:
            return
        with self._lock:
            if (value := min(int(bound), INFINITE)) > self.bound:
                self.best_bound = Bound(value, record if self.proving else None)

    def spend(self, seconds: float) -> None:
        """Report work, by an estimate that is the same in every run. A portfolio goes by it."""

    def set_aside(self, seconds: float) -> None:
        """End earlier, for work that must follow the search within the time limit."""
        with self._lock:
            self.deadline -= seconds

    @property
    def bound(self) -> int:
        return self.best_bound.value

    @property
    def cutoff(self) -> int:
        """Only solutions cheaper than this are still of interest."""
        best = INFINITE if self.best is None else self.best.cost
        return best if self.budget is None else min(best, self.budget + 1)

    @property
    def settled(self) -> bool:
        if self.budget is not None and self.best is not None and self.best.cost <= self.budget:
            return True
        return self.bound >= self.cutoff

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    @property
    def should_stop(self) -> bool:
        return self.halted or self.settled or time.monotonic() >= self.deadline

    def checkpoint(self) -> None:
        if self.should_stop:
            raise Stopped


class Subsearch(Search):
    """A search within another, with its own solution and bound. It ends if the main one does."""

    def __init__(self, main: Search, *, budget: int | None, proving: bool = False) -> None:
        super().__init__(
            deadline=main.deadline,
            budget=budget,
            seed=main.seed,
            workers=main.workers,
            proving=proving,
        )
        self.main = main
        self.scarce_sites = main.scarce_sites

    def spend(self, seconds: float) -> None:
        self.main.spend(seconds)

    def checkpoint(self) -> None:
        """The main search may have to wait for its turn."""
        self.main.checkpoint()
        super().checkpoint()

    @property
    def should_stop(self) -> bool:
        return super().should_stop or self.main.should_stop
