"""Branching rules for a path: on a set of waypoints, or on one arc."""

from typing import NamedTuple

import numpy as np

from discovery.core.digraph import Floats, Ints, Mask
from discovery.core.records import Split
from discovery.pricing.paths.region import PathRegion
from discovery.pricing.subregion import Subregion

_SOME_FLOW = 0.01
"""The flow from which a node has a say in where a level is divided."""
_UNDECIDED = 0.05
"""How far from both 0 and 1 the flow on an arc must be for a split on it to change much."""


class Division(NamedTuple):
    split: Split
    parts: tuple[Subregion[PathRegion], Subregion[PathRegion]]


def split_at_waypoints(region: PathRegion, flow: Floats, sites: int, stage: int) -> Division | None:
    """Cut the flow where its strands lie furthest apart.

    Every path crosses each level of a breadth-first search. The nodes of one level are placed by
    their distances from the sites, and divided across the direction in which the flow spreads.
    """
    graph, table = region.graph, region.table

    def places(nodes: Ints | Mask) -> Floats:
        vertices = region.vertices[nodes]
        return table.rows(vertices, sites).astype(np.float64)

    level = region.hops_before
    advancing = level[graph.heads] > level[graph.tails]
    arriving = np.bincount(graph.heads, flow * advancing, graph.order).astype(np.float64)
    planes = {}
    for depth in range(1, int(level[region.target])):
        carrying = np.flatnonzero((level == depth) & (arriving > _SOME_FLOW))
        if len(carrying) >= 2:
            planes[depth] = _best_plane(places(carrying), arriving[carrying])
    depth = max(planes, key=lambda depth: planes[depth].score, default=0)
    if not planes or not planes[depth].score > 0:
        return None
    waypoints: Mask = level == depth
    waypoints[waypoints] = places(waypoints) @ planes[depth].axis > planes[depth].threshold
    avoiding = region.keeping(~waypoints[graph.heads])
    parts = avoiding, region.visiting(waypoints, stage)
    return Division(Split("visit", region.nodes.taking(np.flatnonzero(waypoints))), parts)


class _Plane(NamedTuple):
    """A plane through points. The score grows with the distance and the balance of its sides."""

    score: float
    axis: Floats
    threshold: float


def _best_plane(points: Floats, flow: Floats) -> _Plane:
    """Cut across the principal axis of points that are weighted by their flow."""
    weight = flow / flow.sum()
    centre = weight @ points
    offsets = points - centre
    # Two steps of the power method, from the point that lies furthest out, are close enough.
    axis = offsets[np.argmax(weight * (offsets**2).sum(axis=1))]
    for _ in range(2):
        axis = (weight * (offsets @ axis)) @ offsets
        axis /= max(np.linalg.norm(axis), 1e-9)
    along = offsets @ axis
    rank = np.argsort(along)
    share = np.cumsum(weight[rank])[:-1]
    moment = np.cumsum((weight * along)[rank])[:-1]
    scores = moment**2 / np.sqrt(share * (1 - share))
    cut = int(scores.argmax())
    return _Plane(scores[cut], axis, centre @ axis + along[rank[cut : cut + 2]].mean())


def split_at_fork(region: PathRegion, walk: list[int], flow: Floats | None) -> Division | None:
    """Fix or forbid one arc: the most fractional, or else the first of the walk that has a rival.

    None means that the walk is the only one left.
    """
    graph = region.graph
    forks = np.diff(graph.first)[graph.tails] > 1
    doubt = np.zeros(graph.size) if flow is None else np.where(forks, np.minimum(flow, 1 - flow), 0)
    forks_on_walk = [arc for arc in map(graph.arc, walk, walk[1:]) if forks[arc]]
    if doubt.max() > _UNDECIDED:
        arc = int(doubt.argmax())
    elif forks_on_walk:
        arc = forks_on_walk[0]
    else:
        return None
    others = np.arange(graph.size) != arc
    rivals = others & (graph.tails == graph.tails[arc])
    parts = region.keeping(others), region.keeping(~rivals)
    ends = np.array([graph.tails[arc], graph.heads[arc]])
    return Division(Split("follow", region.nodes.taking(ends)), parts)
