"""Branch and bound for a rooted goal, after a search for any solution if none is known."""

from functools import partial

import numpy as np

from discovery.branching.phases import in_two_phases
from discovery.branching.task import Task
from discovery.branching.tree import Tree
from discovery.core.digraph import ints
from discovery.core.search import Search
from discovery.goals.rooted import RootedProblem
from discovery.pricing.rooted.branch import RootedBranch
from discovery.pricing.rooted.region import Demand, RootedRegion
from discovery.pricing.settings import Settings


def solve_rooted(problem: RootedProblem, search: Search, settings: Settings) -> None:
    def run(task: Task) -> None:
        Tree(task, partial(RootedBranch, problem, _first_region(problem, task), settings)).search()

    in_two_phases(problem, search, run)


def _first_region(problem: RootedProblem, task: Task) -> RootedRegion:
    vertices = np.arange(problem.graph.order)
    forced = np.zeros(len(vertices), np.bool_)
    forced[[problem.root, *problem.ends]] = True
    demands = tuple(Demand(ints([end]), times) for end, times in problem.ends.items())
    table = task.table(problem.reachable)
    whole = RootedRegion(vertices, forced, problem.arcs, demands, table, len(vertices))
    return whole.keeping(problem.reachable, forced).region
