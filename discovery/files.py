"""Reading text however it was saved, and writing files atomically."""

import json
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from discovery.errors import InputError

FilePath = str | os.PathLike[str]

MAX_BYTES = 2**30


def read_bytes(path: FilePath) -> bytes:
    try:
        with open(path, "rb") as file:
            # A pipe has no size to look at, so the read is bounded too.
            if os.fstat(file.fileno()).st_size <= MAX_BYTES:
                data = file.read(MAX_BYTES + 1)
                if len(data) <= MAX_BYTES:
                    return data
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    raise InputError(f"{path}: the file is over the limit of 1 GiB; cut out the area that matters")


def read_unicode(path: FilePath) -> str:
    """The text of a file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    data = read_bytes(path)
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
    """Yield a path to write to, which takes the place of `path` only once it is whole."""
    try:
        old = os.stat(path) if os.path.exists(path) else None
        if old and not stat.S_ISREG(old.st_mode):
            yield Path(path)  # a device or a pipe is written to, never replaced
            return
        final = Path(path).resolve()
        draft = final.with_name(f".{secrets.token_hex(8)}.part")
        try:
            yield draft
            with open(draft, "rb+") as file:
                os.fsync(file.fileno())
            if old:
                draft.chmod(stat.S_IMODE(old.st_mode))
            draft.replace(final)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def write_text(path: FilePath, text: str) -> None:
    with replacing(path) as draft:
        # A lone surrogate, which JSON allows, goes back to its escape.
        draft.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")


def require_writable(path: FilePath, *inputs: FilePath) -> None:
    """Refuse an output path before the work is done, rather than lose the work after."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path}: is a folder; name a file")
    if not target.parent.is_dir():
        raise InputError(f"{path}: the folder {target.parent} does not exist; create it first")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"{path}: cannot be written: permission denied")
    if target.is_file() and any(os.path.exists(i) and target.samefile(i) for i in inputs):
        raise InputError(f"{path}: is also an input and would be overwritten; name another file")
