"""The searches for trips, the table of them and the rises of fields, beside their definitions."""

import random
from collections import Counter
from itertools import product
from math import inf
from unittest.mock import Mock

import pytest

from checkers.by_hand import case, graph, proof_of, step, strands
from checkers.by_the_page import Question
from checkers.knots import any_document, prepared, with_options
from discovery_checkers.distances import Digraph
from discovery_checkers.instance import Instance
from discovery_checkers.objectives import Moved
from discovery_checkers.proofs import rises
from discovery_checkers.proofs.prices import Prices
from discovery_checkers.proofs.table import TripTable
from discovery_checkers.trips import Trips


@pytest.mark.parametrize("lengths", [2, {"s": [1, 5], "a": [1], "b": [2], "t": [1], "z": []}])
def test_a_search_gives_each_node_once_and_in_order(lengths):
    search = Digraph({"s": "ab", "a": "b", "b": "t", "t": "z", "z": ""}, lengths).search
    best = dict.fromkeys("sabtz", 9)
    layers = search({"s": 0, "t": 7, "z": 9}, best, reach=4)
    found = [(v, cost) for cost, layer in layers for v in layer]
    assert found == [("s", 0), ("a", 2 if lengths == 2 else 1), ("b", 2), ("t", 4)]
    assert best == dict(found) | {"z": 9}


def random_trips(count):
    """The checker's trips, and the page's costs in the same measure."""
    for seed in range(count):
        rng, document = random.Random(seed), with_options(any_document(seed), seed)
        if seed % 3 == 0 and isinstance(document["movement"], dict):
            edges = [[u, v, 1] for u, v, _ in document["movement"]["edges"]]
            document["movement"] = document["movement"] | {"edges": edges}
        question, instance, scale = Question(document), Instance(document), rng.randint(1, 3)
        bound = rng.choice([inf, 1, rng.randint(1, 4) * 10**6])
        costs = {}
        for (x, site), v in product(enumerate(question.tokens), document["vertices"]):
            if (cost := question.trip(site, v, bound)) < inf:
                costs.setdefault(v, {})[x] = cost * scale // question.unit
        trips = Trips(instance, instance.objective, bound, scale)
        assert trips.limit == question.limit(bound) * scale // question.unit
        yield rng, trips, costs


def test_serve_is_the_least_trip_cost_plus_price():
    for rng, trips, costs in random_trips(300):
        assert trips.cheapest == {v: min(of_v.values()) for v, of_v in costs.items()}
        for _ in range(4):
            prices = {x: rng.randint(0, 6) for x in range(len(trips.counts)) if rng.random() < 0.8}
            wanted = {v for v in costs if rng.random() < 0.5}
            offers = {v: [costs[v][x] + prices[x] for x in prices if x in costs[v]] for v in wanted}
            assert trips.serve(prices, wanted) == {v: min(o) for v, o in offers.items() if o}


def test_the_table_has_true_costs_and_all_below_the_cutoffs():
    left_out = 0
    for rng, trips, costs in random_trips(300):
        if costs:
            cutoffs = {v: rng.randint(0, 8) for v in costs if rng.random() < 0.7}
            for v, listed in trips.below(cutoffs).items():
                assert len(dict(listed)) == len(listed) and costs[v].items() >= set(listed)
                assert all(costs[v][x] >= cutoffs[v] for x in costs[v].keys() - dict(listed))
                left_out += len(listed) < len(costs[v])
    assert left_out > 50


def road(length, tokens):
    edges = graph(*((v, v + 1) for v in range(length)), directed=False)
    return Instance(strands(problem=edges, movement=edges, source=0, target=length, tokens=tokens))


@pytest.mark.parametrize(
    ("flat", "field", "keys", "reached"),
    [
        (0, 4, {}, range(14, 27)),
        (0, 9, {"margin": 2}, range(15, 26)),
        (9, 1, {"margin": 2}, range(15, 26)),
        (0, 1, {}, range(15, 26)),
        (3, 1, {}, range(14, 27)),
    ],
)
@pytest.mark.parametrize("everyone", [0, 5])
def test_a_search_goes_only_so_far_as_the_prices_need(flat, field, keys, reached, everyone):
    prices = {1: flat + everyone, 2: flat + everyone, 3: flat + everyone, 0: everyone, 4: everyone}
    only = step(prices, [(v, 0, field, field, field) for v in range(41)]) | keys
    without_fields = step({2: 99})
    proof = proof_of(case(only, without_fields), version=2)
    _, table = prepared(road(40, [0, 10, 20, 30, 40]), proof, bound=1)
    table.fill(set(range(41)))
    assert {v for v, listed in table.below.items() if 2 in dict(listed)} == set(reached)


