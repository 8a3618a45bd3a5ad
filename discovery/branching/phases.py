"""Two phases, as in the simplex method: first any solution if none is known, then the cheapest."""

from collections.abc import Callable
from contextlib import suppress

from discovery.branching.task import FINEST_SCALE, FeasibilityTask, Task
from discovery.core.covers import quick_cover
from discovery.core.digraph import INFINITE
from discovery.core.search import Search, Stopped
from discovery.goals.problem import Problem


def lacks_a_cutoff(problem: Problem, search: Search) -> bool:
    """Whether the cut-off is so far above all real costs that prices would be slow to reach it."""
    fleet = problem.fleet
    modest = fleet.tokens * int(fleet.least_cost[problem.usable_vertices].max(initial=0)) + 1
    return search.best is None and search.cutoff > min(modest, INFINITE - 1)


def in_two_phases(
    problem: Problem, search: Search, run: Callable[[Task], None], finest_scale: int = FINEST_SCALE
) -> None:
    fleet = problem.fleet
    search.checkpoint()
    if lacks_a_cutoff(problem, search):
        task = FeasibilityTask(fleet, search, finest_scale)
        with suppress(Stopped):
            run(task)
        if task.found is not None:
            search.offer(quick_cover(fleet, task.found, search.checkpoint, search.workers))
        search.checkpoint()
    run(Task(fleet, search, finest_scale))
