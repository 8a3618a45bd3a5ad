"""The multi-commodity flow formulation, for the goals that ask for paths from a root.

A solution has n(t) simple paths from the root to each end t. They stay on covered vertices and on
the given arcs, and those to one end share no arc and no inner vertex. The variable
("flow", t, u, v) says that one of the paths to t has the arc (u, v).
"""

from collections.abc import Iterable, Mapping

from ..documents import Vertex
from ..rows import Row, Variable, at_least
from ..stopping import paced

Neighbours = Mapping[Vertex, Iterable[Vertex]]


class Flows:
    def __init__(self, root: Vertex, ends: Mapping[Vertex, int], tails: Neighbours) -> None:
        """`ends` has n(t). `tails` has every vertex of the problem graph, and no loop."""
        self._root, self._ends, self._tails = root, ends, tails
        self._heads: dict[Vertex, list[Vertex]] = {v: [] for v in tails}
        for v, into in paced(tails.items()):
            for u in into:
                self._heads[u].append(v)

    def row(self, kind: str, vertices: list[Vertex]) -> Row[Variable] | None:
        match kind, vertices:
            case "needed", [v] if v == self._root or v in self._ends:
                return at_least(1, [v])
            case "balance", [end, v] if end in self._ends and v != self._root:
                return self._balance(end, v)
            case "capacity", [end, v] if end in self._ends and v not in (self._root, end):
                return Row({v: 1} | self._entering(end, v, -1), 0)
        return None

    def _balance(self, end: Vertex, v: Vertex) -> Row[Variable]:
        """A path that enters v leaves it again, unless v is its end."""
        coefficients = self._entering(end, v, 1)
        for head in self._heads[v]:
            coefficients["flow", end, v, head] = -1
        if v == end:
            coefficients[end] = -self._ends[end]
        return Row(coefficients, 0)

    def _entering(self, end: Vertex, v: Vertex, sign: int) -> dict[Variable, int]:
        return {("flow", end, u, v): sign for u in self._tails[v]}
