"""The domain of a case: the graph of the paths that are still in question."""

from dataclasses import dataclass, replace

import numpy as np

from discovery.branching.incumbent import Incumbent
from discovery.branching.task import LARGEST_WHOLE_TABLE, Task
from discovery.core.digraph import Digraph, Ints, Mask, digraph
from discovery.core.distances import without_cycles
from discovery.core.records import Nodes
from discovery.core.subgraph import Subgraph
from discovery.core.trips import NO_TABLE, TripTable
from discovery.goals.path import PathProblem
from discovery.pricing.settings import DEFAULT, Settings
from discovery.pricing.subregion import Subregion


@dataclass(frozen=True, eq=False)
class PathRegion(Subgraph):
    """A digraph of *nodes*, each a copy of a vertex of the problem graph.

    A vertex has several nodes only after `visiting`, and their stages tell them apart.
    """

    tokens: int
    stages: Ints
    table: TripTable
    settings: Settings

    @staticmethod
    def of(problem: PathProblem, settings: Settings = DEFAULT) -> "PathRegion":
        """The whole region, as yet with no trips in its table."""
        graph, vertices, source, target = problem.candidates.between(problem.source, problem.target)
        tokens, stages = problem.fleet.tokens, np.zeros_like(vertices)
        return PathRegion(graph, vertices, source, target, tokens, stages, NO_TABLE, settings)

    @property
    def fewest_hops(self) -> int:
        return int(self.hops_before[self.target])

    @property
    def most_hops(self) -> int:
        """No solution has more arcs than this."""
        return min(self.tokens, self.graph.order) - 1

    @property
    def nodes(self) -> Nodes:
        return Nodes(self.vertices, self.stages)

    def with_trips(self, task: Task, margin: int) -> "PathRegion":
        """The region with a new table. Only a large one is truncated at the margin."""
        vertices, most = np.unique(self.vertices), self.settings.largest_table
        pairs = len(vertices) * len(task.fleet.sites)
        largest_whole = (
            self.settings.least_for_margins if task.fleet.counts_distance else LARGEST_WHOLE_TABLE
        )
        if pairs > most or pairs >= largest_whole:
            return replace(self, table=task.near_table(vertices, margin, most))
        return replace(self, table=task.whole_table(vertices))

    def offer(self, incumbent: Incumbent, walk: list[int]) -> None:
        """Have the path of a walk covered."""
        if walk:
            path = without_cycles(self.original(walk))
            incumbent.consider(path, self.table)

    def keeping(self, arcs: Mask) -> "Subregion[PathRegion]":
        """The region of the paths that use only the marked arcs."""
        graph = self._numbered.keeping(arcs)
        return self._part(graph, np.arange(graph.order), self.stages, self.target)

    def visiting(self, waypoints: Mask, stage: int) -> "Subregion[PathRegion]":
        """The region of the paths that pass one of the waypoints, of which the source is none.

        It has two copies of this region. A path stays in the first until it reaches a waypoint,
        and then goes on in the second, whose nodes have the bit `stage` added to their stages.
        """
        _, tails, heads, arcs = self._numbered
        order = self.graph.order
        doubled = digraph(
            2 * order,
            np.r_[tails, tails + order],
            np.r_[np.where(waypoints[heads], heads + order, heads), heads + order],
            np.r_[arcs, arcs],
        )
        stages = np.r_[self.stages, self.stages | stage]
        return self._part(doubled, np.tile(np.arange(order), 2), stages, self.target + order)

    @property
    def _numbered(self) -> Digraph:
        return self.graph.reweighted(np.arange(self.graph.size))

    def _part(
        self, graph: Digraph, nodes: Ints, stages: Ints, target: int
    ) -> "Subregion[PathRegion]":
        """The region of a graph, less the arcs on no source-target walk that is short enough.

        Its vertex v copies this region's node `nodes[v]`, and an arc's weight is the arc it copies.
        """
        graph, used, source, target = graph.between(self.source, target)
        whole = Subgraph(graph, nodes[used], source, target)
        hops = whole.hops_before[graph.tails] + 1 + whole.hops_after[graph.heads]
        short = hops < min(self.tokens, graph.order)
        graph, kept, source, target = graph.keeping(short).between(source, target)
        nodes, stages = nodes[used[kept]], stages[used[kept]]
        common = self.tokens, stages, self.table, self.settings
        region = PathRegion(graph, self.vertices[nodes], source, target, *common)
        return Subregion(region, nodes, graph.weights)
