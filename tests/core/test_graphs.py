"""Digraphs and shortest paths, against networkx."""

import random

import networkx as nx
import numpy as np
import pytest

from discovery.core import distances, kernels
from discovery.core.digraph import INFINITE, digraph, ints
from discovery.core.distances import (
    distance_rows,
    distances_from,
    hops_from,
    potentials,
    shortest_path,
)


def random_arcs(seed, weights):
    rng = random.Random(seed)
    order = rng.randint(1, 9)
    count = rng.randint(0, 3 * order)
    arcs = [(rng.randrange(order), rng.randrange(order), rng.choice(weights)) for _ in range(count)]
    reference = nx.MultiDiGraph()
    reference.add_nodes_from(range(order))
    reference.add_weighted_edges_from(arc for arc in arcs if arc[0] != arc[1])
    return digraph(order, *np.array(arcs, np.int64).reshape(-1, 3).T), reference


def triples(graph):
    return list(zip(*(column.tolist() for column in graph[1:]), strict=True))


def test_loops_go_zeros_stay_and_the_lightest_parallel_arc_counts():
    graph = digraph(3, [1, 0, 0, 2, 0], [2, 1, 1, 2, 1], [0, 5, 3, 1, 4])
    assert triples(graph) == [(0, 1, 3), (1, 2, 0)]
    assert triples(graph.reversed()) == [(1, 0, 3), (2, 1, 0)]
    assert (graph.order, graph.size, graph.arc(1, 2)) == (3, 2, 1)


def test_compacting_renumbers_what_is_left():
    graph = digraph(6, [1, 3], [3, 5], [7, 8])
    small, old = graph.keeping(np.array([False, True])).compacted(0)
    assert (triples(small), old.tolist()) == ([(1, 2, 8)], [0, 3, 5])


@pytest.mark.parametrize("weights", [[0, 1, 2, 7], [1], [0, 2**53, 2**53 + 1, 1]])
def test_distances_are_exact(weights):
    for seed in range(60):
        graph, reference = random_arcs(seed, weights)
        vertices, last = range(graph.order), graph.order - 1
        both = nx.multi_source_dijkstra_path_length(reference, {0, last})
        assert distances_from(graph, [0, last]).tolist() == [
            both.get(v, INFINITE) for v in vertices
        ]
        hops = nx.single_source_shortest_path_length(reference, 0)
        assert hops_from(graph, 0).tolist() == [hops.get(v, INFINITE) for v in vertices]
        path = shortest_path(graph, 0, last)
        assert bool(path) == (last in hops)
        if path:
            length = nx.dijkstra_path_length(reference, 0, last)
            assert (path[0], path[-1], nx.path_weight(reference, path, "weight")) == (
                0,
                last,
                length,
            )


def test_potentials_or_a_negative_cycle():
    outcomes = set()
    for seed in range(200):
        graph, reference = random_arcs(seed, [-3, -1, 0, 2, 5, 9])
        height, cycle = potentials(graph)
        cycle = cycle.tolist()
        outcomes.add(bool(cycle))
        if cycle:
            assert nx.path_weight(reference, cycle + cycle[:1], "weight") < 0
        else:
            assert (graph.weights + height[graph.tails] - height[graph.heads] >= 0).all()
    assert outcomes == {True, False}


def test_a_kernel_gives_the_same_interpreted_and_compiled(monkeypatch):
    rng = np.random.default_rng(0)
    graph = digraph(50, *rng.integers(0, 50, (2, 200)), rng.integers(0, 3, 200) * (2**53 + 1))
    arguments = graph, ints([0, 7]), ints([INFINITE, 2**54]), np.arange(50)
    kernels.prefer_compiled()
    compiled = distance_rows(*arguments)
    monkeypatch.setattr(distances, "_search_each", distances._search_each.__wrapped__)
    assert np.array_equal(distance_rows(*arguments), compiled)
