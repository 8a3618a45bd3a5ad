"""Proofs that must check for ever: saved ones of each version, and those in the manual."""

import json
import re

import pytest

from checkers.by_hand import bounded, case, proof_of, step
from checkers.by_the_page import Question
from checkers.knots import bound_of, features
from checkers.sets_by_the_page import SetQuestion
from discovery_checkers import check, read
from everyday import ROOT, run

SAVED = ROOT / "tests" / "released" / "5d6758e"
LATER = ROOT / "tests" / "checkers" / "saved"


@pytest.mark.parametrize(
    ("name", "used"), [("strands", {"fields", "follow", "visit"}), ("blocked", {"fields"})]
)
def test_a_saved_proof_still_checks(name, used):
    instance, result = read(SAVED / f"{name}.json"), read(SAVED / f"{name}.result.json")
    assert check(instance, result, require_proof=True).errors == ()
    assert features(result["proof"]) == used
    assert Question(instance).optimum == bound_of(result)
    assert Question(instance).proves(result["proof"], bound_of(result))
    for entry in result["proof"]["cases"]:
        entry["steps"] = [given | {"fields": []} for given in entry["steps"]]
    assert not check(instance, result)


@pytest.mark.parametrize(
    ("name", "version", "optimum"),
    [
        ("path-longest", 2, 5),
        ("path-moved", 2, 2),
        ("disjoint", 3, 2),
        ("connected", 3, 18),
        ("dominating", 3, 3),
        ("vertex-cover", 3, 2),
        ("independent", 3, 6),
        ("cut", 3, 1),
    ],
)
def test_a_saved_proof_of_a_later_version_still_checks(name, version, optimum):
    instance, result = read(LATER / f"{name}.json"), read(LATER / f"{name}.result.json")
    proof = result["proof"]
    assert proof["format"] == f"path-discovery-proof/{version}"
    verdict = check(instance, result, require_proof=True)
    assert f"nothing costs less than {optimum}, so the solution is optimal" in verdict.verified
    by_the_page = Question if version == 2 else SetQuestion
    assert by_the_page({"goal": "path"} | instance).proves(proof, bound_of(result))
    assert not check(instance, bounded(optimum + 1, proof))


def examples(page):
    text = (ROOT / "docs/internals" / page).read_text(encoding="utf-8")
    return map(json.loads, re.findall(r"(?s)```json\n(.*?)```", text))


def test_the_examples_of_the_manual():
    strands, by_prices = examples("proofs.md")
    triangle, by_a_cut, by_a_split = examples("programs.md")
    for instance, given, bound in [
        (strands, by_prices, 6),
        (strands, proof_of(case(step())), 2),
        (triangle, by_a_cut, 2),
        (triangle, by_a_split, 2),
    ]:
        assert check(instance, bounded(bound, given), require_proof=True)
        assert not check(instance, bounded(bound + 1, given))


def test_the_commands_write_a_proof_and_insist_on_it_in_a_process(tmp_path):
    instance, saved = SAVED / "strands.json", tmp_path / "result.json"
    assert run("solve", instance, "--proof", "-o", saved).returncode == 0
    assert run("check", instance, saved, "--require-proof").returncode == 0
    assert check(read(instance), read(saved), require_proof=True)

    result = json.loads(saved.read_text(encoding="utf-8"))
    for proof, flags, fault in [
        (None, ["--require-proof"], "a proof is required"),
        (proof_of(case()), [], "leaves a path that could be cheaper"),
    ]:
        saved.write_text(json.dumps(result | {"proof": proof}))
        done = run("check", instance, saved, *flags)
        assert done.returncode == 1 and fault in done.stdout
