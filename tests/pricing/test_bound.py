"""The exact kernels against plain statements of the same formulas."""

import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from discovery.branching.bound import serve
from discovery.branching.rounding import Rounding
from discovery.branching.task import Task
from discovery.core.blocks import BlockTable
from discovery.core.covers import cheapest_cover
from discovery.core.digraph import INFINITE
from discovery.core.prices import Prices
from discovery.core.search import Search
from discovery.instance import indexed_of
from discovery.pricing.paths.bound import PathBound
from discovery.pricing.paths.johnson import JohnsonWalks
from discovery.pricing.paths.region import PathRegion
from sampling import tiny_instance


def settings_with_paths(count):
    """Pairs of a task and its whole region, with a table."""
    for seed in range(count):
        problem = indexed_of(tiny_instance(seed, most_vertices=8, most_tokens=6)).problem
        if problem.candidates.size:
            task = Task(
                problem.fleet,
                Search(budget=problem.fleet.tokens * problem.fleet.longest_route + 1),
            )
            region = PathRegion.of(problem)
            yield seed, task, region.with_trips(task, INFINITE)


def all_trips(task, vertices):
    return task.whole_table(vertices).rows(vertices, len(task.fleet.sites))


def random_prices(seed, task, region):
    rng, sites = np.random.default_rng(seed), len(task.fleet.sites)
    fields = rng.integers(0, 6, (region.graph.order, sites)) * rng.integers(0, 2, sites)
    flat, columns = rng.integers(0, 8, sites), rng.permutation(sites)
    table = BlockTable.of(*fields.shape, *np.nonzero(fields), fields[fields > 0], most=9)
    return Prices(task.scale // 2 + 1, flat, columns, table)


def walks(region, walk=None):
    walk = walk or [region.source]
    if walk[-1] == region.target:
        yield walk
    elif len(walk) <= region.most_hops:
        for v in region.graph.successors(walk[-1]).tolist():
            yield from walks(region, [*walk, v])


def plain_bound(task, region, prices, walk):
    price = np.tile(prices.flat, (region.graph.order, 1)).astype(object)
    price[:, prices.columns] += prices.fields.table(slice(None), np.arange(len(prices.columns)))
    price *= prices.quantum
    distances = all_trips(task, region.vertices)
    served = sum(min(distances[v].astype(object) * task.scale + price[v]) for v in walk)
    rises = price[walk[0]] + sum(np.maximum(0, price[v] - price[u]) for u, v in pairwise(walk))
    return served - rises @ task.fleet.counts


def test_bound_and_elimination_follow_the_formula():
    partly_removed = 0
    for seed, task, region in settings_with_paths(300):
        prices = random_prices(seed, task, region)
        bounds = {tuple(w): plain_bound(task, region, prices, w) for w in walks(region)}
        found = PathBound(task, region, prices)
        assert found.scaled_value == min(bounds.values()) == bounds[tuple(found.walk)]
        cutoff = random.Random(seed).choice(list(bounds.values())) // task.scale + 1
        cheap = [walk for walk, bound in bounds.items() if bound <= (cutoff - 1) * task.scale]
        expected = {region.graph.arc(u, v) for walk in cheap for u, v in pairwise(walk)}
        assert set(np.flatnonzero(found.surviving(cutoff))) == expected
        partly_removed += 0 < len(expected) < region.graph.size
    assert partly_removed > 30


def test_no_path_costs_less_than_its_bound():
    for seed, task, region in settings_with_paths(200):
        prices = random_prices(seed, task, region)
        for walk in walks(region):
            if len(set(walk)) == len(walk) and (
                cover := cheapest_cover(task.fleet, region.vertices[walk])
            ):
                assert plain_bound(task, region, prices, walk) <= cover.cost * task.scale


def test_a_table_has_every_trip_within_its_margin_and_caps_serve_there():
    capped = 0
    for seed, task, region in settings_with_paths(200):
        table = task.near_table(region.vertices, seed % 4, INFINITE)
        whole = all_trips(task, region.vertices)
        known = table._replace(beyond=table.beyond * 0 - 1).rows(region.vertices, whole.shape[1])
        beyond = table.beyond[region.vertices]
        assert (np.where(known < 0, whole >= beyond[:, None], known == whole)).all()

        prices = random_prices(seed, task, region)
        exact, _ = serve(task, prices, region.table, region.vertices)
        capped_serve, servers = serve(task, prices, table, region.vertices)
        cap = beyond * task.scale + prices.flat.min() * prices.quantum
        assert (capped_serve == np.minimum(exact, cap)).all()
        capped += (servers < 0).any()
    assert capped > 30


def test_johnson_potentials_lose_no_path_and_are_exact_without_negative_cycles():
    with_penalties = without = 0
    for seed, _, region in settings_with_paths(300):
        graph = region.graph
        costs = np.random.default_rng(seed).integers(-4, 8, graph.size)
        johnson = JohnsonWalks(region, costs)
        every = walks(replace(region, tokens=graph.order))
        paths = [list(map(graph.arc, w, w[1:])) for w in every if len(set(w)) == len(w)]
        for arcs in paths:
            assert johnson.least <= costs[arcs].sum()
            assert johnson.arcs_below(costs[arcs].sum() + 1)[arcs].all()
        assert not johnson.arcs_below(johnson.least).any()
        if johnson.total_penalty == 0:
            assert johnson.least == min(costs[arcs].sum() for arcs in paths)
        with_penalties, without = (
            with_penalties + (johnson.total_penalty > 0),
            without + (johnson.total_penalty == 0),
        )
    assert min(with_penalties, without) > 10


@pytest.mark.parametrize("grain", [0, 1, 1e30, float("inf"), float("nan")])
def test_any_floats_become_valid_prices(grain):
    _, task, _ = next(settings_with_paths(50))
    rounding = Rounding(task, grain)
    wild = np.array([np.nan, np.inf, -np.inf, -1, 0, 0.5, 1e30], np.float32)
    total = rounding.flat(wild).astype(object) + rounding.fields(wild)
    assert min(rounding.flat(wild).min(), rounding.fields(wild).min()) == 0
    assert total.max() * rounding.quantum <= task.highest_price < INFINITE


def test_soft_thresholding_lowers_each_field_and_raises_no_rise():
    for seed, task, region in settings_with_paths(50):
        prices = random_prices(seed, task, region)
        thinner = prices.soft_thresholded(2 * prices.quantum + 1)
        assert (thinner.fields.values == np.maximum(prices.fields.values - 2, 0)).all()
        before, after = (p.rises_along(task.fleet.counts, region.graph) for p in (prices, thinner))
        assert (after <= before).all()
