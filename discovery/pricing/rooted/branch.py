"""One case of a rooted goal: Lagrangian bounds and reduced-cost fixing, and then a split."""

import logging
from typing import TYPE_CHECKING, Self

import numpy as np

from discovery.branching.branch import Branch, Shared
from discovery.core.blocks import BlockTable
from discovery.core.cuts import least_vertex_cut
from discovery.core.digraph import INFINITE, Floats, Ints, Mask
from discovery.core.disjoint_paths import cheapest_disjoint_paths
from discovery.core.distances import hops_from
from discovery.core.kernels import can_compile
from discovery.core.prices import Prices
from discovery.core.records import Nodes, Potentials, Split, Step
from discovery.goals.rooted import RootedProblem
from discovery.pricing.lane_order import demand_lanes
from discovery.pricing.rooted.bound import RootedBound, ascent_bound, rooted_step
from discovery.pricing.rooted.flat import FlatAscent
from discovery.pricing.rooted.region import RootedRegion
from discovery.pricing.rooted.splitting import undecided
from discovery.pricing.settings import Settings
from discovery.pricing.subregion import Subregion

if TYPE_CHECKING:
    from discovery.pricing.rooted.program import RootedProgram


_ITERATIONS_PER_HOP = 4
"""The least length of a round, since a change of prices travels one hop an iteration."""
_ROOT_PATIENCE = 3
"""The factor by which the root gets more rounds before it can count as stalled."""
_NOISY = 0.7
"""The share of the gap that errors in the duals may cost before the bound counts as noisy."""
_PATIENCE_WITH_NOISE = 4
"""The factor by which a case with a noisy bound gets more rounds."""
_FLAT_PROGRESS = 0.1
"""The share of the gap that a round of flat prices must close to count as progress."""
_PROGRESS = 0.2
"""The share of the gap that the last third of the rounds must close to count as progress."""
_ROOT_PROGRESS = 0.07
"""The same at the root, where a better bound pays in every case below."""
_SHRINKAGE = 0.3
"""The share of the arcs whose removal counts as progress too."""
_WORTH_FIXING = 0.1
"""The share of the region that fixing must remove to pay for the copying."""

_log = logging.getLogger(__name__)


