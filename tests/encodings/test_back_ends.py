"""The two back ends at close range, and the traps in their libraries."""

import random
from contextlib import suppress
from itertools import product

import pytest
from pysat.solvers import Solver

from discovery import NotApplicable, generators, solve
from discovery.core.digraph import INFINITE
from discovery.core.fleet import Cover
from discovery.core.search import Search, Stopped
from discovery.instance import document_of, from_document, indexed_of
from discovery.solvers.general import cpsat as cpsat_solver
from discovery.solvers.general import models as encoding
from discovery_encodings import cpsat, maxsat
from everyday import arcs, depot, hard_grid, python
from sampling import tiny_instance

BOTH = pytest.mark.parametrize("solver", ["cpsat", "maxsat"])


class Diary:
    """A monitor that notes all it is told, and stops the back end after so many questions."""

    def __init__(self, patience=float("inf")):
        self.solutions, self.bounds, self.patience = [], [0], patience
        self.found, self.bounded = self.solutions.append, self.bounds.append

    def should_stop(self):
        self.patience -= 1
        return self.patience < 0


def minimize(solver, instance, diary, cutoff=INFINITE):
    problem = indexed_of(instance).problem
    if solver == "cpsat":
        cpsat.minimize(encoding.flow_model(problem, cutoff), diary, cutoff)
    else:
        maxsat.minimize(encoding.formula(problem, cutoff), diary)
    return diary


@BOTH
def test_every_report_is_true_without_any_help_from_the_caller(solver):
    for seed in range(200, 300):
        instance = tiny_instance(seed)
        fleet, cost = indexed_of(instance).problem.fleet, solve(instance, "brute-force").cost
        optimum = INFINITE if cost is None else cost * 10 ** indexed_of(instance).places
        diary = minimize(solver, instance, Diary())
        assert max(diary.bounds) == optimum, seed
        assert min((s.cost for s in diary.solutions), default=INFINITE) == optimum, seed
        for path, origins, cost in diary.solutions:
            sites = fleet.sites_on(origins) if solver == "cpsat" else origins
            assert sum(fleet.route_lengths(fleet.routes(Cover(path, sites, 0)))) <= cost, seed


@BOTH
def test_the_cutoff_excludes_itself(solver):
    at, above = (minimize(solver, depot(), Diary(), cutoff) for cutoff in (90, 91))
    assert (at.solutions, max(at.bounds)) == ([], 90)
    assert ([s.cost for s in above.solutions], max(above.bounds)) == ([90], 90)


@BOTH
def test_an_interruption_is_not_taken_for_a_proof(solver):
    instance = generators.grid(width=6, tokens=10, distance=6, seed=3)
    optimum = solve(instance, "token-subsets").cost
    bounds = {
        max(minimize(solver, instance, Diary(patience)).bounds) for patience in range(0, 60, 3)
    }
    assert min(bounds) == 0
    assert max(bounds) <= optimum


@BOTH
def test_free_moves_are_not_made_hard(solver):
    free = depot(movement=arcs(("depot", "a", 0), ("a", "t", 0)))
    assert [s.cost for s in minimize(solver, free, Diary()).solutions] == [0]
    mixed = depot(movement=arcs(("depot", "a", 0), ("a", "t", 3)))
    assert max(minimize(solver, mixed, Diary()).bounds) == 3


