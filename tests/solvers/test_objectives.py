"""Every solver under every objective, with ranges and avoided vertices, against the definition."""

from collections import Counter
from decimal import Decimal
from functools import cache
from math import inf

import pytest

import discovery
from discovery import NotApplicable, Token, generators, solve
from discovery.instance import from_document
from discovery.solvers import SOLVERS
from everyday import arcs, depot, edges
from goals.definitions import optimum_by_definition
from sampling import restricted_document

SEEDS = range(150)


@cache
def judged(seed):
    instance = from_document(restricted_document(seed))
    return instance, optimum_by_definition(instance)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_optimum_is_that_of_the_definition(solver):
    taken = Counter()
    for seed in SEEDS:
        instance, optimum = judged(seed)
        try:
            result = solve(instance, solver, moves=True, proof=SOLVERS[solver].proves, workers=1)
        except NotApplicable:
            assert solver in ("jumping", "treewidth")
            continue
        assert result.settled and result.cost == optimum, seed
        taken[instance.objective] += optimum is not None
    assert taken["total"] and (solver in ("jumping", "treewidth") or min(taken.values()) > 10)


@pytest.mark.parametrize("solver", ["auto", "pricing", "ilp", "cpsat", "maxsat", "brute-force"])
def test_a_budget_is_met_just_from_the_optimum_on(solver):
    proof = SOLVERS[solver].proves
    for seed in SEEDS[:60]:
        instance, optimum = judged(seed)
        if optimum is not None:
            assert solve(instance, solver, budget=optimum, proof=proof).within_budget, seed
            short = solve(instance, solver, budget=optimum - Decimal("0.000001"), proof=proof)
            assert short.within_budget is False, seed


@pytest.mark.parametrize("objective", ["longest", "moved"])
def test_no_token_travels_without_need(objective):
    movement = arcs(("far", "s", 9), ("x", "a", 5), ("x", "t", 1), ("y", "a", 1), ("y", "t", 5))
    vertices = ["s", "a", "t", "far", "x", "y"]
    instance = depot(vertices=vertices, movement=movement, tokens=["far", "x", "y"])
    for solver in ("auto", "cpsat", "maxsat", "brute-force"):
        result = solve(instance, solver, objective=objective)
        assert [trip.cost for trip in result.assignment] == [9, 1, 1]


def test_another_objective_is_recorded_and_the_budget_lapses():
    with pytest.warns(UserWarning, match="lapses"):
        result = solve(depot(budget=1), objective="longest", proof=True)
    assert (result.cost, result.objective, result.budget) == (Decimal("6.5"), "longest", None)
    assert '"objective": "longest"' in result.to_json() and "longest" in str(result.verdict)
    assert solve(depot(budget=1), objective="moved", budget=2).within_budget
    assert "objective" not in solve(depot(), objective="total").to_json()


def test_trips_say_which_token_makes_them():
    tokens = ["s", Token("depot", "Far", range=7), Token("depot", "Near", range=3)]
    instance = depot().replace(tokens=tokens)
    assert instance.tokens == ("s", "depot", "depot") and instance.fleet[1] == tokens[1]
    trips = solve(instance).assignment
    assert [(trip.token, trip.name) for trip in trips] == [(0, None), (2, "Near"), (1, "Far")]
    route, cost = trips[1]
    assert (route, cost) == (("depot", "a"), Decimal("2.5"))


def test_tokens_on_their_own_routes_wait_for_each_other_where_that_helps():
    street = edges("xy", "ys", "sa", "at")
    tokens = [{"at": "x", "range": 3}, {"at": "y", "range": 3}, {"at": "z", "range": 1}]
    street["edges"].append(["z", "s"])
    instance = depot(vertices=[*"satxyz"], movement=street, tokens=tokens)
    result = solve(instance, moves=True)
    standing = {"x", "y", "z"}
    for here, there in result.moves:
        assert there not in standing
        standing = standing - {here} | {there}
    assert standing == {"s", "a", "t"}


def test_a_proof_of_the_longest_trip_merges_what_is_not_in_question():
    merged = 0
    for seed in range(6):
        instance = generators.grid(width=14, tokens=30, seed=seed)
        result = solve(instance, objective="longest", proof=True, workers=1)
        assert result.cost == solve(instance, "cpsat", objective="longest").cost
        merged += "merged" in result.proof
    assert merged


def test_a_start_is_never_made_worse():
    instance = generators.grid(width=20, tokens=40, seed=1)
    best = solve(instance)
    assert solve(instance, time_limit=0).cost is None
    assert solve(instance, time_limit=0, start=best).cost == best.cost
    longest = max(trip.cost for trip in best.assignment)
    assert solve(instance, time_limit=0, start=best, objective="longest").cost <= longest
    without = instance.replace(avoid=[best.path[len(best.path) // 2]])
    with pytest.warns(UserWarning, match="no solution of this instance"):
        assert solve(without, start=best).cost == (solve(without).cost or inf)
    with pytest.raises(discovery.InputError, match="not a result"):
        solve(instance, start={"format": "path-discovery/1"})
