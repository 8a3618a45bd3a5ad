"""A check can be broken off through its callback."""

import sys
from collections import Counter
from itertools import count
from pathlib import Path

import pytest

from checkers.by_hand import proof_of, step, strands, strands_proof
from discovery_checkers import DocumentError, check, read
from discovery_checkers.instance import Instance
from discovery_checkers.proofs import check_proof
from discovery_checkers.stopping import calling_back, checkpoint, paced
from discovery_checkers.untrusted.interleaving import find_movers

RESULTS = sorted((Path(__file__).parent / "saved").glob("*.result.json"))


def raising(error, at):
    calls = count()

    def callback():
        if next(calls) == at:
            raise error

    return callback


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: path.name)
@pytest.mark.parametrize("error", [TimeoutError(), DocumentError(), KeyboardInterrupt()], ids=repr)
def test_what_the_callback_raises_reaches_the_caller_and_leaves_the_instance_whole(path, error):
    document, result = read(str(path).replace(".result", "")), read(path)
    calls = []
    verdict = check(Instance(document), result, checkpoint=lambda: calls.append(None))
    assert verdict.ok
    for at in (0, 1, len(calls) // 2, len(calls) - 1):
        instance = Instance(document)
        with pytest.raises(type(error)) as caught:
            check(instance, result, checkpoint=raising(error, at))
        assert caught.value is error
        assert check(instance, result) == verdict


def test_a_long_loop_calls_back_now_and_again_and_only_during_the_check():
    calls = []
    with calling_back(lambda: calls.append(None)):
        assert [len(calls) for _ in paced(range(600))] == [1] * 256 + [2] * 256 + [3] * 88
    checkpoint()
    assert len(calls) == 3


def callers(work):
    """How often each function comes to a checkpoint."""
    names = Counter()
    with calling_back(lambda: names.update([sys._getframe(2).f_code.co_name])):
        work()
    return names


def test_each_kind_of_long_work_calls_back():
    question, proof = Instance(strands()), strands_proof()
    proof["cases"][0]["steps"].append(step({"x": 0}, [("a", 0, 1)]))
    names = callers(lambda: check_proof(question, question.objective, proof, 6 * 10**6))
    steps = sum(len(case["steps"]) for case in proof["cases"])
    assert names["check"] == steps + len(proof["cases"]) // 2  # and one for each split
    assert names["objects"] == steps + len(proof["cases"])
    assert names["arcs_among"] and names["cutoffs"]
    assert callers(lambda: find_movers([[("a", "b")]], [("a", "b")]))["find_movers"]


def test_each_rounded_sum_calls_back():
    question = Instance(strands(avoid=["s"]))
    rows = [["needed", "s"], *[{"divisor": 1}] * 3]
    proof = proof_of({"steps": [{"propagate": [0]}]}, version=5) | {"rows": rows}
    assert callers(lambda: check_proof(question, question.objective, proof, 1))["_cut"] == 3
