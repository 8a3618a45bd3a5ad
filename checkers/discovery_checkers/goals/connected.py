"""The goal `connected`: cover every terminal, and a path to each from the first."""

from collections.abc import Set

from ..distances import Digraph
from ..documents import DocumentError, Object, Vertex, show
from ..graph import Graph
from .goal import RootedGoal, RootedPaths
from .keys import read_terminals


class Connected(RootedGoal):
    keys = ("terminals",)

    def __init__(self, instance: Object, problem: Graph) -> None:
        super().__init__(instance, problem)
        self.terminals = read_terminals(instance, problem.vertices)
        if not self.terminals:
            raise DocumentError("terminals must list at least one vertex")
        # The used arcs are a tree from the first terminal, whose leaves are terminals.
        first, *others = self.terminals
        self.rooted = RootedPaths(first, dict.fromkeys(others, 1), may_leave_ends=True)

    def check_covered(self, covered: Set[Vertex], result: Object) -> None:
        first = self.terminals[0]
        reached = Digraph(self.problem.arcs_among(covered)).distances([first])
        for terminal in self.terminals:
            if terminal not in covered:
                raise DocumentError(f"the terminal {show(terminal)} is not covered")
            if terminal not in reached:
                raise DocumentError(f"no covered path leads from {show(first)} to {show(terminal)}")

    def describe(self, covered: list[Vertex]) -> str:
        return f"the {len(covered)} covered vertices join all {len(self.terminals)} terminal(s)"
