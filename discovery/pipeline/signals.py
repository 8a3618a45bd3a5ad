"""Letting Ctrl-C and SIGTERM end a search in good order, without overruling the host program."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_ECHO = 1.0
"""Seconds within which a second signal is the first one again: `timeout` and other wrappers signal
both the process and its group."""


@contextmanager
def signals_noted() -> Iterator[list[int]]:
    """Note Ctrl-C and SIGTERM in the list that is yielded, where they would end the program.

    A later signal acts as it did before, so there is always a way out. A signal that the host
    ignores stays ignored, and a handler of its own still runs. Nested uses share one list.
    """
    if threading.current_thread() is not threading.main_thread():
        yield []
        return
    for handler in map(signal.getsignal, _SIGNALS):
        if isinstance(handler, _Noter):
            yield handler.received
            return
    noter = _Noter()
    try:
        noter.install()
        yield noter.received
    finally:
        noter.restore()


class _Noter:
    """A signal handler that stands in front of those that it found."""

    def __init__(self) -> None:
        self.received: list[int] = []
        self._first_at = math.inf
        # None is a handler that was set outside Python, and could not be put back.
        self._found = {
            int(number): handler
            for number in _SIGNALS
            if (handler := signal.getsignal(number)) not in (None, signal.SIG_IGN)
        }

    def install(self) -> None:
        for number in self._found:
            signal.signal(number, self)

    def restore(self) -> None:
        for number, handler in self._found.items():
            if signal.getsignal(number) is self:  # or else the host has set another meanwhile
                signal.signal(number, handler)

    def __call__(self, number: int, frame: FrameType | None) -> None:
        self.received.append(number)
        self._first_at = min(self._first_at, time.monotonic())
        found = self._found[number]
        if callable(found) and found is not signal.default_int_handler:
            found(number, frame)
        elif time.monotonic() >= self._first_at + _ECHO:
            self.restore()
            signal.raise_signal(number)
