"""The goal `path`: cover a simple path from the source to the target."""

from collections import Counter
from collections.abc import Set
from functools import cached_property

from ..documents import DocumentError, Object, Vertex, list_of_labels, show
from ..graph import Arcs, Graph
from ..rows import Row, Variable
from .flows import Flows
from .goal import Goal
from .keys import read_source_and_target


class Path(Goal):
    keys = ("source", "target")
    noun = "path"

    def __init__(self, instance: Object, problem: Graph) -> None:
        super().__init__(instance, problem)
        self.source, self.target = read_source_and_target(instance, problem.vertices)

    def check(self, result: Object) -> list[Vertex]:
        path = read_path(result.get("path"), "path", "the path", self.source, self.target)
        [length] = self.problem.lengths([path], "the path", role="problem")
        self.check_length(length)
        return path

    def check_length(self, length: int) -> None:
        """A path may have any length."""

    def describe(self, covered: list[Vertex]) -> str:
        return f"the path is a simple source-target path of {len(covered)} vertices"

    def usable_arcs_into(self, vertices: Set[Vertex]) -> Arcs:
        """The reverses of the arcs between these vertices that the goal allows."""
        return self.problem.arcs_among(vertices, backwards=True)

    def usable_tails(self, vertices: Set[Vertex]) -> Arcs:
        """Those of them that a path may use: it neither enters the source nor leaves the target."""
        tails = self.usable_arcs_into(vertices)
        for into in tails.values():
            into.pop(self.target, None)
        if self.source in tails:
            tails[self.source] = {}
        return tails

    def row(self, kind: str, vertices: list[Vertex]) -> Row[Variable] | None:
        return self._flows.row(kind, vertices)

    @cached_property
    def _flows(self) -> Flows:
        return Flows(self.source, {self.target: 1}, self.usable_tails(self.problem.vertices.labels))


def read_path(given: object, where: str, what: str, source: Vertex, target: Vertex) -> list[Vertex]:
    """Different labels from the source to the target. Its arcs are for the caller to check."""
    path = list_of_labels(given, where)
    if not path or path[0] != source:
        raise DocumentError(f"{what} must start at the source {show(source)}")
    if path[-1] != target:
        raise DocumentError(f"{what} must end at the target {show(target)}")
    for vertex, visits in Counter(path).items():
        if visits > 1:
            raise DocumentError(f"{what} visits {show(vertex)} more than once")
    return path
