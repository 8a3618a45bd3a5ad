"""Branch and bound for a set of vertices, after a search for any solution if none is known."""

from functools import partial

import numpy as np

from discovery.branching.phases import in_two_phases
from discovery.branching.task import Task
from discovery.branching.tree import Tree
from discovery.branching.trips import TripTable
from discovery.core.digraph import digraph, ints
from discovery.core.search import Search
from discovery.goals.rooted import RootedProblem
from discovery.goals.sets import SetProblem
from discovery.pricing.sets.region import Demand, SetRegion
from discovery.pricing.sets.rooted_branch import RootedBranch
from discovery.pricing.settings import Settings


def solve_set(problem: RootedProblem, search: Search, settings: Settings) -> None:
    def run(task: Task) -> None:
        Tree(task, partial(RootedBranch, problem, _first_region(problem, task), settings)).search()

    in_two_phases(problem, search, run)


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
