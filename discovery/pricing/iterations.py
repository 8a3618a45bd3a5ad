"""The primal-dual iteration on the linear program whose duals are the best price fields.

The primal is a unit flow from source to target, which is served at each node by tokens. Each site
has a *stock* that rides on the flow: the share of its tokens that is still unused. An iteration
moves the primal along its reduced costs and projects it, then moves each dual along the violation
of its row (PDHG), and overshoots both. All is float32; nothing here decides anything.

Sites come in *groups* of WIDTH, one to a lane. A node has a *patch*, one row of lanes, for each
group that is near it; the fields of the other groups stay zero there.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from discovery.core.digraph import Digraph, Ints
from discovery.core.kernels import inner, kernel
from discovery.pricing.lanes import WIDTH, load, spread, store, total, where_positive

Singles = NDArray[np.float32]

SWEEP = 20
"""Iterations between two choices of the working arcs and the step sizes."""

_OVERSHOOT = np.float32(1.8)
_STOCK_STEP = np.float32(3)
_SERVICE_STEP = np.float32(4)
"""The steps of the stock and of the service, in those of the flow."""
_NEAR_TIGHT = 0.3
_LEAST_WEIGHT = 0.01
_TOLERANCE = np.float32(1e-3)
_NEWTON_STEPS = 30
_ZERO, _HALF, _ONE = np.float32(0), np.float32(0.5), np.float32(1)


class Groups(NamedTuple):
    """(groups, WIDTH) arrays. A lane without a site has count 0."""

    counts: Singles
    flat: Singles
    """Dual of: a site's service sums to at most 1. The stock implies that, but only slowly."""
    reach: Singles
    """The weight of the nodes that the site has lately served."""


class Patches(NamedTuple):
    """Node v has the rows from `first[v]` up to `first[v + 1]`. Row 0 is no patch, and zero."""

    first: Ints
    group: Ints
    row: Ints
    """(nodes, groups): the row of each patch, or 0."""
    distances: Singles
    service: Singles
    """How much each token of the site serves the node."""
    fields: Singles
    """Dual of the balance of the stock."""


class Nodes(NamedTuple):
    through: Singles
    """The flow through the node, which equals its service."""
    serve: Singles
    """Dual of that equation."""
    entering: Singles
    leaving: Singles
    """Duals of: the flow that enters, and the flow that leaves, equals `through`."""


class Arcs(NamedTuple):
    flow: Singles
    recent: Singles
    """A running mean of the flow."""


class Stock(NamedTuple):
    """The working arcs. Arc `arcs[j]` has the rows from `first[j]` up to `first[j + 1]`."""

    arcs: Ints
    first: Ints
    links: Ints
    """(rows, 3): the group, and its patches at the tail and at the head."""
    amounts: Singles
    """The stock less half the flow."""


class Rows(NamedTuple):
    """A number for each row of the linear program: its violation, or the step of its dual."""

    patches: Singles
    groups: Singles
    entering: Singles
    leaving: Singles


