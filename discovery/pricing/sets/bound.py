"""The price bound of a set of vertices, in exact integers. Every decision is made here.

Prices and multipliers give each vertex a `weight`: what serving it costs, less what it earns from
the goal's rows or along its best arc. No solution costs less than a constant plus the weights of
its vertices, and the least such sum takes the forced vertices and all of negative weight.
docs/internals/proofs.md has the argument.
"""

from abc import abstractmethod
from typing import NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE, Ints, Mask
from discovery.pricing.finding import MICROSECOND, Finding
from discovery.pricing.prices import Prices
from discovery.pricing.sets.region import Region
from discovery.pricing.task import Task


class Survivors(NamedTuple):
    nodes: Mask
    forced: Mask
    arcs: Mask


class Evaluation(Finding):
    """What some prices show about a region. Numbers count in 1/scale."""

    def __init__(self, task: Task, region: Region, prices: Prices) -> None:
        super().__init__(task, prices, region.graph, region.vertices, region.table)
        self.region = region
        earned, constant = self._earnings()
        self.weights = self.serve - earned
        self.shares = np.where(region.forced, self.weights, np.minimum(self.weights, 0))
        rebate = prices.flat_rebate(task)
        # Sums over all vertices can pass 64 bits, so they are taken in Python's integers.
        self.scaled_bound = constant - rebate + sum(self.shares.tolist())

    @abstractmethod
    def _earnings(self) -> tuple[Ints, int]:
        """What each node earns, and the goal's part of the constant."""

    def room(self, cutoff: int) -> int:
        """How much more than the bound a solution below the cut-off can cost."""
        return min((cutoff - 1) * self.task.scale - self.scaled_bound, INFINITE)

    def surviving(self, cutoff: int) -> Survivors:
        """A node is left out or forced if the other choice would use up the room."""
        region, room = self.region, self.room(cutoff)
        nodes = region.forced | (self.weights <= room)
        forced = region.forced | (-self.weights > room)
        return Survivors(nodes, forced, np.ones(region.graph.size, np.bool_))

    def seconds_to_check(self) -> float:
        graph, demands = self.region.graph, len(self.region.demands)
        microseconds = (1.5 + 0.06 * demands) * graph.size
        if graph.size:
            microseconds += 0.8 * demands * graph.order
        return super().seconds_to_check() + microseconds * MICROSECOND
