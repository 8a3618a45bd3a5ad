"""The goal `dominating`: each terminal is covered, or has an arc from a covered vertex."""

from collections.abc import Set
from functools import cached_property

from ..documents import DocumentError, Object, Vertex, show
from ..graph import Graph
from ..rows import Row, Variable, at_least
from .goal import SetGoal
from .keys import read_terminals


class Dominating(SetGoal):
    optional_keys = ("terminals",)

    def __init__(self, instance: Object, problem: Graph) -> None:
        super().__init__(instance, problem)
        self.terminals = problem.vertices.labels
        if "terminals" in instance:
            self.terminals = set(read_terminals(instance, problem.vertices))

    def check_covered(self, covered: Set[Vertex], result: Object) -> None:
        dominated = set(covered)
        for vertex in covered:
            dominated.update(self.problem.arcs[vertex])
        missed = self.terminals - dominated
        if missed:
            first = show(min(missed, key=repr))
            raise DocumentError(f"{first} is not covered, and has no arc from a covered vertex")

    def describe(self, covered: list[Vertex]) -> str:
        return f"the {len(covered)} covered vertices dominate all {len(self.terminals)} terminal(s)"

    def row(self, kind: str, vertices: list[Vertex]) -> Row[Variable] | None:
        if kind == "around" and len(vertices) == 1 and vertices[0] in self.terminals:
            return at_least(1, self._dominators[vertices[0]])
        return None

    @cached_property
    def _dominators(self) -> dict[Vertex, set[Vertex]]:
        """Each vertex and the tails of its arcs."""
        dominators = {v: {v} for v in self.problem.arcs}
        for u, heads in self.problem.arcs.items():
            for v in heads:
                dominators[v].add(u)
        return dominators
