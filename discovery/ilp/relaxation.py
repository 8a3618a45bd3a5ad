"""The linear relaxation: the tokens' part, and the rows that have mattered lately."""

from itertools import count
from typing import NamedTuple

import numpy as np

from discovery.branching.task import Task
from discovery.core.digraph import Floats, Ints, ints
from discovery.core.trips import TripTable
from discovery.ilp.bound import Multipliers
from discovery.ilp.program import Program
from discovery.ilp.rows import Domain, Rows
from discovery.ilp.simplex import Outcome, Simplex, Sparse
from discovery.ilp.tokens import token_model

VIOLATED = 1e-6
"""By how much a point must miss a row."""

_TOKENS_WORTH = 1 / 16
"""What all tokens together count for, in a search for any solution. An unserved vertex counts 1."""
_ROWS_PER_VARIABLE = 3
"""A goal with more rows than this gets them only as they are violated."""
_IDLE_SOLVES = 12
"""A row that was generated is dropped once it has had no dual in this many solves."""
_STRETCH = 50_000_000
"""Iterations times the size of the program between two checkpoints: a tenth of a second."""
_SHORTEST_STRETCH = 1500
"""Iterations."""
_EQUAL_STRETCHES = 16
"""After this many they get longer. The library loses ground at each pause, and might never end."""
_COLD_PATIENCE = 1
"""Stretches after which the interior-point method takes the first solve over."""
_WARM_PATIENCE = 8
"""The same for a later solve, which has a basis to go on from."""
_MARGIN = 0.01
"""By how much the value must pass the last cost of interest, for rounded duals to show it too."""


class Point(NamedTuple):
    """The state of the simplex method. Only at an optimum do the values meet the rows."""

    outcome: Outcome
    cost: float
    values: Floats
    duals: Multipliers
    serve: Floats


class Relaxation:
    def __init__(self, task: Task, program: Program, table: TripTable, typical_trip: float) -> None:
        self._task, self._program = task, program
        self._random = np.random.default_rng(task.search.seed)
        # Where nothing may cost anything, the number of tokens in use is the only measure of how
        # near a case is to failing. So the row that counts them gets a least multiplier.
        self._token_price = _TOKENS_WORTH / max(1, task.fleet.tokens) if task.cutoff == 1 else 0.0
        self.unit = self._token_price or typical_trip
        """The cost that counts 1 in the simplex method."""
        self.simplex = Simplex(task.search)
        self.tokens = token_model(task, table, program.order, self.simplex, self.unit)
        objective = np.zeros(program.variables)
        objective[: program.order] = (self.tokens.covering_costs + self._token_price) / self.unit
        self.simplex.add_columns(objective, Sparse.empty(program.variables))
        self.tokens.build()
        everything = np.ones(program.variables, np.bool_)
        self._domain = Domain(everything, ~everything)

        self.rows = ints([])
        """The program's rows that the simplex method has, after those of the tokens."""
        self._idle = ints([])
        self.is_lazy = program.token_row > _ROWS_PER_VARIABLE * program.variables
        """Whether the goal's rows are generated like cutting planes."""
        self._add_rows(np.arange(program.token_row if self.is_lazy else 0, program.token_row + 1))
        self._lasting = len(self.rows)
        """The rows up to the one that counts the tokens are never dropped."""

    def solve(self, domain: Domain, cutoff: int | None) -> Point:
        """Go on to the optimum, or until the cost is seen to reach the cut-off."""
        self._restrict(domain)
        patience = _WARM_PATIENCE if self.simplex.iterations else _COLD_PATIENCE
        for stretch in count():
            if stretch == patience:
                self.simplex.run_interior_point()
            self._task.checkpoint()
            iterations = max(_SHORTEST_STRETCH, _STRETCH // self.simplex.size)
            longer = 1 + stretch // _EQUAL_STRETCHES
            outcome = self.simplex.run(self._ceiling(cutoff), iterations * longer)
            if outcome is not Outcome.OUT_OF_ITERATIONS:
                break
        return self._point(outcome)

    def probe(self, domain: Domain, cutoff: int, iterations: int) -> float:
        """The cost after a few iterations, or the cut-off if there seems to be no solution."""
        self._restrict(domain)
        outcome = self.simplex.run(self._ceiling(cutoff), iterations)
        if outcome in (Outcome.INFEASIBLE, Outcome.ABOVE_CEILING):
            return cutoff - 1 + min(1, self.unit)
        return self._cost

    def ray(self) -> Multipliers | None:
        """After an infeasible solve."""
        ray = self.simplex.ray()
        if ray is None or not ray.any():
            return None
        return Multipliers(np.zeros(0), self.rows, ray[self.tokens.rows :] / abs(ray).max())

    def add_violated_rows(self, values: Floats, rows: Rows, by: float = VIOLATED) -> bool:
        """Row generation: of the program's first rows, those that the point is farthest from."""
        surplus = rows.surpluses(values)
        surplus[self.rows[self.rows < rows.total]] = 0
        violated = np.flatnonzero(surplus < -by)
        lengths = np.maximum(rows.first[violated + 1] - rows.first[violated], 1)
        noise = 1 + 1e-3 * self._random.random(len(violated))
        nearest_last = np.argsort(noise * surplus[violated] / np.sqrt(lengths))
        self._add_rows(violated[nearest_last[: self._program.order]])
        return len(violated) > 0

    def drop_idle_rows(self) -> None:
        """Only rows with a basic slack go, so that the basis stays one."""
        idle = self._idle >= _IDLE_SOLVES
        idle[: self._lasting] = False
        if np.count_nonzero(idle) > len(idle) // 10:
            idle &= self.simplex.basic_rows()[self.tokens.rows :]
            self.simplex.delete_rows(self.tokens.rows + np.flatnonzero(idle))
            self.rows, self._idle = self.rows[~idle], self._idle[~idle]

    def _point(self, outcome: Outcome) -> Point:
        values, duals = self.simplex.solution()
        if len(duals) != self.tokens.rows + len(self.rows):  # It did not get as far as a basis.
            values = np.zeros(self._program.variables)
            duals = np.zeros(self.tokens.rows + len(self.rows))
        duals *= self.unit
        prices, serve = self.tokens.prices_and_serve(duals)
        on_rows = duals[self.tokens.rows :]
        self._idle = np.where(on_rows > 0, 0, self._idle + 1)
        on_rows[self._lasting - 1] += self._token_price
        values = values[: self._program.variables].clip(self._domain.forced, self._domain.possible)
        return Point(outcome, self._cost, values, Multipliers(prices, self.rows, on_rows), serve)

    @property
    def _cost(self) -> float:
        return self.simplex.value * self.unit - self._token_price * self._task.fleet.tokens

    def _ceiling(self, cutoff: int | None) -> float:
        if cutoff is None:
            return np.inf
        ceiling = (cutoff - 1 + self._token_price * self._task.fleet.tokens) / self.unit
        return ceiling * (1 + 1e-9) + _MARGIN * min(1, 1 / self.unit)

    def _restrict(self, domain: Domain) -> None:
        possible, forced = self._domain
        changed = np.flatnonzero((possible != domain.possible) | (forced != domain.forced))
        self.simplex.set_bounds(changed, domain.forced[changed], domain.possible[changed])
        self._domain = domain

    def _add_rows(self, numbers: Ints) -> None:
        if len(numbers):
            *entries, least = self._program.rows.some(numbers)
            self.simplex.add_rows(least, Sparse(*entries))
            self.rows = np.concatenate([self.rows, numbers])
            self._idle = np.concatenate([self._idle, np.zeros_like(numbers)])
