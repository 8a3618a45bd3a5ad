"""Rounds of the primal-dual hybrid gradient method on one region, averaged into prices.

A round has some epochs, and an epoch some iterations. Between rounds, the blocks follow the prices.
"""

import copy
import math
from abc import ABC, abstractmethod
from functools import partial
from typing import Generic, Protocol, Self, TypeVar

import numpy as np

from discovery.branching.rounding import Rounding
from discovery.branching.task import Task, divide_up
from discovery.core.blocks import WIDTH, BlockTable, Layout, layout_of, owners
from discovery.core.digraph import Digraph, Floats, Ints, Mask, ints
from discovery.core.kernels import Matrix, in_place_kernel, prefer_compiled
from discovery.core.prices import Prices
from discovery.core.threads import Partner
from discovery.core.trips import TripTable
from discovery.pricing.fields import epochs
from discovery.pricing.fields.lanes import broadcast, store
from discovery.pricing.fields.pdhg import iterate
from discovery.pricing.fields.program import (
    ACROSS,
    Arcs,
    Blocks,
    Boundary,
    Demands,
    LaneRows,
    Nodes,
    Residuals,
    Sites,
    Supply,
    lane_rows,
)
from discovery.pricing.lane_order import site_order

_EPOCH = 20
"""Iterations between two choices of the working arcs and the step sizes."""
_SECONDS_PER_BLOCK = 3e-7
"""The work of an epoch, for each block of a node or of a working arc."""
_ON_ONE_THREAD = ints([0, ACROSS] * _EPOCH)
"""The parts of an epoch's iterations if all nodes are in part 0."""
_STEP_RATIO_TIMES_GAP = 0.15
"""The primal step size over the dual one is inverse to the gap for each vertex, in typical trips:
the wider that is, the further the prices have to go."""
_LEAST_STEP_RATIO = 0.25
"""The limit on that ratio while the gap is wide."""
_MOST_STEP_RATIO = 1.0
"""The limit on that ratio once the gap is narrow."""
_MARGIN_PER_GAP = 3
"""A site has a field where it is within this many gaps per vertex of serving the node."""
_LEAST_MARGIN = 0.15
"""A site that is this near to serving a node, in typical trips, always has a field there."""
_MOST_MARGIN = 0.8
"""A site that is further from serving a node, in typical trips, gets no new field there."""
_FIRST_UNSETTLED_FLOW = 0.1
"""Flow that the step sizes presume on every arc at the start, when the real flow is unknown."""
_UNSETTLED_FLOW_AFTER_BRANCHING = 0.03
"""The same after a branching, which moves only some of the flow."""
_SETTLING = 0.9
"""The share of the unsettled flow that outlasts an epoch."""
_IDLE_FLOW = 0.003
"""The flow that the step sizes always presume, so that an arc without any can gain some."""
_FIRST_DISCOUNT = 0.02
"""What is taken off every trip's cost, in typical trips, so that errors make no cycle negative."""
_MOST_DISCOUNT = 0.2
"""The limit on the discount, in typical trips, since it weakens the bound."""
_DISCOUNT_GROWTH = 1.5
"""The factor on the discount after a round in which errors did harm."""
_DISCOUNT_DECAY = 0.7
"""The factor on it after any other round."""
_LEAST_GROWN_DISCOUNT = 1e-3
"""What a discount that has decayed to nothing grows back to at once, in typical trips."""
_NODES_PER_SERVED = 30
"""A site's first step size is cautious: as if it served one node in this many, at a step of 1."""
_FIELD_IN_USE = 1e-3
"""A block stays while it has a field above this, in typical trips."""
_NO_SERVICE = 1e6
"""The cost, in typical trips, in the lanes that belong to demands and not to sites."""


class Subgraph(Protocol):
    """What the program needs of a region."""

    @property
    def graph(self) -> Digraph: ...

    @property
    def vertices(self) -> Ints: ...

    @property
    def table(self) -> TripTable: ...


Region = TypeVar("Region", bound=Subgraph)


