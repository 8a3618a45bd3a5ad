"""A truncated table of trips, found once for all steps of a proof."""

from collections.abc import Callable, Mapping, Set
from math import inf

from ..amounts import Bound
from ..documents import Vertex
from ..trips import Costs, Trip, Trips


class TripTable:
    """Each vertex in it has a cutoff, and all trips that cost less.

    Any cutoffs are sound, so `choose_cutoffs` is not trusted. Low ones only weaken a step.
    """

    def __init__(
        self, trips: Trips, choose_cutoffs: Callable[[Set[Vertex]], Mapping[Vertex, int]]
    ) -> None:
        self.trips = trips
        self.cutoffs: Mapping[Vertex, Bound] = {}
        self.below: dict[Vertex, list[Trip]] = {}
        self._choose_cutoffs = choose_cutoffs
        self._last_prices: list[int] = []
        self._last_serve: Costs = {}

    def fill(self, wanted: Set[Vertex]) -> None:
        """This searches at most twice: for the vertices that are wanted first, and then for all."""
        if not wanted <= self.below.keys():
            if self.below:
                wanted = self.trips.coverable
            if self.trips.by_distance:
                chosen = self._choose_cutoffs(wanted)
                self.cutoffs = {v: int(chosen[v]) for v in wanted}
            else:
                self.cutoffs = dict.fromkeys(wanted, inf)
            self.below = self.trips.below(self.cutoffs)

    def serve(self, prices: list[int], wanted: Set[Vertex]) -> Costs:
        """As `Trips.serve`, but perhaps for more vertices. Steps often repeat their prices."""
        if not any(prices):
            return self.trips.cheapest
        if prices != self._last_prices or not wanted <= self._last_serve.keys():
            self._last_serve = self.trips.serve(dict(enumerate(prices)), wanted)
            self._last_prices = prices
        return self._last_serve