@kernel
def advance(
    graph: Digraph,
    source: int,
    target: int,
    groups: Groups,
    patches: Patches,
    nodes: Nodes,
    arcs: Arcs,
    stock: Stock,
    pace: float,
    unrest: float,
    discount: float,
) -> Stock:
    """One sweep, in place but for the stock.

    `pace` trades dual for primal step size, `unrest` is flow that every arc is presumed to get,
    and `discount` is taken off every distance so that cycles keep some positive cost.
    """
    stock = _restock(graph, patches, stock, _working_arcs(graph, groups, patches, nodes, arcs.flow))
    flow, level = np.empty(len(stock.arcs), np.float32), np.empty(len(stock.arcs), np.float32)
    arc_steps = np.empty(len(flow), np.float32)
    for j, arc in enumerate(stock.arcs):
        flow[j], level[j] = arcs.flow[arc], max(arcs.flow[arc], _ZERO)
        arc_steps[j] = pace / 2 * (arcs.recent[arc] + _LEAST_WEIGHT + unrest)
    node_steps, dual_steps = _step_sizes(graph, groups, patches, stock, arc_steps, pace)
    order, scratch = len(node_steps), lanes(len(groups.flat))
    excess = Rows(
        lanes(len(patches.fields)),
        lanes(len(groups.flat)),
        np.zeros(order, np.float32),
        np.zeros(order, np.float32),
    )
    for _ in range(SWEEP):
        _move_service(groups, patches, nodes, node_steps, np.float32(discount), excess, scratch)
        excess.entering[source] += 1
        excess.leaving[target] += 1
        for end in (source, target):
            for i in range(patches.first[end], patches.first[end + 1]):
                store(excess.patches, i, load(excess.patches, i) - spread(_HALF))
        _move_flow(graph, groups, patches, nodes, stock, flow, level, arc_steps, excess, scratch)
        _move_duals(groups, patches, nodes, dual_steps, excess)
    for j, arc in enumerate(stock.arcs):
        arcs.flow[arc] = flow[j]
    for arc in range(len(arcs.flow)):
        recent = np.float32(0.9) * arcs.recent[arc] + np.float32(0.1) * max(arcs.flow[arc], _ZERO)
        arcs.recent[arc] = recent if recent > 1e-9 else 0
    for array in (patches.service, patches.fields, groups.flat):
        # What has all but vanished would become subnormal, and slow.
        for i in range(len(array)):
            value = load(array, i)
            store(array, i, where_positive(abs(value) - spread(1e-12), value, spread(0)))
    return stock


@inner
def _working_arcs(
    graph: Digraph, groups: Groups, patches: Patches, nodes: Nodes, flow: Singles
) -> Ints:
    """The arcs with flow, and at each node the idle arc in and the one out that tempt most."""
    _, tails, heads, _ = graph
    fields, row = patches.fields, patches.row
    least = np.full((2, len(row)), _NEAR_TIGHT, np.float32)
    best = np.full((2, len(row)), -1, np.int64)
    for arc in range(len(tails)):
        if flow[arc] == 0:
            u, v, change = tails[arc], heads[arc], spread(0)
            for g in range(row.shape[1]):
                rise = load(fields, row[v, g]) - load(fields, row[u, g])
                change += load(groups.counts, g) * abs(rise)
            reduced = nodes.leaving[u] + nodes.entering[v] - _HALF * total(change)
            if reduced < least[0, u]:
                least[0, u], best[0, u] = reduced, arc
            if reduced < least[1, v]:
                least[1, v], best[1, v] = reduced, arc
    chosen, count = np.empty(len(tails), np.int64), 0
    for arc in range(len(tails)):
        if flow[arc] != 0 or best[0, tails[arc]] == arc or best[1, heads[arc]] == arc:
            chosen[count] = arc
            count += 1
    return chosen[:count].copy()


@inner
def _restock(graph: Digraph, patches: Patches, old: Stock, arcs: Ints) -> Stock:
    """Rows for every group with a patch at either end of an arc, with the amounts carried over."""
    row, first = patches.row, np.zeros(len(arcs) + 1, np.int64)
    for j, arc in enumerate(arcs):
        u, v, count = graph.tails[arc], graph.heads[arc], 0
        for g in range(row.shape[1]):
            count += row[u, g] + row[v, g] > 0
        first[j + 1] = first[j] + count
    links, amounts, before = np.empty((first[-1], 3), np.int64), lanes(first[-1]), 0
    for j, arc in enumerate(arcs):
        while before < len(old.arcs) and old.arcs[before] < arc:
            before += 1
        known = before < len(old.arcs) and old.arcs[before] == arc
        k, end = (old.first[before], old.first[before + 1]) if known else (0, 0)
        u, v, i = graph.tails[arc], graph.heads[arc], first[j]
        for g in range(row.shape[1]):
            if row[u, g] + row[v, g] > 0:
                links[i, 0], links[i, 1], links[i, 2] = g, row[u, g], row[v, g]
                while k < end and old.links[k, 0] < g:
                    k += 1
                if k < end and old.links[k, 0] == g:
                    store(amounts, i, load(old.amounts, k))
                i += 1
    return Stock(arcs, first, links, amounts)


