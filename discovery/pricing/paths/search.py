"""Branch and bound for a path, after a search for any solution if none is known."""

from contextlib import suppress
from functools import partial

from discovery.branching.phases import lacks_a_cutoff
from discovery.branching.task import Task
from discovery.branching.tree import Tree
from discovery.core.search import Search, Stopped
from discovery.goals.path import PathProblem
from discovery.pricing.paths.branch import PathBranch
from discovery.pricing.paths.feasibility import find_any
from discovery.pricing.paths.region import PathRegion
from discovery.pricing.settings import Settings


def solve_path(problem: PathProblem, search: Search, settings: Settings) -> None:
    fleet = problem.fleet
    region = PathRegion.of(problem, settings)
    if lacks_a_cutoff(problem, search) or (fleet.ranged and search.best is None):
        with suppress(Stopped):
            find_any(problem, region, search)
    search.checkpoint()
    Tree(Task(fleet, search), partial(PathBranch, region)).search()
