"""The question that an instance document asks."""

from collections import Counter
from difflib import get_close_matches
from functools import cached_property
from operator import itemgetter
from typing import Any, Literal

from .documents import (
    UNIT,
    DocumentError,
    Vertex,
    labels,
    millionths,
    numbers,
    rows,
    sequence,
    show,
)
from .graph import Arcs, Graph, bellman_ford, dijkstra, negative_cycle

FORMAT = "path-discovery/1"
REQUIRED = ("format", "problem", "movement", "source", "target", "tokens")
OPTIONAL = ("vertices", "goal", "budget", "name", "positions")


class Instance:
    """A valid instance: the constructor raises `DocumentError` for anything else."""

    def __init__(self, document: object) -> None:
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise DocumentError(f"the instance must be an object with the format {FORMAT!r}")
        _keys(document, "the instance", REQUIRED, OPTIONAL)
        if not isinstance(document.get("name", ""), str):
            raise DocumentError("name must be text")
        if not isinstance(document.get("positions", []), dict | list):
            raise DocumentError("positions must be an object or a list")
        self.goal: str = document.get("goal", "path")
        if self.goal not in ("path", "shortest"):
            raise DocumentError(f"goal must be 'path' or 'shortest', not {show(self.goal)}")
        budget = document.get("budget")
        self.budget = None if budget is None else millionths(budget, "budget")

        self._listed = "vertices" in document
        listed = labels(sequence(document.get("vertices", []), "vertices"), "vertices[{}]")
        self.vertices = set(listed)
        self.problem = self._graph(document["problem"], "problem")
        self.movement = self._movement(document["movement"])
        self.source = self._known([document["source"]], "source")[0]
        self.target = self._known([document["target"]], "target")[0]
        if self.source == self.target:
            raise DocumentError("source and target must differ")
        self.tokens = Counter(self._known(sequence(document["tokens"], "tokens"), "tokens[{}]"))

        if (graph := self.problem).has_negative_weight:
            for u, v, weight in zip(graph.tails, graph.heads, graph.weights, strict=True):
                if u == v and weight < 0:
                    raise negative_cycle([u, u])
            bellman_ford(graph.arcs, dict.fromkeys(graph.tails, 0))

    @cached_property
    def distance(self) -> dict[Vertex, int]:
        """The distance in the problem graph from the source to each vertex within reach."""
        search = bellman_ford if self.problem.has_negative_weight else dijkstra
        return search(self.problem.arcs, {self.source: 0})

    @cached_property
    def usable_arcs(self) -> Arcs:
        """The arcs such that a source-target path meets the goal if and only if it keeps to them.

        A walk from the source is shortest just when each arc adds its whole weight to the distance.
        Of those arcs, keep the ones that lead on to the target.
        """
        if self.goal == "path":
            return self.problem.arcs
        backwards: Arcs = {v: {} for v in self.vertices}
        for u, d in self.distance.items():
            for v, weight in self.problem.arcs[u].items():
                if d + weight == self.distance[v]:
                    backwards[v][u] = 0
        usable: Arcs = {v: {} for v in self.vertices}
        for v in dijkstra(backwards, {self.target: 0}):
            for u in backwards[v]:
                usable[u][v] = self.problem.arcs[u][v]
        return usable

    def _graph(self, value: object, name: str) -> Graph:
        if not isinstance(value, dict):
            raise DocumentError(f"{name} must be an object with 'directed' and 'edges'")
        _keys(value, name, ("directed", "edges"), ())
        if not isinstance(value["directed"], bool):
            raise DocumentError(f"{name}.directed must be true or false")
        edges, where = value["edges"], name + ".edges[{}]"
        if 3 in rows(edges, f"{name}.edges", {2, 3}, "[u, v] or [u, v, weight]"):
            weights = numbers([edge[2] if len(edge) == 3 else 1 for edge in edges], where + "[2]")
        else:
            weights = [UNIT] * len(edges)
        tails, heads = (
            self._known(list(map(itemgetter(end), edges)), f"{where}[{end}]", not self._listed)
            for end in (0, 1)
        )
        return Graph(self.vertices, value["directed"], tails, heads, weights)

    def _movement(self, value: object) -> Graph | Literal["jumping"]:
        if value == "jumping":
            return "jumping"
        if isinstance(value, str) and value != "sliding":
            raise DocumentError("movement must be 'sliding', 'jumping' or a graph")
        name = "problem" if value == "sliding" else "movement"
        graph = self.problem if value == "sliding" else self._graph(value, name)
        if graph.has_negative_weight:
            i = graph.weights.index(min(graph.weights))
            raise DocumentError(f"{name}.edges[{i}] is a move, so its cost must be zero or more")
        return graph

    def _known(self, values: list[Any], where: str, introduce: bool = False) -> list[Vertex]:
        """A column of vertices: known ones, unless this is a place that introduces them."""
        column = labels(values, where)
        if introduce:
            self.vertices.update(column)
        elif not self.vertices.issuperset(column):
            i, label = next((i, show(v)) for i, v in enumerate(column) if v not in self.vertices)
            candidates = map(show, self.vertices if len(self.vertices) <= 50_000 else ())
            near = "".join(f"; did you mean {v}?" for v in get_close_matches(label, candidates, 1))
            raise DocumentError(f"{where.format(i)} is {label}, which is not a vertex{near}")
        return column


def _keys(
    value: dict[Any, Any], name: str, required: tuple[str, ...], optional: tuple[str, ...]
) -> None:
    for key in value:
        if key not in (known := required + optional):
            raise DocumentError(f"{name} has the unknown key {show(key)}; use {', '.join(known)}")
    for key in required:
        if key not in value:
            raise DocumentError(f"{name} lacks the key {key!r}")
