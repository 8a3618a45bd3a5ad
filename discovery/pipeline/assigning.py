"""The work on a solution before and after the search, which counts against the time limit too."""

import time
from contextlib import suppress
from math import inf

from discovery.core.covers import cheapest_cover, cover_by_routes, quick_cover
from discovery.core.fleet import Cover, Fleet
from discovery.core.objectives import TOTAL
from discovery.core.search import Search
from discovery.errors import TooLarge
from discovery.goals.problem import Problem
from discovery.pipeline.clock import Clock
from discovery.pipeline.starts import warn_of_useless_start
from discovery.pipeline.supervision import supervise
from discovery.proofs.check_time import seconds_for_solution

_OVERTIME = 0.5
"""Seconds beyond the end for which a better assignment is sought."""
_FINISH = 1.0
"""Seconds beyond the end that the routes and their check may take."""
_SAMPLE = 32
"""One route in this many is timed."""
_PAUSE = 30
"""After that, the next sample waits this many times as long as it took."""


def offer_start(fleet: Fleet, routes: list[list[int]], search: Search, clock: Clock) -> None:
    """Offer the routes as they are if tokens can take them, and the best tokens for their ends."""

    def repair(task: Search) -> None:
        cover = quick_cover(fleet, [route[-1] for route in routes], task.checkpoint, task.workers)
        found.append(cover)

    found = [cover_by_routes(fleet, routes)]
    supervise(repair, Search(workers=search.workers), clock, overtime=_OVERTIME)
    for cover in found[::-1]:
        search.offer(cover)
    if found == [None, None]:
        warn_of_useless_start()


def tidied(fleet: Fleet, cover: Cover | None, clock: Clock, workers: int) -> Cover | None:
    """The cover with no more travel than it needs.

    Two objectives are blind to much of that, and a cover that came with its routes may be greedy.
    """
    if cover is None or (fleet.objective is TOTAL and cover.routes is None):
        return cover

    def tidy(task: Search) -> None:
        task.offer(cheapest_cover(fleet, cover.vertices, task.checkpoint, workers))

    task = Search()
    with suppress(TooLarge):
        supervise(tidy, task, clock, overtime=_OVERTIME)
    return task.best or cover


class RoutePlanner:
    """Watches a search, and ends it early enough to find and check the routes of its solution."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self._problem, self._search = problem, search
        self._timed: Cover | None = None
        self._set_aside, self._next_look = 0.0, -inf

    def watch(self) -> None:
        search, began = self._search, time.monotonic()
        if search.deadline == inf or search.best is self._timed or began < self._next_look:
            return
        self._timed = search.best
        seconds = max(0.0, self._seconds_to_finish() - _FINISH)
        search.set_aside(seconds - self._set_aside)
        self._set_aside, self._next_look = seconds, began + _PAUSE * (time.monotonic() - began)

    def _seconds_to_finish(self) -> float:
        cover, began = self._timed, time.thread_time()
        assert cover is not None
        some = slice(_SAMPLE // 2, None, _SAMPLE)
        sample = Cover(
            cover.vertices[some], cover.sites[some], 0, cover.routes and cover.routes[some]
        )
        steps = _SAMPLE * sum(map(len, self._problem.fleet.routes(sample)))
        finding = _SAMPLE * (time.thread_time() - began) / self._search.workers
        return finding + seconds_for_solution(self._problem, steps)