def test_low_cutoffs_only_lower_what_a_vertex_pays():
    question = road(10, [0, 10])
    trips = Trips(question, question.objective, bound=100, scale=1)
    prices = Prices("", 1, [0, 1], [2, 2], {1: ([0], [50]), 9: ([1], [50])})
    for cutoff, serve in (10, 11), (9, 11), (3, 5), (0, 2):
        table = TripTable(trips, lambda wanted, cutoff=cutoff: dict.fromkeys(wanted, cutoff))
        assert prices.serve(table, [(1, 1), (9, 9)]) == {1: serve, 9: serve}


def test_searches_are_not_repeated():
    question = Instance(strands())
    trips = Mock(wraps=Trips(question, question.objective, bound=1, scale=1))
    trips.configure_mock(coverable=set("abcd"), by_distance=True)
    table = TripTable(trips, lambda wanted: dict.fromkeys(wanted, 1))
    for wanted, fills, searches in [("ab", 1, 1), ("ab", 1, 1), ("c", 2, 2), ("d", 2, 3)]:
        table.fill(set(wanted))
        table.serve([0, 0, 1, 1], set(wanted))
        table.serve([0, 0, 0, 0], set(wanted))
        assert (trips.below.call_count, trips.serve.call_count) == (fills, searches)


@pytest.mark.parametrize("packed", [False, True])
def test_rises_are_the_same_packed_or_not(packed, monkeypatch):
    monkeypatch.setattr(rises, "_packing_pays", lambda *_: packed)
    for seed in range(200):
        rng = random.Random(seed)
        width, top, factor = rng.randint(1, 4), rng.choice([1, 3, 7, 2**80]), rng.randint(1, 3)
        at = {
            v: Counter(
                {i: rng.randint(0, top) for i in rng.sample(range(width), rng.randint(0, width))}
            )
            for v in range(4)
        }
        tails = {v: [u for u in at if u != v and rng.random() < 0.7] for v in at}
        vectors = {v: (list(numbers), list(numbers.values())) for v, numbers in at.items()}
        assert dict(rises.find_rises(vectors, width, tails, factor)) == {
            v: [factor * (at[v] - at[u]).total() for u in tails[v]] for v in at
        }


@pytest.mark.parametrize(
    ("nodes", "width", "unused"), [(8, 124, "_one_by_one"), (8, 125, "_packed"), (7, 1, "_packed")]
)
def test_vectors_are_packed_only_if_they_are_short_and_have_many_arcs(
    nodes, width, unused, monkeypatch
):
    monkeypatch.delattr(rises, unused)
    tails = {v: [u for u in range(nodes) if u != v] for v in range(nodes)}
    found = rises.find_rises(dict.fromkeys(tails, ([0], [1])), width, tails, 1)
    assert dict(found) == {v: [0] * (nodes - 1) for v in tails}


def test_arcs_of_one_length_are_given_with_it():
    assert list(Digraph({0: [1, 2]}, 3).arcs_from(0)) == [(1, 3), (2, 3)]


def test_without_a_scale_trips_count_in_millionths():
    question = Instance(strands(movement="jumping", tokens=list("st")))
    trips = Trips(question, question.objective, inf)
    assert trips.cheapest["a"] == 10**6
    assert trips.limit == len(question.tokens) * len(question.vertices.labels) * 10**6


def test_sites_on_one_vertex_differ_by_their_ranges():
    question = road(4, [{"at": 0, "range": 1}, {"at": 0, "range": 3}])
    trips = Trips(question, question.objective, inf, scale=1)
    assert trips.serve({0: 2, 1: 0}, {1, 3}) == {1: 1, 3: 3}
    moved = Trips(question, Moved(), inf, scale=1)
    assert moved.below({3: inf}) == {3: [(1, 1)]}