class FieldProgram(ABC, Generic[Region]):
    """The relaxation on one region, with costs in multiples of `unit`, that of a typical trip.

    The lanes of the sites come first. Further groups of lanes may follow, for demands.
    """

    def __init__(
        self, task: Task, region: Region, unit: float, start: Prices, nodes: Nodes, demands: int = 0
    ) -> None:
        """Begin at these prices and duals of the nodes, with no flow."""
        prefer_compiled()
        self.task, self.region, self.unit = task, region, unit
        size, order = region.graph.size, region.graph.order
        self.columns = start.columns if len(start.columns) else site_order(task, region.vertices)
        """The sites in the order of the lanes."""
        self._site_groups = divide_up(len(self.columns), WIDTH)
        groups = self._site_groups + divide_up(demands, WIDTH)
        self._sites = Sites(lane_rows(groups), lane_rows(groups), lane_rows(groups))
        per_quantum = start.quantum / (task.scale * unit)
        for values, by_site in (
            (self._sites.counts, task.fleet.counts),
            (self._sites.flat, start.flat * per_quantum),
        ):
            values.ravel()[: len(self.columns)] = by_site[self.columns]
        self._sites.served.ravel()[: len(self.columns)] = order / _NODES_PER_SERVED
        self._nodes = nodes
        self._arcs = Arcs(np.zeros(size, np.float32), np.zeros(size, np.float32))
        none = np.zeros(0, np.int64)
        self._supply = Supply(none, none, none.reshape(0, 3), lane_rows(0))
        layout, fields = start.fields
        if len(start.columns) == 0:
            layout = layout_of(np.zeros((order, groups), np.bool_))
            fields = np.zeros((1, WIDTH), np.int32)
        self._blocks = Blocks(*layout, *(lane_rows(len(fields)) for _ in range(3)))
        np.multiply(fields, np.float32(per_quantum), out=self._blocks.fields, casting="unsafe")
        self._unsettled_flow = _FIRST_UNSETTLED_FLOW
        self._discount = _FIRST_DISCOUNT
        self._estimate = -math.inf

    @property
    def blocks(self) -> int:
        return len(self._blocks.fields)

    @property
    def flow(self) -> Floats:
        """The recent flow on each arc."""
        return self._arcs.recent

    def on(self, region: Region, nodes: Ints, arcs: Ints, disturbed: bool = False) -> Self:
        """A copy for a region made of these nodes and arcs; `disturbed` if flow was cut off."""
        other, old = copy.copy(self), self._supply
        other.region = region
        if disturbed:
            other._unsettled_flow = max(self._unsettled_flow, _UNSETTLED_FLOW_AFTER_BRANCHING)
        other._sites = Sites(*map(_aligned, self._sites))
        other._nodes = Nodes(*(values[nodes] for values in self._nodes))
        other._arcs = Arcs(*(values[arcs] for values in self._arcs))
        other._blocks = self._gathered(nodes, layout_of(self._blocks.row[nodes] > 0))
        working = np.flatnonzero(other._arcs.flow)
        before = np.searchsorted(old.arcs, arcs[working])
        lengths = np.diff(old.first)[before]
        first = np.r_[0, np.cumsum(lengths)]
        rows = np.arange(first[-1]) + np.repeat(old.first[before] - first[:-1], lengths)
        other._supply = Supply(working, first, old.links[rows], old.amounts[rows])
        return other

    @abstractmethod
    def _boundary(self) -> Boundary: ...

    def _demands(self) -> Demands:
        return Demands.none()

    @property
    @abstractmethod
    def _size(self) -> float:
        """About how many vertices a solution has."""

    def _iterate(
        self, iterations: int, tolerance: float, layer_of: Ints, partner: Partner | None
    ) -> Prices:
        """Iterate, and return the mean prices, rounded so as to lose about `tolerance` a node.

        The nodes of the early breadth-first layers go to one thread, and the others to its partner.
        """
        order = self.region.graph.order
        count = max(1, iterations // _EPOCH)
        flat, fields = np.zeros_like(self._sites.flat), np.zeros_like(self._blocks.fields)
        part_of = np.zeros(order, np.int64)
        if partner is not None:
            work = np.cumsum(np.bincount(layer_of, np.diff(self._blocks.first)))
            part_of[layer_of > np.searchsorted(work, work[-1] / 2)] = 1
        boundary, demands = self._boundary(), self._demands()
        for _ in range(count):
            self._epoch(boundary, demands, layer_of, part_of, partner)
            flat += self._sites.flat
            fields += self._blocks.fields
        mean = np.float32(self.unit / count)
        flat, fields = flat * mean, fields * mean
        lanes_per_node = fields.size / order
        grain = max(tolerance / lanes_per_node, float(fields.max()) / 2**29)
        rounding = Rounding(self.task, grain, others=(len(flat) - self._site_groups) * WIDTH)
        table = BlockTable(Layout(*self._blocks[:3]), rounding.fields(fields))
        by_site = rounding.flat(flat.ravel()[np.argsort(self.columns)])
        return Prices(rounding.quantum, by_site, self.columns, table)

    def _epoch(
        self,
        boundary: Boundary,
        demands: Demands,
        layer_of: Ints,
        part_of: Ints,
        partner: Partner | None,
    ) -> None:
        self.task.checkpoint()
        graph, is_path = self.region.graph, boundary.is_path
        sites, blocks, nodes, arcs = self._sites, self._blocks, self._nodes, self._arcs
        ratio = _STEP_RATIO_TIMES_GAP / self._gap_per_vertex
        ratio = min(max(ratio, _LEAST_STEP_RATIO), _MOST_STEP_RATIO)
        presumed = self._unsettled_flow + _IDLE_FLOW
        supply = self._supply = epochs.renew_supply(
            graph, is_path, sites.counts, blocks, nodes, arcs.flow, self._supply
        )
        working = epochs.working_arcs(graph, supply.arcs, arcs, part_of, ratio, presumed)
        steps = epochs.step_sizes(sites, blocks, working, ratio, presumed)
        cuts = epochs.layer_cuts(layer_of, working, ratio, is_path)
        inflow, outflow = np.zeros((2, graph.order), np.float32)
        usage, scratch = lane_rows(2 * len(sites.flat)), lane_rows(2 * len(sites.flat))
        residuals = Residuals(inflow, outflow, lane_rows(len(blocks.fields)), usage)
        state = boundary, demands, sites, blocks, nodes, supply, working, steps, residuals, cuts
        run = partial(iterate, *state, part_of, scratch, self._discount)
        if partner is None:
            run(_ON_ONE_THREAD, True)
        else:
            for remaining in reversed(range(_EPOCH)):
                partner.side_by_side(partial(run, ints([0]), False), partial(run, ints([1]), False))
                run(ints([ACROSS]), remaining == 0)
        self.task.search.spend(_SECONDS_PER_BLOCK * (len(blocks.fields) + len(supply.amounts)))
        epochs.record_flow(arcs, supply.arcs, working.flow)
        for array in (blocks.service, blocks.fields, sites.flat):
            epochs.flush_to_zero(array)
        self._unsettled_flow *= _SETTLING

    def _adjust_discount(self, errors_did_harm: bool) -> None:
        if errors_did_harm:
            grown = max(_DISCOUNT_GROWTH * self._discount, _LEAST_GROWN_DISCOUNT)
            self._discount = min(_MOST_DISCOUNT, grown)
        else:
            self._discount *= _DISCOUNT_DECAY

    def _renew_blocks(
        self, prices: Prices, serve: Ints, estimate: float, demands: Mask | bool = False
    ) -> None:
        """Give a node the groups with a site that, at its flat price, comes near to serving it.

        `demands` marks the (nodes, groups) that the demands need.
        """
        self._estimate = max(self._estimate, estimate)
        old, scale = self._blocks, self.task.scale
        flat = prices.flat * prices.quantum // scale
        margin = (
            min(max(_MARGIN_PER_GAP * self._gap_per_vertex, _LEAST_MARGIN), _MOST_MARGIN)
            * self.unit
        )
        limit = serve // scale + math.ceil(margin)
        table, vertices, lane_of = self.region.table, self.region.vertices, np.argsort(self.columns)
        near = np.zeros(old.row.shape, np.bool_)
        near[:, self._site_groups :] = demands
        _mark_near_groups(table, vertices, flat, limit, lane_of, old, near)
        self._blocks = self._gathered(np.arange(len(vertices)), layout_of(near))
        self._blocks.costs[self._blocks.group >= self._site_groups] = _NO_SERVICE
        _fill_costs(table, vertices, lane_of, self.unit, self._blocks)

    def _gathered(self, nodes: Ints, layout: Layout) -> Blocks:
        """Blocks in a new layout, whose nodes are these present ones, with the present values."""
        taken = self._blocks.row[nodes[owners(layout)[1:]], layout.group[1:]]
        tables = [lane_rows(len(layout.group)) for _ in range(3)]
        for values, table in zip(self._blocks[3:], tables, strict=True):
            np.take(values, taken, axis=0, out=table[1:], mode="clip")
        return Blocks(*layout, *tables)

    @property
    def _gap_per_vertex(self) -> float:
        """The most that `serve` has yet to rise at a solution's mean vertex, in typical trips."""
        gap = max(1.0, self.task.cutoff - self._estimate)
        return gap / self._size / self.unit


@in_place_kernel
def _mark_near_groups(
    table: TripTable,
    vertices: Ints,
    flat: Ints,
    limit: Ints,
    lane_of: Ints,
    old: Blocks,
    near: Matrix[Mask],
) -> None:
    """Mark where some trip and flat price are within the node's limit, or a field is in use."""
    for v in range(len(vertices)):
        vertex = vertices[v]
        for k in range(table.first[vertex], table.first[vertex + 1]):
            if table.costs[k] + flat[table.sites[k]] <= limit[v]:
                near[v, lane_of[table.sites[k]] // WIDTH] = True
        for i in range(old.first[v], old.first[v + 1]):
            for lane in range(WIDTH):
                if old.fields[i, lane] > _FIELD_IN_USE:
                    near[v, old.group[i]] = True


@in_place_kernel
def _fill_costs(
    table: TripTable, vertices: Ints, lane_of: Ints, unit: float, blocks: Blocks
) -> None:
    """c(x, v) in multiples of `unit`. A trip that the table omits costs the least that it may."""
    for v in range(len(vertices)):
        vertex = vertices[v]
        for i in range(blocks.first[v], blocks.first[v + 1]):
            if blocks.group[i] * WIDTH < len(lane_of):
                store(blocks.costs, i, broadcast(min(table.beyond[vertex] / unit, _NO_SERVICE)))
        for k in range(table.first[vertex], table.first[vertex + 1]):
            lane = lane_of[table.sites[k]]
            i = blocks.row[v, lane // WIDTH]
            if i > 0:
                blocks.costs[i, lane % WIDTH] = table.costs[k] / unit


def _aligned(values: LaneRows) -> LaneRows:
    """A copy whose rows do not straddle cache lines."""
    table = lane_rows(len(values))
    table[:] = values
    return table
