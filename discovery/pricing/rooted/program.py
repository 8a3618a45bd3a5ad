"""The multi-commodity flow relaxation of a rooted goal: its start, its demands and its bounds.

`fields.program` writes the linear program down. Here its flow is a tree that reaches each demand.
"""

import numpy as np

from discovery.branching.task import divide_up
from discovery.core.blocks import WIDTH, BlockTable
from discovery.core.digraph import INFINITE, Floats, Ints, Mask
from discovery.core.distances import hops_from
from discovery.core.records import Potentials
from discovery.core.threads import Partner
from discovery.goals.rooted import RootedProblem
from discovery.pricing.fields.program import Boundary, Demands, Nodes, Singles
from discovery.pricing.fields.rounds import FieldProgram
from discovery.pricing.rooted.bound import RootedBound
from discovery.pricing.rooted.region import RootedRegion

_MOST_GAP = 0.3
"""The share of the gap that the discount may cost."""
_SPARE_LANES = 8
"""The fewest splits on the way down that can have a demand of their own."""
_DEMAND_WEIGHT = 2
"""The tokens of a site whose lane weighs as much as a demand's. Potentials have further to rise."""


class RootedProgram(FieldProgram[RootedRegion]):
    def __init__(
        self, problem: RootedProblem, region: RootedRegion, unit: float, start: RootedBound
    ) -> None:
        """Begin with the flat prices and the potentials of `start`, whose region holds this one."""
        self._problem, task = problem, start.task
        table, lanes = start.potentials
        width = divide_up(len(lanes) + _SPARE_LANES, WIDTH) * WIDTH
        self.lanes = np.r_[lanes, np.arange(len(lanes), width)]
        """The lane of each demand that can have a potential, counted from the first of those."""
        kept = start.region.nodes(region.vertices)
        prices, serve = start.prices, start.serve[kept] / task.scale
        costs = np.where(region.forced, 0, serve)
        none = np.zeros(len(serve))
        nodes = Nodes(*(v.astype(np.float32) for v in (none, serve / unit, costs / unit, none)))
        super().__init__(task, region, unit, prices, nodes, width)
        self._sites.counts[self._site_groups :] = _DEMAND_WEIGHT
        self._taken: list[tuple[Ints, Floats]] = []
        """For each demand, its vertices in the last round and how much of it each has taken."""
        self._hops = max(1, int(self._levels().max()))
        self.errors = 0.0
        """What the last bound lost to errors, and to the discount that guards against them."""
        given = table.layout.row[kept]
        self._local_groups = len(lanes) // WIDTH
        """Those that hold only the goal's own demands."""
        in_use = np.pad(given > 0, ((0, 0), (0, width // WIDTH - given.shape[1])))
        self._renew_blocks(
            prices, start.serve[kept], start.estimate, self._demand_blocks(in_use.copy())
        )
        rows = self._blocks.row[:, self._site_groups :][in_use]
        per_quantum = start.prices.quantum / (task.scale * unit * _DEMAND_WEIGHT)
        self._blocks.fields[rows] = table.values[given[given > 0]] * per_quantum

    @property
    def covered(self) -> Floats:
        """The recent flow into each node."""
        graph = self.region.graph
        entering = np.bincount(graph.heads, self.flow, graph.order).astype(np.float64)
        return np.where(self.region.forced, 1, np.minimum(entering, 1))

    @property
    def hops(self) -> int:
        """The greatest distance from the root."""
        return self._hops

    def propose(self, iterations: int, gap: float, partner: Partner | None) -> RootedBound:
        """Iterate, evaluate the mean duals, and adapt to what that shows."""
        prices = self._iterate(iterations, gap / (8 * self._size), self._levels(), partner)
        layout, values = prices.fields.from_group(self._site_groups)
        values = np.minimum(values, 2**30 // _DEMAND_WEIGHT) * np.int32(_DEMAND_WEIGHT)
        potentials = Potentials(BlockTable(layout, values), self.lanes[: len(self.region.demands)])
        found = RootedBound(self.task, self._problem, self.region, prices, potentials)
        # The discount costs the bound something for each covered node, and spares it the errors.
        errors = -found.shares[self.covered < 0.9].sum(dtype=np.float64) / self.task.scale
        self._adjust_discount(errors > self._discount * self.unit * self._size)
        self._discount = min(self._discount, _MOST_GAP * gap / (self.unit * self._size))
        self.errors = errors + self._discount * self.unit * self._size
        in_use = np.asarray(values.any(axis=1))[layout.row]
        self._renew_blocks(prices, found.serve, found.estimate, self._demand_blocks(in_use))
        return found

    def _demand_blocks(self, in_use: Mask) -> Mask:
        """The (nodes, groups) that get a block: where a potential is in use, and one arc before.

        A demand's flow is free elsewhere. One that a split adds could lie anywhere.
        """
        region, local = self.region, self._local_groups
        for demand, lane in zip(region.demands, self.lanes.tolist(), strict=False):
            in_use[region.nodes(demand.vertices), lane // WIDTH] = True
        wanted = in_use.copy()
        wanted[:, local:] = True
        for group in range(local):
            wanted[region.graph.tails[in_use[:, group][region.graph.heads]], group] = True
        return wanted

    def _levels(self) -> Ints:
        hops = hops_from(self.region.graph, self.region.node(self._problem.root))
        return np.where(hops < INFINITE, hops, 0)

    def _boundary(self) -> Boundary:
        region, problem = self.region, self._problem
        target, entries = max(problem.ends.items(), key=lambda end: end[1])
        root, least = region.node(problem.root), region.forced.astype(np.float32)
        return Boundary(False, root, region.node(target), entries, least)

    def _demands(self) -> Demands:
        region = self.region
        demands = region.demands[: len(self.lanes)]
        members = [region.nodes(demand.vertices) for demand in demands]
        first = np.cumsum([0, *map(len, members)])
        amounts = np.concatenate([self._amounts(j, nodes) for j, nodes in enumerate(members)])
        # These are views, and so they follow the iterations.
        shares = np.split(amounts, first[1:-1])
        self._taken = [
            (region.vertices[v], share) for v, share in zip(members, shares, strict=True)
        ]
        return Demands(
            first=first,
            members=np.concatenate(members),
            lanes=self._site_groups * WIDTH + self.lanes[: len(demands)],
            amounts=amounts,
        )

    def _amounts(self, demand: int, nodes: Ints) -> Singles:
        """Share a demand among its nodes as in the last round, or else as the flow covers them."""
        region = self.region
        if len(nodes) == 1:
            return np.full(1, region.demands[demand].times, np.float32)
        wanted = region.spread(1e-3 * self.covered + 1e-9, 0)
        if demand < len(self._taken):
            vertices, taken = self._taken[demand]
            wanted[vertices] += np.maximum(taken, 0)
        shares = wanted[region.vertices[nodes]]
        return np.asarray(region.demands[demand].times * shares / shares.sum(), np.float32)

    @property
    def _size(self) -> float:
        return max(float(self.flow.sum()), self._hops)
