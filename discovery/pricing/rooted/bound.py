"""The Lagrangian bound of a rooted goal.

A vertex's reduced cost is serve(v), less the multipliers' increases along its best incoming arc.
The multipliers are the sites' price fields and, for each demand, node *potentials*: the duals of
the balances of its flow. `program` has the linear program.

No solution costs less than a constant plus the reduced costs of its vertices, and the least such
sum takes the forced vertices and all that are negative. docs/internals/proofs.md has the argument.
"""

import math
from typing import NamedTuple

import numpy as np

from discovery.branching.bound import LagrangianBound, serve
from discovery.branching.rounding import Rounding
from discovery.branching.task import Task
from discovery.core.blocks import BlockTable
from discovery.core.digraph import INFINITE, Floats, Ints, Mask, ints
from discovery.core.distances import distances_from
from discovery.core.prices import Prices
from discovery.core.records import Nodes, Potentials, RootedStep
from discovery.goals.rooted import RootedProblem
from discovery.pricing.rooted.ascent import ascent
from discovery.pricing.rooted.region import RootedRegion


class Survivors(NamedTuple):
    nodes: Mask
    forced: Mask
    arcs: Mask


def rooted_step(
    region: RootedRegion, prices: Prices, potentials: Potentials, shares: Ints
) -> RootedStep:
    return RootedStep(prices, Nodes(region.vertices), region.graph.size, potentials, shares)


class RootedBound(LagrangianBound):
    """Each forced node but the root must have the arcs that it needs, and each demand a node.

    Numbers count in 1/scale.
    """

    def __init__(
        self,
        task: Task,
        problem: RootedProblem,
        region: RootedRegion,
        prices: Prices,
        potentials: Potentials,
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
        table, lanes = self.potentials
        self._rises = table.rises_along(graph, np.bincount(lanes) * prices.quantum)
        self._rises += prices.rises_along(self.task.fleet.counts, graph)
        constant = -prices.field_total(self.task.fleet.counts, root)
        for demand, lane in zip(self.region.demands, lanes[:, None], strict=False):
            at_root, *at_ends = table.table(np.r_[root, self.region.nodes(demand.vertices)], lane)
            constant += demand.times * (int(min(at_ends)[0]) - int(at_root[0])) * prices.quantum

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


def ascent_bound(
    task: Task, problem: RootedProblem, region: RootedRegion, flat: Floats, lanes: Ints
) -> RootedBound:
    """The bound of a dual ascent at these flat prices."""
    # A potential of this height would close the case.
    highest = task.cutoff + float(np.fmin(flat @ task.fleet.counts, INFINITE))
    rounding = Rounding(task, 2.0 ** math.ceil(math.log2(highest) - 27), others=len(lanes))
    prices = Prices(rounding.quantum, rounding.flat(flat))
    costs = serve(task, prices, region.table, region.vertices)[0] // rounding.quantum
    costs = np.where(region.forced, 0, np.minimum(costs, rounding.highest_field))
    raises = ascent(region, region.node(problem.root), costs, task.checkpoint)
    nodes, amounts = (np.concatenate([each[i] for each in raises]) for i in (1, 2))
    demands = np.repeat([each.demand for each in raises], [len(each.nodes) for each in raises])
    entries = nodes, lanes[demands], amounts
    table = BlockTable.of(region.graph.order, len(lanes), *entries, most=rounding.highest_field)
    return RootedBound(task, problem, region, prices, Potentials(table, lanes))
