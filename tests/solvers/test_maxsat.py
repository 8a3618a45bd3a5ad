"""The prices, pools and quotas of the solver `maxsat`."""

import random

import networkx as nx
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from discovery import Instance, solve
from discovery.core.covers import cheapest_cover
from discovery.crosscheck import random_instances
from discovery.instance import indexed_of
from discovery.solvers.general import maxsat
from discovery.solvers.general.models import trips_of
from discovery_encodings.clauses import Formula
from sampling import tiny_instance


@pytest.mark.parametrize("objective", ["total", "longest", "moved"])
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("bunched", [False, True])
def test_a_line_is_one_assignment(objective, weighted, bunched):
    rng = random.Random(0)
    moves = nx.connected_watts_strogatz_graph(30, 4, 0.5, seed=0)
    nx.set_edge_attributes(moves, {edge: rng.randint(1, 99) for edge in moves.edges}, "weight")
    tokens = [i // 3 for i in range(30)] if bunched else rng.choices(range(30), k=30)
    movement = moves if weighted else "sliding"
    line = Instance(nx.path_graph(30), movement, 0, 29, tokens, objective=objective)
    result = solve(line, "maxsat", time_limit=60)
    cost = cheapest_cover(indexed_of(line).problem.fleet, range(30)).cost
    assert (result.status, result.cost) == ("optimal", cost)


def test_no_prices_change_the_optimum():
    rng = random.Random(0)
    for seed in range(60):
        instance = tiny_instance(seed)
        problem = indexed_of(instance).problem
        prices = [rng.choice([0, 1, 3, 50]) for _ in problem.fleet.sites]
        formula, written = Formula(problem.clauses, trips_of(problem), prices=prices), WCNF()
        written.extend(formula.hard_clauses())
        for variable, weight in formula.penalties:
            written.append([-variable], weight)
        with RC2(written) as solver:
            optimum = None if solver.compute() is None else solver.cost + formula.offset
        known = solve(instance, "brute-force").cost
        scale = 10 ** indexed_of(instance).places
        assert optimum == (None if known is None else known * scale), seed


def test_rounds_that_start_too_coarse_and_too_short_end_at_the_optimum(monkeypatch):
    monkeypatch.setattr(maxsat, "_FIRST_DEPTH", 1)
    monkeypatch.setattr(maxsat, "_FIRST_EFFORT", 20)
    for instance in random_instances(80, goals="all", objectives="all", ranges=True):
        ours, known = (solve(instance, name, optimize=True) for name in ("maxsat", "brute-force"))
        assert (ours.status, ours.cost) == (known.status, known.cost), instance.name
