"""An algorithm portfolio: engines take turns on one search, and share its solution and its bound.

Each engine has an account of the work that it has done, and the one with the lowest runs, on all
workers. An engine that narrows the gap is forgiven the same share of its account. So one that
converges keeps its turn, and once all have stalled they get equal time. Work is counted and not
timed, so with one worker every run takes the same turns.
"""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from discovery.core.fleet import Cover
from discovery.core.records import Record
from discovery.core.search import Search, Stopped

_TURN = 0.1
"""Seconds of work for which a turn lasts at least."""


class Engine(NamedTuple):
    run: Callable[[Search], None]
    """It reports its work to the search, and may end without settling it."""
    handicap: float = 0.0
    """Its account at the start: the seconds that the others get first."""
    pace: float = 1.0
    """Its work is divided by this before it counts."""


def run_portfolio(engines: Sequence[Engine], search: Search) -> None:
    """Return once the search is settled or stopped, or every engine has ended."""
    _Portfolio(engines, search).run()


class _Portfolio:
    """An engine cannot be put aside in the middle of its work, so each waits in its own thread."""

    def __init__(self, engines: Sequence[Engine], search: Search) -> None:
        self.search = search
        self.failures: list[BaseException] = []
        self._lanes = [_Lane(self, engine) for engine in engines]
        self._threads: dict[_Lane, threading.Thread] = {}
        self._running: _Lane | None = None
        self._change = threading.Condition()

    def run(self) -> None:
        with self._change:
            self._pass_the_turn()
            self._change.wait_for(lambda: self._running is None)
        for thread in self._threads.values():
            thread.join()
        if self.failures:
            raise self.failures[0]

    def wait_for_turn(self, lane: "_Lane") -> None:
        if lane is self._running and lane.unbooked < _TURN:
            return
        with self._change:
            if lane is self._running:
                lane.account, lane.unbooked = lane.account + lane.unbooked, 0.0
                self._pass_the_turn()
            self._change.wait_for(lambda: lane is self._running)

    def _pass_the_turn(self) -> None:
        """Once the search has stopped, each engine that has begun gets a turn to unwind."""
        lanes = [lane for lane in self._lanes if lane in self._threads or not lane.should_stop]
        lane = self._running = min(lanes, key=lambda lane: lane.account, default=None)
        if lane is not None and lane not in self._threads:
            self._threads[lane] = threading.Thread(target=self._drive, args=(lane,), daemon=True)
            self._threads[lane].start()
        self._change.notify_all()

    def _drive(self, lane: "_Lane") -> None:
        try:
            with suppress(Stopped):
                lane.engine.run(lane)
        except BaseException as failure:
            self.failures.append(failure)
        with self._change:
            self._lanes.remove(lane)
            self._pass_the_turn()


class _Lane(Search):
    """The search as one engine sees it. Its checkpoint waits until the engine has its turn."""

    def __init__(self, portfolio: _Portfolio, engine: Engine) -> None:
        self._portfolio, self._main, self.engine = portfolio, portfolio.search, engine
        self.account = engine.handicap
        self.unbooked = 0.0
        """The work of this turn, less what it was forgiven."""

    def __getattr__(self, name: str) -> object:
        """All of the state is the main search's."""
        return getattr(self._main, name)

    def offer(self, solution: Cover | None) -> None:
        gap = self._gap
        self._main.offer(solution)
        self._forgive(gap)

    def suggest(self, vertices: Sequence[int]) -> None:
        self._main.suggest(vertices)

    def raise_bound(self, bound: int, record: Record | None = None) -> None:
        gap = self._gap
        self._main.raise_bound(bound, record)
        self._forgive(gap)

    def spend(self, seconds: float) -> None:
        self.unbooked += seconds / self.engine.pace
        self._main.spend(seconds)

    @property
    def should_stop(self) -> bool:
        return self._main.should_stop or bool(self._portfolio.failures)

    def checkpoint(self) -> None:
        if not self.should_stop:
            self._portfolio.wait_for_turn(self)
        self._main.checkpoint()  # It may itself be an engine of a portfolio.
        super().checkpoint()

    @property
    def _gap(self) -> int:
        return max(1, self.cutoff - self.bound)

    def _forgive(self, gap_before: int) -> None:
        self.unbooked -= (self.account + self.unbooked) * (1 - self._gap / gap_before)
