"""JSON files and the values in them. Every number becomes a whole count of millionths."""

import gc
import json
import os
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

Vertex = int | str
UNIT = 10**6
MAX_MAGNITUDE = 10**19
MAX_BYTES = 2**30


class DocumentError(ValueError):
    """A document, or a part of one, is not what it has to be."""


@contextmanager
def collector_paused() -> Iterator[None]:
    """Documents hold millions of lists and no cycles, so collecting garbage only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@collector_paused()
def read(path: str | os.PathLike[str]) -> object:
    """Parse a JSON file in UTF-8, -16 or -32, with exact decimals, or raise `DocumentError`."""
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size or MAX_BYTES  # A pipe has no size.
            if size > MAX_BYTES or len(data := file.read(size + 1)) > size:
                raise ValueError("it is larger than the limit of 1 GiB")
        hook = cache(_literal)
        return json.loads(
            data, parse_int=hook, parse_float=hook, parse_constant=hook, object_pairs_hook=_object
        )
    except OSError as error:
        cause = error.strerror
    except UnicodeError as error:
        cause = f"{error}; save it as UTF-8"
    except json.JSONDecodeError as error:
        cause = f"it is not valid JSON: {error}"
    except RecursionError:
        cause = "it is nested too deeply"
    except ValueError as error:
        cause = str(error)
    raise DocumentError(f"cannot read {os.fspath(path)!r}: {cause}")


def _literal(text: str) -> int | Decimal:
    # Every double passes, since positions may hold any. `millionths` is stricter.
    if len(text) <= 100 and abs(int(text.lower().partition("e")[2] or 0)) <= 324:
        if text.lstrip("-").isdigit():
            return int(text)
        if Decimal(text).is_finite():
            return Decimal(text)
    raise ValueError(f"the number {show(text)} is not finite, or has too many digits")


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(members := dict(pairs)) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"the key {show(key)} appears twice in one object")
    return members


def show(value: object) -> str:
    """Any value, short and with no character that a terminal would act on."""
    if isinstance(value, str):
        return repr(value[:60]) + "..." * (len(value) > 60)
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge integer"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    return str(value)[:60] if type(value) in (int, float, Decimal) else f"a {type(value).__name__}"


def amount(count: int) -> str:
    """A count of millionths in the user's unit."""
    whole, part = divmod(abs(count), UNIT)
    return f"{'-' * (count < 0)}{whole}.{part:06}".rstrip("0").rstrip(".")


def millionths(value: object, where: str) -> int:
    """The exact value of a number. No step depends on the precision of the decimal context."""
    number: Any = Decimal(repr(value)) if type(value) is float else value
    if not (type(number) is int or (type(number) is Decimal and number.is_finite())):
        raise DocumentError(f"{where} must be a number, not {show(value)}")
    if not -MAX_MAGNITUDE <= number <= MAX_MAGNITUDE:
        raise DocumentError(f"{where} is beyond the limit of 10^19; use a larger unit")
    if not number or Decimal(number).adjusted() >= -6:  # Never expand 1e-999999999.
        numerator, denominator = number.as_integer_ratio()
        if UNIT % denominator == 0:
            return int(numerator * (UNIT // denominator))
    raise DocumentError(f"{where} has more than six decimal places; round {show(value)}")


def numbers(values: list[Any], where: str) -> list[int]:
    """`millionths` of a column. Here and below, `{}` in `where` stands for the index."""
    try:  # Typed, because True == 1.
        return list(map(lru_cache(None, typed=True)(lambda v: millionths(v, where)), values))
    except (DocumentError, TypeError):  # Go through it again, to name the place.
        return [millionths(value, where.format(i)) for i, value in enumerate(values)]


def labels(values: list[Any], where: str) -> list[Vertex]:
    """A column of labels. Types are matched exactly, because True == 1.0 == 1."""
    if not set(map(type, values)) <= {int, str}:
        i, value = next((i, v) for i, v in enumerate(values) if type(v) not in (int, str))
        raise DocumentError(f"{where.format(i)} must be a string or an integer, not {show(value)}")
    return values


def sequence(value: object, where: str) -> list[Any]:
    if not isinstance(value, list):
        raise DocumentError(f"{where} must be a list, not {show(value)}")
    return value


def rows(value: object, where: str, lengths: set[int], shape: str) -> set[int]:
    """Make sure of a list of lists with the given lengths, and return the lengths that occur."""
    table = sequence(value, where)
    if set(map(type, table)) <= {list} and (found := set(map(len, table))) <= lengths:
        return found
    i = next(i for i, row in enumerate(table) if type(row) is not list or len(row) not in lengths)
    raise DocumentError(f"{where}[{i}] must be {shape}")
