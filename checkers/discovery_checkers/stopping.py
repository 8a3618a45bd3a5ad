"""Breaking a check off, by a callback of the caller's that every long loop comes past."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_PACE = 256
"""Items between two checkpoints. An item takes from a microsecond to a millisecond."""

_Item = TypeVar("_Item")


def carry_on() -> None:
    """The callback of a check that is never broken off."""


_CALLBACK: ContextVar[Callable[[], object]] = ContextVar("callback", default=carry_on)


class _Stopped(BaseException):
    """Carries the callback's exception past the handlers that would take it for a fault."""

    def __init__(self, error: Exception) -> None:
        self.error = error


def checkpoint() -> None:
    try:
        _CALLBACK.get()()
    except Exception as error:
        raise _Stopped(error) from None


@contextmanager
def calling_back(callback: Callable[[], object]) -> Iterator[None]:
    """Within this block and thread, each `checkpoint` calls back, and passes on what is raised."""
    token = _CALLBACK.set(callback)
    try:
        yield
    except _Stopped as stopped:
        raise stopped.error from stopped.error.__cause__
    finally:
        _CALLBACK.reset(token)


def paced(items: Iterable[_Item]) -> Iterator[_Item]:
    """The items, with a checkpoint before the first and then now and again."""
    for i, item in enumerate(items):
        if i % _PACE == 0:
            checkpoint()
        yield item
