"""Walks that follow a fractional flow."""

import numpy as np

from discovery.core.digraph import INFINITE
from discovery.pricing.bound import Floats
from discovery.pricing.region import Region
from discovery.pricing.walks import labels_from


def likely_walks(
    region: Region, flow: Floats, count: int, rng: np.random.Generator
) -> list[list[int]]:
    """The walk that is likeliest when the flow gives the odds at each node, and random variants."""
    carrying = flow > 1e-3
    graph, flow = region.graph.keeping(carrying), flow[carrying]
    surprise = (
        np.log(np.bincount(graph.tails, flow, graph.order)[graph.tails] / flow) - np.log(flow) / 4
    )
    limit, anywhere = region.most_hops - region.hops_after, np.full(graph.order, INFINITE)
    walks = []
    for variant in range(count):
        noise = rng.exponential(size=graph.size) * variant / count
        costs = (1000 * np.maximum(surprise + noise, 0)).astype(np.int64)
        if labels := labels_from(graph.reweighted(costs), region.source, limit, anywhere):
            walks.append(labels.walk_to(region.target)[::-1])
    return walks
