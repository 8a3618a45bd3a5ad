"""A working set of arcs, and diagonal preconditioning after Pock and Chambolle.

Both stay fixed for an epoch of some iterations. Numbers in brackets are the rows in `program`.
"""

import numpy as np

from discovery.core.blocks import WIDTH, Shorts
from discovery.core.digraph import Digraph, Ints
from discovery.core.kernels import Matrix, in_place_kernel, inner
from discovery.pricing.fields.lanes import (
    absolute,
    broadcast,
    load,
    maximum,
    store,
    total,
    where_positive,
)
from discovery.pricing.fields.pdhg import NEGLIGIBLE
from discovery.pricing.fields.program import (
    ACROSS,
    SERVICE_STEP,
    SUPPLY_STEP,
    Arcs,
    Blocks,
    LaneRows,
    LayerCuts,
    Nodes,
    Singles,
    Sites,
    Steps,
    Supply,
    WorkingArcs,
    lane_rows,
)

_NEAR_TIGHT = 0.3
"""The reduced cost, in typical trips, below which an idle arc may become a working arc."""
_CUT_STEP = 0.08
"""Scales the dual step for (5). From about 0.3, the iteration diverges on open maps."""
_FLAT_STEP = 0.2
"""Scales the dual step for (4), which shares the service's step with that for (3)."""
_SERVED_IF_IDLE = 1.5
"""Added, in step ratios, to what a site has served, so that an idle site's step is finite."""
_MEMORY = 0.9
"""The share of a moving average that outlasts an epoch."""
_UPTAKE = 0.1
"""The share of the latest value in the flow's moving average."""
_LEAST_RECENT_FLOW = 1e-9
"""A smaller moving average is set to zero, or it would become subnormal, which is slow."""
_LEAST_SERVICE = 1e-6
"""Less service than this, in tokens, does not count in a site's step size."""


def renew_supply(
    graph: Digraph,
    is_path: bool,
    counts: LaneRows,
    blocks: Blocks,
    nodes: Nodes,
    flow: Singles,
    old: Supply,
) -> Supply:
    """Choose the working arcs, and carry their supply over."""
    least = np.full((2, graph.order), _NEAR_TIGHT, np.float32)
    best = np.full((2, graph.order), -1, np.int64)
    arcs, first = np.empty(graph.size, np.int64), np.empty(graph.size + 1, np.int64)
    found = np.empty(len(counts), np.int64)
    size = _choose_arcs(
        graph, is_path, counts, blocks, nodes, flow, least, best, found, arcs, first
    )
    rows = first[size]
    links = np.empty((rows, 3), np.int64)
    new = Supply(arcs[:size].copy(), first[: size + 1].copy(), links, lane_rows(rows))
    _carry_supply(graph, blocks.first, blocks.group, blocks.row, found, old, new)
    return new


@in_place_kernel
def _choose_arcs(
    graph: Digraph,
    is_path: bool,
    counts: LaneRows,
    blocks: Blocks,
    nodes: Nodes,
    flow: Singles,
    least: Matrix[Singles],
    best: Matrix[Ints],
    found: Ints,
    chosen: Ints,
    first_row: Ints,
) -> int:
    """The arcs with flow, and the idle arc of least reduced cost out of and into each node.

    `least` and `best` are (2, nodes), for that cost and arc. Fills `chosen` and `first_row`, which
    become the `arcs` and `first` of a `Supply`, and returns the number of arcs.
    """
    _, tails, heads, _ = graph
    first, group, row, _, _, fields = blocks
    _, _, in_potential, out_potential = nodes
    for arc in range(len(tails)):
        u, v = tails[arc], heads[arc]
        if flow[arc] == 0:
            refund = _increase(counts, first, group, row, fields, u, v)
            if is_path:  # With s - y / 2 for s, the decreases stand in for half of the increases.
                refund = (refund + _increase(counts, first, group, row, fields, v, u)) / 2
            reduced = out_potential[u] + in_potential[v] - refund
            if reduced < least[0, u]:
                least[0, u], best[0, u] = reduced, arc
            if reduced < least[1, v]:
                least[1, v], best[1, v] = reduced, arc
    size = first_row[0] = 0
    for arc in range(len(tails)):
        u, v = tails[arc], heads[arc]
        if flow[arc] != 0 or best[0, u] == arc or best[1, v] == arc:
            chosen[size] = arc
            first_row[size + 1] = first_row[size] + _groups_at_ends(first, group, u, v, found)
            size += 1
    return size


@inner
def _increase(
    counts: LaneRows, first: Ints, group: Ints, row: Shorts, fields: LaneRows, u: int, v: int
) -> np.float32:
    """The sum over sites x of n(x) max(0, field(x, v) - field(x, u))."""
    increases = broadcast(0)
    for i in range(first[v], first[v + 1]):
        change = load(fields, i) - load(fields, row[u, group[i]])
        increases += load(counts, group[i]) * maximum(change, broadcast(0))
    return total(increases)


@inner
def _groups_at_ends(first: Ints, group: Ints, u: int, v: int, found: Ints) -> int:
    """List the groups with a block at u or v in `found`, in rising order. Returns their number."""
    i, j, count = first[u], first[v], 0
    while i < first[u + 1] or j < first[v + 1]:
        at_u = group[i] if i < first[u + 1] else len(found)
        at_v = group[j] if j < first[v + 1] else len(found)
        found[count] = min(at_u, at_v)
        i, j, count = i + (at_u <= at_v), j + (at_v <= at_u), count + 1
    return count


