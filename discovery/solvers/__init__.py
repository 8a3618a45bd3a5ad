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
    from discovery.core.problem import Problem
    from discovery.core.search import Search


class Solver(NamedTuple):
    name: str
    proves: bool = False
    """Whether it can write a proof of its bound."""
    reduced: bool = True
    """Whether it works on `Problem.candidates`. It is then not called if there are none."""

    def estimate(self, problem: "Problem") -> float:
        return float(import_module(self._module).estimate(problem))

    def run(self, problem: "Problem", search: "Search") -> None:
        from discovery.core.digraph import INFINITE

        self.estimate(problem)
        if self.reduced and problem.candidates.size == 0:
            search.raise_bound(INFINITE)
        else:
            import_module(self._module).solve(problem, search)

    @property
    def _module(self) -> str:
        return f"{__name__}.{self.name.replace('-', '_')}"


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("auto", proves=True, reduced=False),
        Solver("pricing", proves=True, reduced=False),
        Solver("cpsat"),
        Solver("maxsat"),
        Solver("brute-force", reduced=False),
        Solver("color-coding"),
        Solver("token-subsets"),
        Solver("jumping"),
        Solver("bounded-length"),
        Solver("feedback-edges"),
        Solver("treewidth"),
    )
}


def find(name: str, *, proving: bool = False) -> Solver:
    if not isinstance(name, str) or name not in SOLVERS:
        raise InputError(f"there is no solver {quoted(name)}; choose from {', '.join(SOLVERS)}")
    if proving and not SOLVERS[name].proves:
        able = " or ".join(solver.name for solver in SOLVERS.values() if solver.proves)
        raise NotApplicable(f"{name} cannot write a proof; use {able}")
    return SOLVERS[name]
