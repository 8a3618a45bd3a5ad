"""Minimum vertex cuts, in the *split* graph where vertex v is an arc from node v to node v + n."""

from typing import Any, NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, ints

UNCUTTABLE = INFINITE
"""A capacity that is never used up. All others must total less than half of it."""


class VertexCut(NamedTuple):
    size: int
    """The total capacity of the cut, or UNCUTTABLE if there is no cut."""
    vertices: Ints
    near: Mask
    """The vertices that the sources still reach, without those of the cut."""


class CutNetwork:
    """Minimum vertex cuts by OR-Tools' push-relabel method, for changing capacities.

    Paths begin on leaving a source, and end once they have passed a sink. So a sink may be cut.
    """

    def __init__(self, graph: Digraph, sources: Mask, sinks: Mask) -> None:
        from ortools.graph.python.max_flow import SimpleMaxFlow

        order, each = graph.order, np.arange(graph.order)
        self._order, self._start, self._end = order, 2 * order, 2 * order + 1
        self._arcs = np.flatnonzero(~sinks[graph.tails] & ~sources[graph.heads])
        self._leaving = np.where(sources, self._start, np.where(sinks, self._end, each + order))
        tails = np.r_[each, self._leaving[graph.tails[self._arcs]], self._end + 1, self._end]
        heads = np.r_[self._leaving, graph.heads[self._arcs], self._start, self._end + 2]
        self._flow: Any = SimpleMaxFlow()
        self._numbers = self._flow.add_arcs_with_capacity(tails, heads, np.zeros_like(tails))

    def least_cut(self, capacities: Ints) -> VertexCut:
        # The flow enters by an arc of its own, which keeps its value finite.
        beyond_any = int(capacities[capacities < UNCUTTABLE].sum()) + 1
        limits = np.full(len(self._numbers), beyond_any)
        limits[: self._order] = np.minimum(capacities, beyond_any)
        self._flow.set_arcs_capacity(self._numbers, limits)
        self._flow.solve(self._end + 1, self._end + 2)
        reached = np.zeros(self._end + 3, np.bool_)
        reached[self._flow.get_source_side_min_cut()] = True
        near, size = reached[self._leaving], int(self._flow.optimal_flow())
        vertices = np.flatnonzero(reached[: self._order] & ~near)
        return VertexCut(size if size < beyond_any else UNCUTTABLE, vertices, near)

    def flows(self) -> tuple[Ints, Ints]:
        """The graph's arcs that carry the maximum flow of the last cut, and how much each does."""
        flows = ints(self._flow.flows(self._numbers[self._order : -2]))
        return self._arcs[flows > 0], flows[flows > 0]


def least_vertex_cut(graph: Digraph, source: int, target: int, capacities: Ints) -> VertexCut:
    """The inner vertices of least capacity that meet every source-target path that has one.

    An arc from the source to the target is left out of account.
    """
    is_source, is_target = (np.arange(graph.order) == end for end in (source, target))
    links = graph.keeping(~is_source[graph.tails] | ~is_target[graph.heads])
    network = CutNetwork(links, is_source, is_target)
    return network.least_cut(np.where(is_target, UNCUTTABLE, capacities))
