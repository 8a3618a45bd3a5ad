"""How tokens move: along the arcs of a graph, or by jumps from anywhere to anywhere."""

from collections.abc import Callable, Iterable, Set
from functools import cached_property
from itertools import chain, pairwise
from math import gcd

from .amounts import ONE, Bound
from .distances import Arrivals, Costs, Dijkstra, Start
from .documents import DocumentError, Vertex, show
from .graph import Graph, Vertices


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

    def distances(self, start: Vertex, wanted: Set[Vertex], reach: Bound) -> Costs:
        """The distance to each wanted vertex that is no farther than `reach`."""
        return self._dijkstra.distances(start, wanted, reach)

    def arrivals(
        self, starts: list[Start], limits: Costs, cost_of: Callable[[int], int]
    ) -> Arrivals:
        """The cost of the distance from each start to each vertex that is nearer than its limit.

        Farther ones may be given too, with the length of some route.
        """
        return self._dijkstra.arrivals(starts, limits, cost_of)

    def cheapest(self, starts: list[Start], wanted: Set[Vertex], rate: int = 1) -> Costs:
        """The least `cost + rate * distance` from a start with enough reach, for those wanted."""
        return self._dijkstra.cheapest(starts, wanted, rate)

    def unit(self) -> int:
        """A positive amount of which the cost of every route is a multiple."""
        return gcd(*self._move_costs()) or ONE

    def beyond_any_distance(self) -> int:
        """An amount that no distance exceeds, since a cheapest route need not repeat a move."""
        return sum(self._move_costs())

    @cached_property
    def _dijkstra(self) -> Dijkstra:
        return Dijkstra(self._graph.arcs)

    def _move_costs(self) -> Iterable[int]:
        return chain.from_iterable(heads.values() for heads in self._graph.arcs.values())


class Jumping:
    """A move goes to any other vertex, and costs 1. The methods are those of `AlongArcs`."""

    def __init__(self, vertices: Vertices) -> None:
        self._vertices = vertices.labels
        self.total_weight = 0

    def lengths(self, routes: list[list[Vertex]], what: str) -> list[int]:
        for route in routes:
            for u, v in pairwise(route):
                if u == v or not self._vertices.issuperset((u, v)):
                    raise DocumentError(f"{what} uses {show(u)} -> {show(v)}, not a jump")
        return [ONE * (len(route) - 1) for route in routes]

    def distances(self, start: Vertex, wanted: Set[Vertex], reach: Bound) -> Costs:
        return self.cheapest([Start(start, 0, reach)], wanted)

    def arrivals(
        self, starts: list[Start], limits: Costs, cost_of: Callable[[int], int]
    ) -> Arrivals:
        found: Arrivals = {v: [] for v in limits}
        for i, (at, _, reach) in enumerate(starts):
            for v, distance in self.distances(at, limits.keys(), reach).items():
                found[v].append((i, cost_of(distance)))
        return found

    def cheapest(self, starts: list[Start], wanted: Set[Vertex], rate: int = 1) -> Costs:
        answers: Costs = {}
        by_a_jump = [start.cost + rate * ONE for start in starts if start.reach >= ONE]
        if by_a_jump:
            answers = dict.fromkeys(wanted, min(by_a_jump))
        for at, cost, _ in starts:
            if at in wanted:
                answers[at] = min(cost, answers.get(at, cost))
        return answers

    def unit(self) -> int:
        return ONE

    def beyond_any_distance(self) -> int:
        return ONE * len(self._vertices)


Movement = AlongArcs | Jumping


def read_movement(given: object, problem: Graph) -> Movement:
    if given == "jumping":
        return Jumping(problem.vertices)
    if given == "sliding":
        return AlongArcs(problem)
    if isinstance(given, dict):
        return AlongArcs(Graph(given, "movement", problem.vertices))
    raise DocumentError(f"movement must be 'sliding', 'jumping' or a graph, not {show(given)}")