class RootedBranch(Branch):
    """The search is complete without a program, and where its floats are too coarse.

    Once every vertex is fixed, a Farkas certificate or the duals of an assignment close the case.
    """

    def __init__(
        self, problem: RootedProblem, region: RootedRegion, settings: Settings, shared: Shared
    ) -> None:
        super().__init__(shared)
        self.problem = problem
        self.region = region
        self.settings = settings
        self._program: RootedProgram | None = None

    @property
    def load(self) -> int:
        return 4 * self.region.graph.size + 32 * (
            0 if self._program is None else self._program.blocks
        )

    def _tighten_and_split(self) -> list[Self]:
        self.task.checkpoint()
        self._close_if_unmet()
        large = len(self.region.vertices) >= self.settings.least_for_programs
        if self.depth == 0 and large and self.problem.ends and can_compile():
            self._start_program()
        if self._program is None:
            return self._split_without_floats(self.region.forced)
        self._raise_bound()
        covered = self._program.covered
        sites = len(self.task.fleet.sites)
        nodes = undecided(self.region, covered, self._program.flow, len(self._program.lanes), sites)
        return self._split_without_floats(covered) if nodes is None else self._split(nodes)

    def _start_program(self) -> None:
        from discovery.pricing.rooted.program import RootedProgram

        start = self._raise_flat_prices()
        unit = self.shared.incumbent.typical_trip
        self._program = RootedProgram(self.problem, self.region, unit, start)

    def _raise_flat_prices(self) -> RootedBound:
        """Take rounds of steps, each with a dual ascent, while they pay. Returns the best bound."""
        task, region = self.task, self.region
        lanes = demand_lanes(region.graph, [region.node(end) for end in self.problem.ends])
        ascent, best = FlatAscent(self.shared.incumbent, region, self.settings.few_sites), None
        while True:
            before, size = self.estimate, self.region.graph.size
            found = ascent_bound(task, self.problem, self.region, ascent.best, lanes)
            self._use(found)
            self._close_if_unmet()
            gained = best is None or self.estimate - before > _FLAT_PROGRESS * self._gap
            best = found if best is None or found.estimate > best.estimate else best
            if not gained and self.region.graph.size >= (1 - _SHRINKAGE) * size:
                return best
            ascent.run(self.problem, self.region, self.settings.flat_steps)

    def _raise_bound(self) -> None:
        """Rounds of the program, until they stall."""
        assert self._program is not None
        patience = self.settings.patience * (1 if self.depth else _ROOT_PATIENCE)
        share = _PROGRESS if self.depth else _ROOT_PROGRESS
        estimates, sizes = [], []
        while not self.region.forced.all():
            estimates.append(self._round())
            sizes.append(self.region.graph.size)
            earlier = (len(estimates) - 1) * 2 // 3
            gained = max(estimates) - max(estimates[: earlier + 1]) > share * self._gap
            shrunk = sizes[-1] < (1 - _SHRINKAGE) * sizes[earlier]
            noisy = self._program.errors > _NOISY * self._gap
            waited = len(estimates) >= patience * (_PATIENCE_WITH_NOISE if noisy else 1)
            if waited and not gained and not shrunk:
                break

    def _round(self) -> float:
        program, settings, region = self._program, self.settings, self.region
        assert program is not None
        iterations = max(settings.iterations, int(_ITERATIONS_PER_HOP * program.hops))
        alone = self.depth == 0 and program.blocks >= settings.least_for_two_threads
        found = program.propose(iterations, self._gap, self.shared.partner if alone else None)
        self._guess(program.covered, found.serve / self.task.scale)
        self._use(found)
        if self.region is not region:
            self._close_if_unmet()
        return found.estimate

    def _use(self, found: RootedBound) -> None:
        """Take the bound and the fixed vertices that some prices give."""
        region, cutoff = self.region, self.task.cutoff
        message = "depth %d, %d nodes, %d forced, %d arcs: bound %.2f, cut-off %d"
        sizes = region.graph.order, np.count_nonzero(region.forced), region.graph.size
        _log.debug(message, self.depth, *sizes, found.estimate, cutoff)
        self._take_bound(found, cutoff)
        if (
            found.estimate < self.estimate - self._gap
        ):  # A far better bound has fixed what it could.
            return
        nodes, forced, arcs = found.surviving(cutoff)
        fixed = sum(map(np.count_nonzero, (~nodes, forced != region.forced, ~arcs)))
        if fixed > _WORTH_FIXING * (len(nodes) + len(arcs)):
            self._record_fixing(found.step())
            self._move_to(region.keeping(nodes, forced, arcs))

    def _guess(self, covered: Floats, serve: Floats | Ints) -> None:
        """Rounding: the goal chooses a solution, preferring what the program covers."""
        region, incumbent = self.region, self.shared.incumbent
        if (solution := region.choose(self.problem, incumbent.weights(serve, covered))) is not None:
            incumbent.consider(solution, region.table)

    def _close_if_unmet(self) -> None:
        """A Farkas certificate: a huge potential beyond a cut that too few paths can cross."""
        region = self.region
        needed = np.r_[self.problem.root, list(self.problem.ends)]
        if len(region.nodes(needed)) < len(needed):
            self._close(None)
        root = region.node(self.problem.root)
        unreached = hops_from(region.graph, root) == INFINITE
        for j, demand in enumerate(region.demands):
            nodes = region.nodes(demand.vertices)
            if unreached[nodes].all():
                self._close_beyond(j, unreached)
            ends, ones = (region.graph, root, int(nodes[0])), np.ones_like(region.vertices)
            if demand.times > 1 and cheapest_disjoint_paths(*ends, demand.times, ones) is None:
                self._close_beyond(j, ~least_vertex_cut(*ends, ones).near)
        entered = np.bincount(region.graph.heads, minlength=len(unreached)) > 0
        entered[root] = True
        if (region.forced & ~entered).any():
            self._close_beyond(0, np.zeros_like(unreached))

    def _close_beyond(self, demand: int, beyond: Mask) -> None:
        huge = Prices(self.task.scale * INFINITE, np.zeros(len(self.task.fleet.sites), np.int64))
        nodes, lanes = np.flatnonzero(beyond), np.arange(demand + 1)
        entries = nodes, np.full_like(nodes, demand), np.ones_like(nodes)
        table = BlockTable.of(len(beyond), len(lanes), *entries, most=1)
        potentials = Potentials(table, lanes)
        self._close(rooted_step(self.region, huge, potentials, np.zeros(0, np.int64)))

    def _close_if_met(self) -> None:
        """If the forced vertices hold a solution, no other in this case can cost less."""
        region = self.region
        solution = self.problem.solution_among(set(region.vertices[region.forced].tolist()))
        if solution is not None:
            prices = self.shared.incumbent.settle(solution, region.table)
            self._close(Step(prices, Nodes(region.vertices), region.graph.size))

    def _split_without_floats(self, leaning: Floats | Mask) -> list[Self]:
        self._close_if_unmet()
        self._close_if_met()
        free = np.flatnonzero(~self.region.forced)
        return self._split(free[[leaning[free].argmax()]])

    def _split(self, nodes: Ints) -> list[Self]:
        parts = self.region.split(nodes)
        children = self._children(Split("visit", Nodes(self.region.vertices[nodes])))
        for child, part in zip(children, parts, strict=True):
            child._move_to(part, disturbed=True)
        return list(children)

    def _move_to(self, part: Subregion[RootedRegion], disturbed: bool = False) -> None:
        self.region = part.region
        if self._program is not None:
            self._program = self._program.on(*part, disturbed)
