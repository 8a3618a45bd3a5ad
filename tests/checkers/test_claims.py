import copy
import dataclasses
import decimal
import gc
import pickle
from decimal import Decimal

import pytest

from checkers.by_hand import ABSENT, graph, instance, moves, result, routes, unsolved
from discovery_checkers import DocumentError, Verdict, check
from discovery_checkers.files import collector_paused
from discovery_checkers.instance import Instance

STAY, TO_A, TO_T = ("s", 0), ("da", 2.5), ("dat", 6.5)
JUMPING = instance(movement="jumping", vertices=list("sabtd"))
APART = instance(movement="sliding", problem=graph("sa", "at", "da", "ad"), tokens=["s", "a", "d"])


def costing(cost, *entries, **changes):
    return result(**{"cost": cost, "lower_bound": cost, "assignment": routes(*entries)} | changes)


def pushed(**changes):
    return costing(2, STAY, ("a", 0), ("dat", 2), **changes)


def detour(**changes):
    return costing(15.5, STAY, ("datda", 9), TO_T, status="feasible", **changes)


VALID = {
    "optimal": (instance(), result()),
    "feasible": (instance(), result(status="feasible", lower_bound=3)),
    "feasible with no gap": (instance(), result(status="feasible")),
    "infeasible": (instance(), unsolved("infeasible", lower_bound=None, reason="no path")),
    "infeasible, budget": (instance(budget=5), unsolved("infeasible", within_budget=False)),
    "over": (instance(budget=5), unsolved("over_budget", lower_bound=6, within_budget=False)),
    "unknown": (instance(budget=5), unsolved("unknown", lower_bound=5)),
    "budget met exactly": (instance(budget=9), result(within_budget=True)),
    "budget missed": (instance(budget=8.999999), result(within_budget=False)),
    "budget open": (instance(budget=8), result(status="feasible", lower_bound=8)),
    "own budget": (instance(budget=1), result(budget=9, within_budget=True)),
    "own budget of 0": (instance(budget=10), result(budget=0, within_budget=False)),
    "foreign keys": (instance(), result(solver=ABSENT, proof=ABSENT, within_budget=ABSENT, x=[])),
    "any order": (instance(), costing(9, TO_T, STAY, TO_A)),
    "detour": (instance(), detour(lower_bound=0)),
    "shortest": (instance(goal="shortest", problem=graph("sa", "at", ("s", "t", 2))), result()),
    "shortest by a negative arc": (
        instance(goal="shortest", problem=graph("st", ("s", "a", 5), ("a", "t", -5))),
        result(),
    ),
    "undirected moves": (
        instance(movement=graph(("a", "d", 2.5), ("t", "a", 4), directed=False)),
        result(),
    ),
    "parallel arcs": (
        instance(movement=graph(("d", "a", 3), ("d", "a", 2.5), ("d", "a", 7), ("a", "t", 4))),
        result(),
    ),
    "jumps": (JUMPING, costing(3, STAY, ("da", 1), ("dbt", 2))),
    "moves of stacked tokens": (instance(), result(moves=moves("da", "da", "at"))),
    "moves that swap roles": (APART, pushed(moves=moves("at", "da"))),
    "moves that save": (instance(), detour(lower_bound=9, moves=moves("da", "at", "da"))),
}