@inner
def _step_sizes(
    graph: Digraph, groups: Groups, patches: Patches, stock: Stock, arc_steps: Singles, pace: float
) -> tuple[Singles, Rows]:
    """Diagonal steps after Pock and Chambolle, with each column weighted by its recent flow."""
    order = len(patches.row)
    into, out = np.zeros(order, np.float32), np.zeros(order, np.float32)
    for j, arc in enumerate(stock.arcs):
        into[graph.heads[arc]] += arc_steps[j]
        out[graph.tails[arc]] += arc_steps[j]
    node_steps, balance = np.empty(order, np.float32), np.empty(order, np.float32)
    fields, flat = np.empty((order, 1), np.float32), lanes(len(groups.flat))
    for v in range(order):
        here = node_steps[v] = max(into[v], out[v], pace / 2 * _LEAST_WEIGHT)
        balance[v] = 1 / (4 * here)
        fields[v, 0] = 1 / (_SERVICE_STEP * here + 2 * _STOCK_STEP * (into[v] + out[v]))
        for i in range(patches.first[v], patches.first[v + 1]):
            served = where_positive(
                load(patches.service, i) - spread(1e-6), spread(here), spread(0)
            )
            store(flat, patches.group[i], load(flat, patches.group[i]) + served)
    for g in range(len(flat)):
        for x in range(WIDTH):
            groups.reach[g, x] = max(0.9 * groups.reach[g, x], flat[g, x])
            flat[g, x] = 0.2 / (_SERVICE_STEP * (groups.reach[g, x] + 1.5 * pace))
    return node_steps, Rows(fields, flat, balance, balance)


@inner
def _move_service(
    groups: Groups,
    patches: Patches,
    nodes: Nodes,
    steps: Singles,
    discount: np.float32,
    excess: Rows,
    scratch: Singles,
) -> None:
    """Step each node's service and throughput, and project them so that the two agree.

    The projection lifts all service by one amount, which Newton's method finds from the last one.
    The extrapolated values start the sums in `excess`.
    """
    first, group, _, distances, service, fields = patches
    through, serve, entering, leaving = nodes
    counts, flat, _ = groups
    zero, overshoot = spread(0), spread(_OVERSHOOT)
    for v in range(len(through)):
        begin, end, step = first[v], first[v + 1], steps[v] * _SERVICE_STEP
        wanted = through[v] + steps[v] * (entering[v] + leaving[v] + discount)
        lift = serve[v] * step
        for i in range(begin, end):
            cost = load(distances, i) + load(fields, i) + load(flat, group[np.uint64(i)])
            store(scratch, i - begin, load(service, i) - spread(step) * cost)
        for _ in range(_NEWTON_STEPS):
            amount = slope = zero
            for i in range(begin, end):
                lifted = load(scratch, i - begin) + spread(lift)
                count = where_positive(lifted, load(counts, group[np.uint64(i)]), zero)
                amount += count * lifted
                slope += count
            error = wanted - lift / _SERVICE_STEP - total(amount)
            change = error / (total(slope) + _ONE / _SERVICE_STEP)
            lift += change
            if abs(change) < _TOLERANCE * step:
                break
        serve[v], amount = lift / step, zero
        for i in range(begin, end):
            g, old = group[np.uint64(i)], load(service, i)
            new = max(load(scratch, i - begin) + spread(lift), zero)
            amount += load(counts, g) * new
            store(service, i, old + overshoot * (new - old))
            store(excess.patches, i, new + new - old)
            store(excess.groups, g, load(excess.groups, g) + (new + new - old))
        served = total(amount)
        excess.entering[v] = excess.leaving[v] = through[v] - served - served
        through[v] += _OVERSHOOT * (served - through[v])
        if abs(through[v]) < 1e-12:
            through[v] = 0


