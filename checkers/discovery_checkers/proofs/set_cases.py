"""Cases of a proof about a set of vertices. The variable of a vertex says that it is covered.

A case holds a solution that covers all of its forced vertices and only possible ones. Where the
goal has a root, the case must also have the solution's used arcs, and these must meet each demand.
`goals.RootedPaths` says what the used arcs are.
"""

from collections.abc import Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..documents import Vertex
from ..rows import Row, propagate

Tails = dict[Vertex, list[Vertex]]
"""The different tails of the arcs into each vertex."""


class Demand(NamedTuple):
    """`paths` paths of used arcs from the root, with no arc in common, end in these vertices."""

    vertices: Set[Vertex]
    paths: int


@dataclass(frozen=True)
class Case:
    possible: Set[Vertex]
    forced: Set[Vertex]
    tails: Tails = field(default_factory=dict)
    """With a root, the arcs between the possible vertices, each of which is a key."""
    demands: tuple[Demand, ...] = ()
    refuted: bool = False
    """Whether a step has shown that nothing in it is within the limit."""

    def is_closed(self) -> bool:
        return self.refuted or not self.forced <= self.possible

    def size(self) -> int:
        arcs = sum(map(len, self.tails.values()))
        return len(self.possible) + arcs + len(self.demands)

    def without(self, vertices: Set[Vertex]) -> "Case":
        """The case in which these vertices are not covered."""
        if not vertices:
            return self
        tails: Tails = {}
        for v, old in self.tails.items():
            if v not in vertices:
                tails[v] = (
                    old if vertices.isdisjoint(old) else [u for u in old if u not in vertices]
                )
        return replace(self, possible=self.possible - vertices, tails=tails)

    def meeting(self, row: Row[Vertex]) -> "Case":
        """Reduced-cost fixing: refute the case, or fix each variable that the row forces."""
        fixed = dict.fromkeys(row.coefficients.keys() - self.possible, False)
        values = propagate(row, fixed | dict.fromkeys(self.forced, True))
        if values is None:
            return REFUTED
        covered = {v for v, value in values.items() if value}
        return replace(self.without(values.keys() - covered), forced=self.forced | covered)

    def visit(self, vertices: Set[Vertex]) -> tuple["Case", "Case"]:
        """Split: a solution covers none of these vertices, or at least one."""
        forced = self.forced | vertices if len(vertices) == 1 else self.forced
        demands = (*self.demands, Demand(vertices, paths=1))
        return self.without(vertices), replace(self, forced=forced, demands=demands)


REFUTED = Case(possible=frozenset(), forced=frozenset(), refuted=True)
