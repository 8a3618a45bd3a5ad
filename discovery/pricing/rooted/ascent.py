"""Wong's dual ascent: potentials whose rises into each node total at most its cost."""

import heapq
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from discovery.core.digraph import Digraph, Ints, ints
from discovery.core.disjoint_paths import cheapest_disjoint_paths
from discovery.core.distances import Searcher
from discovery.core.kernels import in_place_kernel
from discovery.pricing.rooted.region import RootedRegion

_GROWTH = 1.3
"""The factor by which a demand's ball of nodes grows from one raise to the next."""


class Raise(NamedTuple):
    """A part of a demand's potential."""

    demand: int
    nodes: Ints
    amounts: Ints


def ascent(
    region: RootedRegion, root: int, costs: Ints, checkpoint: Callable[[], None]
) -> list[Raise]:
    """For the goal's own demands, each of which is one node that the root can reach.

    The demand with the smallest ball round it raises its potential there, as far as what is left of
    the costs allows. It is done once it reaches the root, or another demand that is not done.
    """
    ends = [region.node(demand.vertices[0]) for demand in region.demands]
    if region.demands[0].times > 1:  # Then it is the only one.
        found = cheapest_disjoint_paths(region.graph, root, ends[0], region.demands[0].times, costs)
        assert found is not None
        return [Raise(0, np.arange(len(costs)), found.potentials)]
    backwards = region.graph.reversed()
    left = backwards.reweighted(costs[backwards.tails])
    searcher, scratch, raises = Searcher(left), np.zeros_like(costs), []
    is_stop = np.isin(np.arange(len(costs)), [root, *ends])
    waiting = [(1, demand) for demand in range(len(ends))]
    while waiting:
        checkpoint()
        size, demand = heapq.heappop(waiting)
        wanted = int(_GROWTH * size) + 1 if waiting else len(costs)
        nodes, distances = searcher.nearest(ends[demand], wanted)
        stops = 1 + np.flatnonzero(is_stop[nodes[1:]])
        radius = distances[stops[0] if len(stops) else -1]
        inside = np.searchsorted(distances, radius)
        raises.append(Raise(demand, nodes[:inside], ints(radius - distances[:inside])))
        _use_up(left, raises[-1].nodes, raises[-1].amounts, scratch)
        if len(stops) or len(nodes) < wanted:
            is_stop[ends[demand]] = False
        else:
            heapq.heappush(waiting, (len(nodes), demand))
    return raises


@in_place_kernel
def _use_up(left: Digraph, nodes: Ints, amounts: Ints, potential: Ints) -> None:
    """Take the rises of a raise off the reversed arcs. `potential` is zeros, before and after."""
    for i, v in enumerate(nodes):
        potential[v] = amounts[i]
    for v in nodes:
        for arc in range(left.first[v], left.first[v + 1]):
            left.weights[arc] -= max(0, potential[v] - potential[left.heads[arc]])
    for v in nodes:
        potential[v] = 0
