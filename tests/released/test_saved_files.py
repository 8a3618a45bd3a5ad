"""What users saved with a release opens, whole. `checkers/test_saved_proofs.py` has more proofs."""

import json
import shutil
from decimal import Decimal

import pytest

import discovery
from discovery import load, load_result, solve
from discovery_checkers import check, read
from everyday import run
from released.releases import FIRST, FOLDER, RELEASES, SECOND

EXAMPLES = [(FIRST, "depot"), (SECOND, "fleet")]


@pytest.mark.parametrize(
    ("release", "name", "result", "status", "cost", "optimum"),
    [
        (FIRST, "depot", "optimal", "optimal", 9, 9),
        (FIRST, "depot", "feasible", "feasible", 9, 9),
        (FIRST, "depot", "over-budget", "over_budget", None, 9),
        (FIRST, "depot", "unknown", "unknown", None, 9),
        (FIRST, "sliding", "sliding-moves", "optimal", Decimal("0.3"), Decimal("0.3")),
        (FIRST, "jumping", "infeasible", "infeasible", None, None),
        (SECOND, "fleet", "optimal", "optimal", 6.5, 6.5),
        (SECOND, "fleet", "own-objective", "optimal", 9, 6.5),
        (SECOND, "fleet", "over-budget", "optimal", 6.5, 6.5),
        (SECOND, "ring", "paths", "optimal", 2, 2),
        (SECOND, "terminals", "connected", "optimal", 2, 2),
    ],
)
def test_instances_and_results(release, name, result, status, cost, optimum):
    paths = FOLDER / release / f"{name}.json", FOLDER / release / f"{result}.result.json"
    instance = load(paths[0])
    saved = load_result(instance, paths[1])
    assert (saved.status, saved.cost) == (status, cost)
    assert check(*map(read, paths)).ok
    assert solve(instance, optimize=True).cost == optimum


@pytest.mark.parametrize(
    ("release", "name", "moves"), [(FIRST, "depot", False), (SECOND, "fleet", True)]
)
def test_an_instance_with_released_keys_gets_a_result_with_released_keys(release, name, moves):
    instance = load(FOLDER / release / f"{name}.json")
    today = json.loads(solve(instance, optimize=True, moves=moves).to_json())
    released = json.loads((FOLDER / release / "optimal.result.json").read_text())
    assert today | {"solver": ""} == released | {"solver": ""}


def keys_in_use(proof):
    parts = [proof, *proof.get("cases", [])]
    parts += [step for case in proof.get("cases", []) for step in case["steps"]]
    return {key for part in parts for key, value in part.items() if value}


@pytest.mark.parametrize(
    ("name", "version", "keys", "optimum"),
    [
        ("sparse-margin", 2, {"sparse", "margin"}, 2),
        ("lifts", 2, {"lifts", "visit"}, 197568495641),
        ("tolls", 2, {"lifts", "tolls"}, 188978561047),
        ("merged", 2, {"merged"}, 2),
        ("moved", 2, {"cases"}, 2),
        ("potentials", 3, {"potentials", "sparse"}, 3),
        ("disjoint", 3, {"potentials", "visit"}, 9),
        ("dominating", 3, {"multipliers"}, 2),
        ("vertex-cover", 3, {"multipliers"}, 4),
        ("independent", 3, {"multipliers"}, 3),
        ("cut", 3, {"multipliers"}, 2),
        ("lemmas", 4, {"links", "rows", "lemmas"}, None),
    ],
)
def test_a_proof_shows_its_bound_and_no_false_one(name, version, keys, optimum):
    folder = FOLDER / SECOND / "proofs"
    instance, result = read(folder / f"{name}.json"), read(folder / f"{name}.result.json")
    assert result["proof"]["format"] == f"path-discovery-proof/{version}"
    assert keys <= keys_in_use(result["proof"]) and result["lower_bound"] == optimum
    assert check(instance, result, require_proof=True, strict=True).errors == ()
    bare = {"format": result["format"], "proof": result["proof"]}
    if optimum is None:  # With twice the tokens there is a solution.
        assert not check(instance | {"tokens": instance["tokens"] * 2}, result)
    else:
        assert not check(instance, bare | {"status": "unknown", "lower_bound": optimum + 1})


@pytest.mark.parametrize(("release", "name"), EXAMPLES)
def test_info_says_all_that_it_said(release, name):
    today = json.loads(run("info", FOLDER / release / f"{name}.json", "--json").stdout)
    released = json.loads((FOLDER / release / f"{name}.info.json").read_text())
    solvers = {entry["name"]: entry for entry in today["solvers"]}
    for entry in released.pop("solvers"):
        assert entry.keys() <= solvers[entry["name"]].keys()
        assert entry["applies"] == solvers[entry["name"]]["applies"]
    for part in ("size", "parameters"):
        assert released.pop(part).items() <= today[part].items()
    assert released.items() <= today.items()


@pytest.mark.parametrize("model", ["lp", "wcnf"])
def test_the_map_of_an_export_says_all_that_it_said(model, tmp_path):
    """The variables may get other names."""
    discovery.export(load(FOLDER / SECOND / "fleet.json"), tmp_path / f"fleet.{model}")
    today = json.loads((tmp_path / f"fleet.{model}.map.json").read_text())
    for key, said in json.loads((FOLDER / SECOND / f"fleet.{model}.map.json").read_text()).items():
        if isinstance(said, dict):
            assert sorted(today[key].values()) == sorted(said.values())
        else:
            assert today[key] == said


@pytest.mark.parametrize("release", RELEASES)
def test_a_batch_resumes_without_solving_again(release, tmp_path):
    saved = FOLDER / release / "batch"
    folder = shutil.copytree(saved, tmp_path / "batch")
    results = sorted(folder.glob("results/*.result.json"))
    before = [path.stat().st_mtime_ns for path in results]
    assert run("batch", "instances", "-o", "results", cwd=folder).returncode == 0
    assert len(results) == 2 and [path.stat().st_mtime_ns for path in results] == before
    summary = "results/summary.csv"
    assert (folder / summary).read_text() == (saved / summary).read_text()
