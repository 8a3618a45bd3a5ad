"""Looking for good solutions in a small part of a region. No bound relies on this."""

import logging
from typing import TYPE_CHECKING

import numpy as np

from discovery.core.digraph import Ints, Mask
from discovery.pricing.paths.bound import Evaluation
from discovery.pricing.paths.lifts import LiftedWalks
from discovery.pricing.paths.region import Region
from discovery.pricing.solutions import Solutions

if TYPE_CHECKING:
    from discovery.pricing.paths.relaxation import Relaxation

_WIDTH = 40
"""A dive begins with at most so many arcs for each hop."""
_MOST_ROUNDS, _ITERATIONS, _KEPT = 3, 100, 0.6
"""After at most so many rounds of so many iterations, it keeps such a share of the arcs."""
_FIRST_SHARE, _LEAST_SHARE = 0.3, 0.05
"""The work for dives, as a share of all other work. A dive that finds nothing halves it."""

_log = logging.getLogger(__name__)


class Diver:
    """Keeps ever fewer arcs, those where most flow goes, and iterates on what is left."""

    def __init__(self, solutions: Solutions) -> None:
        self._solutions = solutions
        self._share = _FIRST_SHARE
        self._credit = 0.0
        """The work, in patches times iterations, that dives may still do."""

    def earn(self, work: int) -> None:
        self._credit += self._share * work

    def dive_if_due(self, relaxation: "Relaxation", found: Evaluation) -> None:
        task, size = found.task, found.region.graph.size
        spare = min(_WIDTH * found.region.fewest_hops, size // 2)
        work = relaxation.blocks * _ITERATIONS * spare / size / (1 - _KEPT)
        if work > self._credit or size < task.settings.least_for_dives:
            return
        before = task.cutoff
        while found.bound < task.cutoff:
            costs = relaxation.surprises() if relaxation.flow.any() else found.costs
            keep = _cheapest_arcs(found.region, costs, spare)
            part = found.region.keeping(keep)
            if keep.all() or part.region.graph.size < part.region.graph.order:
                break
            relaxation = relaxation.on(*part, disturbed=True)
            found = self._recover(relaxation, found.estimate)
            spare = int(_KEPT * (found.region.graph.size - len(found.walk)))
        _log.debug("a dive: cut-off %d", task.cutoff)
        self._share = _FIRST_SHARE if task.cutoff < before else max(self._share / 2, _LEAST_SHARE)

    def _recover(self, relaxation: "Relaxation", estimate: float) -> Evaluation:
        """Iterate until the bound is back at what it was in the larger region, or for a while."""
        for _ in range(_MOST_ROUNDS):
            self._credit -= relaxation.blocks * _ITERATIONS
            found = relaxation.round(_ITERATIONS, relaxation.task.cutoff - estimate, None)
            found.region.offer(self._solutions, found.walk)
            found.region.offer(self._solutions, relaxation.busiest_walk())
            if found.estimate >= estimate:
                break
        return found


def _cheapest_arcs(region: Region, costs: Ints, spare: int) -> Mask:
    """The arcs of the cheapest walks: about `spare` more than one walk has."""
    walks = LiftedWalks(region, costs)
    count = min(len(walks.cheapest()) + spare, len(costs))
    cheapest: Mask = walks.through <= np.partition(walks.through, count - 1)[count - 1]
    return cheapest
