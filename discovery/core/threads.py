"""Work on several threads.

The executors of `concurrent.futures` are not used, as they refuse new work once the main thread
has ended, while a host's other threads may still be solving.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Self, TypeVar

Item = TypeVar("Item")
Value = TypeVar("Value")


def in_parallel(
    function: Callable[[Item], Value], items: Iterable[Item], workers: int
) -> list[Value]:
    """The function's value for each item, found by up to `workers` threads, this one included.

    After a failure no further item is begun, and the first failure is raised here.
    """
    waiting = deque(enumerate(items))
    values: dict[int, Value] = {}
    failures: list[BaseException] = []

    def work() -> None:
        while not failures:
            try:
                index, item = waiting.popleft()
            except IndexError:
                return
            try:
                values[index] = function(item)
            except BaseException as failure:
                failures.append(failure)

    others = [
        threading.Thread(target=work, daemon=True) for _ in range(min(workers, len(waiting)) - 1)
    ]
    for thread in others:
        thread.start()
    work()
    for thread in others:
        thread.join()
    if failures:
        raise failures[0]
    return [values[index] for index in range(len(values))]


def in_background(function: Callable[[], Value]) -> Callable[[], Value]:
    """Start the function in a thread. The result waits for its value, or raises its failure."""
    future: Future[Value] = Future()

    def work() -> None:
        try:
            future.set_result(function())
        except BaseException as failure:
            future.set_exception(failure)

    threading.Thread(target=work, daemon=True).start()
    return future.result


class Partner:
    """A second thread that waits for work too short to be worth starting a thread for."""

    def __init__(self) -> None:
        self._jobs: SimpleQueue[Callable[[], object] | None] = SimpleQueue()
        self._outcomes: SimpleQueue[BaseException | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._jobs.put(None)
        self._thread.join()

    def side_by_side(self, here: Callable[[], object], there: Callable[[], object]) -> None:
        """Call one function in this thread and the other in the partner, and wait for both."""
        self._jobs.put(there)
        try:
            here()
        finally:
            failure = self._outcomes.get()
        if failure is not None:
            raise failure

    def _serve(self) -> None:
        while (job := self._jobs.get()) is not None:
            try:
                job()
            except BaseException as failure:
                self._outcomes.put(failure)
            else:
                self._outcomes.put(None)
