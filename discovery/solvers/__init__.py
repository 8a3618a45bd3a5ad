"""The registry of solvers.

A solver is a module with two functions:

- `estimate(problem) -> float` predicts its seconds, quickly, or raises NotApplicable with the
  reason. The prediction is infinite where nothing useful can be said.
- `solve(problem, search) -> None` reports through the Search until the question is settled.
"""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from discovery.errors import InputError, NotApplicable, quoted

if TYPE_CHECKING:
    from discovery.core.search import Search
    from discovery.goals.problem import Problem


class Solver(NamedTuple):
    name: str
    module: str
    """Its place below this package."""
    proves: bool = False
    """Whether it can write a proof of its bound."""
    reduced: bool = True
    """Whether it relies on the goal's reductions. It is then not called on a hopeless problem."""
    adds_only: bool = True
    """Whether it can only minimise a sum. The longest trip is then found by asking it often."""
    paths_only: bool = True

    def estimate(self, problem: "Problem") -> float:
        from discovery.goals.path import PathProblem
        from discovery.solvers.thresholds import seconds_for_longest

        if self.paths_only and not isinstance(problem, PathProblem):
            raise NotApplicable(
                f"{self.name} is for the goals path and shortest, not {problem.goal}"
            )
        estimate = import_module(self._full_name).estimate
        if self.adds_only and not problem.fleet.objective.adds_up:
            return seconds_for_longest(problem, estimate)
        return float(estimate(problem))

    def run(self, problem: "Problem", search: "Search") -> None:
        from discovery.core.digraph import INFINITE
        from discovery.solvers.thresholds import minimize_longest

        self.estimate(problem)
        if self.adds_only and not problem.fleet.objective.adds_up:
            minimize_longest(problem, search, self.run)
        elif self.reduced and problem.hopeless:
            search.raise_bound(INFINITE)
        else:
            import_module(self._full_name).solve(problem, search)

    @property
    def _full_name(self) -> str:
        return f"{__name__}.{self.module}"


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("auto", "auto", proves=True, reduced=False, paths_only=False),
        Solver("pricing", "pricing", proves=True, reduced=False, paths_only=False),
        Solver("ilp", "ilp", proves=True, reduced=False, paths_only=False),
        Solver("cpsat", "general.cpsat", adds_only=False, paths_only=False),
        Solver("maxsat", "general.maxsat", adds_only=False, paths_only=False),
        Solver(
            "brute-force", "general.brute_force", reduced=False, adds_only=False, paths_only=False
        ),
        Solver("color-coding", "paper.color_coding"),
        Solver("token-subsets", "paper.token_subsets"),
        Solver("jumping", "paper.jumping"),
        Solver("bounded-length", "paper.bounded_length"),
        Solver("feedback-edges", "paper.feedback_edges"),
        Solver("treewidth", "paper.treewidth"),
    )
}


def find(name: str, *, proving: bool = False) -> Solver:
    if not isinstance(name, str) or name not in SOLVERS:
        raise InputError(f"there is no solver {quoted(name)}; choose from {', '.join(SOLVERS)}")
    if proving and not SOLVERS[name].proves:
        *able, last = (solver.name for solver in SOLVERS.values() if solver.proves)
        raise NotApplicable(f"{name} cannot write a proof; use {', '.join(able)} or {last}")
    return SOLVERS[name]
