"""Benders cuts for the assignment of tokens: each list of prices gives one row over the links."""

import numpy as np

from discovery.core.digraph import INFINITE, Ints, Mask
from discovery.pricing.learning.lemmas import KnapsackRow
from discovery.pricing.learning.links import Links


class PriceRows:
    """The trips of a solution that costs at most `limit`. Nodes with the same ones are one *class*.

    `costs` is the (nodes, sites) table of all trips, and `prices` are those of a bound that is near
    the limit. What is between the two is the *slack*.
    """

    def __init__(self, links: Links, costs: Ints, counts: Ints, prices: Ints, limit: int) -> None:
        self._links = links
        self._counts = counts
        self._prices = prices
        self._limit = limit
        offers = costs + prices
        serve = offers.min(axis=1)
        self._slack = max(0, self._row(serve, prices).most)
        self.trips = np.where(offers - serve[:, None] <= self._slack, costs, INFINITE)
        """The table without each trip that would alone take more than the slack."""
        classes: dict[bytes, int] = {}
        self._class_of = np.array(
            [classes.setdefault(row.tobytes(), len(classes)) for row in self.trips]
        )
        self._table = self.trips[np.unique(self._class_of, return_index=True)[1]]
        best = self._table + prices == (self._table + prices).min(axis=1, keepdims=True)
        self._groups = np.unique(best[~best[:, prices > 0].any(axis=1)], axis=0)
        """Each *group* marks the sites that are best for a class, unless one of them is pinned."""

    def __len__(self) -> int:
        return len(self._table)

    def overlap(self) -> float:
        """How many groups a site is in, on average over those that are in any."""
        return float(self._groups.sum() / max(1, self._groups.any(axis=0).sum()))

    def row(self, prices: Ints) -> KnapsackRow:
        """The Lagrangian bound of the path is within the limit."""
        return self._row((self._table + prices).min(axis=1)[self._class_of], prices)

    def rationing(self, sites: Mask) -> Ints:
        """Prices whose row says that these sites have tokens for the nodes that only they serve."""
        return self._prices + (self._slack + 1) * sites

    def first_prices(self) -> list[Ints]:
        """Prices for the rows that are likely to matter. The first are the bound's.

        No group may run out of tokens. Nor may all other sites together, which where few tokens
        are to spare is to say that the group's must be used.
        """
        unpinned = self._prices == 0
        rationed = [unpinned, *self._groups, *(unpinned & ~self._groups)]
        return [self._prices, *map(self.rationing, rationed)]

    def _row(self, serve: Ints, prices: Ints) -> KnapsackRow:
        return self._links.cost_row(serve, self._limit + int(prices @ self._counts))
