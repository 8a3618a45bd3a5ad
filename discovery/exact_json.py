"""JSON whose numbers stay exact decimals, and whose faults are named with their place."""

import gc
import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from discovery.errors import InputError, quoted
from discovery.files import FilePath, read_unicode

Document = dict[str, Any]

_DEEPEST = 20
_STRING = r'"(?:[^"\\]|\\.)*+"'


@contextmanager
def collector_paused() -> Iterator[None]:
    """Millions of new lists would otherwise be traversed again and again while they are built."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def read_json(path: FilePath) -> Any:
    text = read_unicode(path)
    try:
        return parse_json(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse_json(text: str) -> Any:
    """NaN and infinities come back as Decimals, so that validation can say where they stand."""
    if not text or text.isspace():
        raise InputError("the file is empty")
    try:
        with collector_paused():
            return json.loads(
                text, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_object
            )
    except InputError:
        raise
    except json.JSONDecodeError as error:
        cause = f"not valid JSON: {error.msg.removesuffix(' at')}"
        position = error.pos
    except RecursionError:
        cause, position = "the nesting is too deep", _too_deep(text)
    except (ValueError, ArithmeticError):
        cause, position = "a number is too large; the limit is 10^18", _too_long(text)
    line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
    raise InputError(f"line {line}, column {column}: {cause}")


def _object(pairs: list[tuple[str, Any]]) -> Document:
    document = dict(pairs)
    if len(document) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(key)} appears twice in one object; keep one")
    return document


def _too_deep(text: str) -> int:
    depth = 0
    for match in re.finditer(rf"{_STRING}|([\[{{])|([\]}}])", text):
        depth += bool(match[1]) - bool(match[2])
        if depth > _DEEPEST:
            return match.start()
    return 0


def _too_long(text: str) -> int:
    matches = re.finditer(rf"{_STRING}|(\d{{600}}|[eE][+-]?\d{{9}})", text)
    return next((match.start() for match in matches if match[1]), 0)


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
    if isinstance(value, Decimal):
        return f"{value:f}" if abs(value.adjusted()) < 40 else str(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_encode(k)}: {_inline(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        if not value or not isinstance(value[-1], Decimal):
            try:
                return _encode(value)
            except TypeError:  # it holds a Decimal, which the fast encoder cannot write
                pass
        return "[" + ", ".join(map(_inline, value)) + "]"
    return str(value) if type(value) is int else _encode(value)