FORGED = [
    (instance(), result(status="solved"), "status must be one of"),
    (instance(), result(status=ABSENT), "status must be one of"),
    (instance(), result(path=None), "path must be a list"),
    (instance(), result(path="sat"), "path must be a list"),
    (instance(), result(path=["s", ["a"], "t"]), "path[1] must be an integer or a string"),
    (instance(), result(path=[]), "must start at the source 's'"),
    (instance(), result(path=["a", "t"]), "must start at the source 's'"),
    (instance(), result(path=["s", "a"]), "must end at the target 't'"),
    (instance(), result(path=list("sasat")), "visits 's' more than once"),
    (instance(), result(path=["s", "t"]), "'s' -> 't', not a problem graph arc"),
    (instance(), result(path=["s", "x", "t"]), "'s' -> 'x', not a problem graph arc"),
    (instance(problem=graph("sa", "ta")), result(), "'a' -> 't', not a problem graph arc"),
    (instance(goal="shortest"), result(), "length 3, the shortest 2"),
    (
        instance(goal="shortest", problem=graph("sa", "at", ("s", "b", 9), ("b", "a", -8.000001))),
        result(),
        "length 2, the shortest 1.999999",
    ),
    (instance(), result(assignment=None), "assignment must be a list"),
    (instance(), result(assignment=[["s"]]), "assignment[0] must be an object"),
    (instance(), result(assignment=[{"cost": 0}]), "assignment[0].route must be a list"),
    (instance(), costing(9, STAY, ("", 0)), "assignment[1].route is empty"),
    (instance(), costing(2.5, STAY, TO_A), "0 routes end at the path vertex 't'"),
    (instance(), costing(5, STAY, TO_A, TO_A), "2 routes end at the path vertex 'a'"),
    (instance(tokens=list("sddd")), costing(9, STAY, TO_A, TO_T, ("d", 0)), "ends off the path"),
    (instance(tokens=["s", "d"]), result(), "'d' holds 1 token(s), but the routes take 2"),
    (instance(tokens=[]), result(), "'s' holds 0 token(s)"),
    (instance(), costing(2.5, STAY, TO_A, ("t", 0)), "'t' holds 0 token(s)"),
    (instance(), costing(2.5, STAY, TO_A, ("dt", 0)), "'d' -> 't', not a movement graph arc"),
    (instance(tokens=list("ssd")), costing(7.5, STAY, ("sa", 1), TO_T), "not a movement graph"),
    (
        instance(movement=graph(("d", "a", 2.5), ("a", "t", 4), ("d", "d", 0))),
        costing(9, STAY, ("dda", 2.5), TO_T),
        "'d' -> 'd', not a movement graph arc",
    ),
    (instance(), costing(8, STAY, TO_A, ("dat", 5.5)), "assignment[2] costs 6.5, not 5.5"),
    (instance(), costing(9, STAY, ("da", 3), ("dat", 6)), "assignment[1] costs 2.5, not 3"),
    (instance(), costing(9, ("s", False), TO_A, TO_T), "assignment[0].cost must be a number"),
    (JUMPING, costing(2, STAY, ("da", 1), ("dat", 1)), "assignment[2] costs 2, not 1"),
    (JUMPING, costing(3, STAY, ("da", 1), ("dxt", 2)), "'d' -> 'x', not a jump"),
    (JUMPING, costing(3, STAY, ("da", 1), ("ddt", 2)), "'d' -> 'd', not a jump"),
    (instance(), result(cost=8.999999, lower_bound=8.999999), "cost 9 in all, not 8.999999"),
    (instance(), result(cost=10), "cost 9 in all, not 10"),
    (instance(), result(cost="9"), "cost must be a number, not '9'"),
    (instance(), result(cost=9.0000001), "cost has more than six decimal places"),
    (instance(), result(lower_bound=None), "lower_bound must be a number"),
    (instance(), result(lower_bound=8), "optimal needs lower_bound equal to cost"),
    (instance(), result(status="feasible", lower_bound=9.000001), "lower_bound exceeds the cost"),
    (instance(), unsolved("unknown", lower_bound=float("inf")), "lower_bound must be a number"),
    (instance(), unsolved("infeasible", lower_bound=3), "lower_bound must be null"),
    (instance(), unsolved("infeasible", cost=0), "cost must be null"),
    (instance(), unsolved("unknown", lower_bound=0, path=[]), "path must be null"),
    (instance(), unsolved("unknown", lower_bound=0, assignment=[]), "assignment must be null"),
    (instance(), unsolved("unknown", lower_bound=0, moves=[]), "moves must be null"),
    (instance(), unsolved("over_budget", lower_bound=5), "needs a bound above a budget"),
    (instance(budget=5), unsolved("over_budget", lower_bound=5), "needs a bound above a budget"),
    (instance(), result(within_budget=True), "within_budget must be null, not true"),
    (instance(budget=8), result(within_budget=True), "within_budget must be false"),
    (instance(budget=9), result(within_budget=False), "within_budget must be true"),
    (instance(budget=9), result(), "within_budget must be true, not null"),
    (instance(budget=9), result(within_budget=1), "within_budget must be true, not 1"),
    (instance(budget=9), unsolved("infeasible"), "within_budget must be false"),
    (
        instance(budget=8),
        result(status="feasible", lower_bound=8, within_budget=False),
        "within_budget must be null",
    ),
    (instance(budget=9), result(budget=8, within_budget=True), "within_budget must be false"),
    (instance(), result(budget="9"), "budget must be a number"),
    (instance(), result(moves={}), "moves must be a list"),
    (instance(), result(moves=["da"]), "moves[0] must be a list"),
    (instance(), result(moves=moves("dat")), "moves[0] must be [from, to]"),
    (instance(), result(moves=[["d", None]]), "moves[0][1] must be an integer or a string"),
    (instance(), result(moves=moves("at", "da", "da")), "moves[0] starts at 'a', where no token"),
    (instance(), result(moves=moves("da", "da", "da")), "moves[2] starts at 'd', where no token"),
    (instance(), result(moves=moves("da", "dt")), "a move uses 'd' -> 't'"),
    (instance(), result(moves=moves("da", "at")), "leave the path vertex 'a' without a token"),
    (instance(), result(moves=[]), "leave the path vertex 'a' without a token"),
    (instance(), result(moves=moves("da", "at", "td", "da", "at", "da")), "15.5, more than 9"),
    (instance(), detour(moves=moves("da", "at", "da")), "cost 9, which refutes lower_bound"),
    (APART, pushed(moves=moves("da", "at")), "moves[0] puts a second token on 'a'"),
]


@pytest.mark.parametrize("name", VALID)
def test_a_valid_result_holds_and_is_left_unchanged(name):
    documents = copy.deepcopy(VALID[name])
    assert check(*documents).errors == ()
    assert documents == VALID[name]


