"""Any goal on a graph of a textbook, with about as many tokens as a greedy solution needs.

The greedy methods are this file's own, so the instances do not change with the solvers.
"""

import math
from itertools import islice
from random import Random
from typing import Any, NamedTuple

import networkx as nx

from discovery import Instance, Token
from graph_kinds import Kind


class Setting(NamedTuple):
    vertices: int
    objective: str = "total"
    movement: str = "jumping"
    """Sliding, jumping, or `unrelated`: along a random graph with costs from 1 to 50."""
    ranged: bool = False
    depots: int | None = None
    """The number of vertices that the tokens start on. By default each has its own."""
    spare: float = 0.1
    """The share of tokens beyond those of a greedy solution."""

    @classmethod
    def by_lot(cls, rng: Random) -> "Setting":
        movement = rng.choice(["sliding", "jumping", "unrelated"])
        jumping = movement == "jumping"  # All jumps are equally long, so only their number matters.
        return cls(
            vertices=rng.choice([100, 200, 400, 800]),
            objective="total" if jumping else rng.choice(["total", "total", "longest", "moved"]),
            movement=movement,
            ranged=not jumping and rng.random() < 0.25,
            depots=rng.choice([None, None, None, rng.randint(2, 12)]),
            spare=rng.choice([0, 0.1, 0.5]),
        )

    def __str__(self) -> str:
        ranges = ", ranges" if self.ranged else ""
        depots = f", {self.depots} depots" if self.depots else ""
        return f"{self.objective}, {self.movement}{ranges}{depots}"


class Question(NamedTuple):
    keys: dict[str, Any]
    tokens: int
    """How many a greedy solution needs."""


def league_instance(kind: Kind, goal: str, setting: Setting, rng: Random) -> Instance:
    graph = _largest_component(kind(setting.vertices, rng))
    vertices = list(graph)
    question = QUESTIONS[goal](graph, rng)
    count = math.ceil(question.tokens * (1 + setting.spare))
    sites = rng.sample(vertices, min(setting.depots or count, len(vertices)))
    starts = [sites[token % len(sites)] for token in range(count)]
    moves = _unrelated(len(graph), rng) if setting.movement == "unrelated" else graph
    return Instance(
        graph,
        moves if setting.movement == "unrelated" else setting.movement,
        tokens=_with_ranges(starts, moves, rng) if setting.ranged else starts,
        goal=goal,
        objective=setting.objective,
        name=f"{kind.__name__}: {setting}",
        **question.keys,
    )


def _largest_component(graph: nx.Graph) -> nx.Graph:
    """Without loops and attributes, on the vertices 0, 1, ..., each of which reaches the others."""
    graph = nx.convert_node_labels_to_integers(graph, ordering="sorted")
    kept = max(nx.strongly_connected_components(graph.to_directed()), key=len)
    number = {v: i for i, v in enumerate(sorted(kept))}
    component = nx.empty_graph(len(kept), type(graph))
    edges = sorted(graph.subgraph(kept).edges)
    component.add_edges_from((number[u], number[v]) for u, v in edges if u != v)
    return component


def _unrelated(order: int, rng: Random) -> nx.Graph:
    moves = nx.gnm_random_graph(order, order, rng)
    nx.add_path(moves, rng.sample(range(order), order))
    nx.set_edge_attributes(moves, {edge: rng.randint(1, 50) for edge in moves.edges}, "weight")
    return moves


def _with_ranges(starts: list[int], moves: nx.Graph, rng: Random) -> list[Token]:
    """Ranges around the least that would let some token reach each vertex."""
    enough = max(1, *nx.multi_source_dijkstra_path_length(moves, set(starts)).values())
    return [Token(at, range=rng.randint(enough * 3 // 4, enough * 2)) for at in starts]


def _nearest_first(graph: nx.Graph, start: int) -> list[int]:
    return list(nx.single_source_shortest_path_length(graph, start))


def _far_apart(graph: nx.Graph, rng: Random) -> tuple[int, int]:
    source = _nearest_first(graph, rng.randrange(len(graph)))[-1]
    return source, _nearest_first(graph, source)[-1]


def _path(graph: nx.Graph, rng: Random) -> Question:
    source, target = _far_apart(graph, rng)
    vertices = len(nx.shortest_path(graph, source, target))
    return Question({"source": source, "target": target}, vertices + 2)


def _disjoint(graph: nx.Graph, rng: Random) -> Question:
    """Up to four paths, between the ends that have the most of ten pairs drawn by lot."""
    pairs = [rng.sample(range(len(graph)), 2) for _ in range(10)]
    families = [list(nx.node_disjoint_paths(graph, *pair, cutoff=4)) for pair in pairs]
    paths = max(families, key=lambda paths: (len(paths), min(map(len, paths))))
    keys = {"source": paths[0][0], "target": paths[0][-1], "count": len(paths)}
    return Question(keys, len(set().union(*paths)))


def _connected(graph: nx.Graph, rng: Random) -> Question:
    terminals = rng.sample(range(len(graph)), rng.randint(3, math.isqrt(len(graph))))
    paths = nx.single_source_shortest_path(graph, terminals[0])
    return Question({"terminals": terminals}, len({v for end in terminals for v in paths[end]}))


def _dominating(graph: nx.Graph, rng: Random) -> Question:
    newly_served, tokens = [{v, *graph[v]} for v in graph], 0
    while most := max(newly_served, key=len):
        newly_served = [served - most for served in newly_served]
        tokens += 1
    return Question({}, tokens)


def _greedy_independence(graph: nx.Graph) -> int:
    rest, size = nx.Graph(graph), 0
    while rest:
        loneliest = min(rest, key=rest.degree)
        rest.remove_nodes_from([loneliest, *rest[loneliest]])
        size += 1
    return size


def _vertex_cover(graph: nx.Graph, rng: Random) -> Question:
    return Question({}, len(graph) - _greedy_independence(graph))


def _independent(graph: nx.Graph, rng: Random) -> Question:
    count = math.ceil(_greedy_independence(graph) * rng.uniform(0.7, 0.95))
    return Question({"count": count}, count)


def _cut(graph: nx.Graph, rng: Random) -> Question:
    """Adds two ends to the graph, each joined to a region, since a vertex is too easily cut off."""
    source, target, size = len(graph), len(graph) + 1, len(graph) // 8
    one, other = _far_apart(graph, rng)
    first = _nearest_first(graph, one)[:size]
    last = list(islice((v for v in _nearest_first(graph, other) if v not in first), size))
    graph.add_edges_from([*((source, v) for v in first), *((v, target) for v in last)])
    keys = {"source": source, "target": target}
    return Question(keys, nx.node_connectivity(graph, source, target))


QUESTIONS = {
    "path": _path,
    "shortest": _path,
    "disjoint": _disjoint,
    "connected": _connected,
    "dominating": _dominating,
    "vertex-cover": _vertex_cover,
    "independent": _independent,
    "cut": _cut,
}
