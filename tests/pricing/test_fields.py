"""The kernels of the price fields, against the formulas that they stand for."""

# ruff: noqa: B023 (each closure is used up within its pass of the loop)

from copy import deepcopy
from types import SimpleNamespace

import numpy as np
import pytest

from discovery.core.blocks import WIDTH, layout_of, owners
from discovery.core.digraph import digraph, ints
from discovery.core.distances import hops_from
from discovery.core.kernels import in_place_kernel, prefer_compiled
from discovery.pricing.fields import epochs, lanes, pdhg
from discovery.pricing.fields.program import (
    ACROSS,
    Arcs,
    Blocks,
    Boundary,
    Demands,
    Nodes,
    Residuals,
    Sites,
    Supply,
    lane_rows,
)

ORDER, GROUPS = 12, 3
RATIO, PRESUMED, DISCOUNT = 0.5, 0.1, 0.02


def mixed(rows):
    a, b = lanes.load(rows, 0), lanes.load(rows, 1)
    then = lanes.absolute(a - b) * lanes.broadcast(2)
    otherwise = lanes.maximum(a, b) + lanes.minimum(a, lanes.broadcast(-0.5))
    lanes.store(rows, 2, lanes.where_positive(a, then, otherwise))
    return lanes.total(b)


@pytest.mark.parametrize("function", [mixed, in_place_kernel(mixed)], ids=["plain", "vectorised"])
def test_lanes_compute_what_numpy_does(function):
    prefer_compiled()
    rows = np.random.default_rng(0).normal(size=(3, WIDTH)).astype(np.float32)
    a, b, _ = rows.copy()
    assert function(rows) == pytest.approx(b.sum(), abs=1e-5)
    expected = np.where(a > 0, abs(a - b) * 2, np.maximum(a, b) + np.minimum(a, -0.5))
    assert rows[2] == pytest.approx(expected)


def random_epoch(is_path):
    """A point that is far from optimal, on a graph with a long cycle. Group 2 is for demands."""
    prefer_compiled()
    rng = np.random.default_rng(0)

    def uniform(*shape, high=1.0):
        return rng.uniform(0, high, shape).astype(np.float32)

    tails, heads = np.c_[rng.integers(0, ORDER, (2, 30)), [range(ORDER), [*range(1, ORDER), 0]]]
    graph = digraph(ORDER, tails, heads, np.ones_like(tails))
    layout = layout_of(np.c_[rng.random((ORDER, 2)) < 0.7, np.ones(ORDER, bool)])
    blocks = Blocks(*layout, *(uniform(len(layout.group), WIDTH, high=h) for h in (1, 0.05, 0.1)))
    blocks.fields[0] = blocks.service[0] = 0
    counts = rng.integers(1, 3, (GROUPS, WIDTH)).astype(np.float32)
    sites = Sites(counts, uniform(GROUPS, WIDTH), uniform(GROUPS, WIDTH, high=0.3))
    nodes = Nodes(*uniform(4, ORDER))
    arcs = Arcs(uniform(graph.size) * (rng.random(graph.size) < 0.4), uniform(graph.size))
    none = Supply(ints([]), ints([]), np.zeros((0, 3), np.int64), lane_rows(0))
    supply = epochs.renew_supply(graph, is_path, counts, blocks, nodes, arcs.flow, none)
    supply.amounts[:] = uniform(*supply.amounts.shape, high=0.5)
    boundary, demands = Boundary.of_path(ORDER, 0, 7), Demands.none()
    if not is_path:
        boundary = Boundary(False, 0, 7, 2, np.float32(rng.random(ORDER) < 0.3))
        demands = Demands(ints([0, 4, 6]), ints([1, 2, 3, 9, 7, 2]), ints([32, 33]), uniform(6))
    part_of, served_before = ints(np.arange(ORDER) >= 5), sites.served.copy()
    working = epochs.working_arcs(graph, supply.arcs, arcs, part_of, RATIO, PRESUMED)
    steps = epochs.step_sizes(sites, blocks, working, RATIO, PRESUMED)
    cuts = epochs.layer_cuts(hops_from(graph, 0), working, RATIO, is_path)
    return SimpleNamespace(**locals())


def root_of(falling):
    """Where a function that never rises stops being positive, by bisection."""
    low, high = -100.0, 100.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) > 0 else (low, middle)
    return high


