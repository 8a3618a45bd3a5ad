"""The primal-dual hybrid gradient method (Chambolle and Pock), with over-relaxation.

For min c x over x in X with A x = b, diagonal step sizes T and S, and over-relaxation r:

    x' = the projection onto X of  x - T (c + A^T p)
    p' = p + S (A (2 x' - x) - b),  and at least 0 for an inequality
    (x, p) += r ((x', p') - (x, p))

Numbers in brackets are the rows in `program`. An iteration has three parts: one for each half of
the nodes, which may run at the same time, and then one for what joins the two.
"""

import numpy as np

from discovery.core.blocks import WIDTH
from discovery.core.digraph import Ints
from discovery.core.kernels import in_place_kernel, inner
from discovery.pricing.fields.lanes import (
    broadcast,
    load,
    maximum,
    minimum,
    store,
    total,
    where_positive,
)
from discovery.pricing.fields.program import (
    ACROSS,
    SERVICE_STEP,
    SUPPLY_STEP,
    Blocks,
    Boundary,
    Demands,
    LaneRows,
    LayerCuts,
    Nodes,
    Residuals,
    Singles,
    Sites,
    Steps,
    Supply,
    WorkingArcs,
)

_OVER_RELAXATION = np.float32(1.8)
"""The method converges for any factor below 2."""
_TOLERANCE = np.float32(1e-4)
"""The change, in step sizes, at which Newton's method stops."""
_NEWTON_STEPS = 30
"""The most steps for one projection, which only a diverged iteration needs."""
_POTENTIAL_STEP = np.float32(0.25)
"""The dual step size for (1) and (2), times the step size of the node's throughput."""
_TREE_SUPPLY = np.float32(10)
"""The supply at the root of a tree. It is never used up, so the fields are zero there."""
NEGLIGIBLE = 1e-12
"""Smaller values are set to zero, or they would become subnormal, which is slow."""

# Python's own numbers would turn the arithmetic into float64.
_ZERO = np.float32(0)
_HALF = np.float32(0.5)
_ONE = np.float32(1)


@in_place_kernel
def iterate(
    boundary: Boundary,
    demands: Demands,
    sites: Sites,
    blocks: Blocks,
    nodes: Nodes,
    supply: Supply,
    working: WorkingArcs,
    steps: Steps,
    residuals: Residuals,
    cuts: LayerCuts,
    part_of: Ints,
    scratch: LaneRows,
    discount: float,
    parts: Ints,
    finish: bool,
) -> None:
    """Run these `parts` of iterations: 0 and 1 for the nodes with that `part_of`, and ACROSS.

    The part of a node begins with the dual step that the last iteration left to do, and `finish`
    takes that step at the end of an epoch. `scratch` is (2 * groups, WIDTH). `discount` is taken
    off every trip's cost, so that cycles keep some positive cost.
    """
    is_path, groups = boundary.is_path, len(sites.flat)
    for i in range(len(parts) + (2 if finish else 0)):
        finishing = i >= len(parts)
        part = i - len(parts) if finishing else parts[i]
        if part != ACROSS:
            _step_node_duals(is_path, blocks, nodes, steps, residuals, cuts, part_of, part)
        if finishing:
            continue
        trial = scratch[part % 2 * groups :]
        if part != ACROSS:
            _step_service(
                boundary, sites, blocks, nodes, steps, residuals, trial, discount, part_of, part
            )
        _step_flow(
            is_path, sites.counts, blocks.fields, nodes, supply, working, residuals, trial, part
        )
        if part == ACROSS:
            _subtract_right_hand_sides(boundary, blocks.first, residuals)
            _step_demands(demands, blocks, steps.throughput, residuals.supply)
            _step_flat_prices(sites.flat, steps.flat, residuals.usage)
            if is_path:
                _step_layer_cuts(cuts, residuals.inflow, residuals.outflow)


