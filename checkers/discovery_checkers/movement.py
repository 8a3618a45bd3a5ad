"""How tokens move: along the arcs of a graph, or by jumps from anywhere to anywhere."""

from functools import cached_property
from itertools import pairwise
from math import gcd

from .amounts import ONE
from .distances import Digraph
from .documents import DocumentError, Vertex, show
from .graph import Graph, Vertices
from .stopping import paced


class AlongArcs:
    """A move follows an arc, and costs its weight."""

    def __init__(self, graph: Graph) -> None:
        if graph.lightest_weight < 0:
            i = graph.weights.index(graph.lightest_weight)
            raise DocumentError(f"{graph.name}.edges[{i}] is a negative move cost")
        self._graph = graph
        self.total_weight = graph.total_weight

    def lengths(self, routes: list[list[Vertex]], what: str) -> list[int]:
        """What each route costs. It must consist of moves; `what` names it in the error."""
        return self._graph.lengths(routes, what, role="movement")

    def digraph(self, scale: int) -> Digraph[int]:
        """A graph with the same distances, in 1/scale of the unit. Vertices go by their numbers."""
        if len(self._move_costs) == 1:
            return Digraph(self._heads, scale * min(self._move_costs) // self.unit)
        scaled = {cost: scale * cost // self.unit for cost in self._move_costs}.__getitem__
        numbers, arcs = self._graph.vertices.numbers, paced(self._graph.arcs.items())
        return Digraph(
            self._heads, {numbers[u]: list(map(scaled, out.values())) for u, out in arcs}
        )

    @cached_property
    def unit(self) -> int:
        """A positive amount of which the cost of every route is a multiple."""
        return gcd(*self._move_costs) or ONE

    @cached_property
    def beyond_any_distance(self) -> int:
        """An amount that no distance exceeds, since a cheapest route need not repeat a move."""
        return sum(map(sum, map(dict.values, self._graph.arcs.values())))

    @cached_property
    def _move_costs(self) -> set[int]:
        return set().union(*map(dict.values, self._graph.arcs.values()))

    @cached_property
    def _heads(self) -> dict[int, tuple[int, ...]]:
        number = self._graph.vertices.numbers.__getitem__
        return {number(u): tuple(map(number, out)) for u, out in paced(self._graph.arcs.items())}


class Jumping:
    """A move goes to any other vertex, and costs 1. The members are those of `AlongArcs`."""

    def __init__(self, vertices: Vertices) -> None:
        self._vertices = vertices.labels
        self.total_weight = 0
        self.unit = ONE
        self.beyond_any_distance = ONE * len(vertices.labels)

    def lengths(self, routes: list[list[Vertex]], what: str) -> list[int]:
        for route in routes:
            for u, v in pairwise(route):
                if u == v or not self._vertices.issuperset((u, v)):
                    raise DocumentError(f"{what} uses {show(u)} -> {show(v)}, not a jump")
        return [ONE * (len(route) - 1) for route in routes]

    def digraph(self, scale: int) -> Digraph[int]:
        """A jump goes by way of one more node, the hub."""
        hub = len(self._vertices)
        heads = {v: [hub] for v in range(hub)} | {hub: list(range(hub))}
        return Digraph(heads, {v: [scale] for v in range(hub)} | {hub: [0] * hub})


Movement = AlongArcs | Jumping


def read_movement(given: object, problem: Graph) -> Movement:
    if given == "jumping":
        return Jumping(problem.vertices)
    if given == "sliding":
        return AlongArcs(problem)
    if isinstance(given, dict):
        return AlongArcs(Graph(given, "movement", problem.vertices))
    raise DocumentError(f"movement must be 'sliding', 'jumping' or a graph, not {show(given)}")
