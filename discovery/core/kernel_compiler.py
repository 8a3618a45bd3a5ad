"""Link-time optimisation for numba, through its internals.

Numba optimises every function that a kernel calls and makes machine code of it, and then does both
again for each caller. Only the kernel's own copy ever runs, so here the others stay LLVM's code.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

from discovery.core.kernel_cache import KernelCache
from discovery.core.kernels import Function, InternalsFailed


def dispatcher(
    function: Function, options: dict[str, Any], allocates: bool, imported_at: float
) -> Any:
    """Like `numba.njit`, with our cache. A compile that fails raises `InternalsFailed`."""
    compiled = numba.njit(function, no_cfunc_wrapper=True, _nrt=allocates, **options)
    compiled._cache = KernelCache(function, imported_at)  # noqa: SLF001
    compile_as_usual, context = compiled.compile, compiled.targetctx

    def compile_linked(signature: Any) -> Any:
        # Under numba's lock, no function of the host program is compiled in the meantime.
        with global_compiler_lock:
            try:
                rtsys.initialize(context)
                with _libraries_for_linking(context.codegen()):
                    return compile_as_usual(signature)
            except Exception as error:
                raise InternalsFailed(repr(error)) from error

    compiled.compile = compile_linked
    return compiled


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
        names = [function.name for function in self._final_module.functions]
        self._only_linked = bool(names) and not any(
            name.startswith("_ZN7cpython") for name in names
        )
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
