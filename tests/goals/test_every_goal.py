"""One suite for every goal in the registry. A new goal needs only its line in `DEFINITIONS`."""

from collections import Counter
from decimal import Decimal
from functools import cache

import pytest

import discovery
from discovery import InputError, NotApplicable, solve
from discovery.documents.goal_keys import GOAL_KEYS, keys_of
from discovery.goals import GOALS
from discovery.instance import from_document
from discovery.solvers import SOLVERS
from goals.definitions import DEFINITIONS, goal_document, optimum_by_definition

pytestmark = pytest.mark.parametrize("goal", GOALS)
SEEDS = range(45)


@cache
def judged(goal, seed):
    instance = from_document(goal_document(goal, seed, most_vertices=6))
    return instance, optimum_by_definition(instance)


@pytest.mark.parametrize("solver", ["auto", "pricing", "ilp", "cpsat", "maxsat", "brute-force"])
def test_the_optimum_is_that_of_the_definition(goal, solver):
    seen = Counter()
    for seed in SEEDS:
        instance, optimum = judged(goal, seed)
        proof = solver in ("pricing", "ilp") or (solver == "auto" and seed % 2 == 0)
        result = solve(instance, solver, proof=proof, moves=True, workers=1)
        assert result.settled and result.cost == optimum, seed
        assert (result.reason is None) == (optimum is not None)
        seen[None if optimum is None else optimum > 0] += 1
    assert seen[None] and seen[True], seen


def test_a_no_to_the_budget_is_proved(goal):
    for seed in SEEDS:
        instance, optimum = judged(goal, seed)
        if optimum:
            assert solve(instance, budget=optimum, proof=True).within_budget
            short = solve(instance, budget=optimum - Decimal("0.000001"), proof=True)
            assert short.within_budget is False and not short.verdict.claimed


def test_a_solution_serves_as_a_start_and_survives_a_file(goal, tmp_path):
    for seed in SEEDS[:20]:
        instance, optimum = judged(goal, seed)
        if optimum is not None:
            solve(instance).save(tmp_path / "result.json")
            assert solve(instance, time_limit=0, start=tmp_path / "result.json").cost == optimum
            assert discovery.load_result(instance, tmp_path / "result.json").cost == optimum


def test_more_tokens_are_never_asked_for_than_would_do(goal):
    """One token on every vertex, each free to stay, covers whatever can be covered."""
    for seed in SEEDS:
        instance, optimum = judged(goal, seed)
        reason = solve(instance).reason or ""
        if optimum is None and " needs " in reason and "and there" in reason:
            needed = int(reason.split(" needs ")[1].split()[0])
            few = instance.replace(movement="jumping", tokens=[instance.vertices[0]] * (needed - 1))
            assert solve(few, "cpsat").status == "infeasible", seed


def test_keys_that_the_goal_lacks_or_does_not_use_are_errors(goal):
    document, keys = goal_document(goal, 0), keys_of(goal)
    values = {"source": 0, "target": 1, "terminals": [0], "count": 1}
    for key in set(GOAL_KEYS) - set(keys):
        with pytest.raises(InputError, match=f"does not use the key '{key}'"):
            from_document(document | {key: values[key]})
    for key in filter(keys.get, keys):
        with pytest.raises(InputError, match=f"lacks the key '{key}'"):
            from_document({other: document[other] for other in document if other != key})
    faults = [("terminals", [0, "x"], "'x' is not a vertex"), ("count", 0, "at least 1")]
    for key, value, message in [
        *faults,
        ("count", Decimal("1.5"), "whole"),
        ("count", True, "who"),
    ]:
        if key in keys:
            with pytest.raises(InputError, match=message):
                from_document(document | {key: value})


def test_the_papers_algorithms_say_why_they_do_not_apply(goal):
    instance, _ = judged(goal, 0)
    for name in [name for name, solver in SOLVERS.items() if solver.paths_only]:
        if goal not in ("path", "shortest"):
            with pytest.raises(NotApplicable, match="goals path and shortest"):
                solve(instance, name)
    assert goal in DEFINITIONS
