"""One case of a path: Lagrangian bounds and reduced-cost fixing, and a split when they stall."""

import logging
import math
from typing import TYPE_CHECKING, NoReturn, Self

import numpy as np

from discovery.branching.branch import Branch, Shared
from discovery.branching.rounding import flat_prices
from discovery.core.digraph import INFINITE, Floats, Ints
from discovery.core.distances import without_cycles
from discovery.core.kernels import can_compile
from discovery.core.prices import Prices
from discovery.core.records import PathStep
from discovery.core.trips import NO_TABLE
from discovery.pricing.lane_order import site_order
from discovery.pricing.paths.bound import PathBound
from discovery.pricing.paths.cones import cones
from discovery.pricing.paths.diving import Diver
from discovery.pricing.paths.flat import SubgradientAscent
from discovery.pricing.paths.region import PathRegion
from discovery.pricing.paths.splitting import split_at_fork, split_at_waypoints
from discovery.pricing.paths.thinning import Thinner
from discovery.pricing.subregion import Subregion

if TYPE_CHECKING:
    from discovery.pricing.paths.program import PathProgram

_WORTH_REMOVING = 0.15
"""The share of the arcs that fixing must remove to pay for copying the region."""
_WORTH_PROVING = 0.4
"""The same for a step of a proof on a large region, since the checker goes over all its arcs."""
_LARGE_TO_PROVE = 10_000
"""Arcs from which a region counts as large for that."""
_FLAT_PROGRESS = 0.15
"""The share of the gap that a round of subgradient steps must close to count as progress."""
_ROOT_PROGRESS = 0.1
"""The same for the last third of the rounds of fields, at the root."""
_FIELD_PROGRESS = 0.3
"""The same below the root, where a split is the better buy."""
_SHRINKAGE = 0.3
"""The share of the arcs whose removal counts as progress too."""
_MOST_VISITS = 60
"""Splits at waypoints on one way down, as each takes one bit of a stage."""
_LEAST_SPLITS_FOR_FIELDS = 6
"""The depth from which even a tiny region gets fields."""
_FLAT_CHANCES = 3
"""Rounds of subgradient steps without progress that the root gets. Other cases get one."""
_ROOT_PATIENCE = 3
"""The factor by which the root gets more rounds of fields before it can count as stalled."""
_MARGIN = 2.5
"""The first margin of the table, in mean trips."""
_CONE_HEIGHT = 1.3
"""The height of the cones, in mean trips."""
_LOW_CONE_HEIGHT = 0.9
"""Cones of this height give most of that bound with half the fields, for a proof that is due."""
_STEADY = 0.2
"""The share of the gap by which a bound may vary from round to round and count as steady."""
_STRETCH = 1.5
"""The factor by which rounds grow while the bound is unsteady, lest noise look like a stall."""
_MOST_STRETCH = 10
"""The factor from which they grow no more."""
_ITERATIONS_PER_HOP = 0.3
"""The least length of a round, since a change of prices travels one hop an iteration."""

_log = logging.getLogger(__name__)


