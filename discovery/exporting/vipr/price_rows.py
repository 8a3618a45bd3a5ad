"""The Lagrangian bound as a sum of the assignment's rows.

Site s holds n(s) tokens and has a price p(s). serve(v) is the least cost plus price of a trip to v.
The limit on the cost, p(s) times each supply row and serve(v) times each cover row add up to

    the sum of serve(v) y(v)  <=  limit + the sum of n(s) p(s),

once each trip's excess is cancelled by its bound x >= 0. To cite fewer bounds, those rows are first
cut down, once for all prices, to the *near* trips: the ones that can set a serve.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection

import numpy as np

from discovery.core.digraph import INFINITE, Ints, Mask, ints
from discovery.exporting.vipr.certificate import Line, Terms
from discovery.exporting.vipr.model import Model

PriceList = tuple[int, ...]
"""The price of each site, in 1/scale of the fleet's unit."""


class PriceRows(ABC):
    """The price rows that hold if the objective is below `bound`, as the line `below` assumes.

    Both are None in a proof that there is no solution at all.
    """

    def __init__(
        self,
        model: Model,
        scale: int,
        price_lists: Collection[PriceList],
        bound: int | None,
        below: Line | None,
    ) -> None:
        self._model, self._certificate, self._scale = model, model.certificate, scale
        self._bound, self._below = bound, below
        self._known: dict[PriceList, Line] = {}
        near = self._cut_down({_lowered(prices) for prices in price_lists})
        self._supply = [
            self._certificate.combine("near_supply", [(1, line)], departures)
            for line, departures in zip(model.supply, model.by_site(-ints(near)), strict=True)
        ]
        everything = [(1, line) for line in (*model.supply, *model.cover)]
        self._tokens = self._certificate.combine("tokens", everything)

    def row(self, prices: PriceList) -> Terms:
        """What all prices have in common only counts the tokens, and needs no trips."""
        lowered = _lowered(prices)
        if lowered not in self._known:
            serve = self._serve(lowered)
            terms = [*zip(lowered, self._supply, strict=True), *self._charges(serve)]
            row = {v: -cost for v, cost in serve.items()}
            self._known[lowered] = self._certificate.combine("prices", terms, row)
        return [(1, self._known[lowered]), (min(prices, default=0), self._tokens)]

    @abstractmethod
    def uncoverable(self) -> list[Line]:
        """y(v) <= 0 for each vertex without a trip."""

    @abstractmethod
    def _cut_down(self, price_lists: Collection[PriceList]) -> Mask:
        """Derive the rows that `_charges` uses, and say which trips are near."""

    @abstractmethod
    def _serve(self, prices: PriceList) -> dict[int, int]:
        """For each vertex with a trip."""

    @abstractmethod
    def _charges(self, serve: dict[int, int]) -> Terms:
        """Terms that total -serve(v) on each y(v), and serve(v) less its cost on each near trip."""

    def _least_offers(self, prices: PriceList, trips: Mask, costs: Ints) -> dict[int, int]:
        """For each end of these trips, the least cost plus price."""
        ends, sites = self._model.ends[trips], self._model.sites[trips]
        highest = self._scale * (1 + int(costs.max(initial=0))) + max(prices, default=0)
        exact = np.int64 if highest < INFINITE else object
        offers = costs[trips].astype(exact) * self._scale + np.array(prices, exact)[sites]
        firsts = np.flatnonzero(np.diff(ends, prepend=-1))
        least = np.minimum.reduceat(offers, firsts)
        return dict(zip(ends[firsts].tolist(), least.tolist(), strict=True))


class SummedTrips(PriceRows):
    """For an objective that adds the trips up.

    Each vertex has a *cap* that no serve exceeds, and its near trips are those that cost less. The
    cut-down limit charges the cap for covering it, less what a near trip saves.
    """

    def uncoverable(self) -> list[Line]:
        return [line for line in self._model.cover if len(line.row.coefficients) == 1]

    def _cut_down(self, price_lists: Collection[PriceList]) -> Mask:
        model, combine = self._model, self._certificate.combine
        self._costs = model.costs // model.fleet.unit
        self._serves: dict[PriceList, dict[int, int]] = {}
        self._caps = [0] * model.order
        every = np.ones(len(self._costs), np.bool_)
        near = ~every
        for prices in price_lists:
            self._serves[prices] = self._least_offers(prices, every, self._costs)
            for v, serve in self._serves[prices].items():
                self._caps[v] = max(self._caps[v], -(-serve // self._scale))
            near = self._costs < ints([min(cap, INFINITE) for cap in self._caps])[model.ends]
            self._certificate.require_room(len(price_lists) * int(near.sum()))

        self._at_most_covered = [
            combine("near_cover", [(-1, model.cover[v])], arrivals | {v: 1})
            for v, arrivals in enumerate(model.by_vertex(-ints(near)))
        ]
        savings = np.array(self._caps, object)[model.ends] - self._costs
        charged = {v: -cap for v, cap in enumerate(self._caps)} | model.form(savings * near)
        terms = [(1, self._limit()), *zip(self._caps, model.cover, strict=True)]
        self._near_limit = combine("near_limit", terms, charged)
        return near

    def _limit(self) -> Line:
        """The limit in whole units. No solution costs more than the dearest trip for each token."""
        model, line = self._model, self._below
        dearest = int(model.costs.max(initial=0))
        if line is None or -line.row.at_least > dearest * model.fleet.tokens:
            terms = [(dearest, supply) for supply in model.supply]
            line = self._certificate.combine("dearest", terms, model.form(-model.costs))
        return self._certificate.divide("limit", line, model.fleet.unit)

    def _serve(self, prices: PriceList) -> dict[int, int]:
        return self._serves[prices]

    def _charges(self, serve: dict[int, int]) -> Terms:
        scale, caps = self._scale, self._caps
        refunds = [(scale * caps[v] - cost, self._at_most_covered[v]) for v, cost in serve.items()]
        return [(scale, self._near_limit), *refunds]


class LongestTrip(PriceRows):
    """The near trips are those below the bound. They are free, and no other is made."""

    def uncoverable(self) -> list[Line]:
        return [line for line in self._cover if len(line.row.coefficients) == 1]

    def _cut_down(self, price_lists: Collection[PriceList]) -> Mask:
        model, certificate = self._model, self._certificate
        self._near: Mask = model.costs < min(self._bound or INFINITE, INFINITE)
        departures = np.bincount(model.sites[self._near], minlength=len(model.supply))
        certificate.require_room(sum(int(departures @ np.array(p, bool)) for p in price_lists))
        self._cover = list(model.cover)
        if self._bound is not None and self._below is not None:
            for v, far in enumerate(model.by_vertex(-ints(~self._near))):
                if far:
                    terms = [(1, self._below), (1, model.longest[v])]
                    lengths = certificate.combine(
                        "lengths", terms, dict.fromkeys(far, -self._bound)
                    )
                    unused = certificate.divide("too_far", lengths, self._bound)
                    self._cover[v] = certificate.combine(
                        "near_cover", [(1, model.cover[v]), (1, unused)]
                    )
        return self._near

    def _serve(self, prices: PriceList) -> dict[int, int]:
        return self._least_offers(prices, self._near, np.zeros_like(self._model.costs))

    def _charges(self, serve: dict[int, int]) -> Terms:
        return [(cost, self._cover[v]) for v, cost in serve.items()]


def _lowered(prices: PriceList) -> PriceList:
    least = min(prices, default=0)
    return tuple(price - least for price in prices)