@BOTH
@pytest.mark.parametrize("size", [2**29, 2**31, 2**53, 10**18])
def test_large_costs_that_differ_by_little_stay_exact(solver, size):
    for seed in range(10):
        rng = random.Random(seed)
        document = document_of(generators.two_graphs(vertices=12, directed=True, seed=seed))
        moves = document["movement"]["edges"]
        top = min(size, 10**18 // len(moves) // len(document["tokens"]))
        for move in moves:
            move[2:] = [top - rng.randint(0, 3)]
        instance = from_document(document)
        result = solve(instance, solver, workers=1)
        assert result.settled
        assert result.cost == solve(instance, "token-subsets").cost, seed


@BOTH
def test_an_optimum_that_no_double_can_hold(solver):
    base = 10**17
    instance = depot(
        movement=arcs(("depot", "a", base + 1), ("depot", "t", base + 2), ("a", "t", 2))
    )
    assert solve(instance, solver).lower_bound == 2 * base + 3


def test_the_overflowing_presolve_and_the_gap_in_doubles_are_off():
    parameters = cpsat._parameters(seed=0, workers=1, effort=1)
    assert parameters.presolve_inclusion_work_limit == 0
    assert parameters.absolute_gap_limit == parameters.relative_gap_limit == 0


def test_a_small_solve_keeps_ctrl_c_and_loads_neither_pandas_nor_numba():
    ended = python("""
import os, signal, sys, time; sys.path.insert(0, "tests")
import discovery.solvers, everyday
from discovery.core.fleet import Cover
from discovery.instance import indexed_of
from discovery.core.search import Search

signal.signal(signal.SIGINT, signal.default_int_handler)
for name in ("cpsat", "maxsat"):
    discovery.solvers.find(name).run(indexed_of(everyday.depot()).problem, Search())
try:
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(30)
except KeyboardInterrupt:
    print({"pandas", "numba"} & set(sys.modules))
""")
    assert ended.stdout == "set()\n", ended.stderr


def test_a_fault_in_a_callback_comes_out_as_an_exception():
    diary = Diary()
    diary.found = lambda solution: 1 / 0
    with pytest.raises(ZeroDivisionError):
        minimize("cpsat", depot(), diary)


def test_an_attempt_gives_up_when_its_effort_is_spent():
    search = Search()
    cpsat_solver.attempt(indexed_of(hard_grid()).problem, search, effort=0.01)
    assert not search.settled


@pytest.mark.parametrize("huge", [10**10, 10**14])
def test_cpsat_does_not_stall_where_huge_costs_tie_and_small_ones_decide(huge):
    for seed in range(100, 125):
        rng = random.Random(seed)
        size, directed = rng.choice([12, 20, 40]), rng.random() < 0.5
        document = document_of(generators.two_graphs(vertices=size, directed=directed, seed=seed))
        share = rng.choice([0.05, 0.3, 0.6])
        for move in document["movement"]["edges"]:
            if rng.random() < share:
                move[2] = rng.choice([huge, huge + move[2], huge * move[2] // 100 + 1])
        problem, search = indexed_of(from_document(document)).problem, Search()
        with suppress(Stopped):
            cpsat_solver.attempt(problem, search, effort=1)
        expected = solve(from_document(document), "pricing").cost
        assert search.bound == (INFINITE if expected is None else expected), seed


def test_literals_are_python_integers_and_no_clause_is_empty_or_weightless():
    for seed in range(40):
        formula = encoding.formula(indexed_of(tiny_instance(seed)).problem)
        for clause in formula.hard_clauses():
            assert {type(literal) for literal in clause} == {int}
            assert all(0 < abs(literal) <= formula.top for literal in clause)
        assert all(type(weight) is int and weight > 0 for _, weight in formula.penalties)


@pytest.mark.parametrize("limit", range(5))
def test_the_counter_allows_just_so_many(limit):
    formula = encoding.formula(indexed_of(depot()).problem)
    variables = formula.fresh(4)
    with Solver(bootstrap_with=formula.at_most(limit, variables)) as sat:
        for signs in product([1, -1], repeat=4):
            chosen = [sign * variable for sign, variable in zip(signs, variables, strict=True)]
            assert sat.solve(chosen) == (signs.count(1) <= limit)


@pytest.mark.parametrize("count", range(7))
def test_the_counter_asks_for_just_so_many(count):
    formula = encoding.formula(indexed_of(depot()).problem)
    never, variables = formula.covered(-1), formula.fresh(5)
    with Solver(bootstrap_with=[[-never], *formula.at_least(count, variables)]) as sat:
        for signs in product((1, -1), repeat=5):
            literals = [sign * variable for sign, variable in zip(signs, variables, strict=True)]
            assert sat.solve(literals) == (signs.count(1) >= count)


def test_maxsat_refuses_a_formula_that_would_fill_the_memory(monkeypatch):
    monkeypatch.setattr(encoding, "MAX_TABLE", 5)
    with pytest.raises(NotApplicable, match="2 token sites with 3 vertices"):
        solve(depot(), "maxsat")
