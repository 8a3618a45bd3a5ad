"""What `auto` chooses, and what a first run has to wait for."""

import csv
import os
import subprocess
import sys

import pytest

import discovery
from discovery import generators
from discovery.solvers import Solver, ilp, pricing
from discovery.solvers.general import cpsat
from everyday import ROOT, python


@pytest.fixture
def used(monkeypatch):
    """The names of the solvers that get to work, in order."""
    names, run, attempt = [], Solver.run, cpsat.attempt
    monkeypatch.setattr(Solver, "run", lambda s, *a: (names.append(s.name), run(s, *a)))
    monkeypatch.setattr(cpsat, "attempt", lambda *a: (names.append("cpsat"), attempt(*a)))
    for name, engine in {"ilp": ilp, "pricing": pricing}.items():
        monkeypatch.setattr(engine, "improve", noting(name, engine.improve, names))
    return names


def noting(name, function, names):
    return lambda *arguments: (names.append(name), function(*arguments))


def zero_budget(planted, seed):
    return generators.orientation(
        generators.random_multigraph(7, planted=planted, seed=seed), "zero-budget"
    )


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"width": 30, "movement": "jumping"}, "jumping"),
        ({"width": 8, "tokens": 20}, "ilp"),
        ({"width": 30}, "pricing"),
    ],
)
def test_the_choice_follows_the_instance(options, expected, used):
    assert discovery.solve(generators.grid(**options), workers=1).status == "optimal"
    assert used == ["auto", expected]


def test_cp_sat_has_no_part_in_a_proof(used):
    answers = set()
    for seed in range(4):
        result = discovery.solve(zero_budget(seed == 0, seed), proof=True)
        assert not result.verdict.claimed
        answers.add(result.within_budget)
    assert answers == {True, False}
    assert "cpsat" not in used


def test_auto_does_without_or_tools_where_that_cannot_be_loaded():
    ended = python("""
import sys
sys.modules["ortools.sat.python"] = None  # As after importing highspy, the import now fails.
import discovery, discovery.generators
instance = discovery.generators.grid(width=8, tokens=20)
print(discovery.solve(instance).status)
discovery.solve(instance, "cpsat")""")
    assert ended.stdout == "optimal\n"
    assert "NotApplicable: cpsat cannot load OR-Tools" in ended.stderr


def first_run(code, tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-c", f"import sys, discovery, discovery.generators\n{code}"]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True)


def test_small_instances_do_not_load_the_compiler(tmp_path):
    small = str(ROOT / "data/examples/small.json")
    code = f"""
discovery.solve(discovery.load({small!r}), optimize=True, proof=True)
discovery.solve(discovery.generators.grid(width=8, tokens=20))
print("numba" in sys.modules)"""
    assert first_run(code, tmp_path).stdout.strip() == "False"


def test_only_the_first_compile_is_announced(tmp_path):
    code = "discovery.solve(discovery.generators.grid(width=120, tokens=2))"
    assert first_run(code, tmp_path).stderr.count("Compiling") == 1
    assert first_run(code, tmp_path).stderr == ""


def test_the_shared_suite_agrees_with_its_best_known_costs():
    bench = ROOT.parent / "shared" / "bench"
    if not bench.is_dir():
        pytest.skip("the benchmark suite is not beside the project")
    rows = csv.DictReader((bench / "best-known.csv").read_text().splitlines())
    known = {row["instance"]: row["best_cost"] for row in rows}
    for name in ("relay-sketch-long", "slide-random", "slide-den-shortest", "layered-medium"):
        code = f"import json, suite; print(json.dumps(suite.SUITE['core'][{name!r}]()))"
        text = subprocess.check_output([sys.executable, "-B", "-c", code], cwd=bench, text=True)
        result = discovery.solve(discovery.Instance.from_json(text), proof=True)
        assert (result.status, result.cost) == ("optimal", int(known[name]))
