"""The goal `cut`: cover an inner vertex of every source-target path."""

from collections.abc import Set
from itertools import pairwise

from ..distances import Digraph
from ..documents import DocumentError, Object, Vertex
from ..graph import Graph
from ..rows import Row, Variable, at_least, at_most
from .goal import SetGoal
from .keys import read_source_and_target


class Cut(SetGoal):
    keys = ("source", "target")

    def __init__(self, instance: Object, problem: Graph) -> None:
        super().__init__(instance, problem)
        self.source, self.target = read_source_and_target(instance, problem.vertices)

    def check_covered(self, covered: Set[Vertex], result: Object) -> None:
        passable = (self.problem.vertices.labels - covered) | {self.source, self.target}
        if self.target in Digraph(self.problem.arcs_among(passable)).distances([self.source]):
            raise DocumentError("a source-target path has no covered inner vertex")

    def describe(self, covered: list[Vertex]) -> str:
        return f"the {len(covered)} covered vertices cut every source-target path"

    def row(self, kind: str, vertices: list[Vertex]) -> Row[Variable] | None:
        """("side", v) says that a path leads from the source to v, and the cut has no vertex of it.

        The cut is what is covered, less the source and the target.
        """
        match kind, vertices:
            case "path", _ if self._is_path(vertices):
                return at_least(1, vertices[1:-1])
            case "source", []:
                return at_least(1, [("side", self.source)])
            case "target", []:
                return at_most(0, [("side", self.target)])
            case "arc", [u, v] if v in self.problem.arcs[u]:
                coefficients: dict[Variable, int] = {("side", v): 1, ("side", u): -1}
                if v not in (self.source, self.target):
                    coefficients[v] = 1
                return Row(coefficients, 0)
        return None

    def _is_path(self, vertices: list[Vertex]) -> bool:
        if vertices[:1] != [self.source] or vertices[-1] != self.target:
            return False
        is_simple = len(set(vertices)) == len(vertices)
        return is_simple and all(v in self.problem.arcs[u] for u, v in pairwise(vertices))
