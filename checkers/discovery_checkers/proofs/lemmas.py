"""Reverse unit propagation over Benders cuts: proofs of version 4.

Suppose that a solution costs less than the bound. Its path is a series of links, and so gives each
variable a value. These values meet every row and every lemma. But nothing meets the empty lemma.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Set
from functools import lru_cache
from math import inf
from typing import NamedTuple, cast

from ..distances import Digraph
from ..documents import DocumentError, Vertex, show
from ..goals import Path
from ..rows import Row, propagate
from ..stopping import paced
from ..trips import Costs, Trip, Trips
from .links import Links
from .numbers import natural
from .prices import Prices
from .walks import cheap_arcs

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
        price_row = lru_cache(ROOM // len(self._links.walks))(self.price_rows(trips))
        first_price_row = len(self._flow_rows)
        rows: list[Row[int] | None] = [*self._flow_rows, *[None] * len(self._row_prices)]
        for i, (literals, reasons) in enumerate(paced(self._lemmas)):
            given = (rows[j] or price_row(j - first_price_row) for j in reasons)
            if not rule_out(literals, given):
                raise DocumentError(f"proof.lemmas[{i}] does not follow from its reasons")
            rows.append(clause(literals))

    def price_rows(self, trips: Trips) -> Callable[[int], Row[int]]:
        """Check that the links hold every path in question. Returns what makes each price row."""
        links, source, first = self._links, self._goal.source, self._first_prices
        if self._limit < trips.limit:
            raise DocumentError("proof.limit is too low for the bound")
        for vertex in links.vertices:
            if vertex not in trips.coverable:
                raise DocumentError(
                    f"proof.links need {show(vertex)}, to which no token has a trip"
                )

        def allowance(prices: Prices[int]) -> int:
            return prices.allowance(trips) - trips.limit + self._limit

        usable = Digraph(self._goal.usable_tails(trips.coverable))
        short = cheap_arcs(usable, [self._goal.target], [source], sum(trips.counts) - 1)
        flat = first.flat(trips)
        serve = trips.serve(dict(enumerate(flat)), short.keys() | links.vertices.keys())
        most = allowance(first) - serve[source]
        self._check_links_hold(short, serve, most)

        # A trip whose offer exceeds its vertex's serve by more than the slack breaks the first row.
        costs = {link: sum(serve[v] for v in walk[1:]) for link, walk in links.walks.items()}
        slack = max(0, -links.cost_row(costs, most).at_least)
        cutoffs = {v: serve[v] + slack + 1 for v in links.vertices}
        kinds: dict[tuple[Trip, ...], int] = {}  # Vertices with the same kept trips share a serve.
        kind_of = {}
        for v, listed in paced(trips.below(cutoffs).items()):
            kept = tuple(trip for trip in listed if trip[1] + flat[trip[0]] < cutoffs[v])
            kind_of[v] = kinds.setdefault(kept, len(kinds))
        on_link = {
            link: Counter(map(kind_of.__getitem__, w[1:])) for link, w in links.walks.items()
        }

        def price_row(index: int) -> Row[int]:
            prices = self._row_prices[index]
            if prices.fields.by_node:
                raise DocumentError("a proof by lemmas can have no fields")
            listed = ((kind, kept, inf) for kept, kind in kinds.items())
            serve = cast(list[int], prices.least_offers(trips, listed))  # The best trip is kept.
            costs = {
                link: sum(count * serve[kind] for kind, count in counts.items())
                for link, counts in on_link.items()
            }
            return links.cost_row(costs, allowance(prices) - serve[kind_of[source]])

        return price_row

    def _check_links_hold(self, tails: dict[Vertex, list[Vertex]], serve: Costs, most: int) -> None:
        """The links must have each walk whose serves after the source are at most `most`."""
        graph = Digraph(tails, {v: [serve[v]] * len(into) for v, into in tails.items()})
        in_links = self._links.arcs()
        for v, into in cheap_arcs(graph, [self._goal.target], [self._goal.source], most).items():
            for u in into:
                if (u, v) not in in_links:
                    raise DocumentError(f"proof.links lack the arc {show(u)} -> {show(v)}")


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
