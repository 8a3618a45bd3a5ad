import threading

import pytest

from discovery.core.threads import Partner, in_parallel


@pytest.mark.parametrize("workers", [1, 3, 50])
def test_values_come_in_the_order_of_the_items(workers):
    before = threading.active_count()
    assert in_parallel(lambda n: n * n, range(20), workers) == [n * n for n in range(20)]
    assert in_parallel(abs, [], workers) == []
    assert threading.active_count() <= before


def test_the_workers_run_at_the_same_time():
    meeting = threading.Barrier(3, timeout=60)
    assert sorted(in_parallel(lambda _: meeting.wait(), range(3), 3)) == [0, 1, 2]


def test_a_failure_ends_the_work_and_is_raised():
    begun = []
    with pytest.raises(ZeroDivisionError):
        in_parallel(lambda n: begun.append(n) or 1 / n, [2, 0, 1], 1)
    assert begun == [2, 0]


def test_a_partner_works_alongside_and_passes_its_failure_on():
    meeting = threading.Barrier(2, timeout=60)
    with Partner() as partner:
        with pytest.raises(ZeroDivisionError):
            partner.side_by_side(lambda: None, lambda: 1 / 0)
        partner.side_by_side(meeting.wait, meeting.wait)
