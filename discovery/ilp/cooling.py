"""The schedule of simulated annealing: runs of growing length, each from hot to cold."""

import math
from collections.abc import Iterator

import numpy as np

from discovery.branching.incumbent import Incumbent
from discovery.core.digraph import INFINITE, Floats, Ints, ints
from discovery.core.trips import TripTable
from discovery.goals.problem import Problem
from discovery.ilp.annealing import Annealing
from discovery.ilp.program import Program

_HOT, _COLD = 0.3, 0.04
"""Temperatures, in typical trips."""
_FIRST_WEIGHT = 0.25
"""What it costs to violate a row at the start of a run, in typical trips."""
_HEAVIER = 30
"""The logarithm of the factor by which a row's weight would grow if it stayed violated all run."""
_HARDENING = 0.9
"""The share of a run after which all rows get heavier, so that the last violations end."""
_HARDER = 12
"""As `_HEAVIER`, for that."""
_FIRST_RUN = 30
"""Sweeps."""
_LONGER = 3
"""The factor by which each run is longer than the last."""
_CORE = 0.25
"""The reduced cost, in typical trips, from which a run leaves a vertex out."""
_CORE_PER_GAP = 3
"""It is higher by this many times the gap for each vertex of a solution."""
_TRIPS_PER_VERTEX = 20
"""On average, unless the table is small."""
_SMALL_TABLE = 200_000
"""Trips."""
_STEPS = 50
"""The fewest temperatures in a long run."""
_STEP = 0.02
"""The most seconds of work for one, unless a single sweep takes longer."""
_MOVE, _TERM = 8e-8, 1.2e-8
"""Seconds of work for a move, and more for each row of its vertex."""


class Cooling:
    """For a program whose variables are all vertices: single moves cannot shift a flow."""

    def __init__(
        self, problem: Problem, program: Program, table: TripTable, incumbent: Incumbent, seed: int
    ) -> None:
        """`table` is the one by which the incumbent covers what is found."""
        self._problem, self._table, self._incumbent = problem, table, incumbent
        self._task = task = incumbent.task
        self._reachable, rows = np.flatnonzero(problem.reachable), program.textbook
        most = max(_SMALL_TABLE, _TRIPS_PER_VERTEX * len(self._reachable))
        if len(table.costs) > most or task.fleet.jumping:
            table = task.near_table(self._reachable, INFINITE, 0 if task.fleet.jumping else most)
        # A stand-in that no solution can afford would only hide a violated row from the weights.
        table = table._replace(beyond=np.where(table.beyond < task.cutoff, table.beyond, INFINITE))
        self._annealing = Annealing(rows, program.order, table, task.fleet.counts, seed)
        self._move = _MOVE + _TERM * len(rows.variables) / program.order
        self.reduced_costs: Floats = np.zeros(program.order)
        """Those of a relaxation, which the caller may keep up to date."""
        self.work = 0.0
        self._steps = self._runs()

    def go_on(self, seconds: float) -> None:
        """Do this much more work."""
        until = self.work + seconds
        while self.work < until:
            self._task.checkpoint()
            work = next(self._steps)
            self.work += work
            self._task.search.spend(work)

    def _runs(self) -> Iterator[float]:
        length = _FIRST_RUN
        while True:
            yield from self._run(length, self._core())
            length *= _LONGER

    def _run(self, length: int, vertices: Ints) -> Iterator[float]:
        """Yields the work of each step. If it ends with rows violated, it gets as long again."""
        annealing, task, unit = self._annealing, self._task, self._incumbent.typical_trip
        annealing.weights[:] = _FIRST_WEIGHT * unit
        sweep = self._move * (len(vertices) + 1)
        sweeps = max(1, min(length // _STEPS, int(_STEP / sweep)))
        heavier = math.exp(min(_HEAVIER / length, 0.3))
        for done in range(0, 2 * length, sweeps):
            progress = done / length
            if progress > _HARDENING:
                annealing.weights *= math.exp(min(_HARDER * sweeps / length, 0.1))
            temperature = unit * _HOT * (_COLD / _HOT) ** min(progress, 1)
            target = task.cutoff if progress < 1 else np.inf  # The best tokens may yet make it pay.
            found = annealing.sweep(vertices, sweeps, temperature, heavier, float(target))
            if found is not None:
                self._consider(set(np.flatnonzero(found).tolist()))
            yield sweep * sweeps + 1e-4
            if found is not None and progress >= 1:
                return

    def _core(self) -> Ints:
        """The vertices worth a try. With those of a solution, the rows can be met."""
        best, core = self._task.search.best, self._annealing.covered
        if best is None:
            return self._reachable
        gap = (self._task.cutoff - self._task.search.bound / self._task.unit) / (
            1 + len(best.sites)
        )
        core |= self.reduced_costs < _CORE * self._incumbent.typical_trip + _CORE_PER_GAP * gap
        core[ints(best.vertices)] = True
        return self._reachable[core[self._reachable]]

    def _consider(self, covered: set[int]) -> None:
        if (solution := self._problem.solution_among(covered)) is not None:
            self._incumbent.consider(solution, self._table)
