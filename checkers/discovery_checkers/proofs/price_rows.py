"""Benders cuts: the Lagrangian bound of a path, as a row over its links."""

from collections import Counter
from math import inf
from typing import cast

from ..distances import Digraph
from ..documents import DocumentError, Vertex, show
from ..goals import Path
from ..rows import Row
from ..stopping import paced
from ..trips import Costs, Trip, Trips
from .links import Links
from .prices import Prices
from .walks import cheap_arcs


class PriceRows:
    """The rows that a solution meets if its trips cost at most `limit`.

    The first prices must show that its path is made of the links. Their row has a *slack*. A trip
    whose offer exceeds its vertex's serve by more would break that row. The others are *kept*.
    """

    def __init__(
        self, goal: Path, links: Links, trips: Trips, limit: int, first: Prices[int]
    ) -> None:
        self._links = links
        self._trips = trips
        self._limit = limit
        for vertex in links.vertices:
            if vertex not in trips.coverable:
                raise DocumentError(
                    f"proof.links need {show(vertex)}, to which no token has a trip"
                )
        usable = Digraph(goal.usable_tails(trips.coverable))
        short = cheap_arcs(usable, [goal.target], [goal.source], sum(trips.counts) - 1)
        flat = first.flat(trips)
        serve = trips.serve(dict(enumerate(flat)), short.keys() | links.vertices.keys())
        most = self._allowance(first) - serve[goal.source]
        _check_links_hold(goal, links, short, serve, most)

        costs = {link: sum(serve[v] for v in walk[1:]) for link, walk in links.walks.items()}
        slack = max(0, -links.cost_row(costs, most).at_least)
        cutoffs = {v: serve[v] + slack + 1 for v in links.vertices}
        self._kinds: dict[tuple[Trip, ...], int] = {}
        """Vertices with the same kept trips are of one kind, whose serve is found once."""
        kind = {}
        for v, listed in paced(trips.below(cutoffs).items()):
            kept = tuple((site, cost) for site, cost in listed if cost + flat[site] < cutoffs[v])
            kind[v] = self._kinds.setdefault(kept, len(self._kinds))
        self._at_source = kind[goal.source]
        self._on_link = {i: Counter(kind[v] for v in walk[1:]) for i, walk in links.walks.items()}

    def row(self, prices: Prices[int]) -> Row[int]:
        listed = ((kind, kept, inf) for kept, kind in self._kinds.items())
        serve = cast(list[int], prices.least_offers(self._trips, listed))  # The best trip is kept.
        costs = {
            link: sum(count * serve[kind] for kind, count in counts.items())
            for link, counts in self._on_link.items()
        }
        return self._links.cost_row(costs, self._allowance(prices) - serve[self._at_source])

    def _allowance(self, prices: Prices[int]) -> int:
        if prices.fields.by_node:
            raise DocumentError("a proof by lemmas can have no fields")
        return prices.allowance(self._trips) - self._trips.limit + self._limit


def _check_links_hold(
    goal: Path, links: Links, tails: dict[Vertex, list[Vertex]], serve: Costs, most: int
) -> None:
    """The links must have each walk whose serves after the source add up to at most `most`."""
    graph = Digraph(tails, {v: [serve[v]] * len(into) for v, into in tails.items()})
    in_links = links.arcs()
    for v, into in cheap_arcs(graph, [goal.target], [goal.source], most).items():
        for u in into:
            if (u, v) not in in_links:
                raise DocumentError(f"proof.links lack the arc {show(u)} -> {show(v)}")
