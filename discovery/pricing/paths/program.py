"""The multi-commodity flow relaxation of a path: its start, its bounds and its likeliest path.

`fields.program` writes the linear program down. Here its flow is one unit from source to target.
"""

import numpy as np

from discovery.core.digraph import Floats, Ints, ints
from discovery.core.distances import distances_from, shortest_path
from discovery.core.threads import Partner
from discovery.pricing.fields.program import Boundary, Nodes
from discovery.pricing.fields.rounds import FieldProgram
from discovery.pricing.paths.bound import PathBound
from discovery.pricing.paths.johnson import JohnsonWalks
from discovery.pricing.paths.region import PathRegion

_PENALTY_SHARE = 0.3
"""The discount grows once penalties cost the bound this share of what the discount costs it."""


class PathProgram(FieldProgram[PathRegion]):
    def __init__(self, start: PathBound, unit: float) -> None:
        """Begin at the prices of `start`."""
        per_unit = 1 / (start.task.scale * unit)
        serve, potential = start.serve * per_unit, _potential(start) * per_unit
        duals = np.zeros_like(serve), serve, serve - potential, potential
        nodes = Nodes(*(values.astype(np.float32) for values in duals))
        super().__init__(start.task, start.region, unit, start.prices, nodes)
        self._renew_blocks(start.prices, start.serve, start.estimate)

    def round(self, iterations: int, gap: float, partner: Partner | None) -> PathBound:
        """Iterate, evaluate the mean prices, and adapt to what that shows."""
        region = self.region
        tolerance = max(gap, 0.3) / (4 * region.fewest_hops)
        prices = self._iterate(iterations, tolerance, region.hops_before, partner)
        found = PathBound(self.task, region, prices)
        if isinstance(found.walks, JohnsonWalks):
            discounted = self._discount * self.unit * self._size * self.task.scale
            self._adjust_discount(found.walks.total_penalty > _PENALTY_SHARE * discounted)
        else:
            self._adjust_discount(len(set(found.walk)) < len(found.walk))
        self._renew_blocks(prices, found.serve, found.estimate)
        return found

    def unlikelihood(self) -> Ints:
        """For each arc, minus the logarithm of the share of its tail's flow that it takes."""
        graph, flow = self.region.graph, np.fmax(np.fmin(self.flow, 1), 0)
        leaving = np.bincount(graph.tails, flow, graph.order)[graph.tails]
        return ints(1000 * np.log((leaving + 1e-3) / (flow + 1e-6)))

    def busiest_walk(self) -> list[int]:
        region = self.region
        costs = self.unlikelihood()
        return shortest_path(region.graph.reweighted(costs), region.source, region.target)

    def _boundary(self) -> Boundary:
        return Boundary.of_path(self.region.graph.order, self.region.source, self.region.target)

    @property
    def _size(self) -> float:
        return self.region.fewest_hops


def _potential(start: PathBound) -> Floats:
    """Node potentials that make the arcs of the cheapest walks tight, and the others slack."""
    region, costs = start.region, np.maximum(start.costs, 0)
    backwards = region.backwards.reweighted(costs[region.backwards.weights])
    ahead = distances_from(region.graph.reweighted(costs), [region.source])
    behind = distances_from(backwards, [region.target])
    return np.asarray((ahead - behind + ahead[region.target]) / 2 + start.serve[region.source])
