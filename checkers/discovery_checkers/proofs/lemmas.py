"""Reverse unit propagation over Benders cuts: proofs of version 4.

Suppose that a solution costs less than the bound. Its path is a series of links, and so gives each
variable a value. These values meet every row and every lemma. But nothing meets the empty lemma.
"""

from collections.abc import Iterable, Set
from functools import lru_cache
from typing import NamedTuple

from ..documents import DocumentError, Vertex
from ..goals import Path
from ..rows import Row, propagate
from ..stopping import paced
from ..trips import Trips
from .links import Links
from .numbers import natural
from .price_rows import PriceRows
from .prices import Prices

ROOM = 10**7
"""The coefficients of price rows that are kept at one time. A short proof can name far more."""


class Lemma(NamedTuple):
    """Not all of the literals are true. v says that the variable v is 1, and -v that it is 0."""

    literals: Set[int]
    reasons: list[int]


class LemmaProof:
    def __init__(
        self,
        goal: Path,
        limit: object,
        links: list[list[Vertex]],
        first_prices: Prices[int],
        row_prices: list[Prices[int]],
        lemmas: list[Lemma],
    ) -> None:
        self._goal = goal
        self._limit = natural(limit, "proof.limit")
        self._links = Links(links, goal.source, goal.target)
        self._flow_rows = self._links.flow_rows()
        self._first_prices = first_prices
        self._row_prices = row_prices
        self._lemmas = lemmas
        for i, (literals, reasons) in enumerate(paced(lemmas)):
            if not all(0 < abs(literal) <= self._links.variables for literal in literals):
                raise DocumentError(f"proof.lemmas[{i}] has a literal that names no variable")
            earlier = len(self._flow_rows) + len(row_prices) + i
            if reasons and not 0 <= min(reasons) <= max(reasons) < earlier:
                raise DocumentError(f"proof.lemmas[{i}] has a reason that is not an earlier row")

    def check_ending(self) -> None:
        if not self._lemmas or self._lemmas[-1].literals:
            raise DocumentError("proof.lemmas must end in one with no literals")

    def check(self, trips: Trips) -> None:
        """Each lemma must follow from earlier rows, and is then a row itself."""
        if self._limit < trips.limit:
            raise DocumentError("proof.limit is too low for the bound")
        price_rows = PriceRows(self._goal, self._links, trips, self._limit, self._first_prices)
        price_row = lru_cache(ROOM // len(self._links.walks))(price_rows.row)
        first_price_row = len(self._flow_rows)
        rows: list[Row[int] | None] = [*self._flow_rows, *[None] * len(self._row_prices)]
        for i, (literals, reasons) in enumerate(paced(self._lemmas)):
            given = (rows[j] or price_row(self._row_prices[j - first_price_row]) for j in reasons)
            if not rule_out(literals, given):
                raise DocumentError(f"proof.lemmas[{i}] does not follow from its reasons")
            rows.append(clause(literals))


def clause(literals: Set[int]) -> Row[int]:
    """The row that at least one of these literals is false."""
    coefficients = {abs(n): (-abs(n) in literals) - (abs(n) in literals) for n in literals}
    return Row(coefficients, 1 - sum(literal > 0 for literal in literals))


def rule_out(literals: Set[int], rows: Iterable[Row[int]]) -> bool:
    """Whether one pass of propagation over the rows shows that the literals are not all true."""
    fixed = {abs(literal): literal > 0 for literal in literals}
    if len(fixed) < len(literals):  # One of them is the opposite of another.
        return True
    for row in paced(rows):
        values = propagate(row, fixed)
        if values is None:
            return True
        fixed |= values
    return False
