"""What the rest of the checker asks of a goal."""

from abc import ABC, abstractmethod
from collections.abc import Set
from functools import cached_property
from typing import ClassVar, NamedTuple

from ..documents import DocumentError, Object, Vertex, list_of, list_of_labels
from ..graph import Graph
from ..rows import Row, Variable
from ..stopping import paced
from .flows import Flows


class Goal(ABC):
    """A condition on the covered vertices. It knows the problem graph, and nothing of movement."""

    keys: ClassVar[tuple[str, ...]] = ()
    """The keys that an instance with this goal needs."""

    optional_keys: ClassVar[tuple[str, ...]] = ()

    result_keys: ClassVar[tuple[str, ...]] = ()
    """The keys in which a result shows that its solution meets the goal."""

    noun: ClassVar[str]
    """What a verdict calls the covered vertices together."""

    def __init__(self, instance: Object, problem: Graph) -> None:
        """Read the goal's keys from the instance, or raise `DocumentError`."""
        self.problem = problem

    @abstractmethod
    def check(self, result: Object) -> list[Vertex]:
        """The different vertices that a result means to cover, which must meet the goal."""

    @abstractmethod
    def describe(self, covered: list[Vertex]) -> str:
        """The verdict's sentence for vertices that have passed `check`."""

    @abstractmethod
    def row(self, kind: str, vertices: list[Vertex]) -> Row[Variable] | None:
        """What a proof means by this kind and these vertices, if the goal implies it.

        Whatever covered vertices meet the goal, some values of the goal's own variables must meet
        all of its rows at once. The vertices that are listed may repeat.
        """


class RootedPaths(NamedTuple):
    """The shape of a goal's solutions, once the vertices that they can spare are dropped.

    Such a solution covers the root and the ends, and has a set of *used arcs* between its vertices.
    Each vertex is entered by `entries` of them, and can be reached over them from the root. Each
    used arc lies on a simple path of them from the root to an end.
    """

    root: Vertex
    ends: dict[Vertex, int]
    """For each end, a number of paths of used arcs from the root, no two with an arc in common."""
    may_leave_ends: bool

    def entries(self, vertex: Vertex) -> int:
        """For any vertex but the root, which no used arc enters."""
        return self.ends.get(vertex, 1)

    def may_use(self, tail: Vertex, head: Vertex) -> bool:
        return head != self.root and (self.may_leave_ends or tail not in self.ends)


class SetGoal(Goal):
    """A goal whose solution is no single path, but the set of vertices on which routes end."""

    noun = "solution"

    def check(self, result: Object) -> list[Vertex]:
        if result.get("path") is not None:
            raise DocumentError("path must be null for this goal")
        ends = []
        for i, entry in enumerate(list_of(dict, result.get("assignment"), "assignment")):
            where = f"assignment[{i}].route"
            for end in list_of_labels(entry.get("route"), where)[-1:]:
                ends.append(self.problem.vertices.one(end, f"the end of {where}"))
        self.check_covered(set(ends), result)
        return list(dict.fromkeys(ends))

    @abstractmethod
    def check_covered(self, covered: Set[Vertex], result: Object) -> None:
        """Raise `DocumentError` unless these vertices meet the goal."""


class RootedGoal(SetGoal):
    """A goal that asks for covered paths from a root. Its rows are those of flows."""

    rooted: RootedPaths

    def usable_tails(self, vertices: Set[Vertex]) -> dict[Vertex, list[Vertex]]:
        """For each of these vertices, those from which a used arc may enter it."""
        arcs_into = paced(self.problem.arcs_among(vertices, backwards=True).items())
        return {v: [u for u in into if self.rooted.may_use(u, v)] for v, into in arcs_into}

    def row(self, kind: str, vertices: list[Vertex]) -> Row[Variable] | None:
        return self._flows.row(kind, vertices)

    @cached_property
    def _flows(self) -> Flows:
        tails = self.usable_tails(self.problem.vertices.labels)
        return Flows(self.rooted.root, self.rooted.ends, tails)