@inner
def _move_flow(
    graph: Digraph,
    groups: Groups,
    patches: Patches,
    nodes: Nodes,
    stock: Stock,
    flow: Singles,
    levels: Singles,
    steps: Singles,
    excess: Rows,
    scratch: Singles,
) -> None:
    """Step each working arc's flow and stock, and project them so that |stock| <= flow / 2.

    The projected flow is the arc's level, which Newton's method finds from the last one.
    """
    counts, fields, sums = groups.counts, patches.fields, excess.patches
    arcs, first, links, amounts = stock
    zero, pull = spread(0), _HALF / _STOCK_STEP
    for j, arc in enumerate(arcs):
        u, v, step, level = graph.tails[arc], graph.heads[arc], steps[j], levels[j]
        begin, end = first[j], first[j + 1]
        wanted = flow[j] - step * (nodes.leaving[u] + nodes.entering[v])
        for i in range(begin, end):
            fall = load(fields, links[np.uint64(i), 1]) - load(fields, links[np.uint64(i), 2])
            store(scratch, i - begin, load(amounts, i) - spread(step * _STOCK_STEP) * fall)
        for _ in range(_NEWTON_STEPS):
            amount = slope = zero
            for i in range(begin, end):
                beyond = abs(load(scratch, i - begin)) - spread(_HALF * level)
                count = where_positive(beyond, load(counts, links[np.uint64(i), 0]), zero)
                amount += count * beyond
                slope += count
            error = wanted - level + pull * total(amount)
            last, level = level, max(level + error / (_ONE + _HALF * pull * total(slope)), _ZERO)
            if abs(level - last) < _TOLERANCE * step:
                break
        levels[j] = level
        if level == 0 and flow[j] == 0:
            continue
        excess.entering[v] += level + level - flow[j]
        excess.leaving[u] += level + level - flow[j]
        # Overshooting zero would never end, and an arc must reach it to leave the working set.
        overshoot = _ONE if level == 0 and abs(flow[j]) < _TOLERANCE * step else _OVERSHOOT
        flow[j] += overshoot * (level - flow[j])
        high, low = spread(_HALF * level), spread(-_HALF * level)
        for i in range(begin, end):
            at_tail, at_head = links[np.uint64(i), 1], links[np.uint64(i), 2]
            old, new = load(amounts, i), min(max(load(scratch, i - begin), low), high)
            store(amounts, i, old + spread(overshoot) * (new - old))
            store(sums, at_tail, load(sums, at_tail) + (new + new - old))
            store(sums, at_head, load(sums, at_head) - (new + new - old))


@inner
def _move_duals(groups: Groups, patches: Patches, nodes: Nodes, steps: Rows, excess: Rows) -> None:
    fields, flat, overshoot = patches.fields, groups.flat, spread(_OVERSHOOT)
    for v in range(len(nodes.through)):
        for i in range(patches.first[v], patches.first[v + 1]):
            old = load(fields, i)
            new = max(old + spread(steps.patches[v, 0]) * load(excess.patches, i), spread(0))
            store(fields, i, old + overshoot * (new - old))
        nodes.entering[v] += _OVERSHOOT * steps.entering[v] * excess.entering[v]
        nodes.leaving[v] += _OVERSHOOT * steps.leaving[v] * excess.leaving[v]
    for g in range(len(flat)):
        old = load(flat, g)
        new = max(old + load(steps.groups, g) * (load(excess.groups, g) - spread(1)), spread(0))
        store(flat, g, old + overshoot * (new - old))
        store(excess.groups, g, spread(0))


@inner
def lanes(rows: int) -> Singles:
    """(rows, WIDTH) zeros whose rows do not straddle cache lines."""
    spare = np.zeros((rows + 1) * WIDTH, np.float32)
    skip = (WIDTH - np.int64(spare.ctypes.data // 4) % WIDTH) % WIDTH
    return spare[skip : skip + rows * WIDTH].reshape((rows, WIDTH))
