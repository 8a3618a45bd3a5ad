"""A proof under a time limit. Limits are long and estimates inflated, so nothing is timed."""

from itertools import count

import networkx as nx
import pytest

from discovery import Instance, check, solve
from discovery.core.search import Search, Subsearch
from discovery.pipeline import proving
from discovery.pricing.paths.bound import Evaluation
from discovery.solvers import pricing
from forcing import FORCED, crowded


def test_the_search_keeps_more_than_two_thirds_of_the_time_however_dear_the_proof():
    search, warnings = Search(deadline=10**9), count()
    limit = search.seconds_left
    search.before_dear_proof = lambda: next(warnings)
    shares = []
    for share in 0.1, 0.1, 5, 5, -10:
        search.charge_to_proof(share * limit)
        shares.append(round(search.seconds_left / limit, 2))
    assert shares == [0.9, 0.8, 0.7, 0.7, 0.8]
    assert next(warnings) == 1


def test_an_adopted_proof_is_charged_in_place_of_the_last():
    main = Search(deadline=10**9, proving=True)
    for seconds in 100, 30:
        question = Subsearch(main, budget=0, proving=True)
        assert question.deadline == 10**9
        question.charge_to_proof(seconds)
        main.adopt_proof_of(question)
        assert main.deadline == 10**9 - seconds


def break_off_checks(monkeypatch, which):
    """Let time run out for each check of a result that `which` accepts."""

    def finished_by(_, function):
        result = function()
        return None if which(result) else result

    monkeypatch.setattr(proving, "finished_by", finished_by)


@pytest.fixture
def flat_prices(monkeypatch):
    plain_solve = pricing.solve
    monkeypatch.setattr(pricing, "solve", lambda *a: plain_solve(*a, FORCED["flat prices"]))


@pytest.mark.usefixtures("flat_prices")
@pytest.mark.filterwarnings("ignore:the time limit was too short")
@pytest.mark.parametrize(("objective", "seconds"), [("total", 250.0), ("longest", 1000.0)])
def test_a_proof_that_is_not_checked_in_time_gives_way_to_an_earlier_one(
    monkeypatch, objective, seconds
):
    monkeypatch.setattr(Evaluation, "seconds_to_check", lambda _: seconds)
    break_off_checks(monkeypatch, lambda result: result.status == "optimal")
    weaker_bounds = []
    for seed in range(60):
        instance = crowded(seed).replace(objective=objective)
        whole = solve(instance, "pricing", proof=True, workers=1)
        limited = solve(instance, "pricing", proof=True, workers=1, time_limit=900)
        assert limited.cost == whole.cost
        assert check(instance, limited, require_proof=True).ok
        if limited.lower_bound != whole.lower_bound:
            assert len(limited.proof["cases"][0]["steps"]) <= 1
            weaker_bounds.append(limited.lower_bound)
        if sum(len(case["steps"]) for case in whole.proof["cases"]) > 3:
            assert limited.lower_bound != whole.lower_bound
    assert max(weaker_bounds) > 0


@pytest.mark.usefixtures("flat_prices")
def test_a_proof_that_is_quicker_to_check_than_expected_is_kept(monkeypatch):
    monkeypatch.setattr(Evaluation, "seconds_to_check", lambda _: 10_000.0)
    for seed in range(20):
        result = solve(crowded(seed), "pricing", proof=True, workers=1, time_limit=900)
        assert result.status in ("optimal", "infeasible")


def test_if_no_proof_is_checked_in_time_the_solution_stays_and_a_warning_says_so(monkeypatch):
    break_off_checks(monkeypatch, lambda _: True)
    instance = Instance(nx.path_graph("sat"), "sliding", "s", "t", ["s", "s", "a"])
    with pytest.warns(UserWarning, match="too short to check the whole proof"):
        result = solve(instance, proof=True, time_limit=900)
    assert (result.status, result.cost, result.lower_bound) == ("feasible", 2, 0)
    assert check(instance, result, require_proof=True).ok
