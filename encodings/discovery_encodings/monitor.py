"""How a back end reports to its caller and learns when to stop."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol

from discovery_encodings.problem import Solution

_POLL = 0.02


class Monitor(Protocol):
    """Its methods may be called from any thread."""

    def found(self, solution: Solution) -> None: ...

    def bounded(self, bound: int) -> None:
        """No solution costs less than `bound`."""

    def should_stop(self) -> bool: ...


@contextmanager
def interrupting(monitor: Monitor, interrupt: Callable[[], None]) -> Iterator[None]:
    """Call `interrupt` from another thread, again and again, once the monitor says to stop."""
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(_POLL):
            if monitor.should_stop():
                interrupt()

    watcher = threading.Thread(target=watch, name="interrupter", daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
