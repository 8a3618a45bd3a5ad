"""The objective `longest`, as a series of questions for any solver that minimises a sum.

Each question is whether some solution has no trip longer than a threshold: whether one costs
nothing when trips are free up to there. A yes gives a solution, and a no gives a bound.
"""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from discovery.core.digraph import INFINITE
from discovery.core.fleet import Cover
from discovery.core.search import Search, Stopped, Subsearch
from discovery.goals.problem import Problem

_CLOSE = 0.05
"""The gap from which the best solution is itself put to the test, and halving ends."""

_log = logging.getLogger("discovery.pricing")


def minimize_longest(
    problem: Problem, search: Search, solve: Callable[[Problem, Search], None]
) -> None:
    unit = problem.fleet.unit
    search.offer(problem.guessed_cover(search))
    while True:
        search.checkpoint()
        threshold = _next_threshold(search)
        _log.info("bound %d, cut-off %d: trying %d", search.bound, search.cutoff, threshold)
        question = _Question(problem, search)
        fleet = (
            problem.fleet.within(threshold, threshold)
            if threshold < INFINITE
            else problem.fleet.free()
        )
        with suppress(Stopped):
            solve(replace(problem, fleet=fleet), question)
        if question.bound > 0:
            search.raise_bound((threshold // unit + 1) * unit, question.best_bound.record)
        elif not question.settled:
            raise Stopped


def seconds_for_longest(problem: Problem, estimate: Callable[[Problem], float]) -> float:
    """A solver's prediction for all the questions. The first leaves it the most to search."""
    fleet = problem.fleet
    questions = 2 + (fleet.longest_route // fleet.unit).bit_length()
    return questions * estimate(replace(problem, fleet=fleet.within(0, INFINITE - 1)))


def _next_threshold(search: Search) -> int:
    if search.cutoff == INFINITE:
        return INFINITE
    if search.budget is not None or search.cutoff - search.bound <= _CLOSE * search.cutoff:
        return search.cutoff - 1
    return (search.bound + search.cutoff - 1) // 2


class _Question(Subsearch):
    """A search for a solution of cost 0, which passes on the best cover of the same vertices."""

    def __init__(self, problem: Problem, main: Search) -> None:
        super().__init__(main, budget=0, proving=main.proving)
        self._fleet = problem.fleet

    def offer(self, solution: Cover | None) -> None:
        if solution is not None:
            self.main.offer(self._fleet.cover(solution.vertices, workers=self.workers))
        super().offer(solution)
