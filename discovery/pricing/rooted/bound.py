"""The Lagrangian bound of a rooted goal, and Wong's dual ascent for a start.

A vertex's reduced cost is serve(v), less the multipliers' increases along its best incoming arc.
The multipliers are the sites' price fields and, for each demand, node *potentials*: the duals of
the balances of its flow. `program` has the linear program.

No solution costs less than a constant plus the reduced costs of its vertices, and the least such
sum takes the forced vertices and all that are negative. docs/internals/proofs.md has the argument.
"""

from typing import NamedTuple

import numpy as np

from discovery.branching.bound import LagrangianBound
from discovery.branching.rounding import Rounding
from discovery.branching.task import Task
from discovery.core.blocks import BlockTable, Shorts
from discovery.core.digraph import INFINITE, Ints, Mask, ints
from discovery.core.distances import distances_from
from discovery.core.prices import Prices
from discovery.core.records import Nodes, RootedStep
from discovery.goals.rooted import RootedProblem
from discovery.pricing.rooted.region import RootedRegion


class Survivors(NamedTuple):
    nodes: Mask
    forced: Mask
    arcs: Mask


def rooted_step(
    region: RootedRegion, prices: Prices, potentials: Shorts, shares: Ints
) -> RootedStep:
    return RootedStep(prices, Nodes(region.vertices), region.graph.size, potentials, shares)


class RootedBound(LagrangianBound):
    """`potentials` is (nodes, demands), in the quantum of the prices; later demands have none.

    Each forced node but the root must have the arcs that it needs, and each demand a node.
    Numbers count in 1/scale.
    """

    def __init__(
        self,
        task: Task,
        problem: RootedProblem,
        region: RootedRegion,
        prices: Prices,
        potentials: Shorts,
    ) -> None:
        self.potentials = potentials
        self._root = region.node(problem.root)
        self._ends = {region.node(end): times for end, times in problem.ends.items()}
        super().__init__(task, prices, region.vertices, region.table, region.graph.size)
        self.region = region
        credit, constant = self._relaxed_goal()
        self.reduced_costs = self.serve - credit
        self.shares = np.where(region.forced, self.reduced_costs, np.minimum(self.reduced_costs, 0))
        """What each node adds to the bound."""
        rebate = prices.flat_total(task.fleet.counts)
        # Sums over all vertices can pass 64 bits, so they are taken in Python's integers.
        self.scaled_value = constant - rebate + sum(self.shares.tolist())

    def _relaxed_goal(self) -> tuple[Ints, int]:
        """What the goal's multipliers take off each node's cost, and add to the constant."""
        graph, prices, root = self.region.graph, self.prices, self._root
        ones = np.full(self.potentials.shape[1], prices.quantum)
        self._rises = BlockTable.of(self.potentials).rises_along(graph, ones)
        self._rises += prices.rises_along(self.task.fleet.counts, graph)
        constant = -prices.field_total(self.task.fleet.counts, root)
        for demand, potential in zip(self.region.demands, self.potentials.T, strict=False):
            climb = int(potential[self.region.nodes(demand.vertices)].min()) - int(potential[root])
            constant += demand.times * climb * prices.quantum

        # A node that no arc enters cannot be covered, which such a loss stands for.
        credit = np.full(graph.order, -INFINITE // 2)
        np.maximum.at(credit, graph.heads, self._rises)
        credit[root] = 0
        self._last_entry = credit.copy()
        """The rises on the worst of the arcs that each node would choose."""
        for end, times in self._ends.items():
            if times > 1:
                best = np.sort(self._rises[graph.heads == end])[-times:]
                self._last_entry[end], credit[end] = best[0], 0
                constant -= sum(best.tolist())
        return credit, constant

    def step(self) -> RootedStep:
        return rooted_step(self.region, self.prices, self.potentials, self.shares)

    def surviving(self, cutoff: int) -> Survivors:
        """Reduced-cost fixing: a node is left out or forced if the other choice uses up the room.

        An arc must lie on a path from the root to an end, whose slacks all add to the bound.
        """
        graph, forced = self.region.graph, self.region.forced
        room = min((cutoff - 1) * self.task.scale - self.scaled_value, INFINITE)
        nodes = forced | (self.reduced_costs <= room)
        forced = forced | (-self.reduced_costs > room)
        if room >= INFINITE // 2:
            return Survivors(nodes, forced, np.ones(graph.size, np.bool_))
        slack = (self.reduced_costs - self.shares)[graph.heads]
        slack += np.maximum(self._last_entry[graph.heads] - self._rises, 0)
        graph = graph.reweighted(slack)
        before = distances_from(graph, [self._root])
        after = distances_from(graph.reversed(), ints(list(self._ends)))
        arcs = before[graph.tails] + slack + after[graph.heads] <= room
        # In a proof, a node without arcs lasts until the next step. That only matters in a demand.
        demanded = np.concatenate([demand.vertices for demand in self.region.demands])
        touched = np.isin(self.region.vertices, demanded)
        touched[graph.tails[arcs]] = touched[graph.heads[arcs]] = True
        return Survivors(forced | (nodes & touched), forced, arcs)


def first_bound(task: Task, problem: RootedProblem, region: RootedRegion) -> RootedBound:
    """The bound of a dual ascent, in which every node has its nearest token."""
    potentials = np.column_stack(ascent(region, region.node(problem.root))).astype(np.float64)
    grain = max(1.0, potentials.max() / 2**29)
    rounding = Rounding(task, grain, others=len(region.demands))
    prices = Prices(rounding.quantum, np.zeros(len(task.fleet.sites), np.int64))
    return RootedBound(task, problem, region, prices, rounding.fields(potentials))


def ascent(region: RootedRegion, root: int) -> list[Ints]:
    """Potentials whose rises into each node total at most its cost: Wong's ascent, end by end."""
    backwards = region.graph.reversed()
    left = np.where(region.forced, 0, region.distances.min(axis=1))[backwards.tails]
    potentials = []
    for demand in region.demands:
        distance = distances_from(backwards.reweighted(left), region.nodes(demand.vertices))
        potential = np.maximum(distance[root] - distance, 0)
        left = left - np.maximum(potential[backwards.tails] - potential[backwards.heads], 0)
        potentials.append(ints(potential))
    return potentials
