import math
import random
from decimal import Decimal
from itertools import permutations

import networkx as nx
import pytest

import discovery
from discovery import Instance, Token
from discovery.core.fleet import Cover
from solvers.paper.cases import weighted

MEASURES = {
    "total": lambda trips: sum(length for length, _ in trips),
    "longest": lambda trips: max((length for length, _ in trips), default=0),
    "moved": lambda trips: sum(moves for _, moves in trips),
}


def least_cost(tokens, wanted, distance, objective):
    costs = []
    for some in permutations(tokens, len(wanted)):
        pairs = list(zip(some, wanted, strict=True))
        if all(distance[t.at].get(v, math.inf) <= reach(t) for t, v in pairs):
            costs.append(MEASURES[objective]([(distance[t.at][v], t.at != v) for t, v in pairs]))
    return min(costs, default=None)


def reach(token):
    return 10**9 if token.range is None else token.range


@pytest.mark.parametrize("objective", MEASURES)
@pytest.mark.parametrize("ranges", [[None], [None, 0, 1, 1.25, 1.5, 3, 6]])
def test_the_cost_is_that_of_the_best_assignment(objective, ranges):
    outcomes = set()
    for seed in range(150):
        rng = random.Random(seed)
        moves = weighted(nx.gnm_random_graph(7, 9, seed), rng, 0.7)
        tokens = [Token(rng.randrange(7), range=rng.choice(ranges)) for _ in range(seed % 6)]
        wanted, avoid = rng.sample(range(7), rng.randint(0, 4)), [3] if seed % 5 == 0 else []
        jumping = seed % 4 == 0
        instance = Instance(
            nx.path_graph(7),
            "jumping" if jumping else moves,
            0,
            6,
            [token.at if token.range is None else token for token in tokens],
            objective=objective,
            avoid=avoid,
        )
        distance = dict(
            nx.all_pairs_dijkstra_path_length(nx.complete_graph(7) if jumping else moves)
        )
        least = least_cost(tokens, wanted, distance, objective)
        found = discovery.cover(instance, wanted)
        assert (found and found.cost) == (None if set(avoid) & set(wanted) else least), seed
        if found:
            assert [trip.route[-1] for trip in found.assignment] == wanted
        outcomes.add((bool(found), len(wanted) <= len(tokens)))
    assert len(outcomes) == 3


def test_a_trip_names_its_token(street):
    fleet = [Token("a", "Short", range=0.1), Token("a", "Long")]
    trips = discovery.cover(street.replace(tokens=fleet), ["b", (0, 0)]).assignment
    assert [(trip.token, trip.name) for trip in trips] == [(1, "Long"), (0, "Short")]


@pytest.fixture
def street():
    graph = nx.Graph()
    graph.add_weighted_edges_from([((0, 0), "a", 0.1), ("a", "b", 0.2), ("b", "end", 5)])
    return Instance(graph, "sliding", (0, 0), "end", [(0, 0), "end"])


def test_labels_and_units_are_the_users(street):
    assert discovery.cover(street, iter(["b", "b"])) == (
        Decimal("0.3"),
        (discovery.Trip(((0, 0), "a", "b"), Decimal("0.3")),),
    )


@pytest.mark.parametrize(
    ("vertices", "message"),
    [(["ends"], "nearest is 'end'"), ([["a"]], "not a vertex"), ("ab", "a list"), (3, "a list")],
)
def test_bad_vertices(street, vertices, message):
    with pytest.raises(discovery.InputError, match=message):
        discovery.cover(street, vertices)


@pytest.mark.parametrize(
    ("objective", "wrong", "message"),
    [
        ("total", Cover((1, 2), (1, 0), 55), "is the cheapest"),
        ("longest", Cover((1, 2), (1, 0), 52), "is the cheapest"),
        ("total", Cover((1, 2), (0, 1), 50), "do not have the cost"),
        ("total", Cover((1, 2), (0, 0), 4), "holds 1 token"),
        ("total", None, "cannot be covered"),
        ("longest", None, "cannot be covered"),
        ("moved", None, "cannot be covered"),
    ],
)
def test_a_wrong_answer_is_never_returned(street, monkeypatch, objective, wrong, message):
    monkeypatch.setattr("discovery.covering.cheapest_cover", lambda *_: wrong)
    with pytest.raises(discovery.CheckFailed, match=message):
        discovery.cover(street.replace(objective=objective), ["a", "b"])
