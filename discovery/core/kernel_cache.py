"""Compiled kernels on disk, in place of numba's own cache but in the folders that numba chooses.

Numba's cache fails on a file that is damaged or cannot be written, and notices a change only in the
kernel's own source file. Here each kernel and signature has one file with a checksum, named after
all the sources that went into it. Whatever goes wrong with a file, the kernel is compiled afresh.

Files are written to the first of numba's folders that allows it. They are also read from those
before it, where the owner of a container image or a shared installation may have left them.
"""

import hashlib
import inspect
import logging
import os
import pickle
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from itertools import takewhile
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize
from numba.core.compiler import CompileResult

from discovery.core.sources import source_files

_PYTHON = EXTENSION_SUFFIXES[0].split(".")[1]
"""Names the interpreter's binary interface, which a free-threaded or debug build has of its own."""
_COMPILER = Path(__file__).with_name("kernel_compiler.py")
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_log = logging.getLogger("discovery")


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """What numba asks before it compiles a function, and tells afterwards."""

    def __init__(self, function: Callable[..., Any], imported_at: float) -> None:
        """`imported_at` is a time before which the function's sources had not been read."""
        self._function = function
        self._source = Path(inspect.getfile(function))
        self._stamp = _stamp(function.__module__, self._source, imported_at)
        self._prefix = f"{self._source.stem}.{_PYTHON}."

    def load_overload(self, signature: Any, context: Any) -> Any:
        for file in self._files(signature, context.codegen()):
            with suppress(Exception):
                content = file.read_bytes()
                checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
                if checksum == hashlib.sha256(code).digest():
                    return CompileResult._rebuild(context, *pickle.loads(code))  # noqa: SLF001
        _announce_compiling()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not self._stamp:
            return
        with suppress(Exception):
            storage = _storage(self._function)
            if storage.check_cachable(compiled):
                code = serialize.dumps(_without_empty_environments(storage.reduce(compiled)))
                file = self._files(signature, compiled.codegen)[-1]
                _write(file, hashlib.sha256(code).digest() + code)
                self._remove_stale(file.parent)

    def holds(self, signature: Any, context: Any) -> bool:
        return any(map(os.path.isfile, self._files(signature, context.codegen())))

    def _files(self, signature: Any, generator: Any) -> list[Path]:
        if not self._stamp:
            return []
        variant = _short_hash(f"{signature} {generator.magic_tuple()}".encode())
        name = f"{self._prefix}{self._stamp}.{self._function.__name__}.{variant}.kernel"
        return [folder / name for folder in _folders(self._function)]

    def _remove_stale(self, folder: Path) -> None:
        """Remove what was compiled from other versions of this module, by us or by numba."""
        for file in folder.glob(f"{self._prefix}*.kernel"):
            if not file.name.startswith(f"{self._prefix}{self._stamp}."):
                file.unlink(missing_ok=True)
        for file in folder.glob(f"{self._source.stem}.*.nb[ic]"):
            file.unlink(missing_ok=True)


def _without_empty_environments(stored: tuple[Any, ...]) -> tuple[Any, ...]:
    """Numba stores last, for each function that is called, the Python objects that it needs.

    Most need none, and loading one imports its module: for numba's own, SciPy's linear algebra too.
    """
    *rest, environments = stored
    return *rest, tuple(environment for environment in environments if environment.consts)


@cache
def _storage(function: Callable[..., Any]) -> Any:
    """Numba's way to store a compiled function. It is a RuntimeError if no folder is writable."""
    return caching.CompileResultCacheImpl(function)


def _writable_folder(function: Callable[..., Any]) -> Path:
    return Path(_storage(function).locator.get_cache_path())


def _folders(function: Callable[..., Any]) -> list[Path]:
    """Numba's folders in its order, down to the first that can be written to."""
    locators = [caching.InTreeCacheLocator, caching.UserWideCacheLocator]
    if numba.config.CACHE_DIR:
        locators.insert(0, caching.UserProvidedCacheLocator)
    source = inspect.getfile(function)
    folders = [Path(locator(function, source).get_cache_path()) for locator in locators]
    try:
        writable = _writable_folder(function)
    except RuntimeError:
        return folders
    return [*takewhile(writable.__ne__, folders), writable]


@cache
def _stamp(module: str, source: Path, imported_at: float) -> str | None:
    """A hash of all that a module's kernels are compiled from, or None if that is not known."""
    try:
        files = [*source_files(module, source), _COMPILER]
        contents = [file.read_bytes() for file in files]
        if any(imported_at < file.stat().st_ctime <= time.time() for file in files):
            return None  # the code that is running may be older than the files
    except (OSError, SyntaxError):
        return None
    return _short_hash(b"\0".join([numba.__version__.encode(), *contents]))


def _short_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _write(file: Path, content: bytes) -> None:
    """Other processes may be reading or writing the same file."""
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(f"{secrets.token_hex(8)}.part")
    try:
        draft.write_bytes(content)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


@cache
def _announce_compiling() -> None:
    """Say it once for each installation, however many processes and kernels share the work."""
    try:
        folder = _writable_folder(_write)
        marker = folder / f"{_PYTHON}.{numba.__version__}.{os.stat(__file__).st_mtime_ns}.announced"
        marker.touch(exist_ok=False)
    except FileExistsError:
        return
    except (OSError, RuntimeError):
        _log.warning(
            "Compiling the fast paths, which takes some seconds. To keep them for the next run, "
            "set NUMBA_CACHE_DIR to a folder that can be written to."
        )
        return
    _log.warning(
        "Compiling the fast paths. Each takes some seconds on first use, and is then kept."
    )
    with suppress(OSError):
        for other in folder.glob(f"{_PYTHON}.*.announced"):
            if other != marker:
                other.unlink()
