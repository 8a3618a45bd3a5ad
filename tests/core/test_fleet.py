"""Assignments and covers, against trying every way."""

import random
import re
from itertools import permutations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import discovery
from discovery import Instance
from discovery.core.assignment import assign
from discovery.core.covers import cheapest_cover
from discovery.core.digraph import INFINITE, digraph, ints
from discovery.core.fleet import jumping_graph
from discovery.instance import indexed_of
from everyday import fleet_on
from sampling import tiny_instance


def cheapest(distance, counts):
    tokens = np.repeat(np.arange(len(counts)), counts).tolist()
    rows = distance.tolist()
    ways = permutations(tokens, len(rows))
    return min([INFINITE, *(sum(map(list.__getitem__, rows, way)) for way in ways)])


@pytest.mark.parametrize("values", [[0, 1, 2, 9, INFINITE], [2**53, 2**53 + 1, 0, INFINITE]])
def test_an_assignment_is_cheapest_and_its_prices_show_it(values):
    for seed in range(150):
        rng = random.Random(seed)
        counts = ints([rng.randint(1, 2) for _ in range(rng.randint(1, 3))])
        distance = ints([rng.choices(values, k=len(counts)) for _ in range(rng.randint(1, 4))])
        possible, site_of, price = assign(distance, counts)
        optimum = cheapest(distance, counts)
        assert possible == (optimum < INFINITE)
        if possible:
            assert distance[np.arange(len(distance)), site_of].sum() == optimum
            assert (np.bincount(site_of, minlength=len(counts)) <= counts).all()
            assert price.min() >= 0
            assert (distance + price).min(axis=1).sum() - price @ counts == optimum
        else:
            dependent = (distance[:, price == 0] == INFINITE).all(axis=1)
            assert dependent.sum() > price @ counts


def test_a_cover_costs_what_its_routes_do_and_nothing_is_cheaper():
    for seed in range(120):
        problem = indexed_of(tiny_instance(seed)).problem
        fleet, order = problem.fleet, problem.graph.order
        vertices = random.Random(seed).sample(range(order), min(order, 3))
        cover = cheapest_cover(fleet, vertices)
        optimum = cheapest(fleet.distances(ints(vertices), workers=1 + seed % 2), fleet.counts)
        assert (INFINITE if cover is None else cover.cost) == optimum
        if cover:
            routes = fleet.routes(cover)
            assert sum(fleet.route_lengths(routes)) == cover.cost


def test_the_table_is_the_same_from_either_side():
    fleet = fleet_on(digraph(4, [0, 1, 2], [1, 2, 3], [1, 0, 5]), ints([0, 2, 2]))
    table = [[0, INFINITE], [1, INFINITE], [1, 0], [6, 5]]
    assert fleet.distances(np.arange(4)).tolist() == table
    assert [fleet.distances(ints([v]))[0].tolist() for v in range(4)] == table


def test_jumping_builds_no_clique():
    assert jumping_graph(10_000, ints([3, 4])).size == 10_002


def test_only_a_plain_fleet_has_a_single_graph():
    fleet = indexed_of(
        Instance(nx.path_graph("sat"), "sliding", "s", "t", list("ssa"))
    ).problem.fleet
    assert fleet.single_graph.size == fleet.arcs == 4
    for other in fleet.judged_by("moved"), fleet.within(0, 1), fleet.within(1, INFINITE):
        with pytest.raises(ValueError, match="plain fleet"):
            _ = other.single_graph


@pytest.mark.parametrize(
    "package", ["goals", "branching", "pricing", "proofs", "solvers", "pipeline"]
)
def test_trips_are_reached_only_through_the_fleet(package):
    sources = list((Path(discovery.__file__).parent / package).rglob("*.py"))
    reading_the_graph = re.compile(r"fleet(\.\w+\([^()]*\))*\.(graph\b|_)")
    assert sources
    assert [path.name for path in sources if reading_the_graph.search(path.read_text())] == []
