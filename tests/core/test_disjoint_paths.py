"""Disjoint paths against networkx's minimum-cost flow, and their duals against the paths."""

import random

import networkx as nx
import numpy as np

from discovery.core.digraph import digraph, ints
from discovery.core.disjoint_paths import cheapest_disjoint_paths


def least_cost(graph, count, costs):
    split = nx.DiGraph()
    split.add_nodes_from([((0, "out"), {"demand": -count}), ((1, "in"), {"demand": count})])
    for v in range(2, graph.order):
        split.add_edge((v, "in"), (v, "out"), capacity=1, weight=int(costs[v]))
    for u, v in zip(graph.tails.tolist(), graph.heads.tolist(), strict=True):
        split.add_edge((u, "out"), (v, "in"), capacity=1)
    try:
        return nx.min_cost_flow_cost(split)
    except nx.NetworkXUnfeasible:
        return None


def test_the_paths_are_cheapest_and_their_potentials_show_it():
    solved = 0
    for seed in range(300):
        rng = random.Random(seed)
        graph = digraph(14, rng.choices(range(14), k=55), rng.choices(range(14), k=55), [0] * 55)
        graph = graph.keeping((graph.heads != 0) & (graph.tails != 1))
        count, costs = rng.randint(1, 3), ints([0, 0, *rng.choices(range(6), k=12)])
        found = cheapest_disjoint_paths(graph, 0, 1, count, costs)
        expected = least_cost(graph, count, costs)
        assert (found is None) == (expected is None), seed
        if found is None:
            continue
        inner = [v for path in found.paths for v in path[1:-1]]
        assert len(found.paths) == count and len(set(inner)) == len(inner)
        assert all(v in graph.successors(u) for p in found.paths for u, v in nx.utils.pairwise(p))
        assert costs[inner].sum() == expected
        potential = found.potentials
        rises = np.maximum(potential[graph.heads] - potential[graph.tails], 0)
        credits = [rises[graph.heads == v].max(initial=0) for v in range(2, 14)]
        bound = count * (potential[1] - potential[0]) + np.minimum(costs[2:] - credits, 0).sum()
        assert bound - np.sort(rises[graph.heads == 1])[-count:].sum() == expected, seed
        solved += 1
    assert solved > 100
