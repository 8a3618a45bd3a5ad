"""The goal `vertex-cover`: cover an end of every edge."""

from collections.abc import Set

from ..documents import DocumentError, Object, Vertex, show
from ..rows import Row, Variable, at_least
from .goal import SetGoal
from .independent import most_independent


class VertexCover(SetGoal):
    def check_covered(self, covered: Set[Vertex], result: Object) -> None:
        for u, v in zip(self.problem.tails, self.problem.heads, strict=True):
            if u != v and u not in covered and v not in covered:
                raise DocumentError(f"neither end of the edge {show(u)} - {show(v)} is covered")

    def describe(self, covered: list[Vertex]) -> str:
        return f"the {len(covered)} covered vertices hold an end of every edge"

    def row(self, kind: str, vertices: list[Vertex]) -> Row[Variable] | None:
        """The vertices that are not covered are independent."""
        most = most_independent(self.problem, kind, vertices)
        if most is None:
            return None
        return at_least(len(vertices) - most, vertices)
