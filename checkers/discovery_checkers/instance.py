"""The question that an instance document asks."""

from collections import Counter
from functools import cached_property
from operator import itemgetter
from typing import Any, Literal

from .documents import UNIT, DocumentError, column, millionths, numbers, require
from .graph import Arcs, Graph, Vertex, bellman_ford, dijkstra

FORMAT = "path-discovery/1"
REQUIRED = ("format", "problem", "movement", "source", "target", "tokens")
OPTIONAL = ("vertices", "goal", "budget", "name", "positions")


class Instance:
    """A valid instance: the constructor raises `DocumentError` for anything else."""

    def __init__(self, given: Any) -> None:
        tagged = isinstance(given, dict) and given.get("format") == FORMAT
        require(tagged, "the instance must be an object with the format {}", FORMAT)
        _keys(given, "the instance", REQUIRED, REQUIRED + OPTIONAL)
        require(isinstance(given.get("name", ""), str), "name must be text")
        positions = given.get("positions", [])
        require(isinstance(positions, dict | list), "positions must be an object or a list")
        self.goal: str = given.get("goal", "path")
        require(self.goal in ("path", "shortest"), "goal must be 'path' or 'shortest'")
        self.budget = None if given.get("budget") is None else millionths(given["budget"], "budget")

        self.vertices = set(column(given.get("vertices", []), "vertices[{}]", int, str))
        self._unlisted = "vertices" not in given
        self.problem = self._graph(given["problem"], "problem")
        self.movement: Graph | Literal["jumping"] = "jumping"
        if (moving := given["movement"]) != "jumping":
            known = moving == "sliding" or isinstance(moving, dict)
            require(known, "movement must be 'sliding', 'jumping' or a graph, not {}", moving)
            self.movement = self.problem if moving == "sliding" else self._graph(moving, "movement")
            if (least := min(costs := self.movement.weights, default=0)) < 0:
                name = "problem" if moving == "sliding" else "movement"
                raise DocumentError(f"{name}.edges[{costs.index(least)}] is a negative move cost")
        [self.source] = self._known([given["source"]], "source")
        [self.target] = self._known([given["target"]], "target")
        require(self.source != self.target, "source and target must differ")
        self.tokens = Counter(self._known(given["tokens"], "tokens[{}]"))
        between = self.vertices - {self.source, self.target}
        self.numbers = {v: i for i, v in enumerate([self.source, *between, self.target])}

        self._negative = min(self.problem.weights, default=0) < 0
        if self._negative:  # From every tail at once, so that each cycle is within reach.
            bellman_ford(self.problem.arcs, dict.fromkeys(self.problem.tails, 0))

    @cached_property
    def distance(self) -> dict[Vertex, int]:
        """The distance in the problem graph from the source to each vertex within reach."""
        return (bellman_ford if self._negative else dijkstra)(self.problem.arcs, {self.source: 0})

    @cached_property
    def usable_arcs(self) -> Arcs:
        """The arcs that a path may use: all, or those on shortest walks from the source."""
        if self.goal == "path":
            return self.problem.arcs
        # A walk from the source is shortest just when each arc adds its weight to the distance.
        arcs, d = self.problem.arcs, self.distance
        return {u: {v: w for v, w in arcs[u].items() if u in d and d[u] + w == d[v]} for u in arcs}

    def _graph(self, given: Any, name: str) -> Graph:
        require(isinstance(given, dict), f"{name} must be an object with 'directed' and 'edges'")
        _keys(given, name, ("directed", "edges"), ("directed", "edges"))
        require(type(given["directed"]) is bool, f"{name}.directed must be true or false")
        edges = column(given["edges"], where := name + ".edges[{}]", list)
        weights = [UNIT] * len(edges)
        if (lengths := set(map(len, edges))) != {2}:
            for i, edge in enumerate(edges if lengths - {2, 3} else ()):
                require(len(edge) in (2, 3), where + " must be [u, v] or [u, v, weight]", i)
            weights = numbers([edge[2] if len(edge) == 3 else 1 for edge in edges], where + "[2]")
        tails = self._known(list(map(itemgetter(0), edges)), where + "[0]", self._unlisted)
        heads = self._known(list(map(itemgetter(1), edges)), where + "[1]", self._unlisted)
        return Graph(self.vertices, given["directed"], tails, heads, weights)

    def _known(self, given: Any, where: str, introduce: bool = False) -> list[Vertex]:
        """A column of vertices: known ones, unless this is a place that introduces them."""
        labels = column(given, where, int, str)
        if introduce:
            self.vertices.update(labels)
        elif not self.vertices.issuperset(labels):
            for i, label in enumerate(labels):
                require(label in self.vertices, where.format(i) + " is {}, not a vertex", label)
        return labels


def _keys(given: Any, name: str, needed: tuple[str, ...], known: tuple[str, ...]) -> None:
    for key in given:
        require(key in known, f"{name} has the unknown key {{}}; use {', '.join(known)}", key)
    for key in needed:
        require(key in given, name + " lacks the key {}", key)
