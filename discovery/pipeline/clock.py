"""When a run has to end: at its time limit, or at the first signal."""

import time
from collections.abc import Sequence

from discovery.core.search import Search


class Clock:
    """The search ends at `end`. Each task that may outlast it has an overtime from there."""

    def __init__(self, limit: float, signals: Sequence[int]) -> None:
        """`limit` is a monotonic time, and `signals` a list that grows as they arrive."""
        self._end, self._signals = limit, signals

    @property
    def end(self) -> float:
        if self._signals:
            self._end = min(self._end, time.monotonic())
        return self._end

    def seconds_left(self, overtime: float = 0.0) -> float:
        return max(0.0, self.end + overtime - time.monotonic())

    def hold(self, search: Search, overtime: float = 0.0) -> None:
        """Halt a search whose time is up. To be called every so often."""
        if self.seconds_left(overtime) == 0:
            search.halted = True
