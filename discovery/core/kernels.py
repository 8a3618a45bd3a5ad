"""Hot loops that are interpreted while the work is small and compiled by numba once it is not.

Importing numba takes half a second and a first compile far longer, and a small instance should
wait for neither. Integer kernels give the same results either way.

This module uses only numba's public interface. Its internals make kernels quicker to compile, to
load and to run, and are confined to `kernel_compiler`, `kernel_cache` and the modules named to
`intrinsic`. Once any of those fails, the process does without them all.
"""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import wraps
from importlib import import_module
from typing import Annotated, Any, ParamSpec, TypeAlias, TypeVar

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")
Function: TypeAlias = Callable[..., Any]

Matrix: TypeAlias = Annotated[R, "two dimensions"]
"""In what a kernel takes, `Matrix[Ints]` has two dimensions and plain `Ints` has one."""
ReadOnly: TypeAlias = Annotated[R, "read-only"]
"""An array that cannot be written to, which to numba is another type."""

_SMALL_CALL = 30_000
"""Array elements in the arguments of a call that is still interpreted."""
_PATIENCE = 0.3
"""Seconds of interpreting after which compiled code is loaded."""

_IMPORTED_AT = time.time()

KERNELS: list["Kernel"] = []
"""Those of all modules that have been imported."""

_interpreted_seconds = 0.0
_internals_work = True
_unregistered: list[tuple[Function, str | None]] = []
"""Inner functions that numba has yet to hear of, each with the module that replaces it, if any."""
_compile_lock = threading.RLock()
_held_for_fork = ExitStack()
_log = logging.getLogger("discovery")


class Kernel:
    """A function, and its machine code for each combination of types that it has met."""

    def __init__(self, function: Function, allocates: bool) -> None:
        self.function, self._allocates = function, allocates
        self.dispatcher: Any = None
        """Numba's, from the first compile on."""
        self._with_internals = False

    def run(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return self._current_dispatcher()(*args, **kwargs)
        except _InternalsFailed as failure:  # The kernel has not begun to run.
            _give_up_internals(failure)
            return self._current_dispatcher()(*args, **kwargs)

    def compile(self, signature: tuple[Any, ...]) -> None:
        """Compile or load it for these types, unless the internals fail."""
        try:
            self._current_dispatcher().compile(signature)
        except _InternalsFailed as failure:
            _give_up_internals(failure)

    def _current_dispatcher(self) -> Any:
        with _compile_lock:
            if self.dispatcher is None or self._with_internals != _internals_work:
                self.dispatcher = self._new_dispatcher()
                self._with_internals = _internals_work
            return self.dispatcher

    def _new_dispatcher(self) -> Any:
        if not can_compile():
            return self.function
        import numba

        options = {"nogil": True, "error_model": "numpy"}
        if not _internals_work:
            _register_inner_functions()
            # Numba's own cache would miss a change to an inner function in another file.
            return numba.njit(self.function, **options)
        with _blaming_internals():
            from discovery.core.kernel_compiler import dispatcher

            _register_inner_functions()
            return dispatcher(
                self.function, options, self._allocates, _IMPORTED_AT, _blaming_internals
            )


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a function in numba's subset of Python that ordinary code calls.

    Its annotations must be exact, since `discovery compile` goes by them.
    """
    return _interpreted_at_first(Kernel(function, allocates=True))


def in_place_kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a kernel that neither makes nor returns an array, and nor do its inner functions.

    It need not count references, so it is quicker to compile and to call.
    """
    return _interpreted_at_first(Kernel(function, allocates=False))


def inner(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a function that kernels call."""
    _unregistered.append((function, None))
    return function


def intrinsic(module: str) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Mark an inner function that this module, once imported, defines anew in LLVM's IR."""

    def mark(function: Callable[P, R]) -> Callable[P, R]:
        _unregistered.append((function, module))
        return function

    return mark


def can_compile() -> bool:
    """False if numba is switched off, as coverage tools do. Every kernel is then interpreted."""
    if "numba" not in sys.modules and "NUMBA_DISABLE_JIT" not in os.environ:
        return True  # and numba need not be imported to ask
    import numba

    return not numba.config.DISABLE_JIT


def uses_internals() -> bool:
    """False once numba's internals have failed."""
    return _internals_work


def prefer_compiled() -> None:
    """Stop interpreting: much work is ahead."""
    global _interpreted_seconds
    _interpreted_seconds = float("inf")


def _interpreted_at_first(compiled: Kernel) -> Function:
    KERNELS.append(compiled)
    function = compiled.function

    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        global _interpreted_seconds
        if _interpreted_seconds < _PATIENCE and _size(args) <= _SMALL_CALL:
            began = time.thread_time()
            result = function(*args, **kwargs)
            _interpreted_seconds += time.thread_time() - began
            return result
        prefer_compiled()
        return compiled.run(*args, **kwargs)

    return call


def _size(value: object) -> int:
    """The number of array elements in an argument."""
    if isinstance(value, tuple):
        return sum(map(_size, value))
    return value.size if isinstance(value, np.ndarray) else 0


def _register_inner_functions() -> None:
    while _unregistered:
        function, replaced_by = _unregistered.pop()
        _register(function, replaced=replaced_by is not None)
        if replaced_by is not None and _internals_work:
            import_module(replaced_by)


def _register(function: Function, replaced: bool) -> None:
    from numba.extending import overload

    options = {"no_cfunc_wrapper": True} if _internals_work else {}

    @overload(function, jit_options=options, strict=False)  # type: ignore[untyped-decorator]
    def _definition(*args: Any, **kwargs: Any) -> Function | None:
        return None if replaced and _internals_work else function


class _InternalsFailed(Exception):
    """A kernel could not be compiled with the help of numba's internals."""


@contextmanager
def _blaming_internals() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        raise _InternalsFailed(f"{type(error).__name__}: {error}") from error


def _give_up_internals(failure: _InternalsFailed) -> None:
    global _internals_work
    with _compile_lock:
        if _internals_work:
            _internals_work = False
            _log.warning(
                "The fast paths do not fit numba %s (%s). Answers stay correct, but every run "
                "compiles anew, and large instances are slower.",
                sys.modules["numba"].__version__,
                str(failure).partition("\n")[0][:200],
            )


def _before_fork() -> None:
    """Let a compile in another thread end: in the child, its locks would be held for ever."""
    _held_for_fork.enter_context(_compile_lock)
    if any(each.dispatcher is not None for each in KERNELS) and can_compile():
        with suppress(ImportError):
            from numba.core.compiler_lock import global_compiler_lock

            _held_for_fork.enter_context(global_compiler_lock)


def _after_fork() -> None:
    _held_for_fork.pop_all().close()


# The hook that is registered last runs first. Ours must wait before that of `logging` takes a lock
# which the compiler needs, and `logging` has registered its own on import.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork, after_in_parent=_after_fork, after_in_child=_after_fork
    )
