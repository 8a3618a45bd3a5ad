"""Results under other objectives, with named tokens, ranges and vertices to avoid."""

from itertools import product

import pytest

from checkers.by_hand import (
    ABSENT,
    graph,
    instance,
    moves,
    result,
    routes,
    taking,
    token,
    unsolved,
)
from discovery_checkers import check
from discovery_checkers.untrusted import interleaving

NAMED = instance(tokens=[{"at": "s", "name": "Van"}, "d", "d"])
RANGED = instance(tokens=[token("s", 0), token("d", 2.5), token("d", 6.5)])
LONGEST, MOVED = instance(objective="longest"), instance(objective="moved")
# The token on a stands in the way of the one from d. From t, a free move leads to the dead end z.
CORRIDOR = instance(
    problem=graph("sa", "at"), movement=graph("da", "at", ("t", "z", 0)), tokens=list("sad")
)


def costing(cost, **changes):
    return result(cost=cost, lower_bound=cost, **changes)


def passing(cost, *steps, **changes):
    assignment = routes(("s", 0), ("a", 0), ("dat", 2))
    return costing(cost, assignment=assignment, moves=moves(*steps), **changes)


VALID = {
    "names": (NAMED, taking(result(), 0, 2, 1)),
    "ranges used up": (RANGED, taking(result(), 0, 1, 2)),
    "no index is read without objects": (instance(), taking(result(), "x", 7, 7)),
    "longest": (LONGEST, costing(6.5)),
    "moved": (MOVED, costing(2)),
    "a free move counts": (
        instance(objective="moved", movement=graph(("d", "a", 0), ("a", "t", 0))),
        costing(2, assignment=routes(("s", 0), ("da", 0), ("dat", 0))),
    ),
    "any budget for moved": (MOVED | {"budget": 1.5}, costing(2, within_budget=False)),
    "a route may pass an avoided vertex": (
        instance(problem=graph("st"), avoid=["a", "d"]),
        costing(6.5, path=list("st"), assignment=routes(("s", 0), ("dat", 6.5))),
    ),
    "own objective": (instance(budget=1), costing(2, objective="moved")),
    "back to total": (LONGEST | {"budget": 1}, result(objective="total")),
    "own objective and budget": (
        instance(budget=2),
        costing(2, objective="moved", budget=2, within_budget=True),
    ),
    "the same objective": (
        MOVED | {"budget": 2},
        costing(2, objective="moved", within_budget=True),
    ),
    "a null objective": (MOVED, costing(2, objective=None)),
    "named tokens swap roles": (
        CORRIDOR | {"tokens": [{"at": "s"}, "a", "d"]},
        taking(passing(2, "at", "da"), 0, 1, 2),
    ),
    "a token stays on an avoided vertex": (
        CORRIDOR | {"tokens": list("sadz"), "avoid": ["z"]},
        passing(2, "at", "da"),
    ),
    "a token passes another": (CORRIDOR, passing(2, "da", "at", objective="longest")),
    "tokens keep apart": (LONGEST, costing(6.5, moves=moves("da", "at", "da"))),
    "ranged tokens": (RANGED, taking(result(moves=moves("da", "da", "at")), 0, 1, 2)),
}

FORGED = [
    (NAMED, result(), "assignment[0].token must be an integer, not null"),
    (NAMED, taking(result(), 0, 1, ABSENT), "assignment[2].token must be an integer"),
    (NAMED, taking(result(), 0, True, 2), "assignment[1].token must be an integer, not true"),
    (NAMED, taking(result(), 0, 1, 3), "assignment[2].token is 3, not an index in tokens"),
    (NAMED, taking(result(), 0, 1, -1), "assignment[2].token is -1, not an index"),
    (NAMED, taking(result(), 0, 1, 1), "assignment[2] takes tokens[1] a second time"),
    (NAMED, taking(result(), 1, 0, 2), "assignment[0].route must start at 'd'"),
    (RANGED, taking(result(), 0, 2, 1), "assignment[2] costs 6.5, beyond its token's range of 2.5"),
    (
        instance(tokens=["s", "d", token("d", 6.499999)], objective="moved"),
        taking(costing(2), 0, 1, 2),
        "beyond its token's range of 6.499999",
    ),
    (instance(avoid=["a"]), result(), "a route ends on the avoided vertex 'a'"),
    (instance(avoid=["s"]), result(), "a route ends on the avoided vertex 's'"),
    (LONGEST, result(), "the longest route costs 6.5, not 9"),
    (MOVED, costing(3), "the routes move 2 token(s), not 3"),
    (instance(), costing(6.5), "the routes cost 9 in all, not 6.5"),
    (instance(), result(objective="mean"), "objective must be one of total, longest, moved"),
    (instance(budget=9), costing(2, objective="moved", within_budget=True), "must be null"),
    (MOVED | {"budget": 1}, costing(2, objective="moved"), "within_budget must be false"),
    (
        instance(budget=1),
        unsolved("over_budget", objective="moved", lower_bound=2, within_budget=False),
        "over_budget needs a bound above a budget",
    ),
    (
        CORRIDOR | {"tokens": list("sadt"), "avoid": ["z"]},
        passing(2, "tz", "at", "da"),
        "the moves leave a token on the avoided vertex 'z'",
    ),
    (CORRIDOR, passing(2, "at", "da", objective="longest"), "take a token off its own route"),
    (CORRIDOR, passing(1, "at", "da", objective="moved"), "take a token off its own route"),
    (
        CORRIDOR | {"tokens": ["s", token("a", 0), "d"]},
        taking(passing(2, "at", "da"), 0, 1, 2),
        "take a token off its own route",
    ),
    (
        CORRIDOR,
        passing(2, "da", "at", "tz", objective="longest"),
        "the moves go 't' -> 'z' 1 time(s), but the routes 0",
    ),
    (CORRIDOR, passing(2, "da", objective="longest"), "'a' -> 't' 0 time(s), but the routes 1"),
    (LONGEST, costing(6.5, moves=moves("at", "da", "da")), "where no token stands by then"),
]


