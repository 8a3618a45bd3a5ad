"""The limits on the length of an instance's lists and numbers."""

import re

from discovery.errors import InputError

MAX_ENTRIES = 20_000_000
"""The most edges in each graph, the most vertices and the most tokens."""

MAX_DIGITS = 100
"""The most characters in a number, as in the checker."""

_LARGEST_EXPONENT = 324
"""That of the smallest double, so that any double may stand in a position."""


def is_extreme(number: str) -> bool:
    """Whether the text of a JSON number is too long, or its exponent too large, to work with."""
    if len(number) > MAX_DIGITS:
        return True
    exponent = number.lower().partition("e")[2]
    return abs(int(exponent or 0)) > _LARGEST_EXPONENT


def require_few(count: int, place: str) -> None:
    if count > MAX_ENTRIES:
        raise InputError(
            f"{place} has {count:,} entries, over the limit of {MAX_ENTRIES:,}; "
            "cut out the area that matters"
        )


def refuse_oversized(text: str) -> None:
    """Refuse a file whose lists are too long, before parsing spends a minute and gigabytes on it.

    This only counts separators, and a bracket in a label can end the count early. Validation then
    finds what this misses.
    """
    if len(text) < 2 * MAX_ENTRIES or text.count(",") < MAX_ENTRIES:
        return
    for match in re.finditer(r'"(edges|vertices|tokens)"\s*:\s*\[', text):
        key, start = match[1], match.end()
        if key == "edges":
            end = text.find("}", start)
            separators = ["],[", "], [", "],\n", "],\r"]
        else:
            end = text.find("]", start)
            if text.find("{", start, end) >= 0:  # Tokens as objects have commas of their own.
                separators = ["},"]
            else:
                separators = ['",' if text.find('"', start, end) >= 0 else ","]
        count = 1 + sum(text.count(separator, start, end) for separator in separators)
        line = text.count("\n", 0, start) + 1
        require_few(count, f"line {line}: the list of {key}")
