"""Primal heuristics: rounding and local search. No bound relies on them.

Local search gets a share of the simplex method's work. What improves the incumbent is free.
"""

from math import isqrt

import numpy as np

from discovery.branching.bound import flat_serve
from discovery.branching.incumbent import Incumbent
from discovery.core.digraph import Floats, Mask
from discovery.core.trips import TripTable
from discovery.goals.problem import Problem
from discovery.ilp.local_search import LocalSearch
from discovery.ilp.program import Program
from discovery.ilp.relaxation import Point, Relaxation
from discovery.ilp.rows import Domain

WHOLE = 1e-5
"""The distance from 0 or 1 within which a value counts as whole."""

_LOCAL_SHARE = 0.15
"""The work for local search, as a share of the simplex method's."""
_LOCAL_START = 0.02
"""Seconds of work that it gets besides."""
_LOOKS_PER_TERM = 100
"""The length of one run of it, for each term of the rows."""
_MOST_LOOKS = 2_000_000
"""The longest run, after which the prices are renewed."""
_PATIENCE = 12
"""Runs in vain after which it starts again, from the relaxation of the case at hand."""
_LOOK = 7e-9
"""Seconds of work for a look."""
_TRIP = 2e-8
"""Seconds of work for each entry in the table of an assignment."""
_RECENCY = 0.1
"""The weight of an assignment's duals in the prices that local search goes by."""


class Heuristics:
    def __init__(
        self,
        problem: Problem,
        program: Program,
        table: TripTable,
        relaxation: Relaxation,
        incumbent: Incumbent,
    ) -> None:
        self._problem, self._program, self._table = problem, program, table
        self._relaxation, self._incumbent, self._task = relaxation, incumbent, incumbent.task
        self._random = np.random.default_rng(self._task.search.seed)
        self._visits = self._next_rounding = 0
        self._root_cost = -np.inf
        self._prices: Floats = np.zeros(len(self._task.fleet.sites))
        self._local_search: LocalSearch | None = None
        self._spent_locally = 0.0
        self._runs_in_vain = 0

    def at_root(self, domain: Domain, point: Point) -> None:
        """After each round of cuts at the root."""
        self._root_cost, self._prices = point.cost, point.duals.prices
        self._round(domain, point)
        self.search_locally()

    def at_node(self, domain: Domain, point: Point) -> None:
        self._visits += 1
        covered = point.values[: self._program.order]
        if (abs(covered - 0.5) > 0.5 - WHOLE).all():
            self._consider(self._solution_among(covered > 0.5))
            return
        if self._visits >= self._next_rounding:
            self._round(domain, point)
            self._next_rounding = self._visits + 1 + isqrt(self._visits) // 2
        if self._local_search is not None and self._runs_in_vain >= _PATIENCE:
            rounded = self._random.random(len(covered)) < covered
            self._local_search.restart(rounded, int(self._random.integers(2**30)))
            self._runs_in_vain = 0
        self.search_locally()

    def search_locally(self) -> None:
        """Only where all variables are vertices: single flips cannot move a flow."""
        allowance = _LOCAL_START + _LOCAL_SHARE * self._relaxation.simplex.work
        if self._program.variables == self._program.order:
            while self._spent_locally < allowance and self._may_improve:
                cutoff = self._task.cutoff
                work = self._run_local_search()
                if self._task.cutoff == cutoff:
                    self._spent_locally += work
                    self._runs_in_vain += 1
                else:
                    self._runs_in_vain = 0

    @property
    def _may_improve(self) -> bool:
        self._task.checkpoint()
        return self._root_cost <= self._task.cutoff - 1

    def _round(self, domain: Domain, point: Point) -> None:
        order = self._program.order
        weights = self._incumbent.weights(point.serve, point.values[:order])
        self._consider(self._problem.choose(domain.possible[:order], weights))

    def _run_local_search(self) -> float:
        """Each vertex costs its serve. Prices follow the assignments that turn out too dear."""
        program, task = self._program, self._task
        allowed, rows = program.domain.possible, program.textbook
        if self._local_search is None:
            self._local_search = LocalSearch(rows, allowed, int(self._random.integers(2**30)))
        serve, _ = flat_serve(task, self._prices, self._table, np.arange(program.order))
        serve = np.minimum(serve, task.too_far) * allowed
        unit = float(serve.mean()) or 1.0
        target = task.cutoff - 1 + 1e-3 + float(self._prices @ task.fleet.counts)
        looks = min(_LOOKS_PER_TERM * (1 + len(rows.variables)), _MOST_LOOKS)
        found = self._local_search.run(serve / unit, target / unit, looks)
        work = _LOOK * (looks + len(self._table.costs)) + 1e-3
        if found is not None and (solution := self._solution_among(found)) is not None:
            cutoff = task.cutoff
            _, duals = self._incumbent.cover(solution, self._table)
            work += _TRIP * len(solution) * len(duals)
            if task.cutoff == cutoff:
                self._prices = (1 - _RECENCY) * self._prices + _RECENCY * duals
        task.search.spend(work)
        return work

    def _solution_among(self, covered: Mask) -> list[int] | None:
        return self._problem.solution_among(set(np.flatnonzero(covered).tolist()))

    def _consider(self, solution: list[int] | None) -> None:
        if solution is not None:
            self._incumbent.consider(solution, self._table)
