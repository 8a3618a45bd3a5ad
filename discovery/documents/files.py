"""Reading text however it was saved, and writing files atomically."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from discovery.documents.drafts import draft_in
from discovery.errors import InputError, quoted

FilePath = str | os.PathLike[str]

MAX_BYTES = 2**30
_LONGEST_NAME = 255


def read_bytes(path: FilePath) -> bytes:
    _require_path(path)
    try:
        with open(path, "rb") as file:
            # A pipe has no size to look at, so it is read in pieces and counted.
            size = os.fstat(file.fileno()).st_size
            total = 0
            pieces: list[bytes] = []
            while max(size, total) <= MAX_BYTES:
                piece = file.read(max(size - total, 2**20))
                if not piece:
                    return b"".join(pieces)
                pieces.append(piece)
                total += len(piece)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    raise InputError(f"{path}: the file is over the limit of 1 GiB; cut out the area that matters")


def read_unicode(path: FilePath) -> str:
    """The text of a file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    return decoded(read_bytes(path), path)


def decoded(data: bytes, path: FilePath) -> str:
    """As `read_unicode`, for the contents of the file."""
    encoding = json.detect_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}: line {line} is not valid {encoding.removesuffix('-sig').upper()} text; "
            "save the file as UTF-8"
        ) from None


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """Yield a path to write to, which takes the place of `path` only once it is whole.

    Folders that are missing are created, and removed again if the writing fails.
    """
    _require_path(path)
    try:
        if _is_stream(path):
            yield Path(path)
            return
        final = Path(os.path.realpath(path))
        with draft_in(str(final.parent)) as draft:
            yield Path(draft)
            with open(draft, "rb+") as file:
                os.fsync(file.fileno())
            if final.exists():
                shutil.copymode(final, draft)
            os.replace(draft, final)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def write_text(path: FilePath, text: str) -> None:
    with replacing(path) as draft:
        # A lone surrogate, which JSON allows, goes back to its escape.
        draft.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")


def require_writable(path: FilePath, *inputs: FilePath) -> None:
    """Refuse an output path before the work is done, rather than lose the work after.

    This creates nothing, so that bad input leaves no empty folder behind.
    """
    _require_path(path)
    if os.path.isdir(path) or os.fspath(path).endswith(("/", os.sep)):
        raise InputError(f"{path}: is a folder; name a file")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise InputError(f"{path}: cannot be written: permission denied")
    if _is_stream(path):
        return
    final = Path(os.path.realpath(path))
    if any(len(part) > _LONGEST_NAME for part in final.parts):
        raise InputError(f"{path}: the name of a file or folder is too long; shorten it")
    folder = next((folder for folder in final.parents if os.path.lexists(folder)), final.parent)
    if not os.path.isdir(folder):
        raise InputError(f"{path}: {folder} is not a folder; choose another place")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"{path}: cannot be written: permission denied")
    if final.exists() and any(os.path.exists(read) and final.samefile(read) for read in inputs):
        raise InputError(f"{path}: is also an input and would be overwritten; name another file")


def _is_stream(path: FilePath) -> bool:
    """Whether this is a device or a pipe, which is written to and never replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def _require_path(path: object) -> None:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"{quoted(path)} is not the path of a file")
