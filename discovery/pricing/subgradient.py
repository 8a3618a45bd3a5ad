"""Flat prices by the projected subgradient method, with momentum."""

import numpy as np

from discovery.core.digraph import Floats, Ints

_RECENCY = 0.15
"""The weight of the newest subgradient in their mean."""


class Subgradient:
    """Raises the price of tokens that the cheapest sets overuse, and lowers that of idle ones."""

    def __init__(self, counts: Ints, share: float) -> None:
        self._counts, self._overuse = counts, np.zeros(len(counts))
        self.share = share
        """The length of a step, as a share of the gap for each vertex."""

    def next_prices(self, prices: Floats, servers: Ints, gap: float) -> Floats:
        """The cheapest set has these servers. A stand-in counts for the cheapest site."""
        servers = np.where(servers < 0, prices.argmin(), servers)
        used = np.bincount(servers, minlength=len(prices)) / self._counts
        self._overuse = (1 - _RECENCY) * self._overuse + _RECENCY * (used - 1)
        return np.maximum(prices + self.share * gap / len(servers) * self._overuse, 0)
