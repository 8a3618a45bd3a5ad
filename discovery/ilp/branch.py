"""Branch and cut: solve the relaxation of a node, add cutting planes, and choose a split."""

import logging
import threading
from dataclasses import dataclass
from typing import Self

import numpy as np

from discovery.branching.branch import Shared
from discovery.core.digraph import Floats, Ints
from discovery.goals.problem import Problem
from discovery.ilp.bound import DualBound, refutation
from discovery.ilp.heuristics import WHOLE, Heuristics
from discovery.ilp.node import ProgramBranch
from discovery.ilp.program import Program
from discovery.ilp.relaxation import VIOLATED, Point, Relaxation
from discovery.ilp.reliability import PseudoCosts
from discovery.ilp.simplex import Outcome
from discovery.ilp.zero_half import zero_half_cuts

_PATIENCE = 3
"""The rounds of cuts at the root over which progress is judged."""
_PROGRESS = 0.02
"""The share of the gap that those rounds must close."""
_ROUNDS_BELOW = 1
"""Rounds of cuts at any other node."""
_LEAST_VIOLATION = 0.02
"""By how much a cut must be violated."""
_ZERO_HALF_DEPTH = 0
"""The greatest depth at which {0, 1/2}-cuts are sought. Each search is an elimination."""
_SEPARATION = 1e-7
"""Seconds of work for a round of cuts, for each term of the goal's rows."""
_PROBING_SHARE = 0.2
"""The share of the simplex method's work that strong branching may take."""
_PROBING_START = 0.1
"""Seconds of work that it gets besides, since the first splits matter most."""
_FEWEST_PROBING_ITERATIONS = 20
"""For one side of one variable. It gets more where nodes take many."""
_MOST_PROBING_ITERATIONS = 100
"""More seldom change which variable looks best."""
_PLUNGE = 3
"""The work of a plunge, as a multiple of that of its first case."""
_PLUNGE_TO_ONE = 0.3
"""The value from which the search goes on with the side 1, which decides more."""

_log = logging.getLogger("discovery.pricing")


@dataclass
class _Workspace:
    """What one thread works with. Its simplex method goes from each node on to the next."""

    relaxation: Relaxation
    heuristics: Heuristics
    nodes: int = 0
    probing_work: float = 0.0
    plunge_until: float = np.inf
    """The simplex method's work at which the thread turns to the best case again."""


