"""Branch and price for the goal `cut`: Dantzig-Wolfe decomposition, with minimum cuts as columns.

With the tokens' numbers priced, what is left is a minimum vertex cut in which v weighs serve(v).
The maximum flow is a multiplier on each arc's row in the goal's integer program, which is how the
bound is made exact. On a dense graph this is far quicker than the simplex method on those rows. A
cut steps round a forbidden vertex at almost no cost, so splits are on the side of a vertex.
"""

import logging
from typing import NamedTuple, Self

import numpy as np

from discovery.branching.bound import flat_serve
from discovery.branching.branch import Shared
from discovery.core.cuts import UNCUTTABLE, CutNetwork
from discovery.core.digraph import Floats, Ints, Mask, ints
from discovery.goals.cut import CutProblem
from discovery.goals.problem import Problem
from discovery.ilp.bound import DualBound, Multipliers
from discovery.ilp.node import ProgramBranch
from discovery.ilp.program import Program
from discovery.pricing.master import Master

_MOST_FLOWS = 60
"""Maximum flows for one case."""
_ACCURACY = 0.4
"""A case that cannot be closed is split once the master is within this share of the gap."""
_KEPT_CUTS = 60
"""The cuts that a case hands on to its parts."""
_SPREADING = 10
"""Rounds in which doubt about the sides is averaged over neighbours, to find its centre."""
_ARC = 8e-8
"""Seconds of work for each arc in a maximum flow."""

_log = logging.getLogger(__name__)


class _Cut(NamedTuple):
    vertices: Ints
    near: Mask
    """The vertices on the source's side."""


class CutBranch(ProgramBranch):
    """In the goal's program, the variable order + v says that v is on the source's side."""

    problem: CutProblem

    def __init__(self, problem: Problem, program: Program, shared: Shared) -> None:
        super().__init__(problem, program, shared)
        self._prices: Floats = np.zeros(len(self.task.fleet.sites))
        self._cuts: list[_Cut] = []

    @property
    def load(self) -> int:
        return super().load + len(self._cuts) * self.program.order // 8

    def _tighten_and_split(self) -> list[Self]:
        self._propagate()
        order, (possible, forced) = self.program.order, self.domain
        sources, sinks = forced[order:], ~possible[order:]
        network = CutNetwork(self.problem.graph, sources, sinks)
        master, cuts = Master(self.task, self.table), []

        def add(cut: _Cut, prices: Floats) -> None:
            cuts.append(cut)
            master.add(np.union1d(cut.vertices, np.flatnonzero(forced[:order])), prices)

        for cut in self._cuts[-_KEPT_CUTS:]:
            fits = cut.near[sources].all() and not cut.near[sinks].any()
            if fits and possible[cut.vertices].all():
                add(cut, self._prices)
        best, prices = None, self._prices
        for _ in range(_MOST_FLOWS):
            self.task.checkpoint()
            cut, found = self._minimum_cut(network, prices)
            if best is None or found.estimate > best.estimate:
                best, self._prices = found, prices
            add(cut, prices)
            prices = master.next_prices(self._prices, best.estimate)
            gap = self.task.cutoff - best.estimate
            if (
                master.cost <= self.task.cutoff - 1
                and master.cost - best.estimate < _ACCURACY * gap
            ):
                break
        assert best is not None
        message = "depth %d, %d cuts: bound %.2f, cut-off %d"
        _log.debug(message, self.depth, len(cuts), self.estimate, self.task.cutoff)
        self._cuts = cuts
        self._fix_by(best)
        mixture = zip(master.weights, cuts, strict=False)
        sides = sum(
            (weight * each.near for weight, each in mixture if weight > 1e-6), np.zeros(order)
        )
        return self._split_on_a_side(sides, cut)

    def _minimum_cut(self, network: CutNetwork, prices: Floats) -> tuple[_Cut, DualBound]:
        """Offer the cut for these prices as a solution, and take the bound of its flow."""
        order, (possible, forced), scale = self.program.order, self.domain, self.task.scale
        serve, _ = flat_serve(self.task, prices, self.table, np.arange(order))
        serve = np.minimum(serve * scale, 2**58 / order)
        capacities = np.where(possible[:order] & self.problem.inner, ints(serve), UNCUTTABLE)
        _, vertices, near = network.least_cut(np.where(forced[:order], 0, capacities))
        self.task.search.spend(_ARC * (self.problem.graph.size + order))
        self.shared.incumbent.consider(vertices.tolist(), self.table)
        arcs, flows = network.flows()
        rows = self.program.first_rows["arc"] + arcs
        return _Cut(vertices, near), self._bound_by(Multipliers(prices, rows, flows / scale))

    def _split_on_a_side(self, sides: Floats, last: _Cut) -> list[Self]:
        """At the heart of the widest area that the master leaves in doubt."""
        order, (_, tails, heads, _) = self.program.order, self.problem.edges
        doubt = spread = sides * (1 - sides) * self.domain.free[order:]
        if doubt.max() < 1e-6:
            return self._split_without_floats(np.bincount(last.vertices, minlength=2 * order) * 1.0)
        degrees = np.bincount(tails, minlength=order) + 1
        for _ in range(_SPREADING):
            spread = (spread + np.bincount(tails, spread[heads], order)) / degrees
        return self._split(order + int((doubt * spread).argmax()))
