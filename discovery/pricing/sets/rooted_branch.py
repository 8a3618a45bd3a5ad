"""One case of a rooted goal: its linear program, and branching on balls of vertices."""

from typing import TYPE_CHECKING

import numpy as np

from discovery.branching.branch import Shared
from discovery.core.cuts import least_vertex_cut
from discovery.core.digraph import INFINITE, Floats, Ints, Mask
from discovery.core.distances import hops_from
from discovery.core.kernels import can_compile
from discovery.core.prices import Prices
from discovery.goals.rooted import RootedProblem
from discovery.pricing.sets.branch import UNDECIDED, SetBranch
from discovery.pricing.sets.region import SetRegion
from discovery.pricing.sets.rooted_bound import first_bound, rooted_step
from discovery.pricing.settings import Settings
from discovery.pricing.subregion import Subregion

if TYPE_CHECKING:
    from discovery.pricing.sets.rooted_program import RootedProgram


_ITERATIONS_PER_HOP = 4
"""The least length of a round, since a change of prices travels one hop an iteration."""
_ROOT_PATIENCE = 3
"""The factor by which the root gets more rounds before it can count as stalled."""
_NOISY = 0.7
"""The share of the gap that errors in the duals may cost before the bound counts as noisy."""
_PATIENCE_WITH_NOISE = 4
"""The factor by which a case with a noisy bound gets more rounds."""
_PROGRESS = 0.2
"""The share of the gap that the last third of the rounds must close to count as progress."""
_ROOT_PROGRESS = 0.07
"""The same at the root, where a better bound pays in every case below."""
_SHRINKAGE = 0.3
"""The share of the arcs whose removal counts as progress too."""
_SIZE_EXPONENT = 0.25
"""A ball's score grows with this power of its size, as a path cannot step round a wide one."""
_SEEDS = 24
"""The most nodes that are tried as the centre of a ball."""


class RootedBranch(SetBranch):
    problem: RootedProblem
    worth_fixing = 0.1

    def __init__(
        self, problem: RootedProblem, region: SetRegion, settings: Settings, shared: Shared
    ) -> None:
        super().__init__(problem, region, settings, shared)
        self._program: RootedProgram | None = None

    @property
    def load(self) -> int:
        graph = self.region.graph
        return 4 * graph.size + 2 * graph.order * len(self.task.fleet.sites)

    def _raise_bound(self) -> Floats | None:
        settings = self.settings
        if self._wants_program() and self.problem.ends and can_compile():
            unit = self._first_unit()
            self._use(first_bound(self.task, self.problem, self.region))
            self._close_if_unmet()
            from discovery.pricing.sets.rooted_program import RootedProgram

            self._program = RootedProgram(self.task, self.problem, self.region, unit)
        if self._program is None:
            return None
        patience = settings.patience * (1 if self.depth else _ROOT_PATIENCE)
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
        return self._program.covered

    def _round(self) -> float:
        program, settings, region = self._program, self.settings, self.region
        assert program is not None
        iterations = max(settings.iterations, int(_ITERATIONS_PER_HOP * program.hops))
        alone = self.depth == 0 and program.blocks >= settings.least_for_two_threads
        found = program.propose(iterations, self._gap, self.shared.partner if alone else None)
        self._guess(program.covered, found)
        self._use(found)
        if self.region is not region:
            self._close_if_unmet()
        return found.estimate

    def _close_if_unmet(self) -> None:
        """A Farkas certificate: a huge potential beyond a cut that too few paths can cross."""
        region = self.region
        if len(region.nodes(np.r_[self.problem.root, list(self.problem.ends)])) <= len(
            self.problem.ends
        ):
            self._close(None)
        root = region.node(self.problem.root)
        unreached = hops_from(region.graph, root) == INFINITE
        for j, demand in enumerate(region.demands):
            nodes = region.nodes(demand.vertices)
            if unreached[nodes].all():
                self._close_beyond(j, unreached)
            if demand.times > 1:
                cut = least_vertex_cut(region.graph, root, nodes[0], np.ones(len(unreached), int))
                if cut.size + int(nodes[0] in region.graph.successors(root)) < demand.times:
                    self._close_beyond(j, ~cut.near)
        entered = np.bincount(region.graph.heads, minlength=len(unreached)) > 0
        entered[root] = True
        if (region.forced & ~entered).any():
            self._close_beyond(0, np.zeros_like(unreached))

    def _close_beyond(self, demand: int, beyond: Mask) -> None:
        huge = Prices(self.task.scale * INFINITE, np.zeros(len(self.task.fleet.sites), np.int64))
        potentials = np.zeros((len(beyond), demand + 1), np.int32)
        potentials[beyond, demand] = 1
        self._close(rooted_step(self.region, huge, potentials, np.zeros(0, np.int64)))

    def _undecided(self, covered: Floats) -> Ints | None:
        """A wide ball that about half a unit of flow enters, so that no path can step round it."""
        region, program = self.region, self._program
        assert program is not None
        doubt = np.where(region.forced, 0, np.minimum(covered, 1 - covered))
        if doubt.max() <= UNDECIDED:
            return None
        if len(region.demands) >= program.lanes:
            return np.array([doubt.argmax()])
        seeds = np.argsort(-doubt)[: np.count_nonzero(doubt > UNDECIDED)]
        balls = [self._ball(seed, program.flow) for seed in seeds[:: 1 + len(seeds) // _SEEDS]]
        return max(balls, key=lambda ball: ball[0])[1]

    def _ball(self, seed: int, flow: Floats) -> tuple[float, Ints]:
        """The best set of the nodes nearest to a seed, and its score.

        Nearness goes by hops, and then by how alike the trips to two nodes are.
        """
        region = self.region
        graph, table = region.graph, region.distances
        unlike = abs(table - table[seed]).max(axis=1)
        nearest = np.lexsort((unlike, hops_from(graph, seed)))
        nearest = nearest[: region.forced[nearest].argmax()]
        rank = np.full(graph.order, len(nearest))
        rank[nearest] = np.arange(len(nearest))
        # An arc enters the sets that hold its head and not yet its tail.
        inwards = (flow > 0) & (rank[graph.heads] < rank[graph.tails])
        begins, ends = (
            np.bincount(rank[side[inwards]], flow[inwards], len(nearest) + 1)
            for side in (graph.heads, graph.tails)
        )
        entering = np.cumsum(begins - ends)[:-1]
        sizes = np.arange(1, len(nearest) + 1)
        scores = np.maximum(entering * (1 - entering), 0) ** 2 * sizes**_SIZE_EXPONENT
        best = int(scores.argmax())
        return float(scores[best]), nearest[: best + 1]

    def _move_to(self, part: Subregion[SetRegion], disturbed: bool = False) -> None:
        super()._move_to(part)
        if self._program is not None:
            self._program = self._program.on(*part, disturbed)
