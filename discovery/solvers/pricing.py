"""Branch and bound on the price bound; see the package `discovery.pricing`."""

import math
from contextlib import suppress

import numpy as np

from discovery.core.digraph import INFINITE
from discovery.core.distances import shortest_path
from discovery.core.kernels import prefer_compiled
from discovery.core.problem import Problem
from discovery.core.search import Search, Stopped
from discovery.pricing.region import Region
from discovery.pricing.settings import DEFAULT, Settings
from discovery.pricing.task import FeasibilityTask, Task
from discovery.pricing.tree import Tree


def estimate(problem: Problem) -> float:
    return math.inf


def solve(problem: Problem, search: Search, settings: Settings = DEFAULT) -> None:
    fleet = problem.fleet
    if problem.graph.size * len(fleet.sites) > 20_000:
        prefer_compiled()
    region = Region.of(problem)
    if region.graph.size:
        search.offer(fleet.cover(_first_path(problem, region), search.checkpoint, search.workers))
    # Prices are slow to climb to a cut-off that is far above all real distances.
    modest = fleet.tokens * int(fleet.nearest[region.vertices].max()) + 1
    if search.best is None and search.cutoff > min(modest, INFINITE - 1):
        with suppress(Stopped):
            _run(FeasibilityTask(fleet, search), region, settings)
    search.checkpoint()
    _run(Task(fleet, search), region, settings)


def _run(task: Task, region: Region, settings: Settings) -> None:
    tree = Tree(task, region, settings)
    if task.search.proving:
        task.search.proof = tree.proof
    tree.search()


def _first_path(problem: Problem, region: Region) -> list[int]:
    """A path near the tokens if there are enough of them for it, or else one with fewest arcs."""
    nearest = problem.fleet.nearest[region.vertices][region.graph.heads]
    for costs in (nearest + int(nearest.mean()) + 1, np.ones_like(nearest)):
        path = shortest_path(region.graph.reweighted(costs), region.source, region.target)
        if 0 < len(path) <= region.tokens:  # it is empty if the costs grew too large
            break
    return list(region.vertices[path].tolist())
