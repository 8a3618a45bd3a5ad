"""The budget's question as CNF, against brute force."""

from decimal import Decimal

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

from discovery import InputError, export, solve
from discovery.cli import run
from discovery.crosscheck import random_instances
from discovery.goals import GOALS
from discovery.instance import indexed_of
from everyday import arcs, depot, depot_file
from exporting.test_every_question import cost_of_trips, trips_in


def model_of(path):
    """The variables that hold in some model, or None."""
    formula = CNF(from_file=str(path))
    [header] = [line.split() for line in path.read_text().splitlines() if line.startswith("p")]
    assert int(header[2]) >= formula.nv and int(header[3]) == len(formula.clauses)
    with Solver("minisat22", formula.clauses) as solver:
        return {str(v) for v in solver.get_model() if v > 0} if solver.solve() else None


def plan_cost(instance, budget, folder):
    """The cost of the plan that the map makes of a model, or None if there is no model."""
    meaning = export(instance, folder / "question.cnf", budget=budget)
    if (true := model_of(folder / "question.cnf")) is None:
        return None
    covered, trips = trips_in(meaning, true)
    numbers = {instance.vertices.index(v) for v in covered}
    assert indexed_of(instance).problem.solution_among(numbers) is not None
    assert trips.keys() == set(covered) and not trips.keys() & set(instance.avoid)
    return cost_of_trips(instance, trips)


@pytest.mark.parametrize("goal", GOALS)
def test_satisfiable_just_from_the_optimum_on(goal, tmp_path):
    seen = set()
    for instance in random_instances(20, goals=goal, objectives="all", ranges=True):
        instance = instance.replace(budget=None)
        cost = solve(instance, "brute-force").cost
        assert (plan_cost(instance, None, tmp_path) is None) == (cost is None), instance.name
        if cost is None:
            assert plan_cost(instance, 10**18, tmp_path) is None, instance.name
        else:
            assert plan_cost(instance, cost, tmp_path) == cost, instance.name
            assert plan_cost(instance, cost - Decimal("1e-6"), tmp_path) is None, instance.name
            seen.add(instance.objective)
    assert len(seen) == 3


@pytest.mark.parametrize("first, second", [(3, 1), (6, 4), (21, 34), (2**55 + 1, 2**54 + 7)])
def test_every_budget_near_the_optimum_in_unary_and_in_binary(first, second, tmp_path):
    instance = depot(movement=arcs(("depot", "a", first), ("a", "t", second)))
    cost = 2 * first + second
    for budget in *range(cost - 9, cost + 9), 10**18:
        assert plan_cost(instance, budget, tmp_path) == (cost if budget >= cost else None)


@pytest.mark.parametrize("objective", ["total", "longest", "moved"])
def test_covering_nothing_is_over_a_negative_budget(objective, tmp_path):
    instance = depot(objective=objective).replace(goal="dominating", terminals=[])
    assert [plan_cost(instance, b, tmp_path) for b in (-(10**18), -0.5, 0)] == [None, None, 0]


@pytest.mark.parametrize(
    "own, flags, message, satisfiable",
    [
        (None, [], "there is no budget, so it is satisfiable just if there is any solution", True),
        (8.9, [], "just if some solution costs at most 8.9", False),
        (8.9, ["--budget", "9"], "just if some solution costs at most 9", True),
        (None, ["--budget", "-1"], "just if some solution costs at most -1", False),
    ],
)
def test_the_command_says_what_it_asks(own, flags, message, satisfiable, tmp_path, capsys):
    question = tmp_path / "question.cnf"
    assert run(["export", str(depot_file(tmp_path, budget=own)), "-o", str(question), *flags]) == 0
    assert message in capsys.readouterr().err
    assert (model_of(question) is not None) == satisfiable


def test_a_budget_must_be_a_number(tmp_path):
    with pytest.raises(InputError, match=r"budget: .* is not a number"):
        export(depot(), tmp_path / "question.cnf", budget="9")
