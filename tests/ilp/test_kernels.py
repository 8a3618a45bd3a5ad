"""Each kernel against its plain formula."""

from collections import Counter

import numpy as np
import pytest

from discovery.core.assignment import assign
from discovery.core.digraph import ints
from discovery.core.trips import TripTable
from discovery.ilp import zero_half
from discovery.ilp.annealing import Annealing
from discovery.ilp.local_search import LocalSearch
from discovery.ilp.rows import add_multiples
from ilp.programs import as_matrix, as_rows, everything, points_meeting, random_domain, random_rows

SEEDS = range(60)


def test_rows_are_those_of_a_matrix():
    for seed in SEEDS:
        (rows, matrix), random = random_rows(seed), np.random.default_rng(seed)
        values, numbers, multipliers = random.random(7), ints([4, 0, 4]), random.integers(9, size=3)
        assert rows.surpluses(values) == pytest.approx(matrix @ values - rows.least)
        assert (as_matrix(rows.some(numbers), 7) == matrix[numbers]).all()
        sums = np.ones(7, np.int64)
        add_multiples(rows, numbers, multipliers, sums)
        assert (sums == 1 + multipliers @ matrix[numbers]).all()


def propagated_by(row, least, domain):
    """Fix each variable that has one value in all the points that meet the row."""
    points = points_meeting(as_rows([row], [least]), domain)
    return type(domain)(points.any(axis=0), points.all(axis=0)) if len(points) else None


def test_propagation_reaches_a_fixed_point_by_the_rows_that_it_names():
    seen = Counter()
    for seed in SEEDS:
        (rows, matrix), domain = random_rows(seed), random_domain(seed, 7)
        narrower, used = rows.propagated(domain)
        for i in used:
            domain = propagated_by(matrix[i], rows.least[i], domain)
        seen["fails" if narrower is None else len(used) > 1] += 1
        assert np.array_equal(domain, narrower)
        if narrower is not None:
            for row, least in zip(matrix, rows.least, strict=True):
                assert np.array_equal(propagated_by(row, least, narrower), narrower)
    assert seen["fails"] and seen[True]


def test_elimination_leaves_sums_of_rows_with_one_entry_in_each_pivot_column():
    for seed in SEEDS:
        before = np.random.default_rng(seed).integers(2, size=(6, 5))
        matrix = np.c_[before, np.eye(6)].astype(np.uint8)
        zero_half._eliminate(matrix, 5)
        after, summands = matrix[:, :5], matrix[:, 5:]
        assert (summands @ before % 2 == after).all()
        assert round(np.linalg.det(summands)) % 2 == 1
        pivots = after[after.any(axis=1)].argmax(axis=1)
        assert (after[:, pivots].sum(axis=0) == 1).all()


def test_local_search_returns_only_allowed_solutions_below_the_target_and_mostly_the_best():
    best = 0
    for seed in range(20):
        rows, costs = random_rows(seed)[0], np.random.default_rng(seed).random(7)
        domain = everything(7).fixing(seed % 7, False)
        points, search = points_meeting(rows, domain), LocalSearch(rows, domain.possible, seed)
        found = search.run(costs, 99.0, 3000)
        if found is None:
            best += len(points) == 0
            continue
        assert ints(found).tolist() in points.tolist()
        least = (points @ costs).min()
        best += found @ costs == pytest.approx(least)
        assert search.run(costs, least - 1e-3, 500) is None
    assert best >= 16


def test_annealing_returns_only_points_that_meet_the_rows_and_mostly_the_best():
    """It counts its own assignment, so a point's cheapest cover costs no more than that."""
    best = 0
    for seed in range(20):
        rows, costs = random_rows(seed)[0], np.random.default_rng(seed).integers(9, size=(7, 4))
        counts, vertices = ints([1, 2, 1, 3]), np.arange(7)
        annealing = Annealing(rows, 7, TripTable.of(7, vertices, costs), counts, seed)

        def cost(point, costs=costs, counts=counts):
            table = costs[point > 0]
            return table[np.arange(len(table)), assign(table, counts)[1]].sum()

        points = points_meeting(rows, everything(7))
        least = min(map(cost, points))
        found = annealing.sweep(vertices, 300, 1.5, 1.02, np.inf)
        assert ints(found).tolist() in points.tolist()
        best += cost(found) == least
        assert annealing.sweep(vertices, 50, 1.5, 1.02, float(least)) is None
    assert best >= 16
