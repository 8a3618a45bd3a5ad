"""No run leaves a folder worse than it found it."""

import json
import shutil

import pytest

import discovery
import discovery.pipeline
from discovery.batch import journal
from discovery.batch.pool import Pool
from discovery.batch.running import run_batch
from discovery.batch.task import Options
from discovery.checking import checked
from discovery.cli import run
from discovery.result import checked_document
from everyday import arcs, depot_file, edges
from released.releases import FOLDER, RELEASES

ROUTES = {2: ["s", "a"], 5: ["s", "b"]}
"""The plans for the instance of `Runs`, by their cost."""


class Runs:
    """Batches in this process, in which the solver gives the answer that the test dictates."""

    def __init__(self, folder, monkeypatch):
        self.folder, self.monkeypatch, self.starts = folder, monkeypatch, []
        self.path = folder / "out" / "instance.result.json"
        self.write()

    def write(self, **changes):
        self.file = depot_file(
            self.folder,
            vertices=list("sabt"),
            problem=edges("sa", "at", "sb", "bt"),
            movement=arcs(("s", "a", 2), ("s", "b", 5)),
            tokens=list("sst"),
            **changes,
        )

    def run(self, cost=None, bound=0, error=None, **options):
        def solve(instance, start, **arguments):
            self.starts.append(start and start["cost"])
            if error:
                raise error
            if arguments["objective"]:
                return discovery.pipeline.solve(instance, start=start, **arguments)
            return checked(instance, self.answer(instance, cost, bound, arguments["proof"]))

        entries = []
        self.monkeypatch.setattr(discovery, "solve", solve)
        asked = Options(seed=len(self.starts), **options)
        run_batch([self.file], self.path.parent, asked, Pool(), 1, lambda e, _: entries.append(e))
        assert discovery.check(discovery.load(self.file), self.path).ok
        return entries[0].row

    def answer(self, instance, cost, bound, proof):
        result = checked_document(discovery.pipeline.solve(instance, proof=proof, optimize=True))
        result = result | {"status": "unknown", "cost": cost, "lower_bound": bound}
        if cost is None:
            return result | {"path": None, "assignment": None, "within_budget": None}
        trips = [(["s"], 0), (ROUTES[cost], cost), (["t"], 0)]
        return result | {
            "status": "optimal" if cost == bound else "feasible",
            "within_budget": (instance.budget and cost <= instance.budget) or None,
            "path": [*ROUTES[cost], "t"],
            "assignment": [{"route": route, "cost": each} for route, each in trips],
        }

    def saved(self, ending=""):
        result = json.loads(self.path.with_name(self.path.name + ending).read_text())
        return result["cost"], result["lower_bound"], result["proof"] is not None

    def old_files(self):
        return sorted(path.suffix for path in self.path.parent.glob("*.old*"))


@pytest.fixture
def runs(tmp_path, monkeypatch):
    return Runs(tmp_path, monkeypatch)


@pytest.mark.parametrize(
    "first, second, best, status",
    [
        ((5, 1), (None, 0), (5, 1), "feasible"),
        ((5, 1), (2, 0), (2, 1), "feasible"),
        ((2, 0), (5, 1), (2, 1), "feasible"),
        ((5, 2), (2, 0), (2, 2), "optimal"),
        ((None, 1), (5, 0), (5, 1), "feasible"),
        ((5, 0), (2, 2), (2, 2), "optimal"),
    ],
)
@pytest.mark.parametrize("proof", [False, True])
def test_the_best_plan_and_the_best_bound_stay(runs, first, second, best, status, proof):
    runs.run(*first, proof=proof)
    row = runs.run(*second, proof=proof)
    assert (runs.saved(), runs.old_files()) == ((*best, proof), [])
    assert (row.status, row.cost, row.lower_bound) == (status, *map(str, best))
    assert (row.settled, runs.starts) == (status == "optimal", [None, first[0]])


def test_a_mixture_answers_the_budget(runs):
    runs.write(budget=3)
    assert not runs.run(5, 1).settled
    row = runs.run(2, 0)
    assert (row.settled, row.within_budget, runs.saved()) == (True, True, (2, 1, False))


