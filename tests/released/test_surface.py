"""Programs that were written against a release keep working.

Each folder beside this file was written by the release that it is named for. Never edit one.
"""

import json
import logging

import pytest

import discovery
from discovery import errors
from everyday import depot, depot_file, run
from released.releases import FOLDER, RELEASES
from released.surface import surface

TODAY = surface()
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
GATHERING = ("VAR_POSITIONAL", "VAR_KEYWORD")


def each_released(part):
    """Runs a test on each name of each release, with what that release recorded for it."""
    entries = [
        pytest.param(name, entry, id=f"{release} {name}")
        for release in RELEASES
        for name, entry in json.loads((FOLDER / release / "surface.json").read_text())[part].items()
    ]
    return pytest.mark.parametrize(("name", "released"), entries)


@each_released("functions")
def test_a_function_takes_the_calls_that_it_took(name, released):
    today = TODAY["functions"][name]
    in_order = [argument["name"] for argument in released if argument["kind"] in POSITIONAL]
    assert [a["name"] for a in today if a["kind"] in POSITIONAL][: len(in_order)] == in_order
    defaults = {argument["name"]: argument["default"] for argument in today}
    for argument in released:
        assert argument["name"] in defaults
        assert argument["default"] in (None, defaults[argument["name"]])
    known = {argument["name"] for argument in released}
    added = [a for a in today if a["name"] not in known and a["kind"] not in GATHERING]
    assert [argument["name"] for argument in added if argument["default"] is None] == []


@each_released("classes")
def test_a_class_keeps_its_members_and_its_bases(name, released):
    for part in ("has", "bases"):
        assert set(released[part]) <= set(TODAY["classes"][name][part])


@each_released("commands")
def test_a_command_takes_the_flags_that_it_took(name, released):
    today = TODAY["commands"][name]
    for flag, form in released["flags"].items():
        assert today["flags"][flag]["takes a value"] == form["takes a value"]
    for flag, form in today["flags"].items():
        assert not form["required"] or released["flags"][flag]["required"]
    assert today["positional"][: len(released["positional"])] == released["positional"]
    assert not any(
        entry["required"] for entry in today["positional"][len(released["positional"]) :]
    )


def test_the_exit_codes(tmp_path):
    instance, wrong = depot_file(tmp_path), tmp_path / "wrong.json"
    wrong.write_text(json.dumps(json.loads(discovery.solve(depot()).to_json()) | {"cost": 8}))
    assert run("solve", instance).returncode == 0
    assert run("check", instance, wrong).returncode == 1
    assert run("solve", tmp_path / "absent.json").returncode == 2
    assert run("solve", instance, "--time-limit", 0).returncode == 3


@pytest.mark.parametrize("name", ["DiscoveryError", "InputError", "NotApplicable", "CheckFailed"])
def test_the_errors_have_their_module(name):
    assert getattr(errors, name) is getattr(discovery, name)


def test_a_search_can_be_watched_through_its_logger(caplog):
    with caplog.at_level(logging.DEBUG, "discovery.pricing"):
        discovery.solve(depot(), "pricing", proof=True)
    assert any(record.name.startswith("discovery.pricing") for record in caplog.records)
