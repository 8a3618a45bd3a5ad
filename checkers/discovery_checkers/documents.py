"""JSON files and the values in them. Every number becomes a whole count of millionths."""

import gc
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache
from typing import Any, cast

UNIT, MAX_BYTES = 10**6, 2**30


class DocumentError(ValueError):
    """A document, or a part of one, is not what it has to be."""


def require(condition: object, fault: str, *values: object) -> None:
    """Go on only if the condition holds. `values` are shown in place of the `{}` in `fault`."""
    if not condition:
        raise DocumentError(fault.format(*map(show, values)))


def show(value: object) -> str:
    """Any value, short and with no character that a terminal would act on."""
    if isinstance(value, str):
        return repr(value[:60]) + "..." * (len(value) > 60)
    if type(value) in (float, Decimal) or (type(value) is int and abs(value) < 10**60):
        return str(value)[:60]
    return json.dumps(value) if isinstance(value, bool | None) else f"<{type(value).__name__}>"


def amount(count: int) -> str:
    """A count of millionths in the user's unit."""
    return f"{'-' * (count < 0)}{abs(count) // UNIT}.{abs(count) % UNIT:06}".rstrip("0").rstrip(".")


def millionths(value: Any, where: str) -> int:
    """The exact value of a number. No step depends on the precision of the decimal context."""
    exact = Decimal(repr(value)) if type(value) is float else value
    finite = type(exact) is int or (type(exact) is Decimal and exact.is_finite())
    require(finite, where + " must be a number, not {}", value)
    require(-(10**19) <= exact <= 10**19, where + " is beyond 10^19; use a larger unit")
    tiny = exact and Decimal(exact).adjusted() < -6  # Expanding 1e-999999999 would take hours.
    top, bottom = (1, 10 * UNIT) if tiny else exact.as_integer_ratio()
    require(UNIT % bottom == 0, where + " has more than six decimal places; round {}", value)
    return top * UNIT // bottom


def numbers(values: list[Any], where: str) -> list[int]:
    """A column of numbers. Here and in `column`, `{}` in `where` stands for the index."""
    try:  # Typed, because True == 1.
        return list(map(lru_cache(None, typed=True)(lambda v: millionths(v, "")), values))
    except (DocumentError, TypeError):  # Go through it again, to name the place.
        return [millionths(value, where.format(i)) for i, value in enumerate(values)]


def column(values: Any, where: str, *types: type) -> list[Any]:
    """A list of exactly these types, so that neither True nor 1.0 can pass for the vertex 1."""
    require(type(values) is list, where.removesuffix("[{}]") + " must be a list")
    if not set(map(type, values)).issubset(types):
        kinds = {int: "an integer", str: "a string", list: "a list", dict: "an object"}
        fault = f" must be {' or '.join(kinds[kind] for kind in types)}, not {{}}"
        for i, value in enumerate(values):
            require(type(value) in types, where.format(i) + fault, value)
    return cast(list[Any], values)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Documents hold millions of lists and no cycles, so collecting garbage only costs time."""
    restore = gc.enable if gc.isenabled() else gc.disable
    gc.disable()
    try:
        yield
    finally:
        restore()


@collector_paused()
def read(path: str | os.PathLike[str]) -> object:
    """Parse a JSON file in UTF-8, -16 or -32, with exact decimals, or raise `DocumentError`."""
    hook = lru_cache(2**16)(_number)  # Equal numbers share one object.
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size or MAX_BYTES  # A pipe has no size.
            data = file.read(size + 1) if size <= MAX_BYTES else b""
        require(max(size, len(data)) <= MAX_BYTES, "it is larger than the limit of 1 GiB")
        return json.loads(
            data, parse_int=hook, parse_float=hook, parse_constant=hook, object_pairs_hook=_object
        )
    except (OSError, ValueError, RecursionError) as error:
        cause = {
            RecursionError: "it is nested too deeply",
            UnicodeDecodeError: f"{error}; save it as UTF-8",
            json.JSONDecodeError: f"it is not valid JSON: {error}",
        }.get(type(error), getattr(error, "strerror", error))
        raise DocumentError(f"cannot read {os.fspath(path)!r}: {cause}") from None


def _number(text: str) -> int | Decimal:
    if len(text) <= 100 and text.lstrip("-").isdigit():
        return int(text)
    # Every double passes, since positions may hold any. `millionths` is stricter.
    modest = len(text) <= 100 and abs(int(text.lower().partition("e")[2] or 0)) <= 324
    require(modest and text[-1].isdigit(), "{} is not a finite number of ordinary size", text)
    return Decimal(text)


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members: dict[str, object] = {}
    for key, value in pairs:
        require(key not in members, "the key {} appears twice in one object", key)
        members[key] = value
    return members
