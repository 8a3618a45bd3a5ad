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
"""The routes of one site in this many are timed."""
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
    """The cover with no more travel than it needs, to much of which two objectives are blind."""
    if cover is None or fleet.objective is TOTAL:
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
        seconds = max(0.0, seconds_for_solution(self._problem) + self._for_routes() - _FINISH)
        search.set_aside(seconds - self._set_aside)
        self._set_aside, self._next_look = seconds, began + _PAUSE * (time.monotonic() - began)

    def _for_routes(self) -> float:
        cover = self._timed
        if cover is None or cover.routes is not None or len(set(cover.sites)) < _SAMPLE:
            return 0.0
        sample = set(sorted(set(cover.sites))[::_SAMPLE])
        trips = [
            trip for trip in zip(cover.vertices, cover.sites, strict=True) if trip[1] in sample
        ]
        vertices, sites = zip(*trips, strict=True)
        began = time.thread_time()
        self._problem.fleet.routes(Cover(vertices, sites, 0))
        return (time.thread_time() - began) * _SAMPLE / self._search.workers
