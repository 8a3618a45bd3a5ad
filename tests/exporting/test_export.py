"""Exported files, read and solved by outside solvers."""

import json
from collections import Counter

import networkx as nx
import pytest

from discovery import InputError, Instance, NotApplicable, export, solve
from discovery.cli import run
from discovery.exporting import model_files
from everyday import arcs, depot, depot_file
from exporting.outside import outside
from sampling import tiny_instance

FORMATS = pytest.mark.parametrize("format", ["wcnf", "lp", "mps"])


@FORMATS
def test_an_outside_solver_gets_the_same_optimum(format, tmp_path):
    path, seen = tmp_path / f"model.{format}", Counter()
    for seed in range(60):
        instance = tiny_instance(seed)
        scale, cost = export(instance, path)["cost_scale"], solve(instance, "brute-force").cost
        assert outside(path)[0] == (None if cost is None else cost * scale), seed
        seen["infeasible" if cost is None else "paid" if cost else "free"] += 1
    assert len(seen) == 3


@FORMATS
def test_the_map_turns_a_solution_back_into_the_plan(format, tmp_path):
    path = tmp_path / f"model.{format}"
    meaning = export(depot(budget=8.55), path)
    assert meaning == json.loads((tmp_path / f"model.{format}.map.json").read_text())
    optimum, values = outside(path)

    def chosen(part):
        return sorted(x for name, x in meaning[part].items() for _ in range(values.get(name, 0)))

    assert (optimum, meaning["cost_scale"], meaning["scaled_budget"]) == (90, 10, 85)
    assert chosen("path_arcs") == [["a", "t"], ["s", "a"]]
    assert chosen("path_vertices") == ["a", "s", "t"]
    if format == "wcnf":
        assert chosen("assignments") == [["depot", "a"], ["depot", "t"], ["s", "s"]]
    else:
        assert chosen("moves") == [["a", "t"], ["depot", "a"], ["depot", "a"]]


@FORMATS
@pytest.mark.parametrize(
    "changes", [{"tokens": []}, {"problem": arcs(), "movement": arcs()}, {"movement": arcs()}]
)
def test_an_empty_instance_is_an_infeasible_model(format, changes, tmp_path):
    export(depot(**changes), tmp_path / f"model.{format}")
    assert outside(tmp_path / f"model.{format}")[0] is None


@FORMATS
def test_labels_cannot_break_the_file(format, tmp_path):
    labels = ["\nEnd\nENDATA\nh 0\n", "é" * 5000, "\ud800", "x0"]
    instance = Instance(nx.path_graph(labels), "jumping", labels[0], "x0", ["x0"] * 4, name="\nh 0")
    export(instance, tmp_path / f"model.{format}", map_path=tmp_path / "map.json")
    assert outside(tmp_path / f"model.{format}")[0] == 3
    saved = json.loads((tmp_path / "map.json").read_text(encoding="utf-8"))
    assert list(saved["path_vertices"].values()) == labels


def test_costs_beyond_a_format_are_warned_of_or_refused(tmp_path, monkeypatch):
    instance = depot(movement=arcs(("depot", "a", 2**53 + 1), ("a", "t", 1)))
    with pytest.warns(UserWarning, match="doubles"):
        export(instance, tmp_path / "model.lp")
    monkeypatch.setattr(model_files, "MAX_WEIGHT", 2**53)
    with pytest.raises(NotApplicable, match="WCNF"):
        export(instance, tmp_path / "model.wcnf")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["model.lp", "model.lp.map.json"]


def test_the_command_writes_the_model_and_its_map(tmp_path, capsys):
    model = tmp_path / "model.txt"
    assert run(["export", str(depot_file(tmp_path)), "--format", "wcnf", "-o", str(model)]) == 0
    assert "model.txt.map.json; the optimum is the least cost times 10" in capsys.readouterr().err
    assert outside(model.rename(tmp_path / "model.wcnf"))[0] == 90


@FORMATS
def test_another_budget_is_noted_but_does_not_constrain_the_model(format, tmp_path):
    path = tmp_path / f"model.{format}"
    assert export(depot(budget=10), path, budget=8.55)["scaled_budget"] == 85
    assert "at most 85." in path.read_text()
    assert outside(path)[0] == 90


def test_nothing_is_overwritten_or_guessed(tmp_path, capsys):
    instance, model = str(depot_file(tmp_path)), str(tmp_path / "model.lp")
    assert run(["export", instance, "-o", model, "--map", instance]) == 2
    assert run(["export", instance, "-o", model, "--map", model]) == 2
    assert run(["export", instance, "-o", model, "--format", "opb"]) == 2
    assert run(["export", instance, "-o", model, "--budget", "much"]) == 2
    with pytest.raises(InputError, match="wcnf, lp, mps or vipr"):
        export(depot(), tmp_path / "model.txt")
    assert [path.name for path in tmp_path.iterdir()] == ["instance.json"]
