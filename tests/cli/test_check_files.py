"""`discovery check` has the checker parse both files, and still explains their faults."""

import json

import pytest

import discovery
from discovery import cli
from everyday import DEPOT, depot, depot_document, run

INSTANCE = json.dumps(DEPOT)


@pytest.fixture(scope="module")
def result():
    return discovery.solve(depot()).to_json()


@pytest.fixture
def check(tmp_path, monkeypatch, capsys, result):
    monkeypatch.chdir(tmp_path)

    def check(instance=INSTANCE, result=result, encoding="utf-8"):
        (tmp_path / "job.json").write_text(instance, encoding=encoding)
        (tmp_path / "plan.json").write_text(result, encoding=encoding)
        return cli.run(["check", "job.json", "plan.json"]), capsys.readouterr().err

    return check


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_the_solvers_readers_have_no_say(encoding, check, monkeypatch):
    for reader in "decoded", "instance_in", "json_in":
        monkeypatch.delattr(f"discovery.checking.{reader}")
    assert check(encoding=encoding) == (0, "")


@pytest.mark.parametrize(
    ("instance", "fault"),
    [
        (json.dumps(depot_document(tokens=["depto"])), "the nearest is 'depot'"),
        (INSTANCE[:-1] + ",\n}", "line"),
        (json.dumps(depot_document(budget=10**18 + 1)), "the limit is 10^18"),
        ("", "the file is empty"),
    ],
)
def test_a_bad_instance_is_explained_as_for_solve(instance, fault, check, capsys):
    code, error = check(instance)
    assert code == 2 and error.startswith("error: job.json: ") and fault in error
    assert cli.run(["solve", "job.json"]) == 2 and capsys.readouterr().err == error


def test_labels_that_look_alike_get_their_warning(check):
    code, error = check(json.dumps(depot_document(vertices=[*DEPOT["vertices"], "depot "])))
    assert code == 0 and "warning: job.json: 'depot ' and 'depot' look alike" in error


def test_odd_numbers_that_bear_on_nothing_pass_with_a_warning(check, result):
    shapes = [["depot", "a", float("nan"), 0]]
    code, error = check(json.dumps(depot_document(shapes=shapes)))
    assert code == 0 and "job.json: 'NaN' is not a finite number" in error
    code, error = check(result=json.dumps(json.loads(result) | {"seed": 10**100}))
    assert code == 0 and "plan.json: " in error and "the solver has parsed" in error


def test_a_pipe_is_read_once(tmp_path, result):
    (tmp_path / "plan.json").write_text(result)
    arguments = "check", "/dev/stdin", tmp_path / "plan.json"
    assert run(*arguments, input=INSTANCE).returncode == 0
    done = run(*arguments, input=json.dumps(depot_document(source="ss")))
    assert done.returncode == 2 and "the nearest is 's'" in done.stderr
