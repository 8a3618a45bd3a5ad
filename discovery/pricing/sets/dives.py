"""Fractional diving, for good solutions of a goal that is given by rows. No bound relies on it.

A *dive* forces the vertex that the program covers most, solves again, and so on until nothing is in
doubt. It may begin with most of the best solution forced, and so improve one part of that.
"""

import random
import threading
from dataclasses import replace

import numpy as np

from discovery.branching.incumbent import Incumbent
from discovery.core.digraph import Ints, ints
from discovery.goals.sets import RowProblem
from discovery.pricing.sets.branch import UNDECIDED, fractional, guess
from discovery.pricing.sets.region import SetRegion
from discovery.pricing.sets.row_program import RowProgram
from discovery.pricing.sets.rows import Pool

_ITERATIONS = 100
_ACCURACY, _MOST_ROUNDS = 0.25, 6
"""A vertex is forced once the program is solved to this share of the gap, or after these rounds."""
_LEAST_FREED, _MOST_FREED = 0.2, 0.7
"""The share of the best solution that a dive chooses anew."""


class Dives:
    """Dives from the root. Those that find nothing better may take one round for each split."""

    def __init__(
        self,
        problem: RowProblem,
        pool: Pool,
        incumbent: Incumbent,
        region: SetRegion,
        program: RowProgram,
    ) -> None:
        self._problem, self._incumbent = problem, incumbent
        self._pool = pool.copy()
        """The rows that dives meet would only slow the search."""
        self._task = incumbent.task
        self._region, self._program = region, program.copy()
        self._random = random.Random(self._task.search.seed)
        self._dives = 0
        self._spare_rounds = 0
        self._busy = threading.Lock()

    def after_split(self) -> None:
        """Dive while there are rounds to spare, unless another thread is doing so."""
        self._spare_rounds += 1
        if not self._busy.acquire(blocking=False):
            return
        try:
            while self._spare_rounds > 0:
                before = self._task.cutoff
                rounds = self._dive(self._kept())
                self._dives += 1
                if self._task.cutoff == before:
                    self._spare_rounds -= rounds
        finally:
            self._busy.release()

    def _kept(self) -> Ints:
        """The best solution without a part whose trips are alike; nothing in the first dive."""
        best = self._task.search.best
        if self._dives == 0 or best is None or not best.vertices:
            return ints([])
        vertices = ints(best.vertices)
        table = self._region.all_trips[vertices]
        unlike = abs(table - table[self._random.randrange(len(table))]).max(axis=1)
        freed = int(len(vertices) * self._random.uniform(_LEAST_FREED, _MOST_FREED))
        return vertices[np.argsort(unlike)[freed:]]

    def _dive(self, kept: Ints) -> int:
        """Return the number of rounds that it took."""
        region, program = self._region, self._program.copy()
        forced = region.forced | np.isin(region.vertices, kept)
        rounds = 0
        while True:
            region = replace(region, forced=forced)
            gap = max(1.0, self._task.cutoff - self._program.value)
            for _ in range(_MOST_ROUNDS):
                self._task.checkpoint()
                found = program.propose(region, self._pool, _ITERATIONS, gap)
                rounds += 1
                added = self._pool.add(self._problem.violated_rows(program.point.covered))
                if not added or abs(program.value - found.estimate) < _ACCURACY * gap:
                    break
            covered = program.point.covered[region.vertices]
            guess(self._problem, self._incumbent, region, covered, found.serve / self._task.scale)
            nodes = fractional(region, covered)
            if found.value >= self._task.cutoff or len(nodes) == 0:
                return rounds
            forced = forced | (covered > 1 - UNDECIDED)
            forced[nodes[covered[nodes].argmax()]] = True
