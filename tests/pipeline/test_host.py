"""A solve leaves the program around it as it found it."""

import gc
import os
import signal

import pytest

from discovery import solve
from discovery.documents.collector import collector_paused
from everyday import depot, python


def test_a_caller_that_finds_the_collector_off_leaves_it_alone(monkeypatch):
    """Here the first pause ends just after the second has looked, as it may in another thread."""
    first, is_enabled = collector_paused(), gc.isenabled
    first.__enter__()

    def look_and_be_overtaken():
        found = is_enabled()
        first.__exit__(None, None, None)
        return found

    monkeypatch.setattr(gc, "isenabled", look_and_be_overtaken)
    with collector_paused():
        pass
    assert is_enabled()


@pytest.fixture(params=[signal.SIGINT, signal.SIGTERM])
def number(request):
    before = signal.getsignal(request.param)
    yield request.param
    signal.signal(request.param, before)


def solve_with_signal(number):
    return solve(depot(), "cpsat", progress=lambda _: signal.raise_signal(number))


def test_a_signal_that_the_host_ignores_stays_ignored(number):
    signal.signal(number, signal.SIG_IGN)
    result = solve_with_signal(number)
    assert (result.status, result.interrupted) == ("optimal", False)
    assert signal.getsignal(number) == signal.SIG_IGN


def test_the_hosts_handler_runs_and_may_replace_itself(number):
    seen = []

    def once(number, _):
        seen.append(number)
        signal.signal(number, signal.SIG_IGN)

    signal.signal(number, once)
    assert solve_with_signal(number).interrupted
    assert (seen, signal.getsignal(number)) == ([number], signal.SIG_IGN)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_waits_for_a_solver_that_was_left_behind():
    ended = python("""
import os, threading, time
from discovery.core.search import Search
from discovery.pipeline import supervision
from discovery.pipeline.clock import Clock

lock, holding = threading.Lock(), threading.Event()

def deaf(search):
    with lock:
        holding.set()
        time.sleep(0.5)

supervision._GRACE = 0
supervision.supervise(deaf, Search(), Clock(0, []))
holding.wait()
if os.fork() == 0:
    os._exit(lock.locked())
print(os.wait()[1])
""")
    assert ended.stdout == "0\n", ended.stderr
