"""Running a solver so that time limits and signals hold whatever it is doing.

The solver works in its own thread while the calling thread watches. One that is slow to stop,
inside a compile or a library call, is left behind; it ends at its next checkpoint.
"""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from discovery.core.search import Search, Stopped

_TICK = 0.1
_GRACE = 1.0


def supervise(work: Callable[[], None], search: Search, tick: Callable[[], None]) -> None:
    """Run `work` until it ends or the search should stop, calling `tick` now and then."""
    failures: list[BaseException] = []

    def guarded() -> None:
        try:
            work()
        except Stopped:
            pass
        except BaseException as failure:
            failures.append(failure)

    worker = threading.Thread(target=guarded, name="solver", daemon=True)
    worker.start()
    try:
        while worker.is_alive() and not search.should_stop:
            worker.join(_TICK)
            tick()
    finally:
        search.halted = True
    worker.join(min(_GRACE, max(0.0, search.deadline + _GRACE - time.monotonic())))
    if failures:
        raise failures[0]


@contextmanager
def signals_noted() -> Iterator[list[int]]:
    """Note Ctrl-C and SIGTERM in the list that is yielded, so that work can end in good order.

    A second signal acts as it did before, so that there is always a way out.
    """
    received: list[int] = []
    numbers = [signal.SIGINT, signal.SIGTERM]
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    before = {n: handler for n in numbers if (handler := signal.getsignal(n)) is not None}

    def restore() -> None:
        for number, handler in before.items():
            signal.signal(number, handler)

    def note(number: int, _: object) -> None:
        received.append(number)
        restore()

    for number in before:
        signal.signal(number, note)
    try:
        yield received
    finally:
        restore()
