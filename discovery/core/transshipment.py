"""Tokens as one minimum-cost flow along the moves, by OR-Tools' cost-scaling method.

It needs no table of trips, so it serves where thousands of tokens all have far to go.
"""

from collections import Counter, defaultdict
from typing import Any

import numpy as np

from discovery.core.digraph import Digraph, Ints
from discovery.core.distances import without_cycles


def cheapest_routes(graph: Digraph, tokens: Ints, ends: Ints) -> list[list[int]] | None:
    """A route to each end, of least total length; None if there are none.

    `tokens` counts those on each vertex. An end that has a token keeps it.
    """
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    supply = tokens - np.bincount(ends, minlength=graph.order)
    network: Any = SimpleMinCostFlow()
    capacities = np.full(graph.size, len(ends))
    arcs = network.add_arcs_with_capacity_and_unit_cost(*graph[1:3], capacities, graph.weights)
    network.set_nodes_supplies(np.arange(graph.order), supply)
    if network.solve_max_flow_with_min_cost() != network.OPTIMAL:
        raise OverflowError("the costs are too large for cost scaling")
    if network.maximum_flow() < np.count_nonzero(supply < 0):
        return None
    return _decomposed(graph.reweighted(network.flows(arcs)), supply, ends)


def _decomposed(flow: Digraph, supply: Ints, ends: Ints) -> list[list[int]]:
    """Trace each end's token back along the flow, to a vertex from which one sets out."""
    _, tails, heads, amounts = flow.keeping(flow.weights > 0)
    arriving: dict[int, list[int]] = defaultdict(list)
    for tail, head, amount in zip(tails.tolist(), heads.tolist(), amounts.tolist(), strict=True):
        arriving[head] += [tail] * amount
    net = np.bincount(tails, amounts, flow.order) - np.bincount(heads, amounts, flow.order)
    leaving = Counter({v: int(net[v]) for v in np.flatnonzero(net > 0).tolist()})
    routes = []
    for end in ends.tolist():
        walk = [end]
        if supply[end] < 0:
            while leaving[walk[-1]] == 0:
                walk.append(arriving[walk[-1]].pop())
            leaving[walk[-1]] -= 1
        routes.append(without_cycles(reversed(walk)))
    return routes
