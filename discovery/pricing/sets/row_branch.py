"""One case of a goal that is given by rows: cutting planes, and reliability branching."""

from typing import Self

import numpy as np

from discovery.branching.branch import Shared
from discovery.core.digraph import INFINITE, Floats, Ints, ints
from discovery.core.prices import Prices
from discovery.goals.sets import RowProblem
from discovery.pricing.sets.branch import UNDECIDED, SetBranch, fractional
from discovery.pricing.sets.dives import Dives
from discovery.pricing.sets.region import SetRegion
from discovery.pricing.sets.row_program import RowProgram
from discovery.pricing.sets.rows import Pool, by_vertex, leeway, row_step
from discovery.pricing.settings import Settings
from discovery.pricing.subregion import Subregion

_ITERATIONS, _GROWTH, _LONGEST = 60, 1.3, 1000
"""The first round of a case is so long, and each later one longer by this factor, to a limit."""
_ROUNDS, _ROOT_ROUNDS = 4, 12
"""The most rounds in a row that may pass without progress."""
_ACCURACY, _ROOT_ACCURACY = 0.25, 0.02
"""The program is solved until its two values differ by this share of the gap."""
_PROGRESS = 0.1
"""A round makes progress if it gains this share of that difference."""
_DEEPEST_TRIAL, _CANDIDATES, _RELIABLE = 7, 12, 3
"""Reliability branching: its greatest depth, its candidates, and the trials of each."""
_TRIAL_ITERATIONS = 100


class _Gains:
    """What splits on each vertex have raised the bound by, for each unit that its degree moved."""

    def __init__(self, order: int) -> None:
        self._totals = np.zeros((order, 2))
        self._counts = np.zeros((order, 2))

    def note(self, vertex: int, covered: bool, gain: float) -> None:
        self._totals[vertex, int(covered)] += gain
        self._counts[vertex, int(covered)] += 1

    def observations(self, vertices: Ints) -> Floats:
        return np.asarray(self._counts[vertices].min(axis=1))

    def expected(self, vertices: Ints, prior: Floats) -> Floats:
        """(vertices, 2). The mean over all, in proportion to `prior`, counts as one observation."""
        mean = (self._totals.sum(axis=0) + 1e-9) / (self._counts.sum(axis=0) + 1e-9)
        guess = np.outer(prior / prior.mean(), mean)
        return np.asarray((self._totals[vertices] + guess) / (self._counts[vertices] + 1))


