"""A result that answers another question: it is said aloud, and with `strict` it fails."""

import json
import sys
from decimal import Decimal

import pytest

import discovery
import discovery_checkers.__main__ as standalone
from checkers.by_hand import ABSENT, graph, instance, result, routes
from discovery import cli
from discovery_checkers import check

APART = instance(goal="independent", count=1, source=ABSENT, target=ABSENT)
STAYING = result(cost=0, lower_bound=0, path=None, assignment=routes(("s", 0)))
MOVED = result(objective="moved", cost=2, lower_bound=2)

SAME = {
    "no keys": (instance(), result()),
    "null keys": (instance(), result(objective=None, budget=None, count=None, excluded=None)),
    "the default objective": (instance(), result(objective="total")),
    "its objective": (instance(objective="moved"), MOVED),
    "its budget, left out": (instance(budget=9), result(within_budget=True)),
    "its budget": (instance(budget=9), result(budget=Decimal("9.0"), within_budget=True)),
    "its count": (APART, STAYING | {"count": 1}),
    "its count, left out": (APART, STAYING),
    "nothing excluded": (instance(), result(excluded=[])),
}
OTHER = {
    "objective": (instance(), MOVED, ("objective",)),
    "total": (instance(objective="moved"), result(objective="total"), ("objective",)),
    "budget": (instance(budget=8), result(budget=9, within_budget=True), ("budget",)),
    "a budget where none is": (instance(), result(budget=0, within_budget=False), ("budget",)),
    "the budget in another unit": (
        instance(budget=9),
        MOVED | {"budget": 9, "within_budget": True},
        ("objective", "budget"),
    ),
    "count": (APART, STAYING | {"count": 2}, ("count",)),
    "true for 1": (APART, STAYING | {"count": True}, ("count",)),
    "a count where none is": (instance(), result(count=3), ("count",)),
    "excluded": (instance(), result(excluded=[["s", "b", "t"]]), ("excluded",)),
}


@pytest.mark.parametrize("name", SAME)
def test_the_instances_own_question_passes(name):
    verdict = check(*SAME[name], strict=True)
    assert verdict.ok and verdict.own_keys == ()
    assert "its own" not in str(verdict).replace("gets its own token", "")


@pytest.mark.parametrize("name", OTHER)
def test_another_question_is_named_at_the_top_or_fails(name):
    *documents, keys = OTHER[name]
    said = "the result answers another question than the instance asks: it has its own "
    said += " and ".join(keys)
    lenient, strict = check(*documents), check(*documents, strict=True)
    assert lenient.own_keys == strict.own_keys == keys
    assert str(lenient).splitlines()[:2] == ["The check holds.", f"But {said}."]
    assert all(f"the result has its own {key}," in " ".join(lenient.verified) for key in keys)
    assert strict.errors == (said,) and str(strict).count(said) == 1


def test_a_count_of_its_own_does_not_ease_the_goal():
    assert not check(APART | {"count": 2}, STAYING | {"count": 1})


def test_a_long_way_round_is_not_optimal_by_naming_another_objective(tmp_path, monkeypatch):
    roads = graph(("near", "t", 3), ("far", "t", 900))
    question = instance(problem=graph("st"), movement=roads, tokens=["s", "near", "far"])
    detour = MOVED | {"cost": 1, "lower_bound": 1, "path": ["s", "t"]}
    detour["assignment"] = routes(("s", 0), (["far", "t"], 900))
    files = [str(tmp_path / name) for name in ("job.json", "plan.json")]
    (tmp_path / "job.json").write_text(json.dumps(question))
    (tmp_path / "plan.json").write_text(json.dumps(detour))
    for flags, code in ([], 0), (["--strict"], 1):
        monkeypatch.setattr(sys, "argv", ["check", *files, *flags])
        assert standalone.main() == cli.run(["check", *files, *flags]) == code
        verdict = discovery.check(discovery.load(files[0]), files[1], strict=bool(flags))
        assert verdict.ok == (code == 0)
