"""A node of a branch and bound on the goal's integer program: all that it does in exact numbers."""

from typing import Self

import numpy as np

from discovery.branching.branch import Branch, Shared
from discovery.core.digraph import Floats, ints
from discovery.core.records import Nodes, Propagation, RowStep, Split
from discovery.goals.problem import Problem
from discovery.ilp.bound import DualBound, Multipliers
from discovery.ilp.program import Program


class ProgramBranch(Branch):
    """A subclass proposes multipliers, and a variable to split on."""

    def __init__(self, problem: Problem, program: Program, shared: Shared) -> None:
        super().__init__(shared)
        self.problem, self.program, self.domain = problem, program, program.domain
        self.table = self.task.table(problem.reachable)

    @property
    def load(self) -> int:
        return self.program.variables // 4

    def _propagate(self) -> None:
        domain, rows = self.program.textbook.propagated(self.domain)
        if domain is None:
            self._close(Propagation(rows))
        if len(rows):
            self._record_fixing(Propagation(rows))
            self.domain = domain

    def _bound_by(self, duals: Multipliers) -> DualBound:
        """Take the bound that some multipliers give."""
        found = DualBound(self.task, self.program, self.table, self.domain, duals)
        self._take_bound(found, self.task.cutoff)
        return found

    def _fix_by(self, found: DualBound) -> None:
        """Reduced-cost fixing, at a cut-off that may have fallen since the bound was taken."""
        cutoff = self.task.cutoff
        self._take_bound(found, cutoff)
        if (domain := found.narrowed(cutoff)) is not None:
            self._record_fixing(found.step())
            self.domain = domain
            self._propagate()

    def _split(self, variable: int) -> list[Self]:
        """The cases in which it is 0 and 1."""
        children = self._children(Split("visit", Nodes(ints([variable]))))
        for child, value in zip(children, (False, True), strict=True):
            child.domain = self.domain.fixing(variable, value)
        return list(children)

    def _split_without_floats(self, leaning: Floats) -> list[Self]:
        """Where the relaxation is whole or has failed. This makes the search complete without it.

        Once all variables are fixed, a row has failed or the forced vertices hold a solution.
        """
        order = self.program.order
        forced = set(np.flatnonzero(self.domain.forced[:order]).tolist())
        solution = self.problem.solution_among(forced)
        if solution is not None:  # Then no other in this case can cost less.
            prices = self.shared.incumbent.settle(solution, self.table)
            self._close(RowStep(ints([]), ints([]), prices))
        free = np.flatnonzero(self.domain.free)
        return self._split(int(free[np.lexsort((-leaning[free], free >= order))[0]]))
