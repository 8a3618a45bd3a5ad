"""The goal `independent`: cover exactly `count` vertices, with no arc between two of them."""

from collections.abc import Set
from itertools import combinations, pairwise

from ..documents import DocumentError, Object, Vertex, as_list, show
from ..graph import Graph
from ..rows import Row, Variable, at_least, at_most
from .goal import SetGoal
from .keys import read_count


class Independent(SetGoal):
    optional_keys = ("count",)

    def __init__(self, instance: Object, problem: Graph) -> None:
        super().__init__(instance, problem)
        self.count = len(as_list(instance["tokens"], "tokens"))
        if "count" in instance:
            self.count = read_count(instance)

    def check_covered(self, covered: Set[Vertex], result: Object) -> None:
        if len(covered) != self.count:
            raise DocumentError(
                f"the routes cover {len(covered)} vertex(es), not {show(self.count)}"
            )
        for u, v in zip(self.problem.tails, self.problem.heads, strict=True):
            if u != v and u in covered and v in covered:
                raise DocumentError(f"both ends of the edge {show(u)} - {show(v)} are covered")

    def describe(self, covered: list[Vertex]) -> str:
        return f"exactly {len(covered)} vertices are covered, with no arc between two of them"

    def row(self, kind: str, vertices: list[Vertex]) -> Row[Variable] | None:
        if kind == "least" and not vertices:
            return at_least(self.count, self.problem.vertices.labels)
        if kind == "most" and not vertices:
            return at_most(self.count, self.problem.vertices.labels)
        most = most_independent(self.problem, kind, vertices)
        if most is None:
            return None
        return at_most(most, vertices)


def most_independent(problem: Graph, kind: str, vertices: list[Vertex]) -> int | None:
    """How many of these vertices can be independent, if they are what `kind` says."""
    arcs = problem.arcs
    size = len(vertices)
    if len(set(vertices)) < size:
        return None

    def are_adjacent(pair: tuple[Vertex, Vertex]) -> bool:
        u, v = pair
        return v in arcs[u] or u in arcs[v]

    if kind == "clique" and all(map(are_adjacent, combinations(vertices, 2))):
        return 1
    # No vertex is adjacent to itself, so an odd cycle has at least three.
    round_trip = pairwise(vertices + vertices[:1])
    if kind == "cycle" and size % 2 == 1 and all(map(are_adjacent, round_trip)):
        return size // 2
    return None
