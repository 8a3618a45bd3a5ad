"""The part of the problem graph that a solution can use.

The *usable* arcs are those of `PathProblem.candidates`. They hold every arc of every solution. No
parameter is larger on them than on the whole graph, where the paper measures it.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from discovery.core.digraph import Digraph, Ints, ints
from discovery.core.distances import distances_from
from discovery.core.fleet import Fleet
from discovery.core.search import Search
from discovery.core.subgraph import Subgraph
from discovery.goals.path import PathProblem
from discovery.solvers.paper.underlying import without_pendant_trees

_LARGE = 30_000
"""Arcs of a movement graph that is worth pruning, and searching in several threads."""


@dataclass(frozen=True, eq=False)
class UsableGraph(Subgraph):
    """What the algorithms of the paper search in, with the bounds that they prune by."""

    nearest: Ints
    """No trip to each vertex costs less."""

    @staticmethod
    def of(problem: PathProblem, arcs: Digraph | None = None) -> "UsableGraph":
        """The graph of some arcs, by default the candidates."""
        arcs = problem.candidates if arcs is None else arcs
        graph, vertices, source, target = arcs.between(problem.source, problem.target)
        return UsableGraph(graph, vertices, source, target, problem.fleet.least_cost[vertices])

    @cached_property
    def cost_left(self) -> Ints:
        """The least that the rest of a path costs, if each vertex could have its nearest token."""
        graph = self.backwards
        return distances_from(graph.reweighted(self.nearest[graph.tails]), [self.target])

    @property
    def least_cost(self) -> int:
        """No solution costs less."""
        return int(self.nearest[self.source] + self.cost_left[self.source])

    def distances(self, fleet: Fleet, search: Search) -> Ints:
        """The (vertices, sites) table of what each trip costs."""
        if fleet.jumping or not fleet.plain or fleet.arcs < _LARGE:
            return fleet.trip_costs(self.vertices, search.checkpoint)
        # Every search would otherwise run through the same dead ends.
        ends = [*self.vertices.tolist(), *fleet.sites.tolist()]
        graph, kept = without_pendant_trees(fleet.single_graph, *ends).compacted(*ends)
        # No usable vertex is avoided.
        smaller = replace(
            fleet, graph=graph, sites=np.searchsorted(kept, fleet.sites), avoided=ints([])
        )
        vertices = np.searchsorted(kept, self.vertices)
        return smaller.trip_costs(vertices, search.checkpoint, search.workers)
