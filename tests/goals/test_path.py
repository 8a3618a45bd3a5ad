"""The first reductions, the state of a search, and the kernels' two ways of running."""

from itertools import pairwise

import networkx as nx

from discovery.core.covers import cheapest_cover
from discovery.core.distances import without_cycles
from discovery.instance import indexed_of
from sampling import tiny_instance


def paths(problem, arcs):
    graph = nx.empty_graph(arcs.order, nx.DiGraph)
    graph.add_edges_from(zip(arcs.tails.tolist(), arcs.heads.tolist(), strict=True))
    return set(map(tuple, nx.all_simple_paths(graph, problem.source, problem.target)))


def test_the_reductions_keep_every_path_that_counts():
    for seed in range(200):
        problem = indexed_of(tiny_instance(seed)).problem
        graph = problem.graph
        length = {
            path: sum(graph.weights[graph.arc(*arc)] for arc in pairwise(path))
            for path in paths(problem, graph)
        }
        least = min(length.values(), default=0)
        accepted = {path for path in length if problem.goal == "path" or length[path] == least}
        assert paths(problem, problem.eligible) == accepted
        covered = {path for path in accepted if cheapest_cover(problem.fleet, path)}
        assert covered <= paths(problem, problem.candidates) <= accepted


def test_cycles_are_cut_out_of_a_walk():
    assert without_cycles([0, 1, 2, 1, 3, 4, 0, 2, 5, 5]) == [0, 2, 5]
