"""Clique, odd-cycle and path inequalities, derived from the model's edges and arcs."""

from itertools import pairwise

from discovery.core.records import Name
from discovery.exporting.vipr.certificate import Line
from discovery.exporting.vipr.model import Model


class GoalRows:
    """The same derivations serve `independent` and `vertex-cover`, with y read as 1 - y."""

    def __init__(self, model: Model) -> None:
        self._certificate = model.certificate
        self._known = dict(model.goal_rows)
        self._empty = self._certificate.combine("empty", [])

    def named(self, kind: str, *vertices: int) -> Line:
        """The row that a proof means. It is 0 >= 0 if the model has no such row, nor implies it."""
        if kind == "clique":
            vertices = tuple(sorted(vertices))
        name = Name(kind, vertices)
        if name not in self._known:
            if kind == "clique" and len(vertices) > 2:
                return self._clique(vertices)
            derive = {"cycle": self._odd_cycle, "path": self._path}.get(kind)
            self._known[name] = self._empty if derive is None else derive(vertices)
        return self._known[name]

    def _clique(self, vertices: tuple[int, ...]) -> Line:
        """A clique of k, taken k - 1 times, and its edges to one more have each k times."""
        line = self.named("clique", *vertices[:2])
        for size in range(2, len(vertices)):
            name = Name("clique", vertices[: size + 1])
            if name not in self._known:
                edges = [(1, self.named("clique", v, vertices[size])) for v in vertices[:size]]
                summed = self._certificate.combine("edges", [(size - 1, line), *edges])
                self._known[name] = self._certificate.divide("clique", summed, size)
            line = self._known[name]
        return line

    def _odd_cycle(self, vertices: tuple[int, ...]) -> Line:
        edges = [(1, self.named("clique", *edge)) for edge in pairwise([*vertices, vertices[0]])]
        return self._certificate.divide("cycle", self._certificate.combine("edges", edges), 2)

    def _path(self, vertices: tuple[int, ...]) -> Line:
        """The sides cancel along the path."""
        arcs = [self.named("arc", *arc) for arc in pairwise(vertices)]
        rows = [self.named("source"), *arcs, self.named("target")]
        return self._certificate.combine("path", [(1, row) for row in rows])
