"""What Ctrl-C, SIGTERM and SIGHUP do to a command.

They end the process from within the handler, once the drafts of its files are removed. Raising
KeyboardInterrupt would not do: an import can turn it into another error, a destructor prints and
swallows it, and a second one breaks off the cleaning up after the first.
"""

import os
import signal
import sys
import time
from contextlib import suppress
from functools import partial

from discovery.cli.exits import Exit
from discovery.documents.drafts import discard_drafts

_ECHO = 1.0
"""Seconds within which a second signal is the first one again, as in `pipeline/signals.py`."""
_SHOW_CURSOR = b"\x1b[?25h"


def end_on_signals() -> None:
    """For a process that is ours alone. A signal that is ignored, as under `nohup`, stays so."""
    ender = _Ender()
    for number in signal.SIGINT, signal.SIGTERM:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, ender)
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, partial(_hang_up, list(filter(os.isatty, (1, 2)))))


class _Ender:
    def __init__(self) -> None:
        self._first_at = float("inf")

    def __call__(self, number: int, frame: object) -> None:
        self._first_at = min(self._first_at, time.monotonic())
        # A search puts its own handler in front, which calls this one, and stops in good order.
        searching = signal.getsignal(number) is not self
        if searching and time.monotonic() < self._first_at + _ECHO:
            return
        try:
            discard_drafts()
            if searching and os.isatty(2):  # the line of progress hides the cursor
                os.write(2, _SHOW_CURSOR)
        finally:
            os._exit(Exit.STOPPED)


def _hang_up(terminals: list[int], number: int, frame: object) -> None:
    """Act as on SIGTERM. Writing to a terminal that is gone would fail before a result is saved."""
    for descriptor in terminals:
        if not os.isatty(descriptor):
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    signal.raise_signal(signal.SIGTERM)
