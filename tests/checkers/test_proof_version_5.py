"""Proofs of version 5 that must fail: the malformed, and a false one for each row and rule."""

from math import inf

import pytest

from checkers.by_hand import ABSENT, bounded, case, changed, proof_of
from checkers.by_the_page import ONE
from checkers.knots import accepted, claim
from checkers.programs_by_the_page import ProgramQuestion, Reading
from checkers.test_proof_version_3 import (
    FORK,
    FORK_ROWS,
    SCARCE,
    SQUARE,
    TRIANGLE,
    Pair,
    arcs,
    asking,
    false_row,
    row,
)
from discovery_checkers import check, proofs
from discovery_checkers.proofs import programs, tree

ENDS = {"source": "s", "target": "t"}


def proof(*cases, rows=(), scale=1):
    return proof_of(*cases, scale=scale, version=5) | {"rows": list(rows)}


def times(*multipliers, **keys):
    """A sum whose multipliers are for the rows in their order."""
    return {"multipliers": list(map(list, enumerate(multipliers))), **keys}


def rows(text):
    return list(map(row, text.split(", ")))


def priced(text):
    """The price row of no prices, and each of the rows once."""
    return proof(case(times(*[1] * len(rows(text)), quantum=1)), rows=rows(text))


def in_turn(text):
    """Propagate each of the rows, and then the price row of no prices."""
    steps = {"propagate": list(range(len(rows(text))))}, {"quantum": 0}
    return proof(case(*steps), rows=rows(text))


def by_a_cut(given, cut):
    """The price row of no prices plus the cut."""
    step = {"quantum": 1, "multipliers": [[len(given), 1]]}
    return proof(case(step), rows=[*given, cut])


ALONG_SAT = in_turn("needed s, needed t, balance tt, balance ta, capacity ta")
THROUGH_A = "source, target, arc sa, arc at"
EDGES = rows("clique ab, clique bc, clique ca")
BY_SIDES = proof(
    case({"propagate": [0, 1]}, visit=[["side", "a"]]),
    case({"propagate": [2]}, {"quantum": 0}),
    case({"propagate": [3, 4, 5]}, {"quantum": 0}),
    rows=rows("source, target, arc sa, arc bt, arc ab, arc bt"),
)
A_OR_B = asking("cut", "sa ab bt", movement=arcs("xa3 xb3"))
BY_A_VERTEX = proof(
    case(visit=["a"]), case(times(2, 3, quantum=1)), case({"quantum": 0}), rows=FORK_ROWS
)
FEW_TOKENS = {"quantum": 2**128, "sites": [0], "flat": [1], "divisor": 2**128}

