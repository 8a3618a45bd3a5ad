"""The goal `shortest`: cover a path that is a shortest one in the problem graph."""

from collections.abc import Set
from functools import cached_property

from ..amounts import amount
from ..distances import Digraph
from ..documents import DocumentError, Vertex
from ..graph import Arcs
from ..stopping import paced
from .path import Path


class ShortestPath(Path):
    @cached_property
    def distance(self) -> dict[Vertex, int]:
        """The distance in the problem graph from the source to each vertex within reach."""
        arcs, potentials = self.problem.arcs, self.problem.johnson_potentials
        lengths = {
            u: [weight + potentials[u] - potentials[v] for v, weight in heads.items()]
            for u, heads in paced(arcs.items())
        }
        reduced = Digraph(arcs, lengths).distances([self.source])
        return {v: d - potentials[self.source] + potentials[v] for v, d in reduced.items()}

    def check_length(self, length: int) -> None:
        least = self.distance[self.target]
        if length != least:
            raise DocumentError(
                f"the path has length {amount(length)}, the shortest {amount(least)}"
            )

    def describe(self, covered: list[Vertex]) -> str:
        return f"the path is a shortest source-target path of {len(covered)} vertices"

    def usable_arcs_into(self, vertices: Set[Vertex]) -> Arcs:
        """A walk from the source is shortest just when each arc adds its weight to the distance."""
        distance = self.distance
        usable: Arcs = {v: {} for v in vertices}
        for u in paced(distance.keys() & vertices):
            so_far = distance[u]
            for v, weight in self.problem.arcs[u].items():
                if so_far + weight == distance[v] and v in vertices:
                    usable[v][u] = weight
        return usable