def primal_step(e):
    """The projected t, z, y, s and amounts of demands, one node, arc and demand at a time."""
    blocks, nodes, working, supply, demands = e.blocks, e.nodes, e.working, e.supply, e.demands
    t, z = np.zeros(ORDER), np.zeros(blocks.service.shape)
    for v, step in enumerate(e.steps.throughput):
        own = slice(*blocks.first[v : v + 2])
        n, flat = e.counts[blocks.group[own]], e.sites.flat[blocks.group[own]]
        service = blocks.service[own] - 4 * step * (blocks.costs[own] + blocks.fields[own] + flat)
        gain = nodes.in_potential[v] + nodes.out_potential[v] + DISCOUNT
        limits = (-np.inf, np.inf) if e.is_path else (e.boundary.least[v], 1)
        wanted = nodes.throughput[v] + step * gain
        shift = root_of(
            lambda x: np.clip(wanted - x / 4, *limits) - (n * np.maximum(service + x, 0)).sum()
        )
        z[own] = np.maximum(service + shift, 0)
        t[v] = (n * z[own]).sum()

    y, s = np.zeros(len(working.flow)), np.zeros(supply.amounts.shape)
    low, high = (-0.5, 0.5) if e.is_path else (0, 1)
    for j, (u, v, step) in enumerate(zip(working.tails, working.heads, working.steps, strict=True)):
        own = slice(*supply.first[j : j + 2])
        group, at_tail, at_head = supply.links[own].T
        flow = working.flow[j] - step * (nodes.out_potential[u] + nodes.in_potential[v])
        amounts = supply.amounts[own] - 3 * step * (blocks.fields[at_tail] - blocks.fields[at_head])

        def distance(x):
            moved = np.clip(np.float64(amounts), low * max(x, 0), high * max(x, 0)) - amounts
            return (x - float(flow)) ** 2 + (e.counts[group] * moved**2).sum() / 3

        y[j] = max(root_of(lambda x: x < 0 or distance(x) > distance(x + 1e-7)), 0)
        s[own] = np.clip(amounts, low * y[j], high * y[j])

    taken = np.zeros(len(demands.amounts))
    for j, lane in enumerate(demands.lanes):
        own = slice(*demands.first[j : j + 2])
        step, old = 4 * e.steps.throughput[demands.members[own]], demands.amounts[own]
        trial = old - step * blocks.fields[blocks.row[demands.members[own], 2], lane % WIDTH]
        threshold = root_of(lambda x: np.maximum(trial - step * x, 0).sum() - old.sum())
        taken[own] = np.maximum(trial - step * threshold, 0)
    return t, z, y, s, taken


def dual_step(e, t, z, y, s, taken):
    """The fields, flat prices and potentials after a step along the residuals at this point."""
    blocks, working, node_of = e.blocks, e.working, owners(e.layout)
    at_root, at_target = (np.arange(ORDER) == v for v in (e.boundary.root, e.boundary.target))
    inflow = np.bincount(working.heads, y, ORDER) + at_root - t
    inflow -= at_target * (e.boundary.entries - 1)
    outflow = np.bincount(working.tails, y, ORDER) + at_target - t
    excess = z - ((1 * at_root + at_target) / 2 if e.is_path else 10 * at_root)[node_of, None]
    np.add.at(excess, e.supply.links[:, 1], s)
    np.add.at(excess, e.supply.links[:, 2], -s)
    lane_of_member = np.repeat(e.demands.lanes, np.diff(e.demands.first)) % WIDTH
    np.add.at(excess, (blocks.row[e.demands.members, 2], lane_of_member), taken)
    usage = np.array([z[1:][blocks.group[1:] == g].sum(axis=0) for g in range(GROUPS)])

    fields = np.maximum(blocks.fields + e.steps.fields[node_of, None] * excess, 0)
    fields[0] = 0
    flat = np.maximum(e.sites.flat + e.steps.flat * (usage - 1), 0)
    in_potential = e.nodes.in_potential + inflow / (4 * e.steps.throughput)
    out_potential = e.nodes.out_potential + e.is_path * outflow / (4 * e.steps.throughput)
    for layer in range(1, len(e.cuts.steps)):
        beyond = e.cuts.layer_of >= layer
        change = e.cuts.steps[layer] * (inflow - outflow)[beyond].sum()
        in_potential, out_potential = (
            in_potential + beyond * change,
            out_potential - beyond * change,
        )
    return fields, flat, in_potential, out_potential