FALSE = {
    "needed: the root": Pair(
        asking("path", "st at", **ENDS, tokens=list("at")),
        in_turn("needed s"),
        1,
        {"source": "a"},
        false_row("needed"),
    ),
    "needed: an end": Pair(
        asking("connected", "st"),
        priced("needed s, needed t"),
        2,
        {"terminals": ["s"]},
        false_row("needed"),
    ),
    "balance: every arc in": Pair(
        asking("path", "sa at", **ENDS), ALONG_SAT, 3, {"problem": arcs("sa at st")}
    ),
    "balance: count paths": Pair(asking("disjoint", "sa at st"), ALONG_SAT, 3, {"count": 1}),
    "balance: not at the root": Pair(
        asking("path", "ta sa", **ENDS),
        in_turn("needed t, balance tt, balance ta"),
        inf,
        {"source": "a", "problem": arcs("at")},
        false_row("balance"),
    ),
    "balance: only for an end": Pair(
        asking("connected", "ts"),
        in_turn("needed t, balance tt"),
        inf,
        {"terminals": list("ts")},
        false_row("balance"),
    ),
    "capacity: any token on its vertex": Pair(
        asking("path", "sa at", **ENDS), ALONG_SAT, 3, {"tokens": list("xxa")}
    ),
    "flows: a tree goes on from a terminal": Pair(
        asking("connected", "sa ab bt", terminals=list("sat")),
        in_turn("needed s, needed a, needed t, balance tt, balance tb, capacity tb"),
        4,
        {"problem": arcs("sa ab bt at")},
    ),
    "flows: only tight arcs": Pair(
        asking("shortest", "sa at st3", **ENDS),
        ALONG_SAT,
        3,
        {"problem": arcs("sa at st2")},
    ),
    "flows: any arc for a path": Pair(
        asking("shortest", "sa at st3", **ENDS),
        ALONG_SAT,
        3,
        {"goal": "path"},
    ),
    "source": Pair(asking("cut", "sa at"), priced(THROUGH_A), 1, {"source": "b"}),
    "target": Pair(asking("cut", "sa at"), priced(THROUGH_A), 1, {"target": "b"}),
    "arc: of the graph": Pair(
        asking("cut", "sa at"), priced(THROUGH_A), 1, {"problem": arcs("sa ta")}, false_row("arc")
    ),
    "arc: an inner head blocks": Pair(
        asking("cut", "sa at", target="a"), in_turn("source, target, arc sa"), inf, {"target": "t"}
    ),
    "rounding: no further than up": Pair(
        asking("vertex-cover", TRIANGLE),
        by_a_cut(EDGES, times(1, 1, 1, divisor=2)),
        2,
        {"tokens": list("axx")},
    ),
    "rounding: at most one": Pair(
        asking("independent", "", vertices=list("abx"), count=3, tokens=list("axx")),
        by_a_cut([["least"]], times(1, at_most_one=["a", "x"], divisor=1)),
        1,
        {"count": 2},
    ),
    "rounding: a price row": Pair(
        asking("vertex-cover", TRIANGLE, tokens=["x"]),
        proof(case(times(1, 1)), rows=[row("clique abc"), FEW_TOKENS]),
        inf,
        {"tokens": ["x", "x"]},
    ),
    "rounding: the price row of this bound": Pair(
        asking("vertex-cover", TRIANGLE),
        proof(case(times(1, 1)), rows=[row("clique abc"), {"quantum": 0, "divisor": 1}]),
        2,
        {"tokens": list("axx")},
    ),
    "prices: each token": Pair(
        SCARCE,
        proof(case(times(5, 5, quantum=1, sites=[0], flat=[4])), rows=rows("around a, around b")),
        6,
        {"tokens": list("xyx")},
    ),
    "trips: avoid": Pair(
        asking("path", "st", **ENDS, avoid=["t"]), in_turn("needed t"), inf, {"avoid": ["b"]}
    ),
    "visit: a vertex is 0": Pair(FORK, BY_A_VERTEX, 5, {"movement": arcs("xa9 xb xc3")}),
    "visit: a vertex is 1": Pair(FORK, BY_A_VERTEX, 5, {"movement": arcs("xa4 xb2 xc3")}),
    "visit: a side is 0": Pair(A_OR_B, BY_SIDES, 3, {"movement": arcs("xa2 xb3")}),
    "visit: a side is 1": Pair(A_OR_B, BY_SIDES, 3, {"movement": arcs("xa3 xb2")}),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_proof_fails_once_a_change_makes_it_false(name):
    question, given, bound, change, fault = FALSE[name]
    assert accepted(question, given, bound * ONE)
    assert Reading(ProgramQuestion(question), given, bound * ONE).holds()
    optimum = ProgramQuestion(question | change).optimum
    assert optimum < bound * ONE
    assert fault in check(question | change, claim(bound * ONE, given)).errors[0]
    assert not accepted(question | change, given, optimum + 1)


@pytest.mark.parametrize(
    ("goal", "text"),
    [
        ("disjoint", "capacity tt"),  # It would let only one path end there.
        ("disjoint", "capacity ts"),
        ("disjoint", "capacity ab"),
        ("disjoint", "balance ts"),
        ("disjoint", "balance ab"),
        ("connected", "needed a"),
        ("connected", "arc sa"),
        ("cut", "needed s"),
        ("cut", "arc aa"),
        ("cut", "path sasat"),
        ("vertex-cover", "clique aa"),
        ("vertex-cover", "cycle abcabcabc"),  # It would ask for five of three vertices.
        ("independent", "cycle abcabcabc"),
    ],
)
def test_a_row_that_the_goal_does_not_imply_is_rejected_even_if_unused(goal, text):
    question = asking(goal, f"{SQUARE} {TRIANGLE} aa as")
    [error] = check(question, bounded(0, proof(case(), rows=[row(text)]))).errors
    assert error == f"proof.rows[0] {false_row(row(text)[0])}"


@pytest.mark.parametrize(("goal", "text"), [("cut", "source"), ("connected", "needed s")])
def test_version_3_has_none_of_the_new_rows(goal, text):
    given = proof(case(), rows=[row(text)])
    assert check(asking(goal, SQUARE), bounded(0, given))
    older = bounded(0, given | {"format": "path-discovery-proof/3"})
    assert false_row(row(text)[0]) in check(asking(goal, SQUARE), older).errors[0]


def test_a_variable_in_no_row_is_free():
    idle = {"quantum": 0}
    given = proof(
        case(visit=[["side", "a"]]), case(times(1, quantum=1)), case(idle), rows=rows("clique ab")
    )
    [error] = check(asking("vertex-cover", "ab"), bounded(1, given)).errors
    assert error == "proof.cases[2] leaves a solution that could be cheaper"


def test_a_split_of_a_refuted_case_leaves_two_closed_ones():
    given = proof(case(times(1, quantum=1), visit=["a"]), case(), case(), rows=rows("clique ab"))
    assert accepted(asking("vertex-cover", "ab"), given, ONE)


def stepping(**keys):
    return proof(case(keys), rows=rows("clique ab"))


def cutting(**keys):
    return proof(case(), rows=[row("clique ab"), changed({"divisor": 1}, **keys), row("clique bc")])


def splitting(visit):
    return proof(case(visit=visit), case(), case())


MALFORMED = [
    (changed(proof(case()), scale=ABSENT), "proof.scale must be an integer"),
    (proof(case(), scale=0), "proof.scale must be positive"),
    (changed(proof(), cases=ABSENT), "proof.cases must be a list"),
    (proof(case(visit=["a"]), case()), "ends with 1 of its cases missing"),
    (proof(case(), case()), "proof.cases[1] belongs to no split"),
    (proof(case()) | {"rows": {}}, "proof.rows must be a list"),
    (proof(case(), rows=["clique"]), "proof.rows[0] must be a list or an object"),
    (proof(case(), rows=[[]]), "proof.rows[0] must start with its kind"),
    (proof(case(), rows=[row("clique az")]), "a vertex of proof.rows[0] is 'z', not a vertex"),
    (cutting(divisor=ABSENT), "proof.rows[1].divisor must be an integer"),
    (cutting(divisor=0), "proof.rows[1].divisor must be positive"),
    (cutting(divisor=-1), "proof.rows[1].divisor must be at least 0"),
    (cutting(divisor=2**256), "proof.rows[1].divisor must be at least 0 and below 2^256"),
    (cutting(multipliers=[[0, -1]]), "proof.rows[1].multipliers must be at least 0"),
    (cutting(multipliers=[[-1, 1]]), "proof.rows[1].multipliers must be at least 0"),
    (cutting(multipliers=[[0, 1], [1, 1]]), "has a row that is not an earlier one"),
    (cutting(multipliers=[[2, 1]]), "has a row that is not an earlier one"),
    (cutting(at_most_one="a"), "proof.rows[1].at_most_one must be a list"),
    (cutting(at_most_one=["a", "z"]), "proof.rows[1].at_most_one[1] is 'z', not a vertex"),
    (cutting(quantum=-1), "proof.rows[1].quantum must be at least 0"),
    (stepping(multipliers=[[1, 1]]), "multipliers has an index that is not one in rows"),
    (stepping(multipliers=[[0, 0.5]]), "multipliers must be an integer"),
    (stepping(multipliers=[[0]]), "multipliers must list pairs"),
    (stepping(quantum=None), "quantum must be an integer"),
    (stepping(sites=[0]), "has prices without a quantum"),
    (stepping(flat=[]), "has prices without a quantum"),
    (stepping(quantum=1, sites=[0], flat=[-1]), "flat must be at least 0"),
    (stepping(quantum=1, sites=[0], flat=[1, 1]), "has more prices than sites"),
    (stepping(quantum=1, sites=[0, 1]), "has a site twice"),
    (stepping(propagate=0), "propagate must be a list"),
    (stepping(propagate=[0, 1]), "propagate has an index that is not one in rows"),
    (stepping(propagate=[-1]), "propagate must be at least 0"),
    (stepping(propagate=[True]), "propagate must be an integer"),
    (stepping(propagate=[0], quantum=1), "has both propagate and a sum"),
    (splitting(None), "visit must be a list"),
    (splitting([]), "visit must list one variable"),
    (splitting(["a", "b"]), "visit must list one variable"),
    (splitting([None]), "visit[0] must be an integer or a string"),
    (splitting([[]]), "visit[0] must start with its kind"),
    (splitting([["side", "z"]]), "is 'z', not a vertex"),
    (splitting([["side", ["a"]]]), "must be an integer or a string"),
]


@pytest.mark.parametrize(("given", "fault"), MALFORMED, ids=[fault for _, fault in MALFORMED])
def test_a_malformed_proof_is_rejected_before_any_work(given, fault, monkeypatch):
    monkeypatch.delattr(proofs, "Trips")
    for bound in (0, 1):
        assert fault in check(asking("vertex-cover", TRIANGLE), bounded(bound, given)).errors[0]


def test_a_bound_of_0_needs_no_closed_leaf_and_any_more_does():
    idle = proof_of({}, version=5)
    assert accepted(asking("vertex-cover", TRIANGLE), idle, 0)
    assert not accepted(asking("vertex-cover", TRIANGLE), idle, 1)


def errors_with(cuts):
    """For a good proof that also has these rounded sums."""
    given = proof(case(times(1, quantum=1)), rows=[row("clique ab"), *cuts])
    return check(asking("vertex-cover", "ab"), bounded(1, given)).errors


@pytest.mark.parametrize(
    "first",
    [
        times(1, at_most_one=["a"], divisor=1),  # b >= 0
        {"at_most_one": ["a"], "divisor": 1},  # -a >= -1
        {"at_most_one": ["a", "b"], "divisor": 2},  # 0 >= -1
    ],
)
def test_rounded_sums_cannot_breed_huge_numbers(first):
    def multiple(index, factor):
        return {"multipliers": [[index, factor]], "divisor": 1}

    assert not errors_with([first, multiple(1, 2**256 - 1)])
    [error] = errors_with([first, multiple(1, 2**255), multiple(2, 2)])
    assert error == "proof.rows[3] comes to a number that is not between -2^256 and 2^256"


def test_rounded_sums_cannot_fill_the_memory(monkeypatch):
    """There is room for 2 + 10 * (9 + 2) coefficients. Each sum has 8: x is covered for nothing."""
    monkeypatch.setattr(programs, "ROOM", 2)
    long, short = {"quantum": 0, "divisor": 1}, {"at_most_one": ["a"], "divisor": 1}
    assert not errors_with([long] * 14)
    [error] = errors_with([long] * 14 + [short])
    assert error == "with proof.rows[15], the rows have too many coefficients"


def test_the_rows_of_the_goal_cannot_fill_the_memory(monkeypatch):
    """Each row of the hub lists 2 vertices and has 99 arcs. There is room for 10 * (51 + 100)."""
    monkeypatch.setattr(programs, "ROOM", 0)
    star = {"directed": False, "edges": [[0, v] for v in range(1, 51)]}
    question = asking("connected", "", tokens=[], terminals=list(range(1, 51)))
    question = changed(question, vertices=ABSENT, problem=star)
    given = proof(case(), rows=[["balance", end, 0] for end in range(2, 51)])
    [error] = check(question, bounded(0, given)).errors
    assert error == "with proof.rows[15], the rows have too many coefficients"


def test_the_waiting_cases_cannot_fill_the_memory(monkeypatch):
    """The splits leave 5, 4, 3, 3, ... variables waiting, and there is room for 100 * (4 + 2)."""
    question = asking("cut", "st", vertices=list("stax"))
    monkeypatch.setattr(tree, "ROOM", 0)

    def nested(depth):
        splits = [case(visit=[["side", "s"]])] + [case(visit=["a"])] * depth
        leaves = [case({"propagate": [0]})] * (depth + 2)
        return bounded(1, proof(*splits, *leaves, rows=rows("path st")))

    assert check(question, nested(199))
    assert check(question, nested(200)).errors == ("proof.cases[200] is nested too deeply",)
