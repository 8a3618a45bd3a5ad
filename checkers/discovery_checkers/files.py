"""Reading a JSON file exactly: no number is rounded, and no repeated key is dropped."""

import gc
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache

from .documents import DocumentError, Object, show

MAX_BYTES = 2**30
_MAX_NUMBER_LENGTH = 100
_MAX_EXPONENT = 324  # Every double passes, since positions may hold any. Costs are stricter.
_DIGITS_ALIKE = bytes.maketrans(b"123456789", b"000000000")


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector: documents hold millions of lists and no cycles.

    The switch belongs to the whole process. Only a caller that finds it on touches it, and that
    caller's last act is to turn it on, so no order of threads can leave it off.
    """
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def read(path: str | os.PathLike[str]) -> object:
    """Parse a JSON file in UTF-8, -16 or -32, with exact decimals, or raise `DocumentError`."""
    try:
        return parse(_contents(path))
    except OSError as error:
        cause = str(error.strerror)
    except ValueError as error:
        cause = str(error)
    raise DocumentError(f"cannot read {os.fspath(path)!r}: {cause}")


def parse(data: bytes) -> object:
    """As `read`, for the contents of a file."""
    number = lru_cache(maxsize=2**16)(_number)  # Equal numbers share one object.
    try:
        # Decoding drops one byte-order mark. A file that was converted may have a second.
        text = data.decode(json.detect_encoding(data)).removeprefix("\ufeff")
        # Calling back for each integer would take most of the time, so only a suspect file does.
        has_long_digits = b"0" * _MAX_NUMBER_LENGTH in data.translate(_DIGITS_ALIKE, delete=b"\0")
        del data  # to make room for the lists
        with collector_paused():
            return json.loads(
                text,
                parse_int=number if has_long_digits else None,
                parse_float=number,
                parse_constant=number,
                object_pairs_hook=_object,
            )
    except RecursionError:
        cause = "it is nested too deeply"
    except UnicodeDecodeError as error:
        cause = f"{error}; save it as UTF-8"
    except json.JSONDecodeError as error:
        cause = f"it is not valid JSON: {error}"
    raise DocumentError(cause)


def _contents(path: str | os.PathLike[str]) -> bytes:
    with open(path, "rb") as file:
        size = os.fstat(file.fileno()).st_size or MAX_BYTES  # A pipe has no size.
        if size <= MAX_BYTES:
            data = file.read(size + 1)
            if len(data) <= MAX_BYTES:
                return data
    raise DocumentError("it is larger than the limit of 1 GiB")


def _number(text: str) -> int | Decimal:
    """The value of a JSON number. The parser also sends NaN and Infinity here."""
    if len(text) <= _MAX_NUMBER_LENGTH and text[-1].isdigit():
        if text.lstrip("-").isdigit():
            return int(text)
        _, _, exponent = text.lower().partition("e")
        if not exponent or abs(int(exponent)) <= _MAX_EXPONENT:
            return Decimal(text)
    raise DocumentError(f"{show(text)} is not a finite number of ordinary size")


def _object(pairs: list[tuple[str, object]]) -> Object:
    members: Object = {}
    for key, value in pairs:
        if key in members:
            raise DocumentError(f"the key {show(key)} appears twice in one object")
        members[key] = value
    return members
