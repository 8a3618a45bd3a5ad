"""Proofs written by hand: the malformed, the oversized, and one for each turn of the argument."""

import copy
from decimal import Decimal
from itertools import pairwise

import pytest

from checkers.by_hand import (
    ABSENT,
    bounded,
    case,
    changed,
    graph,
    proof_of,
    result,
    routes,
    step,
    strands,
    strands_proof,
    unsolved,
)
from checkers.knots import prepared
from discovery_checkers import check, proofs
from discovery_checkers.instance import Instance
from discovery_checkers.proofs import tree

S, A = ["s", 0], ["a", 0]
BY_FIELDS = step({"x": 0, "y": 0}, [("a", 0, 4, 0), ("b", 0, 4, 0), ("c", 0, 0, 4), ("d", 0, 0, 4)])


def stepping(**changes):
    return proof_of(case(changed(BY_FIELDS, **changes)))


def splitting(**split):
    return proof_of(case(BY_FIELDS, **split), case(), case())


MALFORMED = [
    (False, "proof must be an object with the format"),
    ([], "proof must be an object with the format"),
    (stepping() | {"format": "path-discovery-proof/3"}, "proof must be an object with the format"),
    (changed(stepping(), scale=ABSENT), "proof.scale must be an integer, not null"),
    (stepping() | {"scale": 1.0}, "proof.scale must be an integer, not 1.0"),
    (stepping() | {"scale": True}, "proof.scale must be an integer, not true"),
    (stepping() | {"scale": 0}, "proof.scale must be positive"),
    (stepping() | {"scale": -1}, "proof.scale must be at least 0 and below 2^256"),
    (stepping() | {"scale": 2**256}, "proof.scale must be at least 0 and below 2^256"),
    (stepping() | {"cases": {}}, "proof.cases must be a list"),
    (proof_of([]), "proof.cases[0] must be an object"),
    (proof_of(), "ends with 1 of its cases missing"),
    (proof_of(case(visit=[])), "ends with 2 of its cases missing"),
    (proof_of(case(visit=[]), case(BY_FIELDS)), "ends with 1 of its cases missing"),
    (proof_of(case(BY_FIELDS), case(visit=[]), case()), "proof.cases[1] belongs to no split"),
    (proof_of({}), "proof.cases[0].steps must be a list"),
    (proof_of(case([])), "proof.cases[0].steps[0] must be an object"),
    (stepping(quantum=-1), "steps[0].quantum must be at least 0"),
    (stepping(quantum=10**5000), "steps[0].quantum must be at least 0 and below 2^256"),
    (stepping(quantum=float("inf")), "steps[0].quantum must be an integer"),
    (stepping(sites="xy"), "sites must be a list"),
    (stepping(sites=["x", ["y"]]), "sites[1] must be an integer or a string"),
    (stepping(sites=["x", "a"]), "sites has a vertex with no token"),
    (stepping(sites=["x", "x"]), "sites has a site twice"),
    (stepping(flat=[0]), "needs one flat price for each site"),
    (stepping(flat=[0, 0, 0]), "needs one flat price for each site"),
    (stepping(flat=[0, -1]), "flat must be at least 0"),
    (stepping(flat=[0, float("nan")]), "flat[1] must be an integer, not nan"),
    (stepping(fields=None), "fields must be a list"),
    (stepping(fields=["a0"]), "fields[0] must be a list"),
    (stepping(fields=[["a", True]]), "fields[0] must be an integer"),
    (stepping(fields=[["a"]]), "fields[0] must start with a vertex and a stage"),
    (stepping(fields=[[["a"], 0]]), "fields[0] must start with a vertex and a stage"),
    (stepping(fields=[["z", 0]]), "fields[0] must start with a vertex and a stage"),
    (stepping(fields=[["a", -1]]), "must be at least 0"),
    (stepping(fields=[["a", 2**64]]), "fields[0] has a stage of 2^64 or more"),
    (stepping(fields=[["a", 0, -1]]), "must be at least 0"),
    (stepping(fields=[["a", 0, Decimal(1)]]), "must be an integer"),
    (stepping(fields=[["a", 0, 1], ["a", 0, 2]]), "fields[1] repeats a node"),
    (stepping(fields=[["a", 0, 1], ["b", 0, 1, 1]]), "fields must be equally long"),
    (stepping(fields=[["a", 0, 1, 1, 1]]), "fields has more prices than sites"),
    (splitting(visit=None), "visit must be a list"),
    (splitting(visit=[["a", 0, 0]]), "visit must list nodes"),
    (splitting(visit=[A], follow=[S, A]), "has two splits"),
    (splitting(follow=[S]), "follow must be two nodes"),
    (splitting(follow=[S, A, ["b", 0]]), "follow must be two nodes"),
    (splitting(follow=[S, A, A]), "follow[2] repeats a node"),
]


