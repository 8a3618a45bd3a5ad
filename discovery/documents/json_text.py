"""Reading and writing JSON whose numbers stay exact decimals."""

import json
from decimal import Decimal
from functools import lru_cache
from typing import Any, NoReturn

from discovery.documents import json_faults
from discovery.documents.collector import collector_paused
from discovery.documents.files import FilePath, read_unicode
from discovery.documents.limits import is_extreme
from discovery.errors import InputError

Document = dict[str, Any]


def read_json(path: FilePath, finite: bool = False) -> Any:
    return json_in(read_unicode(path), path, finite)


def json_in(text: str, path: FilePath, finite: bool = False) -> Any:
    """As `read_json`, for the text of the file."""
    try:
        return parse_json(text, finite)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse_json(text: str, finite: bool = False) -> Any:
    """Unless `finite`, NaN and infinities come back as Decimals, for validation to name them."""
    if not text or text.isspace():
        raise InputError("the file is empty")
    try:
        with collector_paused():
            # Equal numbers share one object, which saves memory and hashing.
            decimal = lru_cache(2**16)(_decimal)
            return json.loads(
                text,
                parse_float=decimal,
                parse_constant=_refuse if finite else Decimal,
                object_pairs_hook=_object,
            )
    except _RepeatedKey:
        fault = json_faults.repeated_key(text)
    except _NotFinite:
        fault = json_faults.not_finite(text)
    except json.JSONDecodeError as error:
        fault = json_faults.bad_syntax(text, error)
    except RecursionError:
        fault = json_faults.too_deep(text)
    except (ValueError, ArithmeticError):
        fault = json_faults.extreme_number(text)
    raise InputError(fault.described(text))


class _RepeatedKey(Exception):
    """An object has a key twice."""


class _NotFinite(Exception):
    """NaN or an infinity."""


def _refuse(constant: str) -> NoReturn:
    raise _NotFinite(constant)


def _decimal(text: str) -> Decimal:
    if is_extreme(text):
        raise ValueError(text)
    return Decimal(text)


def _object(pairs: list[tuple[str, Any]]) -> Document:
    document = dict(pairs)
    if len(document) < len(pairs):
        raise _RepeatedKey
    return document


def format_json(document: Document, spread: tuple[str, ...] = ()) -> str:
    """One top-level key a line; the lists under the keys in `spread` get one entry a line."""
    lines = []
    for key, value in document.items():
        if key in spread and value:
            text = "[\n" + ",\n".join(f"    {_inline(entry)}" for entry in value) + "\n  ]"
        else:
            text = _inline(value)
        lines.append(f"  {json.dumps(key)}: {text}")
    return "{\n" + ",\n".join(lines) + "\n}\n"


_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _inline(value: Any) -> str:
    """A value on one line. The standard encoder, which is fast, takes all that has no Decimal."""
    if isinstance(value, Decimal):
        return f"{value:f}" if abs(value.adjusted()) < 40 else str(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_encode(k)}: {_inline(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        ends_in_decimal = bool(value) and isinstance(value[-1], Decimal)  # as a weighted edge does
        if not ends_in_decimal:
            try:
                return _encode(value)
            except TypeError:  # it holds a Decimal elsewhere
                pass
        return "[" + ", ".join(map(_inline, value)) + "]"
    return str(value) if type(value) is int else _encode(value)
