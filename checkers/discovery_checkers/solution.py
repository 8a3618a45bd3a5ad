"""That a cost can be reached. Each function raises `DocumentError` at the first fault."""

from collections import Counter
from itertools import chain, pairwise

from .documents import UNIT, amount, column, millionths, require
from .graph import Graph, Vertex
from .instance import Instance


def check_path(instance: Instance, given: object) -> list[Vertex]:
    """A simple source-target path of the problem graph, and a shortest one if that is the goal."""
    path = column(given, "path[{}]", int, str)
    require(path[:1] == [instance.source], "the path must start at the source {}", instance.source)
    require(path[-1:] == [instance.target], "the path must end at the target {}", instance.target)
    for vertex, visits in Counter(path).items():
        require(visits == 1, "the path visits {} more than once", vertex)
    [length] = _lengths(instance.problem, [path], "the path uses {} -> {}, not a problem graph arc")
    least = instance.distance[instance.target] if instance.goal == "shortest" else length
    require(length == least, f"the path has length {amount(length)}, the shortest {amount(least)}")
    return path


def check_assignment(instance: Instance, path: list[Vertex], given: object) -> int:
    """Each path vertex gets a token of its own along a route. Returns what the routes cost."""
    entries, routes = column(given, "assignment[{}]", dict), []
    for i, entry in enumerate(entries):
        routes.append(column(entry.get("route"), f"assignment[{i}].route[{{}}]", int, str))
        require(routes[i], "assignment[{}].route is empty", i)
    ends = Counter(route[-1] for route in routes)
    for vertex in path:
        require(ends[vertex] == 1, "{} routes end at the path vertex {}", ends[vertex], vertex)
    require(len(routes) == len(path), "a route ends off the path")
    for site, taken in Counter(route[0] for route in routes).items():
        held = instance.tokens[site]
        require(taken <= held, "{} holds {} token(s), but the routes take {}", site, held, taken)
    costs = _move_costs(instance, routes, "a route")
    for i, cost in enumerate(costs):
        said = millionths(entries[i].get("cost"), f"assignment[{i}].cost")
        require(said == cost, f"assignment[{i}] costs {amount(cost)}, not {amount(said)}")
    return sum(costs)


def check_moves(instance: Instance, path: list[Vertex], given: object) -> int:
    """Carried out in order, the moves leave the path covered. Returns what they cost."""
    standing = instance.tokens.copy()
    start_stacked = len(standing) < standing.total()
    for i, move in enumerate(moves := column(given, "moves[{}]", list)):
        require(len(move) == 2, "moves[{}] must be [from, to]", i)
        u, v = column(move, f"moves[{i}][{{}}]", int, str)
        require(standing[u], "moves[{}] starts at {}, where no token stands by then", i, u)
        standing[u] -= 1
        require(start_stacked or not standing[v], "moves[{}] puts a second token on {}", i, v)
        standing[v] += 1
    for vertex in path:
        require(standing[vertex], "the moves leave the path vertex {} without a token", vertex)
    return sum(_move_costs(instance, moves, "a move"))


def _move_costs(instance: Instance, walks: list[list[Vertex]], what: str) -> list[int]:
    if instance.movement != "jumping":
        return _lengths(instance.movement, walks, what + " uses {} -> {}, not a movement graph arc")
    for u, v in chain.from_iterable(map(pairwise, walks)):
        require(u != v and {u, v} <= instance.vertices, what + " uses {} -> {}, not a jump", u, v)
    return [UNIT * (len(walk) - 1) for walk in walks]


def _lengths(graph: Graph, walks: list[list[Vertex]], fault: str) -> list[int]:
    arcs = graph.among(chain.from_iterable(walks))
    for u, v in chain.from_iterable(map(pairwise, walks)):
        require(v in arcs[u], fault, u, v)
    return [sum(arcs[u][v] for u, v in pairwise(walk)) for walk in walks]
