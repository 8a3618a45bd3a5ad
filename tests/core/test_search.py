import pytest

from discovery.core.digraph import INFINITE
from discovery.core.fleet import Cover
from discovery.core.records import Case, TreeRecord
from discovery.core.search import Search, Stopped


def test_a_search_keeps_the_best_of_each_and_stops_when_they_meet():
    search = Search()
    assert search.cutoff == INFINITE
    for cost, bound in [(9, 4), (7, 6), (8, 5)]:
        search.offer(Cover((0, 1), (0, 0), cost))
        search.offer(None)
        search.raise_bound(bound)
        search.checkpoint()
    assert (search.bound, search.cutoff) == (6, 7)
    search.raise_bound(7)
    with pytest.raises(Stopped):
        search.checkpoint()


def test_a_budget_is_settled_from_either_side():
    yes, no = Search(budget=5), Search(budget=5)
    yes.offer(Cover((0, 1), (0, 0), 6))
    no.raise_bound(5)
    assert not yes.settled and not no.settled
    yes.offer(Cover((0, 1), (0, 0), 5))
    no.raise_bound(6)
    assert yes.settled and no.settled


def test_the_record_of_the_best_bound_is_kept_and_a_proof_takes_no_bound_without_one():
    search = Search(proving=True)
    first, second = (TreeRecord(Case(), bound, 1) for bound in (5, 3))
    search.raise_bound(5, first)
    search.raise_bound(3, second)
    search.raise_bound(9)
    assert search.best_bound == (5, first)
