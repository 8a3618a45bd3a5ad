"""Link-time optimisation for numba, through its internals.

Numba optimises every function that a kernel calls and makes machine code of it, and then does both
again for each caller. Only the kernel's own copy ever runs, so here the others stay LLVM's IR.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

from discovery.core.kernel_cache import KernelCache

_CALLED_FROM_PYTHON = "_ZN7cpython"
"""How the symbol of a wrapper begins that unpacks Python's arguments."""


def dispatcher(
    function: Callable[..., Any],
    options: dict[str, Any],
    allocates: bool,
    imported_at: float,
    guard: Callable[[], AbstractContextManager[None]],
) -> Any:
    """Like `numba.njit`, with our cache. Whatever is compiled or loaded, is so inside the guard."""
    compiled = numba.njit(function, no_cfunc_wrapper=True, _nrt=allocates, **options)
    compiled._cache = KernelCache(function, imported_at)  # noqa: SLF001
    compile_as_usual, context = compiled.compile, compiled.targetctx

    def compile_linked(signature: Any) -> Any:
        # Under numba's lock, no function of the host program is compiled in the meantime.
        with guard(), global_compiler_lock:
            # Numba's own cache loads its whole compiler, which takes a quarter of a second.
            # Compiled code needs only the allocator, unless it hashes text, and no kernel does.
            rtsys.initialize(context)
            with _libraries_for_linking(context.codegen()):
                return compile_as_usual(signature)

    compiled.compile = compile_linked
    return compiled


def is_kept(compiled: Any, signature: tuple[Any, ...]) -> bool:
    """Whether a dispatcher's code for these types is on disk."""
    return bool(compiled._cache.holds(signature, compiled.targetctx))  # noqa: SLF001


@contextmanager
def _libraries_for_linking(generator: Any) -> Iterator[None]:
    usual, generator._library_class = generator._library_class, _Library  # noqa: SLF001
    try:
        yield
    finally:
        generator._library_class = usual  # noqa: SLF001


class _Library(JITCodeLibrary):  # type: ignore[misc]
    """The code of one function, which is only there to be linked unless Python can call it."""

    _only_linked = False

    def finalize(self) -> None:
        names = (function.name for function in self._final_module.functions)
        self._only_linked = not any(name.startswith(_CALLED_FROM_PYTHON) for name in names)
        super().finalize()

    def _optimize_functions(self, module: Any) -> None:
        # This early pass pays only by pruning reference counts before functions are inlined.
        if any(function.name == "NRT_decref" for function in module.functions):
            super()._optimize_functions(module)

    def _optimize_final_module(self) -> None:
        if not self._only_linked:
            super()._optimize_final_module()

    def _finalize_final_module(self) -> None:
        if self._only_linked:
            self._finalized = True
        else:
            super()._finalize_final_module()

    def get_pointer_to_function(self, name: str) -> Any:
        self._ensure_finalized()
        return 0 if self._only_linked else super().get_pointer_to_function(name)

    @property
    def codegen(self) -> Any:
        return _NoMachineCode if self._only_linked else self._codegen


class _NoMachineCode:
    @staticmethod
    def set_env(name: str, environment: Any) -> None:
        """Numba would write the address of the function's Python objects into its machine code."""
