"""The question that one branch and bound answers, in the units that it works in."""

import numpy as np

from discovery.core.digraph import INFINITE, Ints, Mask
from discovery.core.fleet import Cover, Fleet
from discovery.core.records import Record
from discovery.core.search import Search, Stopped
from discovery.core.trips import TripTable

_ROOM = 2**59
"""What the serves of a walk may add up to, and its prices too, so that sums fit in 64 bits."""
FINEST_SCALE = 2**18
"""The most parts into which a unit of cost is divided."""
LARGEST_WHOLE_TABLE = 4_000_000
"""Pairs of a vertex and a site."""
_TRIPS_PER_VERTEX = 24
"""The fewest, on average, in a table that leaves some out."""


def divide_up(dividend: int, divisor: int) -> int:
    return -(-dividend // divisor)


class Task:
    """Find the cheapest solution below the search's cut-off, which must be finite.

    Costs count in the greatest common divisor of the move costs, so that a bound can be rounded up
    to the next cost that exists. Prices count in 1/`scale` of that.
    """

    magnification = 1
    """The factor by which the prices of this task become prices for the real costs."""

    def __init__(self, fleet: Fleet, search: Search, finest_scale: int = FINEST_SCALE) -> None:
        self.search = search
        self.unit = fleet.unit
        self.fleet = fleet.in_units()
        tokens = max(1, fleet.tokens)
        # With these two limits no walk's total can leave 64 bits, whatever the prices are.
        self.highest_serve = _ROOM // tokens
        self.highest_price = self.highest_serve // tokens
        spare = min(finest_scale, max(1, self.highest_price // max(1, self.cutoff)))
        self.scale = 1 << (spare.bit_length() - 1)
        # Any distance from the cut-off up rules a solution out. Where it is safe to add up, the
        # cut-off stands for them all, so that paths that cannot be covered can still be compared.
        self.too_far = self.cutoff if self.cutoff <= self.highest_serve else INFINITE

    @property
    def cutoff(self) -> int:
        return divide_up(self.search.cutoff, self.unit)

    def checkpoint(self) -> None:
        self.search.checkpoint()

    def whole_table(self, vertices: Ints) -> TripTable:
        """All trips to some vertices in rising order."""
        costs = self.fleet.trip_costs(vertices, self.checkpoint, self.search.workers)
        return TripTable.of(self.fleet.order, vertices, np.minimum(costs, self.too_far, out=costs))

    def near_table(self, vertices: Ints, margin: int, most: int) -> TripTable:
        """The trips to some reachable vertices within a margin, or within less if over `most`."""
        fleet = self.fleet
        if not fleet.objective.in_distance and not fleet.ranged:
            margin = 1  # The stand-in costs as much as any trip but a stay.
        if len(vertices) * len(fleet.sites) > most:
            margin = min(margin, fleet.widest_margin(vertices, most))
        if margin > fleet.reach:  # No trip is left out, so stand-ins may cost more than any.
            margin = max(fleet.longest_route + 1, min(self.too_far, INFINITE // 2))
        lengths = fleet.near_trips(vertices, margin, self.checkpoint, self.search.workers)
        table = fleet.priced(lengths)
        for costs in table.costs, table.beyond:
            np.minimum(costs, self.too_far, out=costs)
        return table

    def table(self, reachable: Mask) -> TripTable:
        """The trips to all vertices of a problem or, if those are too many, the nearest."""
        if len(reachable) * len(self.fleet.sites) <= LARGEST_WHOLE_TABLE:
            return self.whole_table(np.arange(len(reachable)))
        vertices = np.flatnonzero(reachable)
        most = max(LARGEST_WHOLE_TABLE // 2, _TRIPS_PER_VERTEX * len(vertices))
        return self.near_table(vertices, INFINITE, most)

    def offer(self, cover: Cover) -> None:
        """Report a solution that costs less than the cut-off."""
        self.search.offer(cover._replace(cost=cover.cost * self.unit))

    def raise_bound(self, bound: int, record: Record) -> None:
        """Report a bound that is at most the cut-off."""
        self.search.raise_bound(bound * self.unit, record)


class FeasibilityTask(Task):
    """Find any solution: one of cost 0 when moves are free and an impossible one costs 1.

    Prices that show a positive cost here are a Farkas certificate: magnified beyond every real
    cost, they prove infeasibility.
    """

    def __init__(self, fleet: Fleet, search: Search, finest_scale: int = FINEST_SCALE) -> None:
        super().__init__(fleet.free(), search, finest_scale)
        self.magnification = INFINITE * finest_scale
        self.found: list[int] | None = None
        """The solution, once there is one."""

    @property
    def cutoff(self) -> int:
        return 1

    def offer(self, cover: Cover) -> None:
        self.found = list(cover.vertices)
        raise Stopped

    def checkpoint(self) -> None:
        """In a portfolio, another engine may find the solution."""
        if self.found is not None or self.search.best is not None:
            raise Stopped
        self.search.checkpoint()

    def raise_bound(self, bound: int, record: Record) -> None:
        if bound > 0:
            self.search.raise_bound(INFINITE, record)
