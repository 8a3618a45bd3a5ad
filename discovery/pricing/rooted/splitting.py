"""Branching on a ball of vertices, which a path cannot step round as it can round one vertex."""

import numpy as np

from discovery.core.digraph import Floats, Ints
from discovery.core.distances import hops_from
from discovery.pricing.rooted.region import RootedRegion

_UNDECIDED = 0.05
"""How far from both 0 and 1 a variable must be for a split on it to change much."""
_SIZE_EXPONENT = 0.25
"""A ball's score grows with this power of its size, as a path cannot step round a wide one."""
_SEEDS = 24
"""The most nodes that are tried as the centre of a ball."""
_LARGEST_BALL = 3000
"""Nodes."""


def undecided(
    region: RootedRegion, covered: Floats, flow: Floats, lanes: int, sites: int
) -> Ints | None:
    """A wide ball that about half a unit of flow enters; None if the flow is nearly whole.

    It is one node if the program has none of its `lanes` left for another demand.
    """
    doubt = np.where(region.forced, 0, np.minimum(covered, 1 - covered))
    if doubt.max() <= _UNDECIDED:
        return None
    if len(region.demands) >= lanes:
        return np.array([doubt.argmax()])
    seeds = np.argsort(-doubt)[: np.count_nonzero(doubt > _UNDECIDED)]
    balls = [_ball(region, seed, flow, sites) for seed in seeds[:: 1 + len(seeds) // _SEEDS]]
    return max(balls, key=lambda ball: ball[0])[1]


def _ball(region: RootedRegion, seed: int, flow: Floats, sites: int) -> tuple[float, Ints]:
    """The best set of the nodes nearest to a seed, and its score.

    Nearness goes by hops, and then by how alike the trips to two nodes are.
    """
    graph, hops = region.graph, hops_from(region.graph, seed)
    nearest = np.argsort(hops, kind="stable")[:_LARGEST_BALL]
    trips = region.table.rows(region.vertices[nearest], sites)
    nearest = nearest[np.lexsort((abs(trips - trips[0]).max(axis=1), hops[nearest]))]
    nearest = nearest[: np.r_[region.forced[nearest], True].argmax()]
    rank = np.full(graph.order, len(nearest))
    rank[nearest] = np.arange(len(nearest))
    # An arc enters the sets that hold its head and not yet its tail.
    inwards = (flow > 0) & (rank[graph.heads] < rank[graph.tails])
    begins, ends = (
        np.bincount(rank[side[inwards]], flow[inwards], len(nearest) + 1)
        for side in (graph.heads, graph.tails)
    )
    entering = np.cumsum(begins - ends)[:-1]
    sizes = np.arange(1, len(nearest) + 1)
    scores = np.maximum(entering * (1 - entering), 0) ** 2 * sizes**_SIZE_EXPONENT
    best = int(scores.argmax())
    return float(scores[best]), nearest[: best + 1]
