"""One case of a set: Lagrangian bounds and reduced-cost fixing, and a split when they stall."""

import logging
from abc import abstractmethod
from typing import Self

import numpy as np

from discovery.branching.branch import Branch, Shared
from discovery.branching.incumbent import Incumbent
from discovery.core.digraph import Floats, Ints
from discovery.core.records import Nodes, Split, Step
from discovery.goals.sets import SetProblem
from discovery.pricing.sets.bound import SetBound
from discovery.pricing.sets.region import SetRegion
from discovery.pricing.settings import Settings
from discovery.pricing.subregion import Subregion

UNDECIDED = 0.05
"""How far from both 0 and 1 a variable must be for a split on it to change much."""

_log = logging.getLogger(__name__)


class SetBranch(Branch):
    """The part that all goals share. A subclass brings the linear program and the certificates.

    Without a program, or where its floats are too coarse, the search is still complete: a case in
    which every vertex is fixed is closed by a certificate or by the duals of its assignment.
    """

    worth_fixing = 0.0
    """The share of the region that fixing must remove to pay for the copying."""

    def __init__(
        self, problem: SetProblem, region: SetRegion, settings: Settings, shared: Shared
    ) -> None:
        super().__init__(shared)
        self.problem = problem
        self.region = region
        self.settings = settings

    @abstractmethod
    def _raise_bound(self) -> Floats | None:
        """Work with the program, and return how much it covers each node; None if there is none."""

    @abstractmethod
    def _close_if_unmet(self) -> None:
        """Close the case if it plainly cannot meet the goal. With all fixed, that is exact."""

    @abstractmethod
    def _undecided(self, covered: Floats) -> Ints | None:
        """The nodes to split on, unless the program covers each wholly or not at all."""

    def _move_to(self, part: Subregion[SetRegion], disturbed: bool = False) -> None:
        self.region = part.region

    def _tighten_and_split(self) -> list[Self]:
        self.task.checkpoint()
        self._close_if_unmet()
        covered = self._raise_bound()
        nodes = None if covered is None else self._undecided(covered)
        if nodes is None:
            leaning = self.region.spread(self.region.forced if covered is None else covered, 0)
            self._close_if_unmet()
            self._close_if_met()
            free = np.flatnonzero(~self.region.forced)
            nodes = free[[leaning[self.region.vertices[free]].argmax()]]
        return self._split(nodes)

    def _close_if_met(self) -> None:
        """If the forced vertices hold a solution, no other in this case can cost less."""
        region = self.region
        solution = self.problem.solution_among(set(region.vertices[region.forced].tolist()))
        if solution is not None:
            prices = self.shared.incumbent.settle(solution, region.all_trips[solution])
            self._close(Step(prices, Nodes(region.vertices), region.graph.size))

    def _split(self, nodes: Ints) -> list[Self]:
        parts = self.region.split(nodes)
        children = self._children(Split("visit", Nodes(self.region.vertices[nodes])))
        for child, part in zip(children, parts, strict=True):
            child._move_to(part, disturbed=True)
        return list(children)

    def _use(self, found: SetBound) -> None:
        """Take the bound and the fixed vertices that some prices give."""
        region, cutoff = self.region, self.task.cutoff
        message = "depth %d, %d nodes, %d forced, %d arcs: bound %.2f, cut-off %d"
        sizes = region.graph.order, np.count_nonzero(region.forced), region.graph.size
        _log.debug(message, self.depth, *sizes, found.estimate, cutoff)
        self._take_bound(found, cutoff)
        nodes, forced, arcs = found.surviving(cutoff)
        fixed = sum(map(np.count_nonzero, (~nodes, forced != region.forced, ~arcs)))
        if fixed > self.worth_fixing * (len(nodes) + len(arcs)):
            self._record_fixing(found.step())
            self._move_to(region.keeping(nodes, forced, arcs))

    def _wants_program(self) -> bool:
        large = len(self.region.vertices) >= self.settings.least_for_programs
        return self.depth == 0 and large

    def _first_unit(self) -> float:
        """The cost of a typical trip, taken from a first solution if one is found."""
        region, incumbent = self.region, self.shared.incumbent
        nearest = region.distances.min(axis=1)
        guess(self.problem, incumbent, region, np.zeros(len(nearest)), nearest)
        return incumbent.typical_trip

    def _guess(self, covered: Floats, found: SetBound) -> None:
        serve = found.serve / self.task.scale
        guess(self.problem, self.shared.incumbent, self.region, covered, serve)


def guess(
    problem: SetProblem,
    incumbent: Incumbent,
    region: SetRegion,
    covered: Floats,
    serve: Floats | Ints,
) -> None:
    """A rounding heuristic: the goal chooses a solution, preferring what the program covers."""
    weights = region.spread(incumbent.weights(serve, covered), 1)
    solution = problem.choose(region.possible, weights)
    if solution is not None:
        chosen = sorted(solution)
        incumbent.consider(chosen, lambda: region.all_trips[chosen])
