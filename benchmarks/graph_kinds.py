"""The graphs of a textbook. Each function makes one with about `n` vertices."""

import math
from collections.abc import Callable
from itertools import combinations
from random import Random

import networkx as nx
from scipy.spatial import Delaunay

Kind = Callable[[int, Random], nx.Graph]

_MOST_DENSE = 200
"""The most vertices of a graph with half of all edges; beyond it, flow models fill the memory."""


def torus(n: int, rng: Random) -> nx.Graph:
    return nx.grid_2d_graph(math.isqrt(n), n // math.isqrt(n), periodic=True)


def king(n: int, rng: Random) -> nx.Graph:
    """A king's moves on a board that is twice as long as it is wide."""
    width = math.isqrt(n // 2)
    return nx.strong_product(nx.path_graph(width), nx.path_graph(n // width))


def small_world(n: int, rng: Random) -> nx.Graph:
    return nx.watts_strogatz_graph(n, 6, 0.1, rng)


def triangulation(n: int, rng: Random) -> nx.Graph:
    triangles = Delaunay([(rng.random(), rng.random()) for _ in range(n)]).simplices.tolist()
    return nx.Graph(side for triangle in triangles for side in combinations(triangle, 2))


def geometric(n: int, rng: Random) -> nx.Graph:
    """Random points of a square, each joined to the ten or so that lie within one radius."""
    return nx.random_geometric_graph(n, math.sqrt(10 / (math.pi * n)), seed=rng)


def near_tree(n: int, rng: Random) -> nx.Graph:
    """A random tree, and a further edge for every five vertices."""
    graph = nx.from_prufer_sequence(rng.choices(range(n), k=n - 2))
    graph.add_edges_from(rng.sample(range(n), 2) for _ in range(n // 5))
    return graph


def caves(n: int, rng: Random) -> nx.Graph:
    """Cliques of ten, with some of their edges rewired to others."""
    return nx.relaxed_caveman_graph(n // 10, 10, 0.1, rng)


def half_dense(n: int, rng: Random) -> nx.Graph:
    return nx.gnp_random_graph(min(n, _MOST_DENSE), 0.5, rng)


def digraph(n: int, rng: Random) -> nx.Graph:
    return nx.gnm_random_graph(n, 4 * n, rng, directed=True)


def honeycomb(n: int, rng: Random) -> nx.Graph:
    side = math.isqrt(n // 2) - 1
    return nx.hexagonal_lattice_graph(side, side, with_positions=False)


def claw_free(n: int, rng: Random) -> nx.Graph:
    """The line graph of a random graph."""
    return nx.line_graph(nx.gnm_random_graph(n // 2, n, rng))


def kneser(n: int, rng: Random) -> nx.Graph:
    """The subsets of some size, of a set twice that size and 2; disjoint subsets are joined."""
    size = min(range(2, 8), key=lambda size: abs(math.comb(2 * size + 2, size) - n))
    subsets = list(combinations(range(2 * size + 2), size))
    return nx.Graph((a, b) for a, b in combinations(subsets, 2) if set(a).isdisjoint(b))


def tournament(n: int, rng: Random) -> nx.Graph:
    return nx.tournament.random_tournament(min(n, _MOST_DENSE), rng)


def _by_name(*kinds: Kind) -> dict[str, Kind]:
    return {kind.__name__.replace("_", "-"): kind for kind in kinds}


KINDS = _by_name(
    torus, king, small_world, triangulation, geometric, near_tree, caves, half_dense, digraph
)
UNSEEN_KINDS = _by_name(honeycomb, claw_free, kneser, tournament)
"""Kept for a last run, so that no solver is tuned to them."""
