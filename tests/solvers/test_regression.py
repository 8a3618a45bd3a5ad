"""Every instance in data/regression. To add one, save it there."""

import csv

import pytest

from discovery import NotApplicable, load, solve
from discovery.documents.json_text import read_json
from discovery.instance import indexed_of
from discovery.solvers import SOLVERS
from everyday import ROOT

CORPUS = ROOT / "data" / "regression"
INSTANCES = [
    path
    for path in sorted(CORPUS.rglob("*.json"))
    if read_json(path).get("format") == "path-discovery/1"
]
with open(CORPUS / "optima.csv", newline="") as file:
    OPTIMA = {row["instance"]: row["optimum"] for row in csv.DictReader(file)}
GENERAL = ("auto", "pricing", "ilp", "cpsat", "maxsat")


def quick(solver, instance):
    try:
        return solver in GENERAL or SOLVERS[solver].estimate(indexed_of(instance).problem) < 0.3
    except NotApplicable:
        return False


@pytest.mark.parametrize("path", INSTANCES, ids=lambda path: path.stem)
def test_the_solvers_agree_with_each_other_and_the_record(path):
    instance, answers = load(path), {}
    for solver in SOLVERS:
        if quick(solver, instance):
            result = solve(instance, solver, optimize=True, moves=True, workers=1)
            answers[solver] = str(result.cost if result.status == "optimal" else result.status)
            if instance.budget is not None:
                assert solve(instance, solver).within_budget is result.within_budget, solver
    assert answers == dict.fromkeys(answers, OPTIMA.get(path.stem, answers["cpsat"]))


def test_each_recorded_optimum_has_its_instance():
    assert set(OPTIMA) <= {path.stem for path in INSTANCES}