@pytest.mark.parametrize(("question", "answer", "fault"), FORGED, ids=[row[2] for row in FORGED])
def test_a_forged_result_is_rejected(question, answer, fault):
    verdict = check(question, answer)
    assert not verdict
    assert fault in verdict.errors[0]


@pytest.mark.parametrize("document", [None, [], {}, instance(), result(format="other/1")])
def test_what_is_no_result_at_all_is_bad_input(document):
    with pytest.raises(DocumentError, match="the result must be an object with the format"):
        check(instance(), document)


@pytest.mark.parametrize("impostor", [True, 1.0, Decimal(1), "1"])
def test_only_the_integer_is_the_vertex(impostor):
    question = instance(problem=graph((0, 1)), source=0, target=1, tokens=[0, 1])
    assert check(question, costing(0, ([0], 0), ([1], 0), path=[0, 1]))
    assert not check(question, costing(0, ([0], 0), ([1], 0), path=[0, impostor]))
    assert not check(question, costing(0, ([0], 0), ([impostor], 0), path=[0, 1]))


def test_arithmetic_is_exact_in_any_decimal_context():
    big = Decimal("123456789012.000001")
    movement = graph(("d", "a", 0.1), ("a", "t", 0.2), ("b", "s", big))
    question = instance(movement=movement, tokens=list("bdd"))
    entries = ("bs", big), ("da", 0.1), ("dat", 0.3)
    with decimal.localcontext(prec=2):
        assert check(question, costing(Decimal("123456789012.400001"), *entries))
        assert not check(question, costing(Decimal("123456789012.4"), *entries))


@pytest.mark.parametrize(
    ("name", "claims"),
    [
        ("optimal", ["nothing costs less than 9, so the solution is optimal"]),
        ("feasible", ["nothing costs less than 3"]),
        ("infeasible", ["there is no solution at any cost"]),
        ("over", ["nothing costs less than 6", "no solution is within the budget of 5"]),
        ("unknown", ["nothing costs less than 5"]),
    ],
)
def test_a_bound_is_only_claimed(name, claims):
    verdict = check(*VALID[name])
    assert list(verdict.claimed) == claims
    assert not set(claims) & set(verdict.verified)
    strict = check(*VALID[name], require_proof=True)
    assert (strict.ok, strict.claimed) == (False, verdict.claimed)


def test_a_bound_of_zero_and_a_yes_need_no_proof():
    free = check(
        instance(tokens=list("sat")), costing(0, STAY, ("a", 0), ("t", 0)), require_proof=True
    )
    assert free.ok and "nothing costs less than 0, so the solution is optimal" in free.verified
    answer = result(status="feasible", lower_bound=0, within_budget=True)
    yes = check(instance(budget=9), answer, require_proof=True)
    assert yes.ok and "the solution is within the budget of 9" in yes.verified
    assert not check(instance(), result(status="feasible", lower_bound=1e-6), require_proof=True)


def test_the_verdict_says_when_another_budget_was_answered():
    assert "its own budget, 9, not the instance's" in str(check(*VALID["own budget"]))
    assert "own budget" not in str(check(instance(budget=9), result(budget=9, within_budget=True)))


def test_the_verdict_says_which_kind_of_path_was_verified():
    assert "is a simple source-target path of 3 vertices" in str(check(*VALID["optimal"]))
    assert "is a shortest source-target path of 3 vertices" in str(check(*VALID["shortest"]))


def test_labels_cannot_reach_the_terminal():
    [error] = check(instance(), result(path=["s", "\x1b[2J\n\u202e\ud800{0}" * 999, "t"])).errors
    assert error.isprintable() and len(error) < 300


def test_a_verdict_is_a_value_that_keeps_its_parts_apart():
    verdict = Verdict(("a",), ("b",), ("c",))
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    assert str(verdict) == (
        "The check fails.\nVerified:\n  - a\nClaimed, not proved:\n  - b\nErrors:\n  - c"
    )
    assert str(Verdict(("a",))) == "The check holds.\nVerified:\n  - a"
    with pytest.raises(dataclasses.FrozenInstanceError):
        verdict.errors = ()


def test_the_garbage_collector_is_left_as_it_was():
    with pytest.raises(DocumentError):
        check(None, None)
    assert gc.isenabled()
    gc.disable()
    try:
        check(instance(), result())
        assert not gc.isenabled()
    finally:
        gc.enable()


def test_overlapping_checks_cannot_leave_the_garbage_collector_off():
    """Two threads may begin and end their checks in this order."""
    first, second = collector_paused(), collector_paused()
    first.__enter__()
    second.__enter__()
    assert not gc.isenabled()
    first.__exit__(None, None, None)
    second.__exit__(None, None, None)
    assert gc.isenabled()


def test_an_instance_that_has_been_read_serves_for_several_results():
    question = Instance(instance())
    assert not check(question, result(cost=8)).ok
    assert check(question, result()) == check(instance(), result())
