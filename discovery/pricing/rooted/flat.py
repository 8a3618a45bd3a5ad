"""Flat prices for a rooted goal. Its own heuristic stands in for the cheapest set at each step.

On a dense graph with few tokens, these steps do most of what the price fields would, far sooner.
"""

import math

import numpy as np

from discovery.branching.bound import flat_serve
from discovery.branching.incumbent import Incumbent
from discovery.core.digraph import Floats, ints
from discovery.goals.problem import as_weights
from discovery.goals.rooted import RootedProblem
from discovery.pricing.master import Master
from discovery.pricing.rooted.region import RootedRegion
from discovery.pricing.subgradient import Subgradient

_FIRST_SHARE = 0.7
"""The length of the first subgradient steps, as a share of the gap for each vertex."""
_SLOW = 0.97
"""The factor by which each is shorter than the last."""
_ARC = 1.5e-8
"""Seconds of work for each arc in a step."""


class FlatAscent:
    def __init__(self, incumbent: Incumbent, region: RootedRegion, few_sites: int) -> None:
        """With more than `few_sites`, a master program would take longer than it saves."""
        self._incumbent, self._task = incumbent, incumbent.task
        counts = self._task.fleet.counts
        self.best: Floats = np.zeros(len(counts))
        self._prices: Floats = self.best
        self._value = -math.inf
        self._master = Master(self._task, region.table) if len(counts) <= few_sites else None
        self._steps = Subgradient(counts, _FIRST_SHARE)

    def run(self, problem: RootedProblem, region: RootedRegion, steps: int) -> None:
        task, table = self._task, region.table
        for _ in range(steps):
            task.checkpoint()
            task.search.spend(_ARC * region.graph.size)
            serve, servers = flat_serve(task, self._prices, table, region.vertices)
            solution = region.choose(problem, as_weights(serve))
            if solution is None:
                return
            self._incumbent.consider(solution, table)
            nodes = region.nodes(ints(solution))
            value = float(serve[nodes].sum() - self._prices @ task.fleet.counts)
            if value > self._value:
                self.best, self._value = self._prices, value
            if self._master is None:
                gap = max(task.cutoff - self._value, 1)
                self._prices = self._steps.next_prices(self._prices, servers[nodes], gap)
                self._steps.share *= _SLOW
            else:
                self._master.add(ints(solution), self._prices)
                self._prices = self._master.next_prices(self.best, self._value)
