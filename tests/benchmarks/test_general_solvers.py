import sys
import time
from decimal import Decimal

import pytest

import discovery
import general_solvers
import textbook
from discovery.crosscheck import random_instances
from discovery.instance import indexed_of
from everyday import depot_file
from measure import Measurement
from runs import Run


@pytest.mark.parametrize("name", textbook.SOLVERS)
def test_the_baseline_finds_the_optimum_for_every_question(name):
    if name == "scip":
        pytest.importorskip("pyscipopt")
    for instance in random_instances(40, goals="all", objectives="all", ranges=True):
        if indexed_of(instance).problem.fleet.graph.weights.max(initial=0) > 10**6:
            continue  # beyond the tolerances of LP solvers
        cost = discovery.solve(instance, "brute-force", optimize=True).cost
        answer = textbook.report(instance, textbook.SOLVERS[name], time.monotonic() + 60)
        expected = ("infeasible", None) if cost is None else ("optimal", str(cost))
        assert (answer["status"], answer["cost"]) == expected, instance.name


def test_of_unsettled_rivals_the_best_has_the_narrowest_gap(tmp_path):
    script = tmp_path / "baseline.py"
    script.write_text(
        "import json, sys\n"
        "cost, bound = {'scip': (None, None), 'highs': (10, 8.5), 'cpsat': (9, 3)}[sys.argv[1]]\n"
        "print(json.dumps({'status': 'stopped', 'cost': cost, 'lower_bound': bound}))\n"
    )
    rivals = general_solvers.run_rivals(script, ["scip", "highs", "cpsat"], tmp_path, 20)
    assert [rival.name for rival in rivals] == ["highs", "cpsat", "scip"]
    assert (rivals[0].run.gap, rivals[0].run.seconds) == (Decimal("0.15"), 20)


@pytest.mark.parametrize("bound, code", [(6, 0), (10, 1)])
def test_an_outside_baseline_shows_its_gap_and_may_contradict(
    bound, code, tmp_path, monkeypatch, capsys
):
    depot_file(tmp_path)
    script = tmp_path / "baseline.py"
    script.write_text(f"""print('{{"status": "feasible", "cost": 12, "lower_bound": {bound}}}')""")
    monkeypatch.setattr(general_solvers, "warm_caches", lambda: None)
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path), "--baseline", str(script), "--full"])
    assert general_solvers.main() == code
    printed = capsys.readouterr().out
    assert "| optimal 9 |" in printed and f"| {bound} to 12, gap " in printed


@pytest.mark.parametrize(
    "flags, status, ours, theirs, limit, losses",
    [
        ([], "optimal", 1.9, 0.1, None, "none"),
        (["--full"], "optimal", 1.9, 0.1, 60, "none"),
        ([], "optimal", 12, 4.9, 5, "instance"),
        ([], "optimal", 12, 5.1, 5, "none"),
        (["--full"], "optimal", 12, 5.1, 60, "none"),
        (["--proof"], "optimal", 12, 1.9, 2, "instance"),
        (["--proof"], "optimal", 12, 2.1, 2, "none"),
        ([], "feasible", 60, 50, 60, "instance"),
    ],
)
def test_general_solvers_get_as_long_as_could_make_a_loss(
    flags, status, ours, theirs, limit, losses, tmp_path, monkeypatch, capsys
):
    limits = []

    def measure(command, cap):
        if "--require-proof" not in command:
            limits.append(float(command[-1]))
        return Measurement(theirs, theirs, 0, 0, '{"status": "optimal", "cost": 9}', "")

    depot_file(tmp_path)
    monkeypatch.setattr(general_solvers, "warm_caches", lambda: None)
    monkeypatch.setattr(general_solvers, "measure", measure)
    monkeypatch.setattr(general_solvers, "solve", lambda *_: Run(ours, 0, status, 9, 9))
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path), *flags])
    assert general_solvers.main() == 0
    assert max(limits, default=None) == limit
    assert f"Losses: {losses}." in capsys.readouterr().out


def test_an_answer_without_a_proof_settles_nothing(tmp_path, monkeypatch):
    def unproved(instance, cap, *flags):
        discovery.solve(discovery.load(instance)).save(flags[-1])
        return Run(1, 0, "optimal", 9, 9)

    monkeypatch.setattr(general_solvers, "solve", unproved)
    assert not general_solvers.run_with_proof(depot_file(tmp_path), 60).settled
