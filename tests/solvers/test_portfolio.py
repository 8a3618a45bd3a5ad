"""Engines that take turns on one search."""

import threading
from collections import Counter

import pytest

import discovery
from discovery.branching.phases import in_two_phases
from discovery.core.digraph import INFINITE
from discovery.core.fleet import Cover
from discovery.core.records import Case, TreeRecord
from discovery.core.search import Search
from discovery.core.threads import in_parallel
from discovery.instance import indexed_of
from discovery.solvers.general import cpsat
from discovery.solvers.portfolio import Engine, run_portfolio
from everyday import depot
from forcing import FORCINGS, contested, solve_forced


@pytest.fixture(autouse=True)
def no_thread_is_left_behind():
    before = set(threading.enumerate())
    yield
    assert set(threading.enumerate()) <= before


def costing(cost):
    return Cover((0,), (0,), cost)


def engine(name, turns, act=lambda search: None, seconds=1.0, handicap=0.0):
    """It notes each piece of its work in `turns`, and stops the search after the 30th of all."""

    def run(search):
        while True:
            search.checkpoint()
            turns.append(name)
            act(search)
            search.spend(seconds)
            if len(turns) >= 30:
                search.raise_bound(INFINITE, TreeRecord(Case(), INFINITE, 1))

    return Engine(run, handicap)


def test_stalled_engines_get_equal_work_after_their_handicaps():
    turns = []
    run_portfolio([engine("a", turns), engine("b", turns, seconds=2, handicap=3)], Search())
    assert "".join(turns).startswith("aaaabaabaab")
    assert Counter(turns) == {"a": 21, "b": 9}


def test_an_engine_that_narrows_the_gap_gets_most_turns():
    def halve(search):
        search.offer(costing(search.cutoff // 2))

    turns, search = [], Search()
    run_portfolio([engine("stalled", turns), engine("converging", turns, halve)], search)
    assert 1 <= turns.count("stalled") <= 4
    assert search.best.cost == INFINITE >> turns.count("converging")


def test_one_engines_solution_and_anothers_bound_settle_it_and_a_third_never_begins():
    turns, search = [], Search()
    engines = [
        engine("solution", turns, lambda search: search.offer(costing(7))),
        Engine(lambda search: None),
        engine("bound", turns, lambda search: search.raise_bound(7), handicap=2),
        Engine(lambda search: turns.append("late"), handicap=99),
    ]
    run_portfolio(engines, search)
    assert search.settled and search.bound == 7 and set(turns) == {"solution", "bound"}


def test_the_proof_is_that_of_the_best_bound_with_a_record():
    records = {bound: TreeRecord(Case(), bound, 1) for bound in (3, 8, 5)} | {9: None}
    search = Search(proving=True)
    run_portfolio([Engine(lambda s, b=b: s.raise_bound(b, records[b])) for b in records], search)
    assert search.best_bound == (8, records[8])


def test_a_failure_stops_the_others_and_is_raised():
    turns = []
    with pytest.raises(ZeroDivisionError):
        run_portfolio([engine("a", turns), Engine(lambda _: 1 / 0, handicap=1.5)], Search())
    assert turns == ["a", "a"]


def test_a_halt_unwinds_all_workers_of_the_engines_that_wait():
    turns, main = [], Search()
    waiting = engine("a", turns)
    two_workers = Engine(lambda search: in_parallel(waiting.run, [search, search], 2))
    run_portfolio([two_workers, Engine(lambda _: setattr(main, "halted", True), 3)], main)
    assert turns and main.bound == 0


def test_the_search_for_any_solution_ends_when_another_engine_has_one():
    search, cutoffs = Search(), []

    def run(task):
        search.offer(costing(90))
        task.checkpoint()
        cutoffs.append(task.cutoff * task.unit)

    in_two_phases(indexed_of(depot()).problem, search, run)
    assert cutoffs == [90]


@pytest.mark.parametrize("goal", ["path", "connected", "cut", "independent"])
def test_one_worker_takes_the_same_turns_each_time(goal):
    for seed in range(3):
        runs = (solve_forced(contested(goal, seed), FORCINGS["turns"], seed > 0) for _ in "ab")
        assert len({result.to_json() for result, _ in runs}) == 1


def test_cpsat_has_the_greedy_solution_before_its_own_search(monkeypatch):
    monkeypatch.setattr(cpsat, "attempt", lambda *_: None)
    result = discovery.solve(depot(), "cpsat")
    assert (result.status, result.cost) == ("feasible", 9)
