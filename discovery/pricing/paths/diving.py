"""A diving heuristic: good solutions from ever smaller parts of a region. No bound uses it."""

import logging
from typing import TYPE_CHECKING

import numpy as np

from discovery.branching.incumbent import Incumbent
from discovery.core.digraph import Ints, Mask
from discovery.pricing.paths.bound import PathBound
from discovery.pricing.paths.johnson import JohnsonWalks
from discovery.pricing.paths.region import PathRegion

if TYPE_CHECKING:
    from discovery.pricing.paths.program import PathProgram

_WIDTH = 40
"""The most arcs for each hop with which a dive begins."""
_KEPT = 0.6
"""The share of the arcs that each level of a dive keeps."""
_MOST_ROUNDS = 3
"""Rounds on each level, in which the bound may recover."""
_ITERATIONS = 100
"""Iterations in each round."""
_FIRST_SHARE = 0.3
"""The work for dives, as a share of all other work. A dive that finds nothing halves it."""
_LEAST_SHARE = 0.05
"""The share below which it is not halved."""

_log = logging.getLogger(__name__)


class Diver:
    """Keeps ever fewer arcs, those where most flow goes, and iterates on what is left."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._share = _FIRST_SHARE
        self._credit = 0.0
        """The work, in blocks times iterations, that dives may still do."""

    def earn(self, work: int) -> None:
        self._credit += self._share * work

    def dive_if_due(self, program: "PathProgram", found: PathBound) -> None:
        task, size = found.task, found.region.graph.size
        spare = min(_WIDTH * found.region.fewest_hops, size // 2)
        work = program.blocks * _ITERATIONS * spare / size / (1 - _KEPT)
        if work > self._credit or size < found.region.settings.least_for_dives:
            return
        before = task.cutoff
        while found.value < task.cutoff:
            costs = program.unlikelihood() if program.flow.any() else found.costs
            keep = _cheapest_arcs(found.region, costs, spare)
            part = found.region.keeping(keep)
            if keep.all() or part.region.graph.size < part.region.graph.order:
                break
            program = program.on(*part, disturbed=True)
            found = self._recover(program, found.estimate)
            spare = int(_KEPT * (found.region.graph.size - len(found.walk)))
        _log.debug("a dive: cut-off %d", task.cutoff)
        self._share = _FIRST_SHARE if task.cutoff < before else max(self._share / 2, _LEAST_SHARE)

    def _recover(self, program: "PathProgram", estimate: float) -> PathBound:
        """Iterate until the bound is back at what it was in the larger region, or for a while."""
        for _ in range(_MOST_ROUNDS):
            self._credit -= program.blocks * _ITERATIONS
            found = program.round(_ITERATIONS, program.task.cutoff - estimate, None)
            found.region.offer(self._incumbent, found.walk)
            found.region.offer(self._incumbent, program.busiest_walk())
            if found.estimate >= estimate:
                break
        return found


def _cheapest_arcs(region: PathRegion, costs: Ints, spare: int) -> Mask:
    """The arcs of the cheapest walks: about `spare` more than one walk has."""
    walks = JohnsonWalks(region, costs)
    count = min(len(walks.cheapest()) + spare, len(costs))
    cheapest: Mask = walks.through <= np.partition(walks.through, count - 1)[count - 1]
    return cheapest