@inner
def _step_service(
    boundary: Boundary,
    sites: Sites,
    blocks: Blocks,
    nodes: Nodes,
    steps: Steps,
    residuals: Residuals,
    trial: LaneRows,
    discount: float,
    part_of: Ints,
    part: int,
) -> None:
    """Primal step for z and t, projected onto (6). It starts the residuals of each node.

    The projection adds one `shift` to all of a node's service, and clips that at zero. Newton's
    method finds the shift, starting from the last one. `trial` is room for z before the projection.
    Unsigned indices, here and below, spare the test for counting from the end.
    """
    first, group, _, costs, service, fields = blocks
    throughput, serve, in_potential, out_potential = nodes
    counts, flat, _ = sites
    inflow, outflow, excess, usage = residuals
    usage = usage[part * len(flat) :]
    is_path, least, node_steps = boundary.is_path, boundary.least, steps.throughput
    zero, relaxation = broadcast(_ZERO), broadcast(_OVER_RELAXATION)
    for v in range(len(throughput)):
        if part_of[v] != part:
            continue
        begin, end, step = first[v], first[v + 1], node_steps[v] * SERVICE_STEP
        gain = in_potential[v] + out_potential[v] + np.float32(discount)
        trial_throughput = throughput[v] + node_steps[v] * gain
        for i in range(begin, end):
            cost = load(costs, i) + load(fields, i) + load(flat, group[np.uint64(i)])
            store(trial, i - begin, load(service, i) - broadcast(step) * cost)

        shift = serve[v] * step
        for _ in range(_NEWTON_STEPS):
            amount, slope = broadcast(_ZERO), broadcast(_ZERO)
            for i in range(begin, end):
                shifted = load(trial, i - begin) + broadcast(shift)
                count = where_positive(shifted, load(counts, group[np.uint64(i)]), zero)
                amount += count * shifted
                slope += count
            wanted, wanted_slope = trial_throughput - shift / SERVICE_STEP, _ONE / SERVICE_STEP
            if not is_path and not least[v] <= wanted <= _ONE:
                wanted = min(max(wanted, least[v]), _ONE)
                wanted_slope = _ZERO if total(slope) > 0 else wanted_slope
            change = (wanted - total(amount)) / (total(slope) + wanted_slope)
            shift += change
            if abs(change) < _TOLERANCE * step:
                break
        serve[v] = shift / step

        amount = broadcast(_ZERO)
        for i in range(begin, end):
            g, old = group[np.uint64(i)], load(service, i)
            new = maximum(load(trial, i - begin) + broadcast(shift), zero)
            amount += load(counts, g) * new
            store(service, i, old + relaxation * (new - old))
            store(excess, i, new + new - old)
            store(usage, g, load(usage, g) + (new + new - old))
        served = total(amount)
        inflow[v] = outflow[v] = throughput[v] - served - served
        throughput[v] += _OVER_RELAXATION * (served - throughput[v])
        if abs(throughput[v]) < NEGLIGIBLE:
            throughput[v] = 0


@inner
def _step_flow(
    is_path: bool,
    counts: LaneRows,
    fields: LaneRows,
    nodes: Nodes,
    supply: Supply,
    working: WorkingArcs,
    residuals: Residuals,
    trial: LaneRows,
    part: int,
) -> None:
    """Primal step for y and s on the working arcs, projected onto (7). It adds to the residuals.

    The projection clips the supply to the new flow, which Newton's method finds, starting from the
    last one. `trial` is room for s before the projection.
    """
    _, _, in_potential, out_potential = nodes
    _, first, links, amounts = supply
    tails, heads, parts, flow, projected, steps = working
    inflow, outflow, excess, _ = residuals
    # The amounts lie between these multiples of the flow.
    upper, lower = (_HALF, -_HALF) if is_path else (_ONE, _ZERO)
    zero, weight, mirror = broadcast(_ZERO), upper / SUPPLY_STEP, broadcast(lower / upper)
    for j in range(len(flow)):
        if parts[j] != part:
            continue
        u, v, step = tails[j], heads[j], steps[j]
        begin, end = first[j], first[j + 1]
        trial_flow = flow[j] - step * (out_potential[u] + in_potential[v])
        for i in range(begin, end):
            cost = load(fields, links[np.uint64(i), 1]) - load(fields, links[np.uint64(i), 2])
            store(trial, i - begin, load(amounts, i) - broadcast(step * SUPPLY_STEP) * cost)

        new_flow = projected[j]
        for _ in range(_NEWTON_STEPS):
            clipped, slope = broadcast(_ZERO), broadcast(_ZERO)
            for i in range(begin, end):
                amount = load(trial, i - begin)
                beyond = maximum(amount, mirror * amount) - broadcast(upper * new_flow)
                count = where_positive(beyond, load(counts, links[np.uint64(i), 0]), zero)
                clipped += count * beyond
                slope += count
            error, last = trial_flow - new_flow + weight * total(clipped), new_flow
            new_flow = max(last + error / (_ONE + upper * weight * total(slope)), _ZERO)
            if abs(new_flow - last) < _TOLERANCE * step:
                break
        projected[j] = new_flow
        if new_flow == 0 and flow[j] == 0:
            continue

        inflow[v] += new_flow + new_flow - flow[j]
        outflow[u] += new_flow + new_flow - flow[j]
        # Over-relaxation never reaches zero, and an arc must reach it to leave the working set.
        vanishes = new_flow == 0 and abs(flow[j]) < _TOLERANCE * step
        relaxation = _ONE if vanishes else _OVER_RELAXATION
        flow[j] += relaxation * (new_flow - flow[j])
        high, low = broadcast(upper * new_flow), broadcast(lower * new_flow)
        for i in range(begin, end):
            at_tail, at_head = links[np.uint64(i), 1], links[np.uint64(i), 2]
            old, new = load(amounts, i), minimum(maximum(load(trial, i - begin), low), high)
            store(amounts, i, old + broadcast(relaxation) * (new - old))
            store(excess, at_tail, load(excess, at_tail) + (new + new - old))
            store(excess, at_head, load(excess, at_head) - (new + new - old))