@pytest.mark.parametrize("name", VALID)
def test_a_valid_result_holds(name):
    assert check(*VALID[name]).errors == ()


@pytest.mark.parametrize(("question", "answer", "fault"), FORGED, ids=[row[2] for row in FORGED])
def test_a_forged_result_is_rejected(question, answer, fault):
    [error] = check(question, answer).errors
    assert fault in error


def test_the_verdict_names_an_objective_that_is_new_or_not_the_total():
    assert check(*VALID["longest"]).verified == (
        "the objective is longest (the greatest cost of one route)",
        "the path is a simple source-target path of 3 vertices",
        "each path vertex gets its own token, and the longest route costs 6.5",
    )
    assert check(*VALID["own objective and budget"]).verified == (
        "the result has its own objective, moved (the number of tokens that move), "
        "not the instance's",
        "the path is a simple source-target path of 3 vertices",
        "each path vertex gets its own token, and the routes move 2 token(s)",
        "the result has its own budget, 2, not the instance's",
        "the solution is within the budget of 2",
    )
    assert "its own objective, total" in str(check(*VALID["back to total"]))
    assert "own objective" not in str(check(*VALID["the same objective"]))
    assert "objective" not in str(check(*VALID["names"]))


def test_the_verdict_says_whether_tokens_meet():
    kept = "the moves can be made in order and keep each token on its own route"
    assert kept in check(*VALID["tokens keep apart"]).verified
    met = f"{kept}; two tokens share a vertex on the way"
    assert met in check(*VALID["a token passes another"]).verified


def test_the_verdict_does_not_vouch_for_what_the_search_gave_up_on(monkeypatch):
    monkeypatch.setattr(interleaving, "PATIENCE", 0)
    question = CORRIDOR | {"movement": graph("xs", "da", "at"), "tokens": list("xad")}
    assignment = routes(("xs", 1), ("a", 0), ("dat", 2))
    answer = costing(2, objective="longest", assignment=assignment, moves=moves("xs", "at", "da"))
    verdict = check(question, answer)
    assert "and use each arc as often as the routes do" in verdict.verified[-1]
    assert not any("own route" in sentence for sentence in verdict.verified)
    assert "the moves keep each token on its own route; movers would show it" in verdict.claimed
    assert not check(
        question, answer | {"status": "feasible", "lower_bound": 0}, require_proof=True
    )
    for movers in product(range(3), repeat=3):
        assert not check(question, answer | {"movers": list(movers)})


def test_movers_settle_who_makes_which_move_without_a_search(monkeypatch):
    monkeypatch.delattr(interleaving, "_Progress")
    answer = passing(2, "da", "at", objective="longest")
    verdict = check(CORRIDOR, answer | {"movers": [2, 2]})
    assert verdict and "keep each token on its own route" in verdict.verified[-1]
    for changes, fault in [
        ({"movers": [2]}, "movers needs one entry for each move"),
        ({"movers": [2, 2, 2]}, "movers needs one entry for each move"),
        ({"movers": [2, -1]}, "movers[1] is -1, not an index in assignment"),
        ({"movers": [2, 3]}, "movers[1] is 3, not an index in assignment"),
        ({"movers": [2, 2.0]}, "movers[1] must be an integer"),
        ({"movers": [2, 1]}, "moves[1] is not the next move of assignment[1]"),
        ({"movers": [2, 2], "moves": moves("at", "da")}, "moves[0] is not the next move"),
        ({"movers": [], "moves": None}, "movers must be null without moves"),
        ({"movers": [2, 2], "objective": "total"}, "or where tokens may swap roles"),
    ]:
        assert fault in check(CORRIDOR, answer | changes).errors[0]
    assert "movers must be null" in check(CORRIDOR, unsolved("infeasible", movers=[])).errors[0]
