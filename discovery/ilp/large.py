"""The root of a program that the simplex method does not soon solve. It is never split.

A first-order method raises the bound, while simulated annealing looks for solutions.
"""

import logging
from functools import partial
from typing import NoReturn

import numpy as np

from discovery.core.digraph import INFINITE
from discovery.ilp.cooling import Cooling
from discovery.ilp.first_order import FirstOrder
from discovery.ilp.node import ProgramBranch

_TRIPS_PER_VERTEX = 7
"""On average, in the linear program. Its bound is taken with the larger table of the search."""
_FIRST_ROUND = 30
"""Iterations."""
_LONGER = 1.3
"""The factor by which each round is longer than the last."""
_ROUNDS_PER_CUT = 2
"""Rounds between two searches for cutting planes."""
_TERM = 2e-9
"""Seconds of work for each term in an iteration."""
_PATIENCE = 4
"""The rounds over which progress is judged."""
_PROGRESS = 0.005
"""The share of the gap that those must close."""

_log = logging.getLogger("discovery.pricing")


class LargeRoot(ProgramBranch):
    def _tighten_and_split(self) -> NoReturn:
        task, incumbent = self.task, self.shared.incumbent
        self._propagate()
        self._cooling = Cooling(self.problem, self.program, self.table, incumbent, task.search.seed)
        self._estimates: list[float] = []
        relaxation, iterations = self._relaxation(), _FIRST_ROUND
        while not self._has_stalled:
            work = _TERM * relaxation.terms * iterations
            iterate = partial(self._round, relaxation, iterations)
            anneal = partial(self._cooling.go_on, work)
            if self.shared.partner is None:
                iterate()
                anneal()
            else:
                self.shared.partner.side_by_side(iterate, anneal)
            task.search.spend(work)
            iterations = int(_LONGER * iterations)
        while True:
            self._cooling.go_on(1)

    def _relaxation(self) -> FirstOrder:
        task, unit = self.task, self.shared.incumbent.typical_trip
        vertices = np.flatnonzero(self.problem.reachable)
        table = task.near_table(vertices, INFINITE, _TRIPS_PER_VERTEX * len(vertices))
        return FirstOrder(
            self.program.textbook, self.domain.possible, table, task.fleet.counts, unit
        )

    def _round(self, relaxation: FirstOrder, iterations: int) -> None:
        found = self._bound_by(relaxation.round(iterations, self.task.checkpoint))
        self._cooling.reduced_costs = found.reduced_costs / self.task.scale
        self._estimates.append(found.estimate)
        _log.debug("first-order method: bound %.2f, cut-off %d", found.estimate, self.task.cutoff)
        if len(self._estimates) % _ROUNDS_PER_CUT == 0:
            program, known = self.program, self.program.rows.total
            # The point is not exact, and so also misses some rows of single edges.
            planes = self.problem.cutting_planes(relaxation.covered)
            program.add_planes(plane for plane in planes if len(plane.vertices) > 2)
            if program.rows.total > known:
                relaxation.add_rows(program.rows.some(np.arange(known, program.rows.total)))

    @property
    def _has_stalled(self) -> bool:
        """The first rounds say little, since their bounds may even fall."""
        estimates = self._estimates
        if len(estimates) <= 2 * _PATIENCE:
            return False
        return abs(estimates[-1] - estimates[-1 - _PATIENCE]) <= _PROGRESS * self._gap