@pytest.mark.parametrize(("proof", "fault"), MALFORMED, ids=[row[1] for row in MALFORMED])
def test_a_malformed_proof_is_rejected_even_where_none_is_needed(proof, fault):
    for bound in (0, 6):
        assert fault in check(strands(), bounded(bound, proof)).errors[0]


def shows(question, proof):
    """The highest bound, of the whole numbers below 30, for which the proof is accepted."""
    return max(bound for bound in range(30) if check(question, bounded(bound, proof)))


def line(*vertices, **changes):
    return strands(problem=graph(*pairwise(vertices)), **changes)


STACKED = line(*"sabt", movement=graph("xa", "xb"), tokens=list("stxx"))
DEAR_SOURCE = line(*"sat", movement=graph(("x", "s", 3), ("x", "a", 2)), tokens=list("txx"))
TWO_COSTS = graph(("x", "a", 4), ("y", "a", 6))
STRENGTHS = {
    "no step": (strands(), proof_of(case()), 0),
    "no prices": (strands(), proof_of(case(step())), 2),
    "flat prices alone": (strands(), proof_of(case(step({"x": 4, "y": 4}))), 2),
    "one flat price after another": (strands(), proof_of(case(step({"x": 4}), step({"y": 4}))), 6),
    "fields": (strands(), stepping(), 6),
    "flat and field add up": (strands(), stepping(flat=[1, 1]), 6),
    "half the scale": (strands(), stepping() | {"scale": 2}, 4),
    "a quantum of 0": (strands(), stepping(quantum=0), 2),
    "the largest numbers": (strands(), stepping(quantum=2**256 - 1) | {"scale": 2**256 - 1}, 6),
    "a stage that is not there": (
        strands(),
        proof_of(case(step({"x": 0}, [("a", 2**64 - 1, 9)]))),
        2,
    ),
    "both splits": (strands(), strands_proof(), 6),
    "the unit": (line(*"sat", movement=TWO_COSTS), proof_of(case(step({"y": 1}))), 2),
    "rounding up": (line(*"sat", movement=TWO_COSTS), proof_of(case(step({"y": 1})), scale=2), 4),
    "stacked, flat": (STACKED, proof_of(case(step({"x": 5}))), 2),
    "stacked, field": (STACKED, proof_of(case(step({"x": 0}, [("a", 0, 5), ("b", 0, 5)]))), 2),
    "the source is served": (DEAR_SOURCE, proof_of(case(step())), 5),
    "a field at the source": (DEAR_SOURCE, proof_of(case(step({"x": 0}, [("s", 0, 2)]))), 3),
    "the source as waypoint": (strands(), proof_of(case(visit=[S]), case(step()), case()), 2),
    "nothing avoids the target": (
        strands(),
        proof_of(case(visit=[["t", 0]]), case(), case(step())),
        2,
    ),
    "the target must be visited": (strands(), proof_of(case(visit=[["t", 0]]), case(), case()), 0),
    "following from the target": (
        strands(),
        proof_of(case(follow=[["t", 0], S]), case(step()), case()),
        0,
    ),
    "a field in a later part only": (
        strands(),
        proof_of(
            case(follow=[S, A]),
            case(step({"y": 0}, [("c", 0, 4), ("d", 0, 4)])),
            case(step({"x": 4, "y": 0}, [("a", 0, 0, 0)])),
        ),
        6,
    ),
}


@pytest.mark.parametrize("name", STRENGTHS)
def test_a_proof_shows_just_so_much_and_is_left_unchanged(name):
    question, proof, bound = copy.deepcopy(STRENGTHS[name])
    assert shows(question, proof) == bound
    assert (question, proof) == STRENGTHS[name][:2]


@pytest.mark.parametrize("end", "st")
def test_no_walk_earns_a_rise_by_passing_an_end_twice(end):
    problem, movement = (
        graph("st", "sb", "bt", (end, "a"), ("a", end)),
        graph("xs", "xt", "xa", "xb"),
    )
    question = strands(problem=problem, movement=movement, tokens=list("xxxx"))
    assert shows(question, proof_of(case(step({"x": 0}, [("a", 0, 9)])))) == 2


