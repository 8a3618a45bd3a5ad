"""Chains of arcs as 0/1 variables, and the rows that a path which is made of them meets."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import pairwise

from ..distances import Digraph
from ..documents import DocumentError, Vertex, show
from ..rows import Row


class Links:
    """A *link* is a walk whose inner vertices occur nowhere else. Its ends are *junctions*.

    The source and the target are junctions too. So a path that uses only arcs of links is a series
    of whole links. Each link has a variable, which says that it is in that series. Each junction
    has one of the variables after those, which says that it is on the path.
    """

    def __init__(self, walks: list[list[Vertex]], source: Vertex, target: Vertex) -> None:
        self._source = source
        self._target = target
        self.walks = dict(enumerate(walks, start=1))
        """The links, by their variables."""
        self._entering: dict[Vertex, list[int]] = defaultdict(list)
        self._leaving: dict[Vertex, list[int]] = defaultdict(list)
        for link, walk in self.walks.items():
            if len(walk) < 2:
                raise DocumentError(f"proof.links[{link - 1}] needs two vertices or more")
            self._entering[walk[-1]].append(link)
            self._leaving[walk[0]].append(link)
        ends = [end for walk in walks for end in (walk[0], walk[-1])]
        self._junctions = list(dict.fromkeys([source, target, *ends]))
        self.variables = len(walks) + len(self._junctions)

        self.vertices = Counter(self._junctions + [v for walk in walks for v in walk[1:-1]])
        for vertex, count in self.vertices.items():
            if count > 1:
                raise DocumentError(f"proof.links has {show(vertex)} inside a link and elsewhere")
        self._heads = {u: [self.walks[i][-1] for i in self._leaving[u]] for u in self._junctions}
        reached = Digraph(self._heads).distances([source])
        for junction in self._junctions:
            if junction not in reached:
                raise DocumentError(f"proof.links do not lead from the source to {show(junction)}")

    def arcs(self) -> set[tuple[Vertex, Vertex]]:
        return {arc for walk in self.walks.values() for arc in pairwise(walk)}

    def flow_rows(self) -> list[Row[int]]:
        """Flow conservation, as two rows for each equation.

        One link enters each junction of the path but the source, and one leaves all but the target.
        """
        rows = []
        for variable, junction in enumerate(self._junctions, start=len(self.walks) + 1):
            for links, end in (self._entering, self._source), (self._leaving, self._target):
                for sign in 1, -1:
                    coefficients = dict.fromkeys(links[junction], -sign) | {variable: sign}
                    rows.append(Row(coefficients, sign * (junction == end)))
        return rows

    def cost_row(self, costs: Mapping[int, int], most: int) -> Row[int]:
        """The row for a path whose links cost at most `most` in all. No cost may be negative.

        It has reduced costs: what each link adds to the cheapest walk to its end. Along a path,
        they add up to the path's cost less that of the cheapest walk to the target.
        """
        lengths = {u: [costs[link] for link in self._leaving[u]] for u in self._junctions}
        cheapest = Digraph(self._heads, lengths).distances([self._source])
        coefficients = {}
        for link, walk in self.walks.items():
            if reduced := cheapest[walk[0]] + costs[link] - cheapest[walk[-1]]:
                coefficients[link] = -reduced
        return Row(coefficients, cheapest[self._target] - most)
