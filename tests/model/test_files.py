"""Writing is atomic, and files of version 1 open for ever."""

from decimal import Decimal

import pytest

import discovery_checkers
from discovery import InputError, load, load_result, solve
from discovery.files import replacing, require_writable, write_text
from everyday import ROOT

SAVED = ROOT / "tests" / "fixtures" / "version-1"
"""Never edit or rewrite these files: they stand for those that users have kept."""


@pytest.mark.parametrize(
    ("name", "result", "status", "cost", "optimum"),
    [
        ("depot", "optimal", "optimal", 9, 9),
        ("depot", "feasible", "feasible", 9, 9),
        ("depot", "over-budget", "over_budget", None, 9),
        ("depot", "unknown", "unknown", None, 9),
        ("sliding", "sliding-moves", "optimal", Decimal("0.3"), Decimal("0.3")),
        ("jumping", "infeasible", "infeasible", None, None),
    ],
)
def test_saved_files_still_open(name, result, status, cost, optimum):
    paths = SAVED / f"{name}.json", SAVED / f"{result}.result.json"
    instance = load(paths[0])
    saved = load_result(instance, paths[1])
    assert (saved.status, saved.cost) == (status, cost)
    assert discovery_checkers.check(*map(discovery_checkers.read, paths)).ok
    assert solve(instance, optimize=True).cost == optimum


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = tmp_path / "result.json"
    path.write_text("old")
    with pytest.raises(InputError, match="No space"), replacing(path) as draft:
        draft.write_text("half")
        raise OSError(28, "No space left on device")
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


def test_a_write_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    write_text(link, "new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


@pytest.mark.parametrize("name", [".", "missing/result.json", "x" * 5000 + "/y"])
def test_a_hopeless_output_is_refused_before_the_work(name, tmp_path):
    with pytest.raises(InputError, match="folder"):
        require_writable(tmp_path / name)
