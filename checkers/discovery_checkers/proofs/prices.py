"""The Lagrangian bound: prices on the tokens turn a solution's cost into a sum over its parts.

Site x holds n(x) tokens and has a price p(x, v) >= 0 at each node v. Its trip to v costs c(x, v).
Let serve(v) be the least c(x, v) + p(x, v) over all sites. Then the token that goes from x to v
costs at least serve(v) - p(x, v). Where a solution's arcs lead from a root to all of its nodes,
that price is at most p(x, root) plus all rises of p(x, .) on those arcs. At most n(x) tokens leave
x. So if its trips cost at most the limit, then

    sum of serve(v) over its nodes  -  sum of rise(u, v) over its arcs  <=  allowance,

    rise(u, v) = sum of n(x) * max(0, p(x, v) - p(x, u)),
    allowance  = limit + sum of n(x) * p(x, root).

Prices that are the same at all nodes need no root and no arcs. A lower serve is always sound.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from math import inf
from operator import mul
from typing import Any, Generic, TypeVar, cast

from ..amounts import Bound
from ..documents import DocumentError, Vertex
from ..stopping import paced
from ..trips import Trip, Trips
from .numbers import ZERO, Sparse, Vectors, natural, naturals
from .table import TripTable

_Node = TypeVar("_Node")


class Prices(Generic[_Node]):
    """At a node, `sites[i]` has the price `quantum * (flat[i] + the field's number i)`.

    Whatever is left out is 0. `where` is the step's place in the proof, for errors.
    """

    def __init__(
        self,
        where: str,
        quantum: object,
        sites: Sequence[int],
        flat: Sequence[object],
        fields: Mapping[_Node, tuple[Sequence[Any], Sequence[Any]]],
        margin: int | None = None,
    ) -> None:
        self.quantum = natural(quantum, f"{where}.quantum")
        self.sites = naturals(sites, f"{where}.sites")
        if len(set(self.sites)) != len(self.sites):
            raise DocumentError(f"{where}.sites has a site twice")
        self._flat = naturals(flat, f"each number of {where}.flat")
        self.fields = Vectors(fields, len(self.sites), f"{where}.sparse")
        self.margin = inf if margin is None else natural(margin, f"{where}.margin")
        """serve(v) is at most this above the cheapest trip to v plus the least flat price."""

    def flat(self, trips: Trips) -> list[int]:
        """The flat price of every site."""
        prices = [0] * len(trips.counts)
        for site, number in zip(self.sites, self._flat):
            prices[site] = self.quantum * number
        return prices

    def allowance(self, trips: Trips, root: _Node | None = None) -> int:
        allowance = trips.limit + sum(map(mul, trips.counts, self.flat(trips)))
        if root is not None:
            for i, number in self.fields.at(root).items():
                allowance += trips.counts[self.sites[i]] * self.quantum * number
        return allowance

    def of_all_tokens(self, trips: Trips, nodes: Iterable[_Node]) -> dict[_Node, Sparse]:
        """At each node, n(x) times the field of x. `quantum` times their rise is rise(u, v)."""
        return self.fields.weighted([trips.counts[site] for site in self.sites], nodes)

    def serve(self, table: TripTable, copies: Collection[tuple[_Node, Vertex]]) -> dict[_Node, int]:
        """serve at each node: the least over the coverable vertices that it is paired with."""
        flat = self.flat(table.trips)
        least_flat = min(flat, default=0)
        vertices = {vertex for _, vertex in copies}
        offers: Iterable[Bound]
        if self.fields.by_node:
            table.fill(vertices)
            # A trip that the table lacks costs at least the cutoff.
            listed = ((v, table.below[x], table.cutoffs[x] + least_flat) for v, x in copies)
            offers = self.least_offers(table.trips, listed)
        else:
            by_search = table.serve(flat, vertices)
            offers = [by_search[vertex] for _, vertex in copies]
        serve: dict[_Node, Bound] = {}
        cheapest, above = table.trips.cheapest, self.margin + least_flat
        for (node, vertex), offer in zip(copies, offers):
            serve[node] = min(offer, cheapest[vertex] + above, serve.get(node, inf))
        return cast(dict[_Node, int], serve)  # A coverable vertex has a finite offer.

    def least_offers(
        self, trips: Trips, listed: Iterable[tuple[_Node, Iterable[Trip], Bound]]
    ) -> list[Bound]:
        """For each node, some trips and a cap: the least trip cost plus price, or else the cap."""
        flat, quantum = self.flat(trips), self.quantum
        field = [0] * (len(self.sites) + 1)  # The last is for the sites that are not listed.
        index = [len(self.sites)] * len(flat)
        for i, site in enumerate(self.sites):
            index[site] = i
        found = []
        for node, some_trips, least in paced(listed):
            indices, numbers = self.fields.by_node.get(node, ZERO)
            for i, number in zip(indices, numbers):
                field[i] = number
            for site, cost in some_trips:
                offer = cost + flat[site]
                if offer < least:  # A field can only add to it.
                    offer += quantum * field[index[site]]
                    if offer < least:
                        least = offer
            for i in indices:
                field[i] = 0
            found.append(least)
        return found
