"""A case of a rooted goal."""

from typing import TYPE_CHECKING

import numpy as np

from discovery.core.cuts import least_vertex_cut
from discovery.core.digraph import INFINITE, Floats, Ints, Mask
from discovery.core.distances import hops_from
from discovery.core.kernels import can_compile
from discovery.goals.rooted import RootedProblem
from discovery.pricing.branch import Shared
from discovery.pricing.prices import Prices
from discovery.pricing.sets.branch import UNDECIDED, SetBranch
from discovery.pricing.sets.region import Part, Region
from discovery.pricing.sets.tree_bound import first_evaluation, tree_step

if TYPE_CHECKING:
    from discovery.pricing.sets.tree_program import TreeProgram


_ITERATIONS_PER_HOP = 4
_ROOT_PATIENCE = 3
_NOISY, _PATIENCE_WITH_NOISE = 0.7, 4
"""While errors cost such a share of the gap, the patience is so many times greater."""
_PROGRESS, _ROOT_PROGRESS, _SHRINKAGE = 0.2, 0.07, 0.3
"""Pricing goes on while it closes such a share of the gap, or removes such a share of the arcs."""
_WIDTH_COUNTS = 0.25
"""The power of its size by which a set is preferred."""
_SEEDS = 24
"""The nodes round which a set to split on is tried."""


class TreeBranch(SetBranch):
    problem: RootedProblem
    worth_fixing = 0.1

    def __init__(self, problem: RootedProblem, region: Region, shared: Shared) -> None:
        super().__init__(problem, region, shared)
        self._program: TreeProgram | None = None

    @property
    def load(self) -> int:
        graph = self.region.graph
        return 4 * graph.size + 2 * graph.order * len(self.task.fleet.sites)

    def _raise_bound(self) -> Floats | None:
        settings = self.task.settings
        if self._wants_program() and self.problem.ends and can_compile():
            unit = self._first_unit()
            self._use(first_evaluation(self.task, self.problem, self.region))
            self._close_if_unmet()
            from discovery.pricing.sets.tree_program import TreeProgram

            self._program = TreeProgram(self.task, self.problem, self.region, unit)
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
        program, settings, region = self._program, self.task.settings, self.region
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
        """A potential that outweighs every cost, beyond a cut that too few paths can cross."""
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
        self._close(tree_step(self.task, self.region, huge, potentials, np.zeros(0, np.int64)))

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
        scores = np.maximum(entering * (1 - entering), 0) ** 2 * sizes**_WIDTH_COUNTS
        best = int(scores.argmax())
        return float(scores[best]), nearest[: best + 1]

    def _move_to(self, part: Part, disturbed: bool = False) -> None:
        super()._move_to(part)
        if self._program is not None:
            self._program = self._program.on(*part, disturbed)
