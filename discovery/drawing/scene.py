"""What a picture shows, whatever its format."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np
from scipy.spatial import KDTree

from discovery.core.digraph import Digraph, Ints, Mask
from discovery.core.problem import without_cycles
from discovery.drawing.layout import Points, columns
from discovery.drawing.positions import Placement, place
from discovery.exact import unscaled
from discovery.instance import Instance
from discovery.moves import single_moves
from discovery.report import headline, printable
from discovery.result import Result, Status

MOST_EDGES = 200_000
"""Of a graph with more edges, an even sample is drawn."""


@dataclass(frozen=True, eq=False)
class Graph:
    """A graph as lines: two opposite arcs make one."""

    role: str
    caption: str
    tails: Ints
    heads: Ints
    one_way: Mask
    tiled: bool = False
    """Whether it joins just the neighbouring cells of a map, which the cells alone show."""

    def keeping(self, edges: Mask | slice) -> "Graph":
        return replace(
            self, tails=self.tails[edges], heads=self.heads[edges], one_way=self.one_way[edges]
        )

    def sampled(self) -> "Graph":
        return self.keeping(slice(None, None, len(self.tails) // (MOST_EDGES + 1) + 1))


@dataclass(frozen=True, eq=False)
class Scene:
    """Vertices go by their numbers, and all text is printable."""

    title: str
    notes: list[str]
    labels: list[str]
    points: Points
    unit: str | None
    graphs: list[Graph]
    jumping: bool
    source: int
    target: int
    tokens: Counter[int]
    path: list[int]
    routes: list[list[int]]
    """The routes of the tokens that move."""
    spare: Counter[int]
    moves: list[tuple[int, int]]
    spent: list[str]
    """The cost so far, after each move."""

    @cached_property
    def spacing(self) -> float:
        """The usual distance from a vertex to the nearest other."""
        distinct = columns(np.unique(self.points))
        some = distinct[:: len(distinct) // 2000 + 1]
        return float(np.median(np.asarray(KDTree(distinct).query(some, k=2)[0])[:, 1]))

    @cached_property
    def hop(self) -> float:
        """The room that a token has: the usual length of the path's edges, if there is a path."""
        hops = np.abs(np.diff(self.points[self.path]))
        return max(self.spacing, float(np.median(hops)) if self.path else 0)

    def crowding(self, graph: Graph) -> float:
        """How much more line a graph has than a square lattice of as many vertices; at least 1."""
        length = np.abs(self.points[graph.tails] - self.points[graph.heads]).sum()
        return max(1, float(length) / (2 * len(self.points) * self.spacing))

    @cached_property
    def floor(self) -> tuple[Points, Points]:
        """The first and the last cell of each unbroken row of cells on a map."""
        cells = self.points[np.lexsort((self.points.real, self.points.imag))]
        breaks = np.diff(cells) != 1
        return cells[np.r_[True, breaks]], cells[np.r_[breaks, True]]

    @cached_property
    def focus(self) -> list[int]:
        """The vertices that a close-up must show."""
        busy = [v for route in self.routes for v in route] + self.path
        return busy or [self.source, self.target, *self.tokens]


def scene_of(instance: Instance, result: Result | None, coordinates: str | None) -> Scene:
    """The scene of a result that has passed the check against this instance."""
    indexed = instance._indexed
    problem, fleet = indexed.problem, indexed.problem.fleet
    graphs = _graphs(instance)
    tails, heads = np.hstack([(graph.tails, graph.heads) for graph in graphs])
    placement = place(indexed, tails, heads, coordinates)
    if placement.unit == "cell":
        graphs = [replace(graph, tiled=_tiles(graph, placement.points)) for graph in graphs]

    number = {label: v for v, label in enumerate(instance.vertices)}
    trips = result and result.assignment
    routes = [without_cycles(number[label] for label in trip.route) for trip in trips or ()]
    tokens = Counter(dict(zip(fleet.sites.tolist(), fleet.counts.tolist(), strict=True)))
    if result and result.moves is not None:
        moves = [(number[u], number[v]) for u, v in result.moves]
    else:
        moves = single_moves(fleet, routes)
    question = f"{'shortest path' if problem.shortest else 'path'} from {{}} to {{}}"
    labels = [shortened(printable(label), 200) for label in instance.vertices]
    question = question.format(*(shortened(labels[v]) for v in (problem.source, problem.target)))
    return Scene(
        title=shortened(printable(instance.name), 90) if instance.name else f"A {question}",
        notes=_notes(instance, result, placement, graphs),
        labels=labels,
        points=placement.points,
        unit=placement.unit,
        graphs=graphs,
        jumping=fleet.jumping,
        source=problem.source,
        target=problem.target,
        tokens=tokens,
        path=[route[-1] for route in routes],
        routes=[route for route in routes if len(route) > 1],
        spare=tokens - Counter(route[0] for route in routes),
        moves=moves,
        spent=[str(unscaled(c, indexed.places)) for c in accumulate(map(fleet.route_cost, moves))],
    )


def shortened(text: str, most: int = 28) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def _graphs(instance: Instance) -> list[Graph]:
    problem = instance._indexed.problem
    if problem.fleet.jumping:
        return [_lines(problem.graph, "problem", "Problem graph")]
    if problem.fleet.graph is problem.graph:
        return [_lines(problem.graph, "movement", "Problem and movement graph")]
    return [
        _lines(problem.graph, "problem", "Problem graph"),
        _lines(problem.fleet.graph, "movement", "Movement graph"),
    ]


def _lines(graph: Digraph, role: str, caption: str) -> Graph:
    tails, heads = graph.tails, graph.heads
    two_way = np.isin(heads * graph.order + tails, tails * graph.order + heads, assume_unique=True)
    return Graph(role, caption, tails, heads, ~two_way).keeping(~two_way | (tails < heads))


def _tiles(graph: Graph, cells: Points) -> bool:
    sides = sum(np.isin(cells + step, cells).sum() for step in (1, 1j))
    steps = np.abs(cells[graph.tails] - cells[graph.heads])
    return bool(len(steps) == sides and (steps == 1).all() and not graph.one_way.any())


def _notes(
    instance: Instance, result: Result | None, placement: Placement, graphs: list[Graph]
) -> list[str]:
    """The answer, if there is one, and then what a reader must know to trust the picture."""
    order, fleet = len(instance.vertices), instance._indexed.problem.fleet
    facts = [f"{order:,} vertices, {fleet.tokens:,} token{'s' * (fleet.tokens != 1)}."]
    if fleet.jumping:
        facts.append("Tokens jump from any vertex to any other.")
    if instance.goal == "shortest":
        facts.append("The path must be a shortest one.")
    if placement.invented == order:
        facts.append("Positions are laid out from the graphs.")
    elif placement.invented:
        facts.append(f"Positions missing and estimated: {placement.invented:,}.")
    if any(len(graph.tails) > MOST_EDGES and not graph.tiled for graph in graphs):
        facts.append(f"At most {MOST_EDGES:,} edges of a graph are drawn.")
    if result is None:
        return [" ".join(facts)]
    if result.path:
        facts.append("The plan is verified.")
    if result.verdict.claimed:
        claim = "Infeasibility" if result.status is Status.INFEASIBLE else "The lower bound"
        facts.append(f"{claim} is claimed, not proved.")
    answer = shortened(headline(result), 300)
    return [answer[0].upper() + answer[1:], " ".join(facts)]
