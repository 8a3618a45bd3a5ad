"""The vertices of an instance, and its weighted graphs."""

from collections.abc import Iterable
from functools import cached_property
from itertools import chain, compress, islice, pairwise
from typing import NamedTuple, cast

from .amounts import all_millionths
from .documents import (
    DocumentError,
    Object,
    Vertex,
    check_keys,
    check_types,
    list_of,
    list_of_labels,
    show,
)
from .limits import check_count, check_total, total_weight
from .stopping import checkpoint
from .untrusted import bellman_ford

_EDGES_AT_ONCE = 100_000
"""Edges between two checkpoints, which take about a twentieth of a second."""

Arcs = dict[Vertex, dict[Vertex, int]]
"""`arcs[tail][head]` is a weight. Every vertex is a key, even if no arc leaves it."""


class Columns(NamedTuple):
    """A list of edges, not yet checked. A parser may give it so, to spare millions of lists."""

    tails: list[object]
    heads: list[object]
    weights: list[object]


class Vertices:
    """The vertices that an instance lists or, if it lists none, the ends of its graphs' edges.

    In these methods, a `{}` in `where` stands for the index of a value.
    """

    def __init__(self, instance: Object) -> None:
        self._listed = "vertices" in instance
        self.labels = set(list_of_labels(instance.get("vertices", []), "vertices"))

    @cached_property
    def numbers(self) -> dict[Vertex, int]:
        """The vertices numbered from 0, once the graphs have been read."""
        return {vertex: i for i, vertex in enumerate(self.labels)}

    def one(self, value: object, where: str) -> Vertex:
        """The value, which must be a vertex."""
        return self.each([value], where)[0]

    def each(self, values: list[object], where: str) -> list[Vertex]:
        """The values, which must all be vertices."""
        check_types(values, where, int, str)
        if not self.labels.issuperset(values):
            for i, value in enumerate(values):
                if value not in self.labels:
                    raise DocumentError(f"{where.format(i)} is {show(value)}, not a vertex")
        return cast(list[Vertex], values)

    def ends_of_edges(self, values: list[object], where: str) -> list[Vertex]:
        """As `each`, but an edge brings in new vertices if the instance has no list of them."""
        if self._listed:
            return self.each(values, where)
        check_types(values, where, int, str)
        labels = cast(list[Vertex], values)
        self.labels.update(labels)
        return labels


class Graph:
    """A graph's edges, as three columns. Most checks need few arcs, so they are built on demand."""

    def __init__(self, given: object, name: str, vertices: Vertices) -> None:
        if not isinstance(given, dict):
            raise DocumentError(f"{name} must be an object with 'directed' and 'edges'")
        check_keys(given, name, needed=("directed", "edges"), optional=())
        if type(given["directed"]) is not bool:
            raise DocumentError(f"{name}.directed must be true or false")
        edges = given["edges"]
        if type(edges) is not Columns:
            edges = _columns(edges, f"{name}.edges")
        check_count(len(edges.weights), f"{name}.edges")
        where = name + ".edges[{}]"
        self.name = name
        self.vertices = vertices
        self.directed = given["directed"]
        self.weights = all_millionths(edges.weights, where + "[2]")
        self.total_weight = total_weight(self.weights, self.directed)
        check_total(self.total_weight, f"the total weight of {name}.edges")
        self.tails = vertices.ends_of_edges(edges.tails, where + "[0]")
        self.heads = vertices.ends_of_edges(edges.heads, where + "[1]")

    @property
    def size(self) -> int:
        """At least the number of vertices and arcs."""
        return len(self.vertices.labels) + 2 * len(self.tails)

    @cached_property
    def lightest_weight(self) -> int:
        return min(self.weights, default=0)

    @cached_property
    def arcs(self) -> Arcs:
        return self.arcs_among(self.vertices.labels)

    def arcs_among(self, vertices: Iterable[Vertex], backwards: bool = False) -> Arcs:
        """The arcs between these vertices, or their reverses: the lightest of parallel ones.

        Loops are left out, except for negative ones, which have to be found as negative cycles.
        """
        arcs: Arcs = {v: {} for v in vertices}
        tails, heads = (self.heads, self.tails) if backwards else (self.tails, self.heads)
        tail_is_inside = map(arcs.__contains__, tails)  # Far quicker than an `if` below.
        edges = compress(zip(tails, heads, self.weights), tail_is_inside)
        for _ in range(0, len(tails), _EDGES_AT_ONCE):
            checkpoint()
            for u, v, weight in islice(edges, _EDGES_AT_ONCE):
                if v not in arcs or (u == v and weight >= 0):
                    continue
                out = arcs[u]
                if v not in out or weight < out[v]:
                    out[v] = weight
                    if not self.directed:
                        arcs[v][u] = weight
        return arcs

    @cached_property
    def johnson_potentials(self) -> dict[Vertex, int]:
        """Numbers p with weight + p(tail) - p(head) >= 0 on every arc, so no cycle is negative."""
        if self.lightest_weight >= 0:
            return dict.fromkeys(self.vertices.labels, 0)
        found = bellman_ford.potentials(self.arcs, self.tails)
        potentials = {v: int(found[v]) for v in self.arcs}
        for u, heads in self.arcs.items():
            if any(weight + potentials[u] < potentials[v] for v, weight in heads.items()):
                raise DocumentError(f"the {self.name} graph may have a negative cycle")
        return potentials

    def lengths(self, walks: list[list[Vertex]], what: str, role: str) -> list[int]:
        """The length of each walk, which must follow arcs. `what` and `role` word the error."""
        arcs = self.arcs_among(chain.from_iterable(walks))
        lengths = []
        for walk in walks:
            length = 0
            for u, v in pairwise(walk):
                if v not in arcs[u]:
                    step = f"{show(u)} -> {show(v)}"
                    raise DocumentError(f"{what} uses {step}, not a {role} graph arc")
                length += arcs[u][v]
            lengths.append(length)
        return lengths


def _columns(given: object, where: str) -> Columns:
    edges: list[list[object]] = list_of(list, given, where)
    if not set(map(len, edges)).issubset({2, 3}):
        first = next(i for i, edge in enumerate(edges) if len(edge) not in (2, 3))
        raise DocumentError(f"{where}[{first}] must be [u, v] or [u, v, weight]")
    return Columns(
        tails=[edge[0] for edge in edges],
        heads=[edge[1] for edge in edges],
        weights=[edge[2] if len(edge) == 3 else 1 for edge in edges],
    )
