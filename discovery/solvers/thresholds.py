"""The objective `longest`, as a series of questions for any solver that minimises a sum.

Each question is whether some solution has no trip longer than a threshold: whether one costs
nothing when trips are free up to there. A yes gives a solution, and a no gives a bound.

Questions near the optimum can be too hard to answer. So the bisection shares its time with one
series of questions just above the bound, and one just below the best solution.
"""

import logging
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from discovery.core.covers import cover_by_routes, quick_cover
from discovery.core.digraph import INFINITE
from discovery.core.fleet import Cover
from discovery.core.search import Search, Stopped, Subsearch
from discovery.goals.problem import Problem
from discovery.solvers.portfolio import Engine, run_portfolio

_CLOSE = 0.2
"""The gap from which every other question puts the best solution itself to the test."""
_CLOSER = 0.05
"""The gap from which every question does."""
_EDGE = 1 / 6
"""The share of the gap that the two other series try to close with each question."""
_HEAD_START = 1.5
"""Seconds of work that the bisection gets first."""
_PACE = 0.5
"""The work of each other series beside its own, once all have stalled."""
_ARC = 1e-7
"""Seconds of work to pose a question, for each arc of both graphs."""

_log = logging.getLogger("discovery.pricing")

Solve = Callable[[Problem, Search], None]


def minimize_longest(problem: Problem, search: Search, solve: Solve) -> None:
    search.offer(problem.guessed_cover(search))
    if search.cutoff == INFINITE:
        _ask(problem, search, solve, INFINITE)
    series = [Engine(partial(_bisect, problem, solve))]
    if search.budget is None:
        series += [
            Engine(partial(_narrow, problem, solve, share, gap), _HEAD_START, _PACE)
            for share, gap in ((_EDGE, _CLOSER), (1 - _EDGE, _CLOSE))
        ]
    run_portfolio(series, search)
    search.checkpoint()


def _bisect(problem: Problem, solve: Solve, search: Search) -> None:
    tests = False
    while True:
        gap = _gap(search)
        tests = search.budget is not None or gap <= _CLOSER or (gap <= _CLOSE and not tests)
        _ask(problem, search, solve, _threshold(search, 1 if tests else 1 / 2))


def _narrow(problem: Problem, solve: Solve, share: float, gap: float, search: Search) -> None:
    while _gap(search) > gap:
        _ask(problem, search, solve, _threshold(search, share))


def _gap(search: Search) -> float:
    return 1 - search.bound / max(1, search.cutoff)


def _threshold(search: Search, share: float) -> int:
    """At this share of the way from the bound to just below the best solution."""
    return search.bound + int(Fraction(share) * (search.cutoff - 1 - search.bound))


def _ask(problem: Problem, search: Search, solve: Solve, threshold: int) -> None:
    """Return once the answer is known, from whichever question."""
    fleet = problem.fleet
    search.checkpoint()
    search.spend(_ARC * (problem.graph.size + fleet.arcs))
    _log.info("bound %d, cut-off %d: trying %d", search.bound, search.cutoff, threshold)
    question = _Question(problem, search, threshold)
    limited = fleet.within(threshold, threshold) if threshold < INFINITE else fleet.free()
    with suppress(Stopped):
        solve(replace(problem, fleet=limited), question)
    if question.bound > 0:
        search.raise_bound((threshold // fleet.unit + 1) * fleet.unit, question.best_bound.record)
    if question.is_open:
        raise Stopped


def seconds_for_longest(problem: Problem, estimate: Callable[[Problem], float]) -> float:
    """A solver's prediction for all the questions. The first leaves it the most to search."""
    fleet = problem.fleet
    questions = 2 + (fleet.longest_route // fleet.unit).bit_length()
    return questions * estimate(replace(problem, fleet=fleet.within(0, INFINITE - 1)))


class _Question(Subsearch):
    """A search for a solution of cost 0, which passes on the best cover of the same vertices."""

    def __init__(self, problem: Problem, main: Search, threshold: int) -> None:
        super().__init__(main, budget=0, proving=main.proving)
        self._problem, self._threshold = problem, min(threshold, INFINITE - 1)

    @property
    def is_open(self) -> bool:
        return self.main.bound <= self._threshold < self.main.cutoff

    @property
    def should_stop(self) -> bool:
        return super().should_stop or not self.is_open

    def offer(self, solution: Cover | None) -> None:
        if solution is not None:
            self._pass_on(solution.vertices)
            if self.is_open:  # That was a greedy cover, and worse than this one.
                fleet = self._problem.fleet
                self.main.offer(cover_by_routes(fleet, fleet.routes(solution, self.workers)))
        super().offer(solution)

    def suggest(self, vertices: Sequence[int]) -> None:
        if (solution := self._problem.solution_among(set(vertices))) is not None:
            self._pass_on(solution)

    def _pass_on(self, vertices: Sequence[int]) -> None:
        main = self.main
        fleet = self._problem.fleet.limited(main.cutoff - 1)
        main.offer(quick_cover(fleet, vertices, main.checkpoint, self.workers))