def test_the_optimum_is_not_exceeded_by_a_millionth():
    assert not check(strands(), bounded(Decimal("6.000001"), stepping()))
    assert not check(strands(), bounded(Decimal("0.000001"), proof_of(case())))


def test_a_solution_may_use_every_arc_with_nearly_every_token():
    chain = graph(("x", "s", 7), ("s", "t", 0))
    question = line(*"st", movement=chain, tokens=["x", "x"])
    assert shows(question, proof_of(case(step()))) == 14
    assert not check(question, unsolved("infeasible", proof=proof_of(case(step()))))


def test_infeasibility_takes_a_price_beyond_every_cost():
    question = STACKED | {"tokens": list("sstx")}
    for price, holds in [(6, False), (7, True)]:
        answer = unsolved("infeasible", proof=proof_of(case(step({"x": price}))))
        assert check(question, answer, require_proof=True).ok == holds


@pytest.mark.parametrize(
    "question",
    [
        strands(tokens=list("stx")),
        strands(tokens=[]),
        strands(tokens=list("ssxy")),
        strands(tokens=list("ttxy")),
        strands(problem=graph("sa", "ta")),
        strands(problem=graph("sz", "zt", ("s", "a", 2), "at"), goal="shortest"),
    ],
)
def test_an_empty_first_case_needs_no_step(question):
    assert check(question, unsolved("infeasible", proof=proof_of(case())), require_proof=True)


def test_a_proof_moves_each_claim_to_the_verified():
    assignment = routes(("s", 0), ("xa", 1), ("yab", 5), ("t", 0))
    answer = result(cost=6, lower_bound=6, path=list("sabt"), assignment=assignment)
    answer |= {"within_budget": False, "proof": stepping()}
    verdict = check(strands(budget=5), answer, require_proof=True)
    assert (verdict.claimed, verdict.errors) == ((), ())
    assert verdict.verified[-2:] == (
        "nothing costs less than 6, so the solution is optimal",
        "no solution is within the budget of 5",
    )
    failed = check(strands(budget=5), answer | {"proof": proof_of(case(step()))})
    assert not failed and failed.verified == verdict.verified[:-2]


def test_stages_stay_below_2_to_the_64():
    def visits(count):
        cases = [c for j in range(count) for c in (case(visit=[["t", 2**j - 1]]), case())]
        return proof_of(*cases, case(BY_FIELDS))

    assert check(strands(), bounded(6, visits(64)))
    proof = visits(64)
    proof["cases"][-1:] = [case(BY_FIELDS, visit=[]), case(), case()]
    assert "cases[128] doubles a graph" in check(strands(), bounded(6, proof)).errors[0]


def test_a_case_that_has_grown_may_be_followed_but_not_doubled():
    question = strands(problem=graph("sa", "sb", "ab", "ba", "at", "bt"))
    parts = case(step()), case(step())

    def errors(**split):
        proof = proof_of(case(visit=[A]), case(step()), case(**split), *parts)
        return check(question | {"tokens": list("stxyy")}, bounded(1, proof)).errors

    assert errors(follow=[S, ["a", 1]]) == ()
    assert "cases[2] doubles a graph that is too large" in errors(visit=[])[0]
    question["problem"]["edges"].append(["x", "y"])  # Now the case has as many arcs as are usable.
    assert errors(visit=[]) == ()


def test_the_first_case_has_nothing_beyond_the_target():
    question = Instance(line(*"stat", movement=graph("xa"), tokens=list("stxx")))
    proof, table = prepared(question, proof_of(case()), bound=1)
    assert proof.first_case(table).size() == 1


def nested(depth):
    """Each of these splits leaves all six arcs of `strands` waiting."""
    idle = case(follow=[["x", 0], ["y", 0]])
    return bounded(2, proof_of(*[idle] * depth, *[case(step())] * (depth + 1)))


def test_a_proof_may_be_deep():
    assert check(strands(), nested(2000))
    assert tree.ROOM == 10_000_000  # The manual promises this much to every proof.


def test_the_waiting_cases_cannot_fill_the_memory(monkeypatch):
    monkeypatch.setattr(tree, "ROOM", 6)
    assert check(strands(), nested(102))
    assert check(strands(), nested(103)).errors == ("proof.cases[102] is nested too deeply",)


def test_a_fault_at_the_end_is_found_before_any_work(monkeypatch):
    monkeypatch.delattr(proofs, "Trips")
    truncated = proof_of(*[case(step(), follow=[S, A])] * 5000)
    assert "5001 of its cases missing" in check(strands(), bounded(6, truncated)).errors[0]
