"""Steiner tree, set cover and p-center instances, recast so that their published optima apply.

In the first two, all tokens start on one depot, the only moves lead straight from there to a
vertex, and the least cost is the optimum.
"""

from pathlib import Path

import networkx as nx

from discovery import Instance

_DEPOT = 0


def steiner_tree(file: Path) -> Instance:
    """From the format of PACE 2018. A vertex in the middle of each edge costs the edge's weight."""
    links, costs, terminals = nx.Graph(), {}, []
    lines = [line.split() for line in file.read_text().splitlines() if line.strip()]
    [order] = [int(words[1]) for words in lines if words[0] == "Nodes"]
    for kind, *words in lines:
        if kind == "E":
            u, v, weight = map(int, words)
            middle = order + 1 + len(costs)
            nx.add_path(links, [u, middle, v])
            costs[middle] = weight
        elif kind == "T":
            terminals.append(int(words[0]))
    costs |= dict.fromkeys(range(1, order + 1), 0)
    # A tree has fewer edges than vertices.
    return _from_depot(file, links, costs, 2 * order, "connected", terminals)


def set_cover(file: Path) -> Instance:
    """From the format of the OR-Library. A set is a vertex with an arc to each of its elements."""
    numbers = map(int, file.read_text().split())
    element_count, set_count = next(numbers), next(numbers)
    costs = {number: next(numbers) for number in range(1, set_count + 1)}
    elements = range(set_count + 1, set_count + 1 + element_count)
    links = nx.DiGraph()
    for element in elements:
        for _ in range(next(numbers)):
            links.add_edge(next(numbers), element)
    return _from_depot(file, links, costs, element_count, "dominating", list(elements))


def p_center(file: Path, radius: int) -> Instance:
    """From the format of the OR-Library. It has a solution just if the radius is enough.

    Tokens jump from the first p vertices, and dominate what lies within the radius.
    """
    header, *lines = [list(map(int, line.split())) for line in file.read_text().splitlines()]
    order, _, centers = header
    roads = nx.empty_graph(range(1, order + 1))
    roads.add_weighted_edges_from(filter(None, lines))  # Of repeated edges, the last counts.
    links = nx.empty_graph(roads)
    for u, near in nx.all_pairs_dijkstra_path_length(roads, cutoff=radius):
        links.add_edges_from((u, v) for v in near if u < v)
    name = f"from {file.name}, radius {radius}"
    return Instance(links, "jumping", tokens=range(1, centers + 1), goal="dominating", name=name)


def _from_depot(
    file: Path, links: nx.Graph, costs: dict[int, int], tokens: int, goal: str, terminals: list[int]
) -> Instance:
    moves = nx.DiGraph((_DEPOT, vertex, {"weight": cost}) for vertex, cost in costs.items())
    moves.add_nodes_from(links)
    name = f"from {file.name}"
    return Instance(
        links, moves, tokens={_DEPOT: tokens}, goal=goal, terminals=terminals, name=name
    )
