"""That a cost can be reached. Each function raises `DocumentError` at the first fault."""

from collections import Counter
from itertools import chain, pairwise

from .documents import UNIT, DocumentError, Vertex, amount, labels, millionths, rows, sequence, show
from .graph import Graph
from .instance import Instance


def check_path(instance: Instance, value: object) -> list[Vertex]:
    """A simple source-target path of the problem graph, and a shortest one if that is the goal."""
    path = labels(sequence(value, "path"), "path[{}]")
    if path[:1] != [instance.source]:
        raise DocumentError(f"the path does not start at the source {show(instance.source)}")
    if path[-1] != instance.target:
        raise DocumentError(f"the path does not end at the target {show(instance.target)}")
    [(vertex, visits)] = Counter(path).most_common(1)
    if visits > 1:
        raise DocumentError(f"the path visits {show(vertex)} more than once")
    [length] = _lengths(instance.problem, [path], "the path", "problem")
    if instance.goal == "shortest" and length != (least := instance.distance[instance.target]):
        raise DocumentError(f"the path has length {amount(length)}; {amount(least)} is shortest")
    return path


def check_assignment(instance: Instance, path: list[Vertex], value: object) -> int:
    """Each path vertex gets a token of its own along a route. Returns what the routes cost."""
    routes, stated = [], []
    for i, entry in enumerate(sequence(value, "assignment")):
        where = f"assignment[{i}]"
        if not isinstance(entry, dict) or not entry.get("route"):
            raise DocumentError(f"{where} must be an object with a route of one vertex or more")
        routes.append(labels(sequence(entry["route"], f"{where}.route"), where + ".route[{}]"))
        stated.append(millionths(entry.get("cost"), f"{where}.cost"))
    ends = Counter(route[-1] for route in routes)
    for vertex in path:
        if ends[vertex] != 1:
            raise DocumentError(f"{ends[vertex]} routes end at the path vertex {show(vertex)}")
    if len(routes) != len(path):
        raise DocumentError("a route ends off the path")
    for site, taken in Counter(route[0] for route in routes).items():
        if taken > (held := instance.tokens[site]):
            raise DocumentError(f"{show(site)} holds {held} token(s), but the routes take {taken}")
    costs = _move_costs(instance, routes, "a route")
    for i, (cost, said) in enumerate(zip(costs, stated, strict=True)):
        if cost != said:
            raise DocumentError(f"assignment[{i}] costs {amount(cost)}, not {amount(said)}")
    return sum(costs)


def check_moves(instance: Instance, path: list[Vertex], value: object) -> int:
    """Carried out in order, the moves leave the path covered. Returns what they cost."""
    rows(value, "moves", {2}, "[from, to]")
    moves = [labels(move, f"moves[{i}][{{}}]") for i, move in enumerate(sequence(value, "moves"))]
    cost = sum(_move_costs(instance, moves, "a move"))
    standing = instance.tokens.copy()
    start_apart = len(standing) == standing.total()
    for i, (u, v) in enumerate(moves):
        if not standing[u]:
            raise DocumentError(f"moves[{i}] starts at {show(u)}, where no token stands by then")
        if start_apart and standing[v]:
            raise DocumentError(f"moves[{i}] puts a second token on {show(v)}")
        standing[u] -= 1
        standing[v] += 1
    for vertex in path:
        if not standing[vertex]:
            raise DocumentError(f"the moves leave the path vertex {show(vertex)} without a token")
    return cost


def _move_costs(instance: Instance, walks: list[list[Vertex]], what: str) -> list[int]:
    if instance.movement != "jumping":
        return _lengths(instance.movement, walks, what, "movement")
    for u, v in chain.from_iterable(map(pairwise, walks)):
        if u == v or not instance.vertices.issuperset((u, v)):
            raise DocumentError(f"{what} goes from {show(u)} to {show(v)}, which is no jump")
    return [UNIT * (len(walk) - 1) for walk in walks]


def _lengths(graph: Graph, walks: list[list[Vertex]], what: str, name: str) -> list[int]:
    arcs = graph.among(chain.from_iterable(walks))
    for u, v in chain.from_iterable(map(pairwise, walks)):
        if v not in arcs[u]:
            raise DocumentError(f"{what} uses {show(u)} -> {show(v)}, no arc of the {name} graph")
    return [sum(arcs[u][v] for u, v in pairwise(walk)) for walk in walks]
