"""How large an instance may be. These are the solver's limits, so both take the same instances.

No verdict rests on them: the checker's integers cannot overflow.
"""

from collections.abc import Collection, Iterable
from math import gcd

from .amounts import ONE, exact
from .documents import DocumentError, Vertex

MAX_ENTRIES = 20_000_000
"""The most vertices, the most edges in a graph, and the most entries in any other list."""

LARGEST = 10**18
"""The largest number, and the largest total of weights: the solver's sums must fit in 64 bits."""

_LEAST_LONG_LABEL = 10**99
"""From here on, an integer with a sign has more than the 100 characters of a number in a file."""


def check_count(count: int, where: str) -> None:
    if count > MAX_ENTRIES:
        raise DocumentError(f"{where} has {count:,} entries, over the limit of {MAX_ENTRIES:,}")


def check_number(value: object, where: str) -> None:
    if not -LARGEST <= exact(value, where) <= LARGEST:
        raise DocumentError(f"{where} is beyond 10^18; use a larger unit")


def check_vertices(labels: Collection[Vertex]) -> None:
    if not labels:
        raise DocumentError("the instance has no vertices")
    check_count(len(labels), "vertices")
    if any(type(label) is int and abs(label) >= _LEAST_LONG_LABEL for label in labels):
        raise DocumentError("a vertex has 100 digits or more; make it a string")


def total_weight(weights: Iterable[int], directed: bool) -> int:
    """The sum over all arcs without signs, counted in the last decimal place that a weight uses."""
    sizes = list(map(abs, weights))
    divisor, last_place = gcd(*set(sizes)), ONE
    while divisor % last_place:
        last_place //= 10
    return sum(sizes) // last_place * (1 if directed else 2)


def check_total(total: int, what: str) -> None:
    if total > LARGEST:
        raise DocumentError(f"{what} is beyond 10^18; use a larger unit or fewer decimal places")