class PathBranch(Branch):
    """An open case: its region, and the prices that have been reached."""

    def __init__(self, region: PathRegion, shared: Shared) -> None:
        super().__init__(shared)
        self.region = region
        self._first_size = region.graph.size
        """A proof may only double regions that are no larger."""
        self._visits = 0
        """The splits at waypoints above this case in whose second part it lies."""
        self._stretch = 1.0
        """The factor by which rounds of iterations are longer than usual."""
        self._flat: Floats = np.zeros(len(self.task.fleet.sites))
        self._program: PathProgram | None = None
        self._diver = Diver(shared.incumbent)
        self._thinner = Thinner()
        self._may_widen = False
        """Whether a table with a wider margin may still fit. One that was given is kept."""

    @property
    def load(self) -> int:
        blocks = 0 if self._program is None else self._program.blocks
        return 8 * self.region.graph.size + 32 * blocks

    def _tighten_and_split(self) -> list[Self]:
        if self.region.graph.size == 0:
            self._close(None)
        if self.region.table is NO_TABLE:
            known = self.task.search.best is not None and self.task.fleet.counts_distance
            self._fetch_table(int(_MARGIN * self._mean_trip) + 2 if known else INFINITE)
        if self._program is None:
            self._start_program(self._first_prices())
        if self._program is not None:
            self._raise_fields()
        return self._split()

    @property
    def _mean_trip(self) -> float:
        best = self.task.search.best
        return 0.0 if best is None else best.cost / self.task.unit / len(best.vertices)

    def _first_prices(self) -> Prices:
        """Flat prices or, on a large map, cones if those give the better bound."""
        task = self.task
        if self.depth > 0 or self.region.table.is_whole:
            return self._raise_flat_prices()
        # A run that is stopped early then has a bound whose proof is short.
        self._take_bound(
            PathBound(task, self.region, flat_prices(task, 1, self._flat)), task.cutoff
        )
        columns = site_order(task, self.region.vertices)
        by_cones = -math.inf
        if task.search.proving and task.search.deadline < math.inf:
            by_cones = self._try_cones(columns, _LOW_CONE_HEIGHT * self._mean_trip)
        height = _CONE_HEIGHT * self._mean_trip
        by_cones = max(by_cones, self._try_cones(columns, height))
        if _CONE_HEIGHT * self._mean_trip < height:  # They gave a better solution.
            height = _CONE_HEIGHT * self._mean_trip
            by_cones = max(by_cones, self._try_cones(columns, height))
        flat = self._raise_flat_prices()
        return flat if self.estimate > by_cones else cones(task, self.region, columns, height)

    def _try_cones(self, columns: Ints, height: float) -> float:
        """Return their bound. For a proof they fix no arcs: later prices do that more briefly."""
        found = PathBound(self.task, self.region, cones(self.task, self.region, columns, height))
        if self.task.search.proving:
            self.region.offer(self.shared.incumbent, found.walk)
            self._take_bound(found, self.task.cutoff)
        else:
            self._use(found)
        return found.estimate

    def _raise_flat_prices(self) -> Prices:
        """Take rounds of subgradient steps, with shorter steps after each that gains too little."""
        task = self.task
        if self.depth == 0:
            self._start_from_duals()
        ascent = SubgradientAscent(task, self._flat)
        large = not self.region.table.is_whole  # and so better left to the fields
        chances = _FLAT_CHANCES if self.depth == 0 and not large else 1
        while chances:
            before, size = self.estimate, self.region.graph.size
            best, *others = ascent.run(self.region, self.region.settings.flat_steps)
            for trial in others:
                self.region.offer(self.shared.incumbent, trial.walk)
            self._use(best)
            self._flat = ascent.best
            if not self._progress(self.estimate - before, size, _FLAT_PROGRESS):
                chances -= 1
                ascent.slow_down()
        return flat_prices(task, 0, self._flat)

    def _start_from_duals(self) -> None:
        """Take the best of a few shares of the duals of the best cover so far."""
        for share in (0.0, 0.5, 1.0):
            prices = share * self.shared.incumbent.prices
            found = PathBound(self.task, self.region, flat_prices(self.task, 1, prices))
            if found.estimate > self.estimate:
                self._flat = prices
            self._use(found)

    def _start_program(self, prices: Prices) -> None:
        """Set up the linear program of the price fields, where they are possible and pay."""
        work = self.region.graph.size * len(self.task.fleet.sites)
        tiny = work < self.region.settings.least_for_fields
        too_early = tiny and self.depth < _LEAST_SPLITS_FOR_FIELDS
        if too_early or not can_compile():
            return
        from discovery.pricing.paths.program import PathProgram

        start = PathBound(self.task, self.region, prices)
        self._program = PathProgram(start, self.shared.incumbent.typical_trip)
        self._diver.earn(self._program.blocks * self.region.settings.iterations * 2)
        if not prices.are_flat:  # Flat prices say too little about where to look.
            self._diver.dive_if_due(self._program, start)

    def _raise_fields(self) -> None:
        """Go on while the bound makes progress, or is too unsteady to tell."""
        patience = self.region.settings.patience * (1 if self.depth else _ROOT_PATIENCE)
        share = _FIELD_PROGRESS if self.depth else _ROOT_PROGRESS
        # After a split the fields must first recover, so progress is that of their own bound.
        estimates, sizes = [], []
        while self._has_choice:
            estimates.append(self._round_of_fields())
            sizes.append(self.region.graph.size)
            earlier = (len(estimates) - 1) * 2 // 3
            gain = max(estimates) - max(estimates[: earlier + 1])
            if len(estimates) < patience or self._progress(gain, sizes[earlier], share):
                continue
            unsteadiness = max(self.estimate, *estimates[-2:]) - min(estimates[-2:])
            if unsteadiness < _STEADY * self._gap or self._stretch >= _MOST_STRETCH:
                return
            self._stretch *= _STRETCH

    def _round_of_fields(self) -> float:
        """Iterate, use the prices, and return their own bound."""
        settings, region, program = self.region.settings, self.region, self._program
        assert program is not None
        iterations = int(
            max(settings.iterations, _ITERATIONS_PER_HOP * region.fewest_hops) * self._stretch
        )
        # Below the root, the other workers have cases of their own.
        alone = self.depth == 0 and program.blocks >= settings.least_for_two_threads
        found = program.round(iterations, self._gap, self.shared.partner if alone else None)
        region.offer(self.shared.incumbent, program.busiest_walk())
        self._diver.earn(program.blocks * iterations)
        self._diver.dive_if_due(program, found)
        self._use(self._for_the_record(found))
        if found.margin_binds and self._may_widen:
            self._fetch_table(region.table.margin * 3 // 2 + 1)
        return found.estimate

    def _for_the_record(self, found: PathBound) -> PathBound:
        if not self.task.search.proving:
            return found
        self.region.offer(self.shared.incumbent, found.walk)
        return self._thinner.thinned(found, self._gap, self.shared.incumbent.typical_trip)

    @property
    def _has_choice(self) -> bool:
        """Whether more than one path is left."""
        return self.region.graph.size >= self.region.graph.order

    def _progress(self, gain: float, size: int, share: float) -> bool:
        """Whether the bound has gained enough, or the region shrunk enough from this size."""
        gained = gain > share * self._gap
        return gained or self.region.graph.size < (1 - _SHRINKAGE) * size

    def _use(self, found: PathBound) -> None:
        """Take the solution, the bound and the reduced-cost fixing that some prices give."""
        self.region.offer(self.shared.incumbent, found.walk)
        cutoff, graph = self.task.cutoff, self.region.graph
        kind = "flat" if found.prices.are_flat else "fields"
        message = "depth %d, %d nodes, %d arcs, %s: bound %.2f, cut-off %d"
        _log.debug(message, self.depth, graph.order, graph.size, kind, found.estimate, cutoff)
        self._take_bound(found, cutoff)
        keep = found.surviving(cutoff)
        is_dear = self.task.search.proving and graph.size >= _LARGE_TO_PROVE
        if keep.mean() < 1 - (_WORTH_PROVING if is_dear else _WORTH_REMOVING):
            self._record_fixing(found.step())
            self._move_to(self.region.keeping(keep))

    def _split(self) -> list[Self]:
        region = self.region
        division = None
        flow = None if self._program is None else self._program.flow
        may_double = self._visits < _MOST_VISITS and region.graph.size <= self._first_size
        if flow is not None and may_double:
            sites = len(self.task.fleet.sites)
            division = split_at_waypoints(region, flow, sites, 1 << self._visits)
        if division is None:
            walk = PathBound(self.task, region, flat_prices(self.task, 1, self._flat)).walk
            division = split_at_fork(region, walk, flow) or self._close_last_path(walk)
        children = self._children(division.split)
        for child, part in zip(children, division.parts, strict=True):
            child._stretch = max(1.0, self._stretch / 2)
            child._move_to(part, disturbed=True)
        if division.split.kind == "visit":
            children[1]._visits += 1
        return list(children)

    def _close_last_path(self, walk: list[int]) -> NoReturn:
        path = without_cycles(self.region.original(walk))
        prices = self.shared.incumbent.settle(path, self.region.table)
        self._close(PathStep(prices, self.region.nodes, self.region.graph.size))

    def _move_to(self, part: Subregion[PathRegion], disturbed: bool = False) -> None:
        self.region = part.region
        if self._program is not None:
            self._program = self._program.on(*part, disturbed)

    def _fetch_table(self, margin: int) -> None:
        self.region = self.region.with_trips(self.task, margin)
        table = self.region.table
        _log.debug("a table of %d trips", len(table.costs))
        self._may_widen = table.margin == margin
        if self._program is not None:
            self._program.region = self.region