def variables(e):
    primal = e.nodes.throughput, e.blocks.service, e.working.flow, e.supply.amounts
    dual = e.blocks.fields, e.sites.flat, e.nodes.in_potential, e.nodes.out_potential
    return *primal, e.demands.amounts, *dual


@pytest.mark.parametrize("is_path", [True, False], ids=["path", "tree"])
def test_an_iteration_is_an_over_relaxed_primal_dual_step(is_path):
    e = random_epoch(is_path)
    old = deepcopy(variables(e))
    primal = primal_step(e)
    dual = dual_step(e, *(2 * new - last for new, last in zip(primal, old, strict=False)))

    sums = lane_rows(len(e.blocks.fields)), lane_rows(2 * GROUPS)
    residuals = Residuals(*np.zeros((2, ORDER), np.float32), *sums)
    state = e.boundary, e.demands, e.sites, e.blocks, e.nodes, e.supply, e.working, e.steps
    room = residuals, e.cuts, e.part_of, lane_rows(2 * GROUPS)
    pdhg.iterate(*state, *room, DISCOUNT, ints([0, 1, ACROSS]), True)
    for found, last, new in zip(variables(e), old, [*primal, *dual], strict=True):
        assert found == pytest.approx(last + 1.8 * (new - last), abs=1e-3)


@pytest.mark.parametrize("is_path", [True, False], ids=["path", "tree"])
def test_the_working_arcs_have_flow_or_the_least_reduced_cost_at_an_end(is_path):
    e = random_epoch(is_path)
    graph, fields, idle = e.graph, e.blocks.fields[e.blocks.row], e.arcs.flow == 0
    change = fields[graph.heads] - fields[graph.tails]
    refund = (e.counts * (abs(change) / 2 if is_path else np.maximum(change, 0))).sum(axis=(1, 2))
    reduced = e.nodes.out_potential[graph.tails] + e.nodes.in_potential[graph.heads] - refund
    expected = set(np.flatnonzero(~idle))
    for ends in (graph.tails, graph.heads):
        for v in set(ends[idle & (reduced < 0.3)]):
            expected.add(np.where(idle & (ends == v), reduced, np.inf).argmin())
    assert e.supply.arcs.tolist() == sorted(expected)
    assert (~idle).sum() < len(expected) < graph.size


def test_an_arc_that_stays_in_the_working_set_keeps_its_supply():
    e = random_epoch(is_path=True)

    def dense(supply):
        table = np.zeros((e.graph.size, GROUPS, WIDTH))
        table[np.repeat(supply.arcs, np.diff(supply.first)), supply.links[:, 0]] = supply.amounts
        return table

    flow = np.roll(e.arcs.flow, 1)
    new = epochs.renew_supply(e.graph, True, e.counts, e.blocks, e.nodes, flow, e.supply)
    assert set(new.arcs) - set(e.supply.arcs) and set(e.supply.arcs) - set(new.arcs)
    assert np.array_equal(dense(new)[new.arcs], dense(e.supply)[new.arcs])


def test_dual_steps_are_inverse_to_the_primal_steps_in_their_rows():
    e = random_epoch(is_path=True)
    tails, heads, arc_steps = e.working.tails, e.working.heads, e.working.steps
    assert arc_steps == pytest.approx(RATIO / 2 * (e.arcs.recent[e.supply.arcs] + PRESUMED))
    into, out = np.bincount(heads, arc_steps, ORDER), np.bincount(tails, arc_steps, ORDER)
    node_steps = np.maximum(np.maximum(into, out), RATIO / 2 * PRESUMED)
    assert e.steps.throughput == pytest.approx(node_steps)
    assert e.steps.fields == pytest.approx(1 / (4 * node_steps + 6 * (into + out)))
    serving = np.tensordot(node_steps, e.blocks.service[e.blocks.row] > 1e-6, 1)
    served = np.maximum(0.9 * e.served_before, serving)
    assert e.steps.flat == pytest.approx(0.2 / (4 * (served + 1.5 * RATIO)))
    low, high = np.sort([e.cuts.layer_of[tails], e.cuts.layer_of[heads]], axis=0)
    for layer, step in enumerate(e.cuts.steps):
        weight = (arc_steps * (high - low))[(low < layer) & (layer <= high)].sum()
        assert step == pytest.approx(0.08 / max(weight, RATIO / 2))
