"""The Lagrangian bound of a set of vertices, in exact integers, and reduced-cost fixing by it.

The goal's constraints are relaxed too, so that each vertex has a reduced cost: serve(v), less what
the goal's multipliers take off. No solution costs less than a constant plus the reduced costs of
its vertices, and the least such sum takes the forced vertices and all that are negative.
docs/internals/proofs.md has the argument.
"""

from abc import abstractmethod
from typing import NamedTuple

import numpy as np

from discovery.branching.bound import LagrangianBound
from discovery.branching.task import Task
from discovery.core.digraph import INFINITE, Ints, Mask
from discovery.core.prices import Prices
from discovery.pricing.sets.region import SetRegion


class Survivors(NamedTuple):
    nodes: Mask
    forced: Mask
    arcs: Mask


class SetBound(LagrangianBound):
    """Numbers count in 1/scale."""

    def __init__(self, task: Task, region: SetRegion, prices: Prices) -> None:
        super().__init__(task, prices, region.vertices, region.table, region.graph.size)
        self.region = region
        credit, constant = self._relaxed_goal()
        self.reduced_costs = self.serve - credit
        self.shares = np.where(region.forced, self.reduced_costs, np.minimum(self.reduced_costs, 0))
        """What each node adds to the bound."""
        rebate = prices.flat_total(task.fleet.counts)
        # Sums over all vertices can pass 64 bits, so they are taken in Python's integers.
        self.scaled_value = constant - rebate + sum(self.shares.tolist())

    @abstractmethod
    def _relaxed_goal(self) -> tuple[Ints, int]:
        """What the goal's multipliers take off each node's cost, and add to the constant."""

    def room(self, cutoff: int) -> int:
        """How much more than the bound a solution below the cut-off can cost."""
        return min((cutoff - 1) * self.task.scale - self.scaled_value, INFINITE)

    def surviving(self, cutoff: int) -> Survivors:
        """A node is left out or forced if the other choice would use up the room."""
        region, room = self.region, self.room(cutoff)
        nodes = region.forced | (self.reduced_costs <= room)
        forced = region.forced | (-self.reduced_costs > room)
        return Survivors(nodes, forced, np.ones(region.graph.size, np.bool_))
