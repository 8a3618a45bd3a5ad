"""HiGHS, as a dual simplex method that goes on from its last basis. Floats only propose here."""

from enum import Enum, auto
from typing import Any, NamedTuple

import highspy
import numpy as np

from discovery.core.digraph import Floats, Ints, Mask, ints
from discovery.core.search import Search, Stopped

_RUN = 2e-4
"""Seconds of work for a call."""
_RUN_PER_ENTRY = 2e-8
"""Seconds of work for a call, for each unit of the program's size."""
_ITERATION_PER_ENTRY = 2e-9
"""The same for an iteration."""
_INTERIOR_STEP_PER_ENTRY = 6e-10
"""The same for each inner step of the interior-point method, after which it calls back."""
_ENTRIES_PER_ROW = 10
"""What a row counts for, as it is in the factors of the basis."""
_UNLIMITED = 2**31 - 1
_HUGE = 1e30
"""Numbers from the library are cut down to this, so that sums and products stay finite."""


class Outcome(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    ABOVE_CEILING = auto()
    OUT_OF_ITERATIONS = auto()
    FAILED = auto()


_OUTCOMES = {
    highspy.HighsModelStatus.kOptimal: Outcome.OPTIMAL,
    highspy.HighsModelStatus.kInfeasible: Outcome.INFEASIBLE,
    highspy.HighsModelStatus.kObjectiveBound: Outcome.ABOVE_CEILING,
    highspy.HighsModelStatus.kIterationLimit: Outcome.OUT_OF_ITERATIONS,
}


class Sparse(NamedTuple):
    """Rows or columns. Number i has the entries from `first[i]` up to `first[i + 1]`."""

    first: Ints
    indices: Ints
    values: Ints

    @staticmethod
    def of(indices: Ints, values: Ints | list[int]) -> "Sparse":
        """Each line of the table `indices` has these values."""
        lines, width = indices.shape
        return Sparse(width * np.arange(lines + 1), indices.ravel(), np.tile(ints(values), lines))

    @staticmethod
    def empty(lines: int) -> "Sparse":
        return Sparse.of(np.zeros((lines, 0), np.int64), [])


class Simplex:
    """Minimise over columns from 0 to an upper bound, subject to rows with a lower limit."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._highs: Any = highspy.Highs()
        # A presolved program that is not solved in one call leaves no basis to go on from.
        self._set(output_flag=False, threads=1, random_seed=search.seed, presolve="off")
        self.iterations = 0
        self.work = 0.0
        """Seconds so far, by a count that is the same in every run."""

    @property
    def size(self) -> int:
        """A number of entries to which the work of an iteration is about proportional."""
        highs = self._highs
        return int(highs.getNumNz() + _ENTRIES_PER_ROW * highs.getNumRow() + highs.getNumCol())

    def add_columns(self, costs: Floats, entries: Sparse, upper: float = 1) -> None:
        count = len(costs)
        self._highs.addCols(count, costs, np.zeros(count), np.full(count, upper), *_packed(entries))

    def add_rows(self, least: Ints, entries: Sparse, most: float = np.inf) -> None:
        self._highs.addRows(len(least), least, np.full(len(least), most), *_packed(entries))

    def delete_rows(self, rows: Ints) -> None:
        self._highs.deleteRows(len(rows), rows)

    def set_bounds(self, columns: Ints, lower: Mask, upper: Mask) -> None:
        self._highs.changeColsBounds(len(columns), columns, lower, upper)

    def run(self, ceiling: float = np.inf, most_iterations: int = _UNLIMITED) -> Outcome:
        """Iterate until the program is solved, or its value is seen to exceed the ceiling."""
        self._set(objective_bound=ceiling, simplex_iteration_limit=most_iterations)
        self._highs.run()
        iterations = max(0, self._highs.getInfoValue("simplex_iteration_count")[1])
        self.iterations += iterations
        self._spend(_RUN + self.size * (_RUN_PER_ENTRY + _ITERATION_PER_ENTRY * iterations))
        outcome = _OUTCOMES.get(self._highs.getModelStatus(), Outcome.FAILED)
        return Outcome.FAILED if outcome is Outcome.ABOVE_CEILING and ceiling == np.inf else outcome

    def run_interior_point(self) -> None:
        """Find a basis at or near the optimum from scratch, which is quicker on a hard program."""
        work = _INTERIOR_STEP_PER_ENTRY * self.size

        def after_a_step(event: Any) -> None:
            self._spend(work)
            try:
                self._search.checkpoint()
            except Stopped:  # An exception must not unwind the library.
                event.interrupt()

        self._set(solver="ipm", presolve="on", objective_bound=np.inf, simplex_iteration_limit=0)
        self._highs.clearSolver()
        self._highs.cbIpmInterrupt.subscribe(after_a_step)
        self._highs.run()
        self._highs.cbIpmInterrupt.clear()
        self._set(solver="simplex", presolve="off")

    @property
    def value(self) -> float:
        return float(_finite(self._highs.getObjectiveValue()))

    def solution(self) -> tuple[Floats, Floats]:
        """The values of the columns, and the duals of the rows."""
        solution = self._highs.getSolution()
        return _finite(solution.col_value), _finite(solution.row_dual)

    def basic_rows(self) -> Mask:
        """The rows whose slack is in the basis."""
        rows = np.zeros(self._highs.getNumRow(), np.bool_)
        status, basic = self._highs.getBasicVariables()
        if status == highspy.HighsStatus.kOk:
            rows[-1 - basic[basic < 0]] = True
        return rows

    def ray(self) -> Floats | None:
        """For an infeasible program: multipliers of the rows that show it (Farkas)."""
        _, exists, ray = self._highs.getDualRay()
        return _finite(ray) if exists else None

    def _spend(self, work: float) -> None:
        self.work += work
        self._search.spend(work)

    def _set(self, **options: object) -> None:
        for option, value in options.items():
            self._highs.setOptionValue(option, value)


def _finite(numbers: Any) -> Floats:
    """Unlike `clip`, `fmax` turns NaN into a number."""
    return np.asarray(np.fmin(np.fmax(numbers, -_HUGE), _HUGE))


def _packed(entries: Sparse) -> tuple[int, Ints, Ints, Ints]:
    return len(entries.indices), entries.first[:-1], entries.indices, entries.values
