"""Branch and bound for a path, after a search for any solution if none is known."""

from functools import partial

from discovery.branching.task import Task
from discovery.branching.tree import Tree
from discovery.core.digraph import INFINITE
from discovery.core.search import Search
from discovery.goals.path import PathProblem
from discovery.pricing.paths.branch import PathBranch
from discovery.pricing.paths.feasibility import find_any
from discovery.pricing.paths.region import PathRegion
from discovery.pricing.settings import Settings


def solve_path(problem: PathProblem, search: Search, settings: Settings) -> None:
    fleet = problem.fleet
    region = PathRegion.of(problem, settings)
    # Prices are slow to climb to a cut-off that is far above all real distances.
    modest = fleet.tokens * int(fleet.least_cost[region.vertices].max()) + 1
    if search.best is None and (fleet.ranged or search.cutoff > min(modest, INFINITE - 1)):
        find_any(problem, region, search)
    search.checkpoint()
    Tree(Task(fleet, search), partial(PathBranch, region)).search()
