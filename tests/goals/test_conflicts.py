"""The cliques and odd cycles that have more inside than an independent set can."""

import itertools

import networkx as nx
import numpy as np

from discovery.core.digraph import digraph
from discovery.goals.conflicts import overfull


def edges_of(graph):
    tails, heads = np.array(graph.edges).T
    return digraph(len(graph), tails, heads, tails * 0).both_ways()


def test_half_of_each_vertex_overfills_an_odd_cycle_but_no_even_one():
    found = list(overfull(edges_of(nx.cycle_graph(7)), np.full(7, 0.5)))
    assert {(kind, len(vertices), most) for kind, vertices, most in found} == {("cycle", 7, 3)}
    assert not list(overfull(edges_of(nx.cycle_graph(8)), np.full(8, 0.5)))


def test_each_cycle_is_odd_simple_and_overfull():
    cycles = 0
    for seed in range(5):
        graph = nx.random_regular_graph(3, 30, seed)
        inside = np.random.default_rng(seed).uniform(0.4, 0.5, 30)
        for kind, vertices, most in overfull(edges_of(graph), inside):
            assert inside[list(vertices)].sum() > most
            assert len(set(vertices)) == len(vertices) == 2 * most + 1
            assert nx.is_path(graph, [*vertices, vertices[0]])
            cycles += kind == "cycle"
    assert cycles > 20


def test_an_odd_cycle_is_found_whichever_way_its_degrees_are_rounded():
    ring = digraph(5, range(5), [1, 2, 3, 4, 0], [0] * 5).both_ways()
    for first, second in itertools.combinations(range(42, 51), 2):
        inside = np.array([first, second, first, second, 50]) / 100
        cycles = [vertices for kind, vertices, _ in overfull(ring, inside) if kind == "cycle"]
        assert cycles and all(sorted(cycle) == [0, 1, 2, 3, 4] for cycle in cycles)
