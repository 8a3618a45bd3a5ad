"""Primal heuristics: rounding, local search and large-neighbourhood search.

The two searches each get a share of the simplex method's work. What improves the incumbent is free.
"""

import logging
from math import isqrt

import numpy as np

from discovery.branching.incumbent import Incumbent
from discovery.core.digraph import Floats, Ints, Mask, ints
from discovery.core.distances import hops_from
from discovery.goals.problem import Problem
from discovery.ilp.local_search import LocalSearch
from discovery.ilp.program import Program
from discovery.ilp.relaxation import Point, Relaxation
from discovery.ilp.rows import Domain

WHOLE = 1e-5
"""The distance from 0 or 1 within which a value counts as whole."""

_LOCAL_SHARE = 0.15
_LOCAL_START = 0.02
"""Local search gets this share of the work, and these seconds before there is any."""
_LOOKS_PER_TERM = 100
_MOST_LOOKS = 2_000_000
"""The length of one run of it, for each term of the rows and at most."""
_LOOK = 7e-9
"""Seconds of work for a look."""
_TRIP = 2e-8
"""Seconds of work for each entry in the table of an assignment."""
_RECENCY = 0.1
"""The weight of an assignment's duals in the prices that local search goes by."""

_NEIGHBOURHOOD_SHARE = 0.2
_NEIGHBOURHOOD_DELAY = 0.3
"""Large-neighbourhood search gets this share of the work beyond these seconds."""
_FIRST_SIZE = 80
"""The vertices that it frees at first."""
_QUICK = 0.15
"""Seconds of work. The neighbourhood grows after a search that took less, and else shrinks."""
_SET_UP = 0.05
"""Seconds of work that each search costs besides its iterations."""
_NODES = 200

_log = logging.getLogger("discovery.pricing")


class Heuristics:
    def __init__(
        self,
        problem: Problem,
        program: Program,
        costs: Ints,
        relaxation: Relaxation,
        incumbent: Incumbent,
    ) -> None:
        self._problem, self._program, self._costs = problem, program, costs
        self._relaxation, self._incumbent, self._task = relaxation, incumbent, incumbent.task
        self._random = np.random.default_rng(self._task.search.seed)
        self._visits = self._next_rounding = 0
        self._root_cost = -np.inf
        self._prices: Floats = np.zeros(costs.shape[1])
        self._local_search: LocalSearch | None = None
        self._spent_locally = self._spent_nearby = 0.0
        self._neighbourhood = float(_FIRST_SIZE)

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
        self.search_locally()
        allowance = _NEIGHBOURHOOD_SHARE * (self._relaxation.simplex.work - _NEIGHBOURHOOD_DELAY)
        while self._spent_nearby < allowance and self._may_improve and self._task.search.best:
            cutoff = self._task.cutoff
            work = self._search_nearby(covered)
            self._spent_nearby += work * (self._task.cutoff == cutoff)

    def search_locally(self) -> None:
        """Only where all variables are vertices: single flips cannot move a flow."""
        allowance = _LOCAL_START + _LOCAL_SHARE * self._relaxation.simplex.work
        if self._program.variables == self._program.order:
            while self._spent_locally < allowance and self._may_improve:
                cutoff = self._task.cutoff
                work = self._run_local_search()
                self._spent_locally += work * (self._task.cutoff == cutoff)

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
        serve = (self._costs + self._prices).min(axis=1, initial=task.too_far) * allowed
        unit = float(serve.mean()) or 1.0
        target = task.cutoff - 1 + 1e-3 + float(self._prices @ task.fleet.counts)
        looks = min(_LOOKS_PER_TERM * (1 + len(rows.variables)), _MOST_LOOKS)
        found = self._local_search.run(serve / unit, target / unit, looks)
        work = _LOOK * (looks + self._costs.size) + 1e-3
        if found is not None and (solution := self._solution_among(found)) is not None:
            cutoff = task.cutoff
            duals = self._incumbent.settle(solution, self._costs[solution]).flat
            work += _TRIP * len(solution) * len(duals)
            if task.cutoff == cutoff:
                self._prices = (1 - _RECENCY) * self._prices + _RECENCY * duals
        task.search.spend(work)
        return work

    def _search_nearby(self, covered: Floats) -> float:
        """Free the vertices near a random one, and keep the incumbent elsewhere.

        Every other time, only those are freed on which it differs from the relaxation (RINS).
        """
        best, domain = self._task.search.best, self._program.domain
        assert best is not None
        self._relaxation.tokens.add_trips(ints(best.vertices), ints(best.sites))
        is_used = np.isin(np.arange(len(covered)), best.vertices)
        differs = abs(covered - is_used) > WHOLE
        centre = int(self._random.choice(np.flatnonzero(differs)))
        hops = hops_from(self._problem.edges, centre)
        nearest = np.lexsort((self._random.random(len(hops)), hops))
        if self._random.random() < 0.5:
            nearest = nearest[differs[nearest]]
        kept = np.setdiff1d(np.arange(len(covered)), nearest[: int(self._neighbourhood)])
        found, work = self._relaxation.seek_solution(domain.fixing(kept, is_used[kept]), _NODES)
        if found is not None:
            self._consider(self._solution_among(found))
        factor = 1.2 if work < _QUICK else 0.7
        self._neighbourhood = min(max(10.0, factor * self._neighbourhood), len(covered))
        _log.debug("%d vertices freed: cut-off %d", len(covered) - len(kept), self._task.cutoff)
        return _SET_UP + work

    def _solution_among(self, covered: Mask) -> list[int] | None:
        return self._problem.solution_among(set(np.flatnonzero(covered).tolist()))

    def _consider(self, solution: list[int] | None) -> None:
        if solution is not None:
            self._incumbent.consider(solution, lambda: self._costs[solution])
