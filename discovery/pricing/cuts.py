"""Branch and price for the goal `cut`: Dantzig-Wolfe decomposition, with minimum cuts as columns.

With the tokens' numbers priced, what is left is a minimum vertex cut in which v weighs serve(v).
The master program mixes the cuts that have been seen, each with an assignment j of its vertices:

    minimise    the sum of cost(j) w(j) + the cut-off times the sum of e(x)
    subject to  the sum of tokens(j, x) w(j) - e(x) <= n(x)     for each site x, with the dual p(x)
                the sum of w(j) = 1,  w >= 0,  e >= 0

Its duals are the next prices. The maximum flow is a multiplier on each arc's row in the goal's
integer program, which is how the bound is made exact. On a dense graph this is far quicker than the
simplex method on those rows. A cut steps round a forbidden vertex at almost no cost, so splits are
on the side of a vertex.
"""

import logging
from typing import NamedTuple, Self

import numpy as np

from discovery.branching.branch import Shared
from discovery.branching.task import Task
from discovery.core.cuts import UNCUTTABLE, CutNetwork
from discovery.core.digraph import Floats, Ints, Mask, ints
from discovery.goals.cut import CutProblem
from discovery.goals.problem import Problem
from discovery.ilp.bound import DualBound, Multipliers
from discovery.ilp.node import ProgramBranch
from discovery.ilp.program import Program
from discovery.ilp.simplex import Outcome, Simplex, Sparse

_MOST_FLOWS = 60
"""Maximum flows for one case."""
_MOST_REPRICINGS = 30
"""Rounds between two flows in which the known cuts get new assignments."""
_ACCURACY = 0.4
"""A case that cannot be closed is split once the master is within this share of the gap."""
_REPRICED = 0.3
"""Repricing ends once the known cuts offer less than this share of the master's excess."""
_SMOOTHING = 0.7
"""The weight of the best prices so far in the next ones (Wentges)."""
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
        master = _Master(self.task, self.costs, forced[:order])
        for cut in self._cuts[-_KEPT_CUTS:]:
            if (
                cut.near[sources].all()
                and not cut.near[sinks].any()
                and possible[cut.vertices].all()
            ):
                master.add(cut, self._prices)

        best, prices = None, self._prices
        for _ in range(_MOST_FLOWS):
            self.task.checkpoint()
            cut, found = self._minimum_cut(network, prices)
            if best is None or found.estimate > best.estimate:
                best, self._prices = found, prices
            master.add(cut, prices)
            prices = master.next_prices(self._prices, best.estimate)
            gap = self.task.cutoff - best.estimate
            if (
                master.cost <= self.task.cutoff - 1
                and master.cost - best.estimate < _ACCURACY * gap
            ):
                break
        assert best is not None
        message = "depth %d, %d cuts: bound %.2f, cut-off %d"
        _log.debug(message, self.depth, len(master.cuts), self.estimate, self.task.cutoff)
        self._cuts = master.cuts
        self._fix_by(best)
        return self._split_on_a_side(master.sides(), cut)

    def _minimum_cut(self, network: CutNetwork, prices: Floats) -> tuple[_Cut, DualBound]:
        """Offer the cut for these prices as a solution, and take the bound of its flow."""
        order, (possible, forced), scale = self.program.order, self.domain, self.task.scale
        serve = np.minimum((self.costs + prices).min(axis=1, initial=np.inf) * scale, 2**58 / order)
        capacities = np.where(possible[:order] & self.problem.inner, ints(serve), UNCUTTABLE)
        _, vertices, near = network.least_cut(np.where(forced[:order], 0, capacities))
        self.task.search.spend(_ARC * (self.problem.graph.size + order))
        self.shared.incumbent.consider(vertices.tolist(), lambda: self.costs[vertices])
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


class _Master:
    """The restricted master program. Costs count in shares of the cut-off."""

    def __init__(self, task: Task, costs: Ints, forced: Mask) -> None:
        self._costs, self._counts, self._forced = costs, task.fleet.counts, np.flatnonzero(forced)
        self._unit = float(task.cutoff)
        sites = len(self._counts)
        self._simplex = Simplex(task.search)
        self._simplex.add_rows(-self._counts, Sparse.empty(sites))
        self._simplex.add_rows(ints([1]), Sparse.empty(1), most=1)
        self._simplex.add_columns(np.ones(sites), Sparse.of(np.arange(sites)[:, None], [1]), np.inf)
        self.cuts: list[_Cut] = []
        self._cut_of_column: list[int] = []
        self._weights: Floats = np.zeros(0)
        self.cost = np.inf

    def add(self, cut: _Cut, prices: Floats) -> None:
        self.cuts.append(cut._replace(vertices=np.union1d(cut.vertices, self._forced)))
        self._add_column(len(self.cuts) - 1, prices)

    def next_prices(self, best: Floats, bound: float) -> Floats:
        """Solve the master over all assignments of the known cuts, nearly, and smooth its duals."""
        sites, smoothed = len(self._counts), best
        for _ in range(_MOST_REPRICINGS):
            if self._simplex.run() is not Outcome.OPTIMAL:
                break
            values, duals = self._simplex.solution()
            self.cost, self._weights = self._simplex.value * self._unit, values[sites:]
            prices = np.maximum(duals[:sites], 0) * self._unit
            smoothed = _SMOOTHING * best + (1 - _SMOOTHING) * prices
            cheapest, value = self._cheapest(prices)
            if value >= self.cost - _REPRICED * (self.cost - bound) - 1e-9 * self._unit:
                break
            self._add_column(cheapest, prices)
            self._add_column(self._cheapest(smoothed)[0], smoothed)
        return smoothed

    def sides(self) -> Floats:
        """The degree to which each vertex is on the source's side."""
        sides = np.zeros(len(self._costs))
        for column in np.flatnonzero(self._weights > 1e-6).tolist():
            sides += self._weights[column] * self.cuts[self._cut_of_column[column]].near
        return sides

    def _cheapest(self, prices: Floats) -> tuple[int, float]:
        """The known cut with the least Lagrangian cost, and that cost."""
        vertices, places = np.unique(
            np.concatenate([cut.vertices for cut in self.cuts]), return_inverse=True
        )
        serve = (self._costs[vertices] + prices).min(axis=1, initial=np.inf)
        owners = np.repeat(np.arange(len(self.cuts)), [len(cut.vertices) for cut in self.cuts])
        values = np.bincount(owners, serve[places], len(self.cuts))
        return int(values.argmin()), float(values.min() - prices @ self._counts)

    def _add_column(self, number: int, prices: Floats) -> None:
        """A known cut, in which each vertex takes the site that serves it at these prices."""
        vertices, sites = self.cuts[number].vertices, len(self._counts)
        servers = (self._costs[vertices] + prices).argmin(axis=1) if len(vertices) else vertices
        cost = self._costs[vertices, servers].sum(dtype=np.float64) / self._unit
        tokens = np.append(-np.bincount(servers, minlength=sites), 1)
        rows = np.flatnonzero(tokens)
        self._simplex.add_columns(np.array([cost]), Sparse.of(rows[None], tokens[rows]), np.inf)
        self._cut_of_column.append(number)