class RowBranch(SetBranch):
    problem: RowProblem
    plunges = True

    def __init__(
        self, problem: RowProblem, pool: Pool, region: SetRegion, settings: Settings, shared: Shared
    ) -> None:
        super().__init__(problem, region, settings, shared)
        self._pool = pool
        self._gains = _Gains(problem.graph.order)
        self._program: RowProgram | None = None
        self._dives: Dives | None = None
        self._made_by: tuple[int, bool, float] | None = None
        """The vertex of the split above, the side taken, and how far its degree had to move."""

    @property
    def load(self) -> int:
        return 16 * self.problem.graph.order + len(self._pool.rows.least)

    def work(self) -> list[Self]:
        before = self.estimate
        children = super().work()
        if self._made_by is not None:
            vertex, covered, distance = self._made_by
            after = self.estimate if children else self.task.cutoff
            self._gains.note(vertex, covered, max(after - before, 0) / distance)
        return children

    def _raise_bound(self) -> Floats | None:
        if self._wants_program():
            self._program = RowProgram(self.task, self.problem.graph.order, self._first_unit())
        program = self._program
        if program is None:
            return None
        # Below the root, one look for rows pays, and more only if there is nothing to split on.
        if self._add_rows(program):
            self._follow_rows()
        while True:
            self._solve(program)
            covered = program.point.covered[self.region.vertices]
            enough = self.depth > 0 and len(fractional(self.region, covered)) > 0
            if self.region.forced.all() or enough or not self._add_rows(program):
                return covered

    def _add_rows(self, program: RowProgram) -> int:
        return self._pool.add(self.problem.violated_rows(program.point.covered))

    def _solve(self, program: RowProgram) -> None:
        """Run rounds until the program is solved or stalls."""
        accuracy = _ROOT_ACCURACY if self.depth == 0 else _ACCURACY
        patience = _ROOT_ROUNDS if self.depth == 0 else _ROUNDS
        iterations, idle = float(_ITERATIONS), 0
        while idle < patience and not self.region.forced.all():
            self.task.checkpoint()
            found = program.propose(self.region, self._pool, int(iterations), self._gap)
            idle = (
                0 if found.estimate - self.estimate > _PROGRESS * accuracy * self._gap else idle + 1
            )
            error = abs(program.value - found.estimate)
            if error < accuracy * self._gap:
                self._guess(program.point.covered[self.region.vertices], found)
            self._use(found)
            if self.region is not found.region:
                self._follow_rows()
            if error < accuracy * self._gap:
                break
            iterations = min(iterations * _GROWTH, _LONGEST)

    def _close_if_unmet(self) -> None:
        self._follow_rows()
        if self._program is None or self.region.forced.all():
            region = self.region
            for covered in (region.possible, region.spread(region.forced, False)):
                self._pool.add(self.problem.violated_rows(covered.astype(np.float64)))
            self._follow_rows()
            if self.region is not region:
                self._close_if_unmet()

    def _follow_rows(self) -> None:
        """Close the case by a row that cannot hold, and fix the members of rows that barely can.

        The step for either has multipliers that outweigh every cost.
        """
        huge = Prices(self.task.scale * INFINITE, np.zeros(len(self.task.fleet.sites), np.int64))
        while True:
            region, rows = self.region, self._pool.rows
            spare, has_free = leeway(rows, region.possible, region.spread(region.forced, False))
            if (spare < 0).any():
                broken = np.arange(len(spare)) == spare.argmin()
                self._close(row_step(region, huge, self._pool, ints(broken)))
            tight = ints((spare == 0) & has_free)
            if not tight.any():
                return
            order, free = len(region.all_trips), ~region.forced
            wanted = by_vertex(rows, tight * (rows.signs > 0), order)[region.vertices] > 0
            barred = by_vertex(rows, tight * (rows.signs < 0), order)[region.vertices] < 0
            if (wanted & barred & free).any():
                self._close(row_step(region, huge, self._pool, tight))
            self._record_fixing(row_step(region, huge, self._pool, tight))
            self._move_to(region.keeping(~(barred & free), region.forced | wanted))

    def _undecided(self, covered: Floats) -> Ints | None:
        """The node whose two sides are expected to gain the most."""
        assert self._program is not None
        nodes = fractional(self.region, covered)
        if len(nodes) <= 1:
            return nodes if len(nodes) else None
        rows, multipliers = self._pool.rows, self._program.point.multipliers
        sizes = np.diff(rows.first[: len(multipliers) + 1])
        pressure = np.repeat(multipliers / np.maximum(sizes, 1) + 1e-9, sizes)
        prior = np.bincount(rows.members[: len(pressure)], pressure, self.problem.graph.order)
        vertices, degrees = self.region.vertices[nodes], covered[nodes]
        gains = self._gains.expected(vertices, prior[vertices] + 1e-9) * np.c_[degrees, 1 - degrees]
        scores = gains.prod(axis=1)
        best = np.argsort(-scores)[:_CANDIDATES]
        if self.depth <= _DEEPEST_TRIAL:
            for i in best[self._gains.observations(vertices[best]) < _RELIABLE]:
                scores[i] = self._try_split(self._program, nodes[i])
        return nodes[best[[scores[best].argmax()]]]

    def _try_split(self, program: RowProgram, node: int) -> float:
        """The product of what one round gains on the two sides of a split. It only guides."""
        self.task.checkpoint()
        vertex = int(self.region.vertices[node])
        before, product = self.estimate + program.value, 1.0
        for covered, part in zip((False, True), self.region.split(ints([node])), strict=True):
            trial = program.copy()
            found = trial.propose(part.region, self._pool, _TRIAL_ITERATIONS, self._gap)
            gain = max((found.estimate + trial.value - before) / 2, self._gap / 100)
            self._gains.note(vertex, covered, gain / abs(covered - program.point.covered[vertex]))
            product *= gain
        return product

    def _split(self, nodes: Ints) -> list[Self]:
        vertex = int(self.region.vertices[nodes[0]])
        self._dive()
        children = super()._split(nodes)
        if self._program is None:
            return children
        degree = float(self._program.point.covered[vertex])
        for child, covered in zip(children, (False, True), strict=True):
            child._made_by = vertex, covered, max(abs(covered - degree), UNDECIDED)
        return children if degree >= 0.5 else children[::-1]

    def _dive(self) -> None:
        if self._dives is None and self._program is not None:
            incumbent = self.shared.incumbent
            self._dives = Dives(self.problem, self._pool, incumbent, self.region, self._program)
        if self._dives is not None:
            self._dives.after_split()

    def _move_to(self, part: Subregion[SetRegion], disturbed: bool = False) -> None:
        super()._move_to(part)
        if disturbed and self._program is not None:
            self._program = self._program.copy()