class SimplexBranch(ProgramBranch):
    def __init__(self, problem: Problem, program: Program, shared: Shared) -> None:
        super().__init__(problem, program, shared)
        self.estimate = -np.inf
        self._workspaces: dict[int, _Workspace] = {}
        self._pseudo_costs = PseudoCosts(program.variables)
        self._made_by: tuple[int, int, float] | None = None
        """The variable of the split above, the side taken, and the value that it had."""

    def work(self) -> list[Self]:
        self._space = self._workspace()
        self._space.nodes += 1
        self._costs_by_round: list[float] = []
        before = self.estimate
        simplex = self._space.relaxation.simplex
        began = simplex.work
        children = super().work()
        self._plan_plunge(began, is_leaf=not children)
        if self._made_by is not None:
            after = [*self._costs_by_round, self.task.cutoff - 1][0]
            self._pseudo_costs.note(*self._made_by, after - before)
        return children

    def _plan_plunge(self, began: float, is_leaf: bool) -> None:
        """Best first raises the bound, but costs the simplex method far more than a nearby case.

        So the dearer such a jump is, the longer the search stays. The first plunge ends at a leaf.
        """
        space, now = self._space, self._space.relaxation.simplex.work
        if began >= space.plunge_until:
            space.plunge_until = now + _PLUNGE * (now - began)
        elif is_leaf and space.plunge_until == np.inf:
            space.plunge_until = now
        self.plunges = now < space.plunge_until

    def _workspace(self) -> _Workspace:
        thread, incumbent = threading.get_ident(), self.shared.incumbent
        if thread not in self._workspaces:
            relaxation = Relaxation(self.task, self.program, self.table, incumbent.typical_trip)
            heuristics = Heuristics(self.problem, self.program, self.table, relaxation, incumbent)
            self._workspaces[thread] = _Workspace(relaxation, heuristics)
        return self._workspaces[thread]

    def _tighten_and_split(self) -> list[Self]:
        self.task.checkpoint()
        self._propagate()
        if self.depth == 0 and self.task.search.best is None:
            self._space.heuristics.search_locally()
        while True:
            solved = self._solve_with_cuts()
            if solved is None:
                return self._split_without_floats(np.zeros(self.program.variables))
            point, found = solved
            self._space.heuristics.at_node(self.domain, point)
            self._fix_by(found)
            values, (possible, forced) = point.values, self.domain
            if (forced - WHOLE <= values).all() and (values <= possible + WHOLE).all():
                break
        message = "depth %d, %d rows, %d iterations so far: bound %.2f, cut-off %d"
        sizes = len(self._space.relaxation.rows), self._space.relaxation.simplex.iterations
        _log.debug(message, self.depth, *sizes, self.estimate, self.task.cutoff)
        fractional = abs(values - 0.5) < 0.5 - WHOLE
        candidates = np.flatnonzero(fractional & self.domain.free & self.program.branches)
        if len(candidates) == 0:
            return self._split_without_floats(values)
        variable = self._choose(candidates, point)
        children = self._split(variable)
        for side, child in enumerate(children):
            child._made_by = variable, side, float(values[variable])
        return children if values[variable] >= _PLUNGE_TO_ONE else children[::-1]

    def _solve_with_cuts(self) -> tuple[Point, DualBound] | None:
        while True:
            self._space.relaxation.drop_idle_rows()
            solved = self._solve()
            if solved is None:
                return None
            point, found = solved
            self._costs_by_round.append(point.cost)
            if self.depth == 0:
                self._space.heuristics.at_root(self.domain, point)
                self._take_bound(found, self.task.cutoff)
            if not self._cuts_may_pay() or not self._add_cuts(point.values):
                return solved

    def _solve(self) -> tuple[Point, DualBound] | None:
        """The optimum over all trips and all the goal's rows. None if the simplex method fails."""
        relaxation = self._space.relaxation
        cutoff: int | None = self.task.cutoff
        while True:
            point = relaxation.solve(self.domain, cutoff)
            if point.outcome is Outcome.INFEASIBLE:
                ray = relaxation.ray()
                if ray is not None and (step := refutation(self.program, self.domain, ray)):
                    self._close(step)
            if point.outcome in (Outcome.INFEASIBLE, Outcome.FAILED):
                _log.debug("the simplex method fails: %s", point.outcome.name)
                return None
            found = self._bound_by(point.duals)
            has_grown = self._add_trips(point, found)
            if point.outcome is Outcome.ABOVE_CEILING:
                # The exact bound is lower. Without trips to blame, only the optimum can tell.
                cutoff = cutoff if has_grown else None
            elif not (self._add_goal_rows(point.values) or has_grown):
                return point, found

    def _add_trips(self, point: Point, found: DualBound) -> bool:
        """Column generation, at the vertices where a missing trip costs the bound something."""
        relaxation, vertices = self._space.relaxation, found.vertices
        counts = self.domain.forced[vertices] | (found.reduced_costs[vertices] < 0)
        saving = point.serve[vertices] - found.serve / self.task.scale
        underserved = vertices[counts & (saving > VIOLATED * relaxation.unit)]
        return relaxation.tokens.add_better_trips(underserved, point.duals.prices, point.serve)

    def _add_goal_rows(self, values: Floats) -> bool:
        """Row generation. At the root, one cutting plane may spare many of the goal's rows."""
        relaxation, program = self._space.relaxation, self.program
        if not relaxation.is_lazy or program.textbook.surpluses(values).min() >= -VIOLATED:
            return False
        if self.depth == 0:
            program.add_planes(self.problem.cutting_planes(values[: program.order]))
        return relaxation.add_violated_rows(values, program.rows)

    def _cuts_may_pay(self) -> bool:
        costs = self._costs_by_round
        if self.depth > 0 or len(costs) <= _PATIENCE:
            return self.depth == 0 or len(costs) <= _ROUNDS_BELOW
        gap = max(self.task.cutoff - 1 - costs[-1], min(1, self._space.relaxation.unit) / 3)
        return costs[-1] - costs[-1 - _PATIENCE] > _PROGRESS * gap

    def _add_cuts(self, values: Floats) -> bool:
        program, relaxation = self.program, self._space.relaxation
        self.task.search.spend(_SEPARATION * len(program.textbook.variables))
        program.add_planes(self.problem.cutting_planes(values[: program.order]))
        if self.depth <= _ZERO_HALF_DEPTH:
            program.add_sums(zero_half_cuts(program.rows, relaxation.rows, values))
        return relaxation.add_violated_rows(values, program.rows, _LEAST_VIOLATION)

    def _choose(self, candidates: Ints, point: Point) -> int:
        space, cutoff = self._space, self.task.cutoff
        simplex = space.relaxation.simplex
        per_node = simplex.iterations // (2 * space.nodes + 10)
        iterations = min(max(_FEWEST_PROBING_ITERATIONS, per_node), _MOST_PROBING_ITERATIONS)

        def probe(variable: int) -> tuple[float, float] | None:
            before = simplex.work
            if space.probing_work > _PROBING_START + _PROBING_SHARE * before:
                return None
            self.task.checkpoint()
            zero, one = (
                space.relaxation.probe(self.domain.fixing(variable, value), cutoff, iterations)
                for value in (False, True)
            )
            space.probing_work += simplex.work - before
            return zero - point.cost, one - point.cost

        weights = self._dual_weights(point)[candidates]
        return self._pseudo_costs.choose(candidates, point.values[candidates], weights, probe)

    def _dual_weights(self, point: Point) -> Floats:
        """For each variable, its part in the duals of the rows that hold it."""
        rows = self.program.rows.some(point.duals.rows)
        shares = np.maximum(point.duals.on_rows, 0) / np.maximum(rows.sizes, 1) + 1e-9
        return np.bincount(rows.variables, np.repeat(shares, rows.sizes), len(point.values)) + 1e-9
