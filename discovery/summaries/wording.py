"""Figures, labels and routes as short text for people."""

from collections.abc import Hashable, Iterable, Sequence

from discovery.core.objectives import OBJECTIVES
from discovery.documents.decimals import Number
from discovery.documents.labels import printable
from discovery.documents.units import in_words

_LONGEST_LABEL = 28


def unit_of_cost(objective: str, unit: str | None) -> str | None:
    """The unit of a cost, a bound or a budget, given that of the routes. A count has none."""
    return unit if OBJECTIVES[objective].in_distance else None


def exactly(number: Number | None, unit: str | None) -> str:
    return f"{number} {printable(unit)}" if unit else str(number)


def roughly(number: Number, unit: str | None, limits: Iterable[Number | None] = ()) -> str:
    """A figure in words, or exactly if rounding would hide on which side of a limit it lies.

    >>> roughly(1240, "m", [1500]), roughly(1240, "m", [1210])
    ('1.2 km', '1240 m')
    """
    words = in_words(number, unit)
    others = [limit for limit in (0, *limits) if limit is not None]
    is_blurred = number != 0 and any(in_words(other, unit) == words for other in others)
    return exactly(number, unit) if is_blurred else words


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {plural or noun + 's'}"


def called(token: int, name: str | None) -> str:
    """A token's name, or else its number. People count from 1, where files count from 0."""
    return name or f"#{token + 1}"


def short(label: Hashable) -> str:
    """A printable label. A long one loses its middle, since ids tend to differ at their ends."""
    text = printable(label)
    if len(text) <= _LONGEST_LABEL:
        return text
    half = (_LONGEST_LABEL - 3) // 2
    return f"{text[:half]}...{text[-half:]}"


def listed(labels: Sequence[Hashable], most: int = 8) -> str:
    """Labels joined by commas. Those beyond `most` are only counted."""
    text = ", ".join(map(short, labels[:most])) or "none"
    return f"{text} and {len(labels) - most:,} more" if len(labels) > most else text


def chain(names: Sequence[str], most: int) -> str:
    """Names joined by arrows. Of more than `most`, those in the middle are only counted."""
    if len(names) > most:
        first, last = names[: most // 2], names[len(names) - (most - 1) // 2 :]
        names = [*first, f"({len(names) - len(first) - len(last)} more)", *last]
    return " -> ".join(names)


def chain_within(names: Sequence[str], width: int) -> str:
    """The longest `chain` that fits a width. Both ends are shown in any case."""
    narrowest_step = len("x -> ")
    for most in range(min(len(names), width // narrowest_step + 1), 3, -1):
        text = chain(names, most)
        if len(text) <= width:
            return text
    return chain(names, 3)
