"""Cases of a proof about paths from a root. The variable of a vertex says that it is covered.

A case holds a solution if its partial assignment does, it has the solution's used arcs, and these
meet each demand. `goals.RootedPaths` says what the used arcs are.
"""

from collections.abc import Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from ..documents import Vertex
from .program_cases import PartialAssignment

Tails = dict[Vertex, list[Vertex]]
"""The different tails of the arcs into each vertex."""


class Demand(NamedTuple):
    """`paths` paths of used arcs from the root, with no arc in common, end in these vertices."""

    vertices: Set[Vertex]
    paths: int


@dataclass(frozen=True)
class Case(PartialAssignment[Vertex]):
    tails: Tails = field(default_factory=dict)
    """The arcs between the possible vertices, each of which is a key."""
    demands: tuple[Demand, ...] = ()

    def size(self) -> int:
        arcs = sum(map(len, self.tails.values()))
        return len(self.possible) + arcs + len(self.demands)

    def without(self, variables: Set[Vertex]) -> Self:
        """Their arcs go too."""
        if not variables:
            return self
        tails: Tails = {}
        for v, old in self.tails.items():
            if v not in variables:
                tails[v] = (
                    old if variables.isdisjoint(old) else [u for u in old if u not in variables]
                )
        return replace(super().without(variables), tails=tails)

    def visit(self, variables: Set[Vertex]) -> tuple[Self, Self]:
        """If a solution covers one of the vertices, its used arcs lead there from the root."""
        none, some = super().visit(variables)
        return none, replace(some, demands=(*self.demands, Demand(variables, paths=1)))
