"""Exact numbers. Every weight, cost and bound is held as a whole count of millionths.

No step depends on the precision of the decimal context, which the host program may have changed.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial

from .documents import DocumentError, show

PLACES = 6
ONE: int = 10**PLACES
_LARGEST = 10**19

Bound = int | float
"""A whole number, or `math.inf`. No other float takes part in any check."""


def exact(value: object, where: str) -> Decimal:
    """The exact value of a number. A float stands for the decimal that Python prints for it."""
    if type(value) is int or type(value) is Decimal:
        number = Decimal(value)
    elif type(value) is float:
        number = Decimal(repr(value))
    else:
        raise DocumentError(f"{where} must be a number, not {show(value)}")
    if not number.is_finite():
        raise DocumentError(f"{where} must be a number, not {show(value)}")
    return number


def millionths(value: object, where: str) -> int:
    """A number with at most six decimal places, as a count of millionths."""
    number = exact(value, where)
    if not -_LARGEST <= number <= _LARGEST:
        raise DocumentError(f"{where} is beyond 10^19; use a larger unit")

    # Writing a number like 1e-999999999 as a fraction would take hours.
    below_a_millionth = number != 0 and number.adjusted() < -PLACES
    if not below_a_millionth:
        numerator, denominator = number.as_integer_ratio()
        if ONE % denominator == 0:
            return numerator * ONE // denominator
    raise DocumentError(f"{where} has more than six decimal places; round {show(value)}")


def all_millionths(values: list[object], where: str) -> list[int]:
    """As `millionths`, for up to millions of values. A `{}` in `where` stands for the index."""
    convert_once: Callable[[object], int]
    try:
        if set(map(type, values)) <= {int, Decimal}:  # Of these, equal values are equal amounts.
            convert_once = {value: millionths(value, where) for value in set(values)}.__getitem__
        else:  # This is slower, but tells True from 1, and a float from the decimal that it equals.
            convert_once = lru_cache(maxsize=None, typed=True)(partial(millionths, where=where))
        return list(map(convert_once, values))
    except (DocumentError, TypeError):  # A TypeError is for a value that has no hash.
        # Go through them again, to name the place of the fault.
        return [millionths(value, where.format(i)) for i, value in enumerate(values)]


def amount(count: int) -> str:
    """A count of millionths as the user would write it."""
    sign = "-" if count < 0 else ""
    whole, fraction = divmod(abs(count), ONE)
    if fraction == 0:
        return f"{sign}{whole}"
    return f"{sign}{whole}.{fraction:0{PLACES}}".rstrip("0")
