"""A proof under a time limit. Limits are long and estimates made up, so nothing is timed."""

import signal
import warnings

import networkx as nx
import pytest

from discovery import Instance, check, solve
from discovery.core.records import Case, TreeRecord
from discovery.core.search import Search
from discovery.instance import indexed_of
from discovery.pipeline import proving, run
from discovery.pipeline.clock import Clock
from discovery.solvers import pricing
from forcing import FORCED, crowded

LINE = Instance(nx.path_graph("sat"), "sliding", "s", "t", ["s", "s", "a"])


@pytest.fixture(autouse=True)
def watched_closely(monkeypatch):
    """The prover looks at each bound, which a small search would otherwise pass between ticks."""
    start = proving.Prover.__init__

    def watching(prover, indexed, search, clock):
        start(prover, indexed, search, clock)
        raise_bound = search.raise_bound
        search.raise_bound = lambda *bound: (raise_bound(*bound), prover.watch())

    monkeypatch.setattr(proving.Prover, "__init__", watching)
    monkeypatch.setattr(proving, "_PAUSE", 0)
    plain_solve = pricing.solve
    monkeypatch.setattr(pricing, "solve", lambda *a: plain_solve(*a, FORCED["flat prices"]))


def break_off_checks(monkeypatch, which):
    """Let time run out during each check of a result document that `which` accepts."""
    checked = run.checked

    def late(instance, document, checkpoint, **options):
        with monkeypatch.context() as patch:
            if which(document):
                patch.setattr(proving, "_GRACE", -(10**6))
            return checked(instance, document, checkpoint, **options)

    monkeypatch.setattr(run, "checked", late)


@pytest.mark.parametrize(
    ("bounds_and_shares", "left_to_search"),
    [
        ([(100, 0.1)], 0.75),
        ([(100, 0.1), (101, 0.112)], 0.72),
        ([(100, 0.1), (101, 0.6)], 0.7),
        ([(100, 0.1), (200, 0.32)], 0.2),
        ([(100, 0.1), (200, 5)], 0.7),
        ([(100, 0.6), (200, 0.1)], 0.75),
    ],
)
def test_the_search_gives_up_most_of_its_time_only_for_a_much_better_proof_that_fits(
    monkeypatch, bounds_and_shares, left_to_search
):
    search = Search(deadline=10**9, proving=True)
    limit = search.seconds_left
    proving.Prover(indexed_of(LINE), search, Clock(search.deadline, []))
    for bound, share in bounds_and_shares:
        monkeypatch.setattr(proving, "seconds_for_proof", lambda *_, s=share: s * limit)
        search.raise_bound(bound, TreeRecord(Case(), bound, 1))
    assert round(search.seconds_left / limit, 2) == left_to_search


@pytest.mark.filterwarnings("ignore:there was no time left")
@pytest.mark.parametrize("objective", ["total", "longest"])
def test_a_proof_that_is_not_checked_in_time_gives_way_to_an_earlier_one(monkeypatch, objective):
    monkeypatch.setattr(proving, "seconds_for_proof", lambda o, _: 100 * min(3, 1 + len(o.steps)))
    break_off_checks(monkeypatch, lambda document: document["status"] == "optimal")
    weaker_bounds = []
    for seed in range(60):
        instance = crowded(seed).replace(objective=objective)
        whole = solve(instance, "pricing", proof=True, workers=1)
        limited = solve(instance, "pricing", proof=True, workers=1, time_limit=900)
        assert limited.cost == whole.cost
        assert check(instance, limited, require_proof=True).ok
        if whole.status == "optimal" and whole.cost > 0:
            assert limited.lower_bound < whole.lower_bound
            weaker_bounds.append(limited.lower_bound)
    assert max(weaker_bounds) > 0


def test_a_proof_that_is_quicker_to_check_than_expected_is_kept(monkeypatch):
    monkeypatch.setattr(proving, "seconds_for_proof", lambda *_: 2000.0)
    for seed in range(20):
        result = solve(crowded(seed), "pricing", proof=True, workers=1, time_limit=900)
        assert result.status in ("optimal", "infeasible")


def test_if_no_proof_is_checked_in_time_the_solution_stays_and_a_warning_says_so(monkeypatch):
    break_off_checks(monkeypatch, lambda _: True)
    with pytest.warns(UserWarning, match="no time left to check the whole proof"):
        result = solve(LINE, proof=True, time_limit=900)
    assert (result.status, result.cost, result.lower_bound) == ("feasible", 2, 0)
    assert check(LINE, result, require_proof=True).ok


def test_a_signal_during_a_long_check_leaves_the_time_to_a_shorter_one(monkeypatch):
    monkeypatch.setattr(proving, "seconds_for_proof", lambda o, _: 0 if len(o.steps) < 2 else 10**6)
    monkeypatch.setattr(proving, "_GRACE", 999)
    checked, weaker_bounds = run.checked, []

    def interrupted(*arguments, **options):
        signal.raise_signal(signal.SIGINT)
        monkeypatch.setattr(run, "checked", checked)
        return checked(*arguments, **options)

    for seed in range(60):
        whole = solve(crowded(seed), "pricing", proof=True, workers=1)
        monkeypatch.setattr(run, "checked", interrupted)
        with warnings.catch_warnings(record=True, action="always") as said:
            stopped = solve(crowded(seed), "pricing", proof=True, workers=1)
        assert stopped.cost == whole.cost
        assert bool(said) == (stopped.status != whole.status)
        weaker_bounds += [stopped.lower_bound] * bool(said)
    assert max(weaker_bounds) > 0