@inner
def _subtract_right_hand_sides(boundary: Boundary, first: Ints, residuals: Residuals) -> None:
    """Add the constants of (1) to (3). With s - y / 2 for s, half of the 1 is at the target."""
    is_path, root, target, entries, _ = boundary
    inflow, outflow, excess, _ = residuals
    inflow[root] += 1
    inflow[target] -= entries - 1
    for i in range(first[root], first[root + 1]):
        store(excess, i, load(excess, i) - broadcast(_HALF if is_path else _TREE_SUPPLY))
    if is_path:
        outflow[target] += 1
        for i in range(first[target], first[target + 1]):
            store(excess, i, load(excess, i) - broadcast(_HALF))


@inner
def _step_demands(demands: Demands, blocks: Blocks, node_steps: Singles, excess: LaneRows) -> None:
    """Primal step for each demand's amounts, projected onto their simplex by Michelot's method.

    The projection subtracts one `threshold` times the step size, and clips at zero. A demand's lane
    has no service, so its amounts can take the step size that the fields allow for service.
    """
    first, members, lanes, amounts = demands
    row, fields = blocks.row, blocks.fields
    for j in range(len(lanes)):
        group, lane = lanes[j] // WIDTH, lanes[j] % WIDTH
        begin, end, wanted = first[j], first[j + 1], _ZERO
        for i in range(begin, end):
            wanted += amounts[i]

        threshold, positive_before = np.float32(-np.inf), end - begin + 1
        while True:
            above, slope, positive = _ZERO, _ZERO, 0
            for i in range(begin, end):
                step = SERVICE_STEP * node_steps[members[i]]
                trial = amounts[i] - step * fields[row[members[i], group], lane]
                if trial > step * threshold:
                    above, slope, positive = above + trial, slope + step, positive + 1
            if positive == 0 or positive >= positive_before:
                break
            threshold, positive_before = (above - wanted) / slope, positive

        for i in range(begin, end):
            step, block = SERVICE_STEP * node_steps[members[i]], row[members[i], group]
            new = max(amounts[i] - step * fields[block, lane] - step * threshold, _ZERO)
            excess[block, lane] += new + new - amounts[i]
            amounts[i] += _OVER_RELAXATION * (new - amounts[i])
            if abs(amounts[i]) < NEGLIGIBLE:
                amounts[i] = 0


@inner
def _step_node_duals(
    is_path: bool,
    blocks: Blocks,
    nodes: Nodes,
    steps: Steps,
    residuals: Residuals,
    cuts: LayerCuts,
    part_of: Ints,
    part: int,
) -> None:
    """Dual step for (1) to (3). The potentials also take on the step for (5)."""
    first, _, _, _, _, fields = blocks
    _, _, in_potential, out_potential = nodes
    node_steps, field_steps, _ = steps
    inflow, outflow, excess, _ = residuals
    layer_of, _, shifts = cuts
    for v in range(len(part_of)):
        if part_of[v] != part:
            continue
        for i in range(first[v], first[v + 1]):
            old = load(fields, i)
            new = maximum(old + broadcast(field_steps[v]) * load(excess, i), broadcast(_ZERO))
            store(fields, i, old + broadcast(_OVER_RELAXATION) * (new - old))
        step = _OVER_RELAXATION * _POTENTIAL_STEP / node_steps[v]
        in_potential[v] += step * inflow[v]
        if is_path:
            in_potential[v] += shifts[layer_of[v]]
            out_potential[v] += step * outflow[v] - shifts[layer_of[v]]


@inner
def _step_flat_prices(flat: LaneRows, steps: LaneRows, usage: LaneRows) -> None:
    """Dual step for (4). It clears `usage` for the next iteration."""
    groups, zero = len(flat), broadcast(_ZERO)
    for g in range(groups):
        old, overuse = load(flat, g), load(usage, g) + load(usage, groups + g) - broadcast(_ONE)
        new = maximum(old + load(steps, g) * overuse, zero)
        store(flat, g, old + broadcast(_OVER_RELAXATION) * (new - old))
        store(usage, g, zero)
        store(usage, groups + g, zero)


@inner
def _step_layer_cuts(cuts: LayerCuts, inflow: Singles, outflow: Singles) -> None:
    """Dual step for (5), the redundant cut constraints between breadth-first layers.

    The row of layer k is the sum of (1) less (2) over the layers from k on. So its residual is a
    suffix sum, and the shift of a layer's potentials is a prefix sum of the dual steps.
    """
    layer_of, steps, shifts = cuts
    for layer in range(len(shifts)):
        shifts[layer] = 0
    for v in range(len(layer_of)):
        shifts[layer_of[v]] += inflow[v] - outflow[v]
    for layer in range(len(shifts) - 2, 0, -1):
        shifts[layer] += shifts[layer + 1]
    shifts[0] = 0
    for layer in range(1, len(shifts)):
        shifts[layer] = shifts[layer - 1] + _OVER_RELAXATION * steps[layer] * shifts[layer]
