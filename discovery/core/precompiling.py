"""Ahead-of-time compilation of every kernel, for the types that its annotations give."""

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numba
import numpy as np

from discovery.core import kernels
from discovery.core.kernels import Function, Kernel, Matrix, ReadOnly
from discovery.errors import DiscoveryError

_PACKAGE = Path(__file__).parent.parent


def all_kernels() -> list[Kernel]:
    """Those of this package. Only modules that may have some are imported: others need extras."""
    for file in sorted(_PACKAGE.rglob("*.py")):
        if b"kernel\ndef " in file.read_bytes().replace(b"\r", b""):
            module = file.relative_to(_PACKAGE.parent).with_suffix("")
            import_module(".".join(module.parts).removesuffix(".__init__"))
    return [each for each in kernels.KERNELS if each.function.__module__.startswith("discovery.")]


def precompile(wanted: list[Kernel]) -> None:
    """Compile those that are not on disk yet. It is an error if one cannot be kept there."""
    if not kernels.can_compile():
        raise DiscoveryError("nothing can be compiled while NUMBA_DISABLE_JIT is set")
    for kernel in wanted:
        types = signature(kernel.function)
        kernel.compile(types)
        if not kernels.uses_internals():
            raise DiscoveryError(f"compiled code cannot be kept with numba {numba.__version__}")
        from discovery.core.kernel_compiler import is_kept

        if not is_kept(kernel.dispatcher, types):
            raise DiscoveryError(
                "compiled code could not be saved; "
                "set NUMBA_CACHE_DIR to a folder that can be written to"
            )


def signature(function: Function) -> tuple[Any, ...]:
    """Numba's types of the parameters. Arrays are contiguous."""
    return tuple(map(numba.typeof, _examples(function)))


def _examples(annotated: Any) -> Iterator[Any]:
    """A value for each parameter of a function, or for each field of a named tuple."""
    for name, annotation in get_type_hints(annotated, include_extras=True).items():
        if name != "return":
            yield _example(annotation)


def _example(annotation: Any) -> Any:
    kind, *marks = get_args(annotation) if get_origin(annotation) is Annotated else [annotation]
    if isinstance(kind, type):
        return kind(*_examples(kind)) if issubclass(kind, tuple) else kind()
    # Numpy's versions differ in whether the last argument is the element's type or its dtype.
    element = get_args(kind)[-1]
    [element] = get_args(element) or [element]
    element = np.float64 if element is np.floating else element
    array = np.zeros((2, 2) if get_args(Matrix)[1] in marks else 2, element)
    array.flags.writeable = get_args(ReadOnly)[1] not in marks
    return array
