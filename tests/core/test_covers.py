"""Every way to cover a set, against SciPy's assignment on the whole table."""

import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from discovery.core import covers
from discovery.core.covers import cheapest_cover, cover_by_routes, quick_cover
from discovery.core.digraph import INFINITE, digraph, ints
from discovery.core.fleet import Fleet, TooLarge, jumping_graph
from everyday import fleet_on

ORDER, HUGE = 40, 10**9


def random_case(seed, objective):
    """Tokens may share a vertex without sharing a range, and moves may be free or one way."""
    rng = random.Random(seed)
    sites = ints(sorted(rng.choices(range(rng.choice([8, ORDER])), k=12)))
    counts = ints(rng.choices([1, 1, 2, 3], k=12))
    ranges = ints(rng.choices(rng.choice([[INFINITE], [0, 12, 20, INFINITE]]), k=12))
    if seed % 5 == 0:
        fleet = Fleet(jumping_graph(ORDER, sites), sites, counts, ranges, ints([]), jumping=True)
    else:
        tails = np.repeat(np.arange(ORDER), 3)
        heads = (tails + rng.choices([-7, -2, -1, 1, 2, 7], k=len(tails))) % ORDER
        graph = digraph(ORDER, tails, heads, rng.choices(range(6), k=len(tails)))
        fleet = Fleet(graph, sites, counts, ranges, ints([]))
    return fleet.judged_by(objective), rng.sample(range(ORDER), rng.randint(1, 16))


def least_total(table):
    rows, columns = linear_sum_assignment(np.minimum(table, HUGE))
    total = np.minimum(table, HUGE)[rows, columns].sum()
    return total if total < HUGE and len(rows) == len(table) else None


def optimum(fleet, vertices):
    """The cost and, among the covers of that cost, the least total distance."""
    lengths = np.repeat(fleet.distances(ints(vertices)), fleet.counts, axis=1)
    if (total := least_total(lengths)) is None:
        return None
    if fleet.objective.name == "moved":
        moves = ints(vertices)[:, None] != np.repeat(fleet.sites, fleet.counts)
        return divmod(least_total(lengths + 10**4 * moves), 10**4)
    if fleet.objective.name == "longest":
        within = ((t, least_total(np.where(lengths <= t, lengths, HUGE))) for t in range(999))
        return next(pair for pair in within if pair[1] is not None)
    return total, total


def measured(fleet, cover):
    if cover is None:
        return None
    routes = fleet.routes(cover)
    assert cover_by_routes(fleet, routes).cost == cover.cost
    assert [route[0] for route in routes] == fleet.sites[list(cover.sites)].tolist()
    assert (np.bincount(cover.sites, minlength=12) <= fleet.counts).all()
    assert (fleet.route_lengths(routes) <= fleet.ranges[list(cover.sites)]).all()
    return cover.cost, sum(fleet.route_lengths(routes))


@pytest.fixture
def no_whole_tables(monkeypatch):
    monkeypatch.setattr(covers, "_FEW_SEARCHES", 0)
    monkeypatch.setattr(covers, "_SMALL_SEARCHES", 0)


@pytest.fixture
def no_modest_tables(no_whole_tables, monkeypatch):
    monkeypatch.setattr(covers, "_MODEST_TRIPS", 0)
    monkeypatch.setattr(covers, "_MODEST_PER_VERTEX", 0)


@pytest.mark.parametrize("objective", ["total", "longest", "moved"])
@pytest.mark.parametrize("way", [None, "no_whole_tables", "no_modest_tables"])
def test_a_cover_is_cheapest_and_then_shortest(objective, way, request):
    if way:
        request.getfixturevalue(way)
    seen = Counter()
    for seed in range(80):
        fleet, vertices = random_case(seed, objective)
        expected = optimum(fleet, vertices)
        assert measured(fleet, cheapest_cover(fleet, vertices)) == expected, seed
        quick = measured(fleet, quick_cover(fleet, vertices, lambda: None, 2))
        assert (quick is None) == (expected is None), seed
        seen[expected is None] += 1
    assert min(seen[True], seen[False]) > 8


def test_a_table_that_there_is_no_room_for_is_refused_but_a_greedy_cover_needs_none(
    no_modest_tables, monkeypatch
):
    monkeypatch.setattr(covers, "_MOST_TRIPS", 3)
    line = digraph(12, range(11), range(1, 12), [1] * 11)
    fleet = fleet_on(line, range(6)).judged_by("longest")
    with pytest.raises(TooLarge, match="shorter ranges"):
        cheapest_cover(fleet, range(6, 12))
    assert measured_total(fleet, quick_cover(fleet, range(6, 12), lambda: None, 1)) == 36


def measured_total(fleet, cover):
    return sum(fleet.route_lengths(fleet.routes(cover)))


def test_given_routes_need_moves_tokens_and_range():
    line = digraph(4, [0, 1, 2], [1, 2, 3], [1, 2, 4])
    fleet = Fleet(line, ints([0, 0]), ints([1, 1]), ints([1, 3]), ints([]))
    assert cover_by_routes(fleet, [[0, 1, 2], [0, 1]])[:3] == ((2, 1), (1, 0), 4)
    for routes in [[0, 2]], [[1, 2]], [[0, 1, 2, 3]], [[0], [0, 1], [0, 1, 2]]:
        assert cover_by_routes(fleet, routes) is None
    assert cover_by_routes(replace(fleet, avoided=ints([1])), [[0, 1]]) is None