@pytest.mark.parametrize("solver, bound", [("cpsat", 1), ("auto", 2)])
def test_a_proof_outlasts_a_run_that_asks_for_none(runs, solver, bound):
    runs.run(5, 1, proof=True)
    runs.run(2, bound, solver=solver)
    assert (runs.saved(), runs.old_files()) == ((2, bound, True), [])


def test_a_higher_bound_without_a_proof_is_kept_beside_a_proved_one(runs):
    runs.run(5, 1, proof=True)
    runs.run(2, 2, solver="cpsat")
    assert (runs.saved(), runs.saved(".old")) == ((2, 1, True), (2, 2, False))


def test_a_proof_of_less_is_kept_beside_the_higher_bound_until_it_catches_up(runs, caplog):
    runs.run(2, 2)
    assert not runs.run(2, 1, proof=True).settled
    assert (runs.saved(), runs.saved(".old")) == ((2, 2, False), (2, 1, True))
    assert f"this run's is kept as {runs.path}.old" in caplog.text
    assert runs.run(2, 2, proof=True).settled
    assert runs.saved() == (2, 2, True)


def test_a_bound_that_a_new_plan_refutes_is_set_aside(runs, caplog):
    runs.run(5, 5)
    runs.run(2, 1)
    assert (runs.saved(), runs.saved(".old")) == ((2, 1, False), (5, 5, False))
    assert "does not agree" in caplog.text


@pytest.mark.parametrize("error", [discovery.CheckFailed, discovery.NotApplicable])
def test_a_failure_leaves_the_result_in_place(runs, error):
    runs.run(5, 1)
    for _ in range(2):
        row = runs.run(error=error("planted"))
        assert (row.cost, row.message) == ("5", "planted; the earlier result is kept")
    runs.run()
    assert (runs.saved(), runs.old_files()) == ((5, 1, False), [])


def test_other_questions_destroy_nothing_and_the_way_back_is_open(runs, caplog):
    runs.run(2, 1)
    runs.run(objective="moved")
    runs.write(name="edited")
    runs.run(5, 0)
    runs.write()
    runs.run()
    assert runs.saved() == runs.saved(".old") == (2, 1, False)
    assert (runs.saved(".old-2"), runs.saved(".old-3")) == ((1, 1, False), (5, 0, False))
    assert runs.starts == [None, 2, 1, 2]
    assert f"the earlier result is kept as {runs.path}.old-3" in caplog.text


def test_a_result_that_the_user_edited_is_set_aside(runs):
    runs.run(2, 1)
    runs.path.write_text("my notes")
    runs.run(5, 0)
    assert runs.path.with_name(f"{runs.path.name}.old").read_text() == "my notes"


def test_a_kill_between_the_record_and_the_file_loses_no_earlier_result(runs, monkeypatch):
    def interrupted(path):
        raise KeyboardInterrupt

    runs.run(5, 1)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(journal, "replacing", interrupted)
        runs.run(2, 1)
    runs.run()
    assert runs.saved() == (5, 1, False)


def test_a_crash_leaves_the_result_in_place_and_is_tried_again(rig):
    rig.instance("a.json", 7)
    assert rig.batch() == 0
    (rig.folder / "die").touch()
    assert [rig.batch("--moves") for _ in range(2)] == [1, 1]
    assert [rig.column(name) for name in ("status", "cost")] == [["crashed"], ["7"]]
    assert (rig.results(), rig.solved()) == ({"a.result.json": 7}, ["a"] * 3)


def test_a_start_that_no_longer_fits_gives_no_warning(runs, caplog):
    runs.run(2, 2)
    runs.write(avoid=["a"])
    runs.run(objective="total")
    assert (runs.saved(), "start" in caplog.text.replace(str(runs.folder), "")) == (
        (5, 5, False),
        False,
    )


@pytest.mark.parametrize("release", RELEASES)
def test_the_results_of_a_release_outlast_a_run_without_time(release, tmp_path, monkeypatch):
    def answers():
        results = [json.loads(path.read_text()) for path in sorted(tmp_path.rglob("*.result.*"))]
        return [(result["status"], result["cost"], result["lower_bound"]) for result in results]

    monkeypatch.chdir(shutil.copytree(FOLDER / release / "batch", tmp_path / "batch"))
    before = answers()
    assert run(["batch", "instances", "-o", "results", "--time-limit", "0", "--seed", "7"]) == 0
    assert answers() == before
