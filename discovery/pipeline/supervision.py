"""Running a solver or another search so that time limits and signals hold whatever it is doing.

It works in its own thread while the calling thread watches. One that is slow to stop,
inside a compile or a library call, is left behind; it ends at its next checkpoint.
"""

import atexit
import os
import threading
import time
from collections.abc import Callable, Iterable

from discovery.core.search import Search, Stopped
from discovery.pipeline.clock import Clock

_TICK = 0.1
"""Seconds between two looks at the search."""
_GRACE = 0.7
"""Seconds that a solver has to stop before it is left behind."""
_FAREWELL = 30.0
"""Seconds that an exit or a fork waits for solvers to end."""

_running: dict[threading.Thread, Search] = {}


def supervise(
    work: Callable[[Search], None],
    search: Search,
    clock: Clock,
    *watchers: Callable[[], None],
    overtime: float = 0.0,
) -> None:
    """Run `work` until it ends, the search should stop or the time is up.

    Each watcher is called every so often, and at least once.
    """
    failures: list[BaseException] = []

    def guarded() -> None:
        try:
            work(search)
        except Stopped:
            pass
        except BaseException as failure:
            failures.append(failure)
        finally:
            del _running[worker]

    worker = threading.Thread(target=guarded, name="solver", daemon=True)
    _running[worker] = search
    try:
        clock.hold(search, overtime)
        worker.start()
        while True:
            worker.join(_TICK)
            clock.hold(search, overtime)
            for watch in watchers:
                watch()
            if search.should_stop or not worker.is_alive():
                break
    finally:
        search.halted = True
    worker.join(min(_GRACE, clock.seconds_left(_GRACE)))
    if failures:
        raise failures[0]


def _wait_for(workers: Iterable[threading.Thread]) -> None:
    deadline = time.monotonic() + _FAREWELL
    for worker in workers:
        if worker.is_alive() and worker is not threading.current_thread():
            worker.join(max(0.0, deadline - time.monotonic()))


def _before_exit() -> None:
    """Native code that comes back to an interpreter that is shutting down aborts the process."""
    _wait_for(_running.copy())


def _before_fork() -> None:
    """A child would inherit the locks that a solver left behind holds, and nobody to free them."""
    _wait_for(worker for worker, search in _running.copy().items() if search.halted)


atexit.register(_before_exit)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork)
