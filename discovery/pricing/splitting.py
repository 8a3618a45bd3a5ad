"""Two ways to divide the paths of a region in two, and the choice of where."""

from typing import NamedTuple

import numpy as np

from discovery.core.digraph import Ints, Mask
from discovery.pricing.bound import Floats
from discovery.pricing.region import Part, Region


class Split(NamedTuple):
    kind: str
    """`visit`: paths avoid all of `nodes` or not. `follow`: they leave the first node for the
    second, or do not."""
    nodes: Ints
    parts: tuple[Part, Part]


def split_at_waypoints(region: Region, flow: Floats, stage: int) -> Split | None:
    """Cut the flow where its strands lie furthest apart.

    Every path crosses each level of a breadth-first search. The nodes of one level are placed by
    their distances from the sites, and divided across the direction in which the flow spreads.
    """
    graph, distances = region.graph, region.distances
    assert distances is not None
    level = region.hops_before
    advancing = level[graph.heads] > level[graph.tails]
    arriving = np.bincount(graph.heads, flow * advancing, graph.order)
    best_score, best = 0.0, None
    for depth in range(1, int(level[region.target])):
        carrying = np.flatnonzero((level == depth) & (arriving > 0.01))
        if len(carrying) < 2:
            continue
        weight = arriving[carrying] / arriving[carrying].sum()
        places = distances[carrying].astype(np.float64)
        centre = weight @ places
        places -= centre
        axis = places[np.argmax(weight * (places**2).sum(axis=1))]
        for _ in range(2):
            axis = (weight * (places @ axis)) @ places
            axis /= max(np.linalg.norm(axis), 1e-9)
        along = places @ axis
        rank = np.argsort(along)
        share = np.cumsum(weight[rank])[:-1]
        moment = np.cumsum((weight * along)[rank])[:-1]
        scores = moment**2 / np.sqrt(share * (1 - share))
        if scores[cut := int(scores.argmax())] > best_score:
            best_score = scores[cut]
            best = depth, axis, centre @ axis + along[rank[cut : cut + 2]].mean()
    if best is None:
        return None
    depth, axis, threshold = best
    waypoints: Mask = level == depth
    waypoints[waypoints] = distances[waypoints] @ axis > threshold
    avoiding = region.keeping(~waypoints[graph.heads])
    parts = avoiding.trimmed(), region.visiting(waypoints, stage).trimmed()
    return Split("visit", np.flatnonzero(waypoints), parts)


def split_at_fork(region: Region, walk: list[int], flow: Floats | None) -> Split | None:
    """Fix or forbid one arc: the most undecided, or else the first of the walk that has a rival.

    None means that the walk is the only one left.
    """
    graph = region.graph
    forks = np.diff(graph.first)[graph.tails] > 1
    if flow is not None and (doubt := np.minimum(flow, 1 - flow) * forks).max() > 0.05:
        arc = int(doubt.argmax())
    elif open_arcs := [arc for arc in map(graph.arc, walk, walk[1:]) if forks[arc]]:
        arc = open_arcs[0]
    else:
        return None
    others = np.arange(graph.size) != arc
    rivals = others & (graph.tails == graph.tails[arc])
    parts = region.keeping(others).trimmed(), region.keeping(~rivals).trimmed()
    return Split("follow", np.array([graph.tails[arc], graph.heads[arc]]), parts)
