"""A child process that makes calls for its parent, so that a crash costs one call and no more.

Calls and replies are pickles on the child's standard input and output. This does not use
`multiprocessing`, which a Dask worker may not use and whose pools break as a whole.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import NamedTuple, NoReturn

from discovery.errors import DiscoveryError

_GRACE = 0.5
"""Seconds that a child has for cleaning up once its parent has gone."""


class Crash(NamedTuple):
    """In place of the value of a call that raised an unforeseen error or ended its process."""

    cause: str


def describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def ending(code: int) -> str:
    """How a process ended, from its return code."""
    if code < 0:
        return f"was ended by signal {-code} ({signal.strsignal(-code)})"
    return f"ended with exit code {code}"


class Worker:
    """The parent's end. The child starts at the first call, and again after it has died."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._lock = threading.Lock()

    def call(self, request: bytes) -> bytes:
        """From a pickled (function, argument) to its pickled value, DiscoveryError or Crash."""
        with self._lock:
            if self._closed:
                return pickle.dumps(Crash("the run was stopped"))
            if self._child is None or self._child.poll() is not None:
                self._dismiss()
                self._child = _start()
            child = self._child
        assert child.stdin and child.stdout
        try:
            pickle.dump(request, child.stdin)
            child.stdin.flush()
            return bytes(pickle.load(child.stdout))
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            with self._lock:
                self._dismiss()
            return pickle.dumps(Crash(f"the process {ending(child.wait())}"))

    def close(self) -> None:
        """End the child, also in the middle of a call."""
        with self._lock:
            self._closed = True
            self._dismiss()

    def _dismiss(self) -> None:
        child, self._child = self._child, None
        if child and child.stdin and child.stdout:
            with suppress(OSError):
                child.stdin.close()
            with suppress(subprocess.TimeoutExpired):
                child.wait(2 * _GRACE)
            child.kill()
            child.wait()
            child.stdout.close()


def _start() -> "subprocess.Popen[bytes]":
    search_path = os.pathsep.join(map(os.path.abspath, sys.path))
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": search_path},
        start_new_session=True,  # Ctrl-C is for the parent to deal with
    )


def serve() -> NoReturn:
    """The child's life: answer calls until the parent closes the pipe or dies."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a solver prints must not get in among the replies
    signal.signal(signal.SIGINT, signal.default_int_handler)
    waiting: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                waiting.put(pickle.load(requests))
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(_GRACE)
        os._exit(1)

    try:
        threading.Thread(target=listen, daemon=True).start()
        while True:
            reply = _answer(waiting.get())
            sys.stdout.flush()
            pickle.dump(reply, replies)
            replies.flush()
    finally:
        os._exit(1)


def _answer(request: bytes) -> bytes:
    try:
        function, argument = pickle.loads(request)
        return pickle.dumps(function(argument))
    except DiscoveryError as error:
        return pickle.dumps(error)
    except Exception as error:
        return pickle.dumps(Crash(describe(error)))