@in_place_kernel
def _carry_supply(
    graph: Digraph,
    first: Ints,
    group: Ints,
    row: Matrix[Shorts],
    found: Ints,
    old: Supply,
    new: Supply,
) -> None:
    """Link a row to each group with a block at an end of its arc, and copy its old amounts.

    Arcs and groups rise in both supplies, so one pass merges them.
    """
    _, tails, heads, _ = graph
    old_arcs, old_first, old_links, old_amounts = old
    arcs, first_row, links, amounts = new
    before = 0
    for j in range(len(arcs)):
        arc = arcs[j]
        while before < len(old_arcs) and old_arcs[before] < arc:
            before += 1
        known = before < len(old_arcs) and old_arcs[before] == arc
        k, end = (old_first[before], old_first[before + 1]) if known else (0, 0)
        u, v = tails[arc], heads[arc]
        for offset in range(_groups_at_ends(first, group, u, v, found)):
            g, i = found[offset], first_row[j] + offset
            links[i, 0], links[i, 1], links[i, 2] = g, row[u, g], row[v, g]
            while k < end and old_links[k, 0] < g:
                k += 1
            if k < end and old_links[k, 0] == g:
                store(amounts, i, load(old_amounts, k))


def working_arcs(
    graph: Digraph, chosen: Ints, arcs: Arcs, part_of: Ints, step_ratio: float, presumed: float
) -> WorkingArcs:
    """The chosen arcs. A step size is in proportion to the recent flow plus the `presumed` one."""
    tails, heads, flow = graph.tails[chosen], graph.heads[chosen], arcs.flow[chosen]
    parts = part_of[tails]
    parts[parts != part_of[heads]] = ACROSS
    steps = step_ratio / 2 * np.add(arcs.recent[chosen], presumed, dtype=np.float64)
    return WorkingArcs(tails, heads, parts, flow, np.maximum(flow, 0), steps.astype(np.float32))


def step_sizes(
    sites: Sites, blocks: Blocks, working: WorkingArcs, step_ratio: float, presumed: float
) -> Steps:
    """A dual's step size is inverse to the sum of the primal step sizes in its row."""
    throughput, fields, into, out = np.zeros((4, len(blocks.row)), np.float32)
    steps = Steps(throughput, fields, lane_rows(len(sites.flat)))
    _fill_steps(sites.served, blocks, working, into, out, step_ratio, presumed, steps)
    return steps


@in_place_kernel
def _fill_steps(
    served: LaneRows,
    blocks: Blocks,
    working: WorkingArcs,
    into: Singles,
    out: Singles,
    step_ratio: float,
    presumed: float,
    steps: Steps,
) -> None:
    """`into` and `out` are zeros of shape (nodes,), for the sums of the arcs' step sizes."""
    first, group, _, _, service, _ = blocks
    tails, heads, _, _, _, arc_steps = working
    node_steps, field_steps, flat_steps = steps
    for j in range(len(arc_steps)):
        into[heads[j]] += arc_steps[j]
        out[tails[j]] += arc_steps[j]
    serving = flat_steps  # It holds the sums until the last loop inverts them.
    for v in range(len(node_steps)):
        step = node_steps[v] = max(into[v], out[v], step_ratio / 2 * presumed)
        field_steps[v] = 1 / (SERVICE_STEP * step + 2 * SUPPLY_STEP * (into[v] + out[v]))
        for i in range(first[v], first[v + 1]):
            # Service that has just ended is over-relaxed to below zero, and it counts too.
            counted = absolute(load(service, i)) - broadcast(_LEAST_SERVICE)
            added = where_positive(counted, broadcast(step), broadcast(0))
            store(serving, group[i], load(serving, group[i]) + added)
    for g in range(len(served)):
        for x in range(WIDTH):
            served[g, x] = max(_MEMORY * served[g, x], serving[g, x])
            flat_steps[g, x] = _FLAT_STEP / (
                SERVICE_STEP * (served[g, x] + _SERVED_IF_IDLE * step_ratio)
            )


def layer_cuts(layer_of: Ints, working: WorkingArcs, step_ratio: float, is_path: bool) -> LayerCuts:
    """The rows (5) and their step sizes, which a tree leaves at zero."""
    cuts = LayerCuts(layer_of, *np.zeros((2, layer_of.max() + 1), np.float32))
    if is_path:
        _fill_cut_steps(working.tails, working.heads, working.steps, step_ratio, cuts)
    return cuts


@in_place_kernel
def _fill_cut_steps(
    tails: Ints, heads: Ints, arc_steps: Singles, step_ratio: float, cuts: LayerCuts
) -> None:
    """An arc counts in each cut that it crosses, times the number of those."""
    layer_of, steps, _ = cuts
    for j in range(len(arc_steps)):
        a, b = layer_of[tails[j]], layer_of[heads[j]]
        for layer in range(min(a, b) + 1, max(a, b) + 1):
            steps[layer] += arc_steps[j] * abs(a - b)
    for layer in range(len(steps)):
        steps[layer] = _CUT_STEP / max(step_ratio / 2, steps[layer])


@in_place_kernel
def record_flow(arcs: Arcs, chosen: Ints, new_flow: Singles) -> None:
    """Write the flow of the chosen arcs back, and update the moving average of all."""
    flow, recent = arcs
    for j in range(len(chosen)):
        flow[chosen[j]] = new_flow[j]
    for arc in range(len(flow)):
        mean = _MEMORY * recent[arc] + _UPTAKE * max(flow[arc], 0)
        recent[arc] = mean if mean > _LEAST_RECENT_FLOW else 0


@in_place_kernel
def flush_to_zero(array: LaneRows) -> None:
    for i in range(len(array)):
        value = load(array, i)
        kept = absolute(value) - broadcast(NEGLIGIBLE)
        store(array, i, where_positive(kept, value, broadcast(0)))
