"""The state of one run, through which a solver reports and learns when to stop."""

import threading
import time
from collections.abc import Callable, Sequence
from typing import Any

from discovery.core.digraph import INFINITE
from discovery.core.fleet import Cover


class Stopped(Exception):
    """Unwinds a solver when its time is up, it is interrupted, or the question is settled."""


class Search:
    """The best solution and the best lower bound so far, in scaled integer costs.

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
        self.bound = 0
        self.proof: Callable[[int, Sequence[Any]], dict[str, Any]] | None = None
        """When proving: writes the proof of a bound that was reached, given the vertices' names."""
        self.halted = False
        self._lock = threading.Lock()

    def offer(self, solution: Cover | None) -> None:
        """Keep a cover of a source-target path, given in path order, if it is the best so far."""
        with self._lock:
            if solution and (self.best is None or solution.cost < self.best.cost):
                self.best = solution

    def raise_bound(self, bound: int) -> None:
        """Record that no solution costs less than `bound`."""
        with self._lock:
            self.bound = max(self.bound, min(int(bound), INFINITE))

    def set_aside(self, seconds: float) -> None:
        """End earlier, for work that must follow the search within the time limit."""
        with self._lock:
            self.deadline -= seconds

    @property
    def cutoff(self) -> int:
        """Only solutions cheaper than this are still of interest."""
        best = INFINITE if self.best is None else self.best.cost
        return best if self.budget is None else min(best, self.budget + 1)

    @property
    def settled(self) -> bool:
        if self.budget is not None and self.best and self.best.cost <= self.budget:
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
