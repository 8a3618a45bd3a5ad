"""Branch and bound for a set of vertices, after a search for any solution if none is known."""

from contextlib import suppress
from functools import partial

import numpy as np

from discovery.branching.task import FeasibilityTask, Task
from discovery.branching.tree import Tree
from discovery.branching.trips import TripTable
from discovery.core.digraph import INFINITE, digraph, ints
from discovery.core.search import Search, Stopped
from discovery.goals.rooted import RootedProblem
from discovery.goals.sets import RowProblem, SetProblem
from discovery.pricing.sets.region import Demand, SetRegion
from discovery.pricing.sets.rooted_branch import RootedBranch
from discovery.pricing.sets.row_branch import RowBranch
from discovery.pricing.sets.rows import Pool
from discovery.pricing.settings import Settings


def table_size(problem: SetProblem) -> int:
    ends = len(problem.ends) if isinstance(problem, RootedProblem) else 0
    return problem.graph.order * (len(problem.fleet.sites) + ends)


def solve_set(problem: SetProblem, search: Search, settings: Settings) -> None:
    fleet, pool = problem.fleet, Pool()
    search.checkpoint()
    # Prices are slow to climb to a cut-off that is far above all real distances.
    modest = fleet.tokens * int(fleet.least_cost[problem.usable_vertices].max(initial=0)) + 1
    if search.best is None and search.cutoff > min(modest, INFINITE - 1):
        task = FeasibilityTask(fleet, search)
        with suppress(Stopped):
            _run(problem, task, pool, settings)
        if task.found is not None:
            search.offer(fleet.cover(task.found))
        search.checkpoint()
    _run(problem, Task(fleet, search), pool, settings)


def _run(problem: SetProblem, task: Task, pool: Pool, settings: Settings) -> None:
    region = _first_region(problem, task)
    if isinstance(problem, RootedProblem):
        Tree(task, partial(RootedBranch, problem, region, settings)).search()
    else:
        assert isinstance(problem, RowProblem)
        Tree(task, partial(RowBranch, problem, pool, region, settings)).search()


def _first_region(problem: SetProblem, task: Task) -> SetRegion:
    vertices = np.arange(problem.graph.order)
    forced = np.zeros(len(vertices), np.bool_)
    graph, demands = digraph(len(vertices), [], [], []), []
    if isinstance(problem, RootedProblem):
        forced[[problem.root, *problem.ends]] = True
        graph = problem.arcs
        demands = [Demand(ints([end]), times) for end, times in problem.ends.items()]
    trips = task.distances(vertices)
    whole = SetRegion(
        vertices, forced, graph, tuple(demands), trips, TripTable.of(task.fleet, vertices, trips)
    )
    return whole.keeping(problem.reachable, forced).region
