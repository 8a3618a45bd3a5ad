"""The work on one case: raise its bound, remove arcs, and split it when that stalls."""

import logging
from dataclasses import replace
from typing import TYPE_CHECKING, NoReturn, Self

import numpy as np

from discovery.core.digraph import INFINITE, Floats, ints
from discovery.core.kernels import can_compile
from discovery.goals.path import without_cycles
from discovery.pricing.branch import Branch, Shared
from discovery.pricing.patches import site_order
from discovery.pricing.paths.bound import Evaluation
from discovery.pricing.paths.cones import cones
from discovery.pricing.paths.diving import Diver
from discovery.pricing.paths.flat import FlatAscent
from discovery.pricing.paths.region import Part, Region
from discovery.pricing.paths.splitting import split_at_fork, split_at_waypoints
from discovery.pricing.prices import Prices, flat_prices
from discovery.pricing.table import NO_TABLE, table_for

if TYPE_CHECKING:
    from discovery.pricing.paths.relaxation import Relaxation

_WORTH_REMOVING = 0.15
"""The share of the arcs that an elimination must remove to pay for the copying and the proof."""
_FLAT_PROGRESS, _ROOT_PROGRESS, _FIELD_PROGRESS, _SHRINKAGE = 0.15, 0.1, 0.3, 0.3
"""Pricing goes on while it closes such a share of the gap, or removes such a share of the arcs."""
_MOST_VISITS = 60
"""Each split at waypoints takes one bit of a stage."""
_LEAST_SPLITS_FOR_FIELDS = 6
"""The depth from which even a tiny region gets fields."""
_FLAT_CHANCES, _ROOT_PATIENCE = 3, 3
"""The root gets this many times the effort of another case before it counts as stalled."""
_MARGIN, _CONE_HEIGHT = 2.5, 1.3
"""The first margin of the table, and the height of the cones, in mean trips."""
_STEADY, _STRETCH, _MOST_STRETCH = 0.2, 1.5, 10
"""While the bound varies by such a share of the gap, rounds grow by this factor, up to a limit."""
_ITERATIONS_PER_HOP = 0.3

_log = logging.getLogger(__name__)


class PathBranch(Branch):
    """An open case: its region, and the prices that have been reached."""

    def __init__(self, region: Region, shared: Shared) -> None:
        super().__init__(shared)
        self.region = region
        self._first_size = region.graph.size
        """A proof may only double regions that are no larger."""
        self._visits = 0
        """The splits at waypoints above this case in whose second part it lies."""
        self._stretch = 1.0
        """The factor by which rounds of iterations are longer than usual."""
        self._flat: Floats = np.zeros(len(self.task.fleet.sites))
        self._relaxation: Relaxation | None = None
        self._diver = Diver(shared.solutions)
        self._may_widen = True
        """Whether a table with a wider margin may still fit."""

    @property
    def load(self) -> int:
        patches = 0 if self._relaxation is None else self._relaxation.blocks
        return 8 * self.region.graph.size + 32 * patches

    def _tighten_and_split(self) -> list[Self]:
        if self.region.graph.size == 0:
            self._close(None)
        if self.region.table is NO_TABLE:
            known = self.task.search.best is not None and self.task.fleet.counts_distance
            self._fetch_table(int(_MARGIN * self._mean_trip) + 2 if known else INFINITE)
        if self._relaxation is None:
            self._relax(self._first_prices())
        if self._relaxation is not None:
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
        columns = site_order(task, self.region.vertices)
        height = _CONE_HEIGHT * self._mean_trip
        self._use(Evaluation(task, self.region, cones(task, self.region, columns, height)))
        if _CONE_HEIGHT * self._mean_trip < height:  # They gave a better solution.
            height = _CONE_HEIGHT * self._mean_trip
            self._use(Evaluation(task, self.region, cones(task, self.region, columns, height)))
        by_cones = self.estimate
        flat = self._raise_flat_prices()
        return flat if self.estimate > by_cones else cones(task, self.region, columns, height)

    def _raise_flat_prices(self) -> Prices:
        """Take rounds of subgradient steps, with shorter steps after each that gains too little."""
        task = self.task
        if self.depth == 0:
            self._start_from_duals()
        ascent = FlatAscent(task, self._flat)
        large = not self.region.table.is_whole  # and so better left to the fields
        chances = _FLAT_CHANCES if self.depth == 0 and not large else 1
        while chances:
            before, size = self.estimate, self.region.graph.size
            best, *others = ascent.run(self.region, task.settings.flat_steps)
            for trial in others:
                self.region.offer(self.shared.solutions, trial.walk)
            self._use(best)
            self._flat = ascent.best
            if not self._progress(self.estimate - before, size, _FLAT_PROGRESS):
                chances -= 1
                ascent.slow_down()
        return flat_prices(task, 0, self._flat)

    def _start_from_duals(self) -> None:
        """Take the best of a few shares of the duals of the best cover so far."""
        for share in (0.0, 0.5, 1.0):
            prices = share * self.shared.solutions.prices
            found = Evaluation(self.task, self.region, flat_prices(self.task, 1, prices))
            if found.estimate > self.estimate:
                self._flat = prices
            self._use(found)

    def _relax(self, prices: Prices) -> None:
        """Set up the linear program of the price fields, where they are possible and pay."""
        work = self.region.graph.size * len(self.task.fleet.sites)
        tiny = work < self.task.settings.least_for_fields
        too_early = tiny and self.depth < _LEAST_SPLITS_FOR_FIELDS
        if too_early or not can_compile():
            return
        from discovery.pricing.paths.relaxation import Relaxation

        start = Evaluation(self.task, self.region, prices)
        self._relaxation = Relaxation(start, self.shared.solutions.typical_trip)
        self._diver.earn(self._relaxation.blocks * self.task.settings.iterations * 2)
        if len(prices.columns):  # Flat prices say too little about where to look.
            self._diver.dive_if_due(self._relaxation, start)

    def _raise_fields(self) -> None:
        """Go on while the bound makes progress, or is too unsteady to tell."""
        patience = self.task.settings.patience * (1 if self.depth else _ROOT_PATIENCE)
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
        settings, region, relaxation = self.task.settings, self.region, self._relaxation
        assert relaxation is not None
        iterations = int(
            max(settings.iterations, _ITERATIONS_PER_HOP * region.fewest_hops) * self._stretch
        )
        # Below the root, the other workers have cases of their own.
        alone = self.depth == 0 and relaxation.blocks >= settings.least_for_two_threads
        found = relaxation.round(iterations, self._gap, self.shared.partner if alone else None)
        region.offer(self.shared.solutions, relaxation.busiest_walk())
        self._diver.earn(relaxation.blocks * iterations)
        self._diver.dive_if_due(relaxation, found)
        self._use(found)
        if found.margin_binds and self._may_widen:
            self._fetch_table(region.table.margin * 3 // 2 + 1)
        return found.estimate

    @property
    def _has_choice(self) -> bool:
        """Whether more than one path is left."""
        return self.region.graph.size >= self.region.graph.order

    def _progress(self, gain: float, size: int, share: float) -> bool:
        """Whether the bound has gained enough, or the region shrunk enough from this size."""
        gained = gain > share * self._gap
        return gained or self.region.graph.size < (1 - _SHRINKAGE) * size

    def _use(self, found: Evaluation) -> None:
        """Take the solution, the bound and the eliminations that some prices give."""
        self.region.offer(self.shared.solutions, found.walk)
        cutoff, graph = self.task.cutoff, self.region.graph
        kind = "fields" if len(found.prices.columns) else "flat"
        message = "depth %d, %d nodes, %d arcs, %s: bound %.2f, cut-off %d"
        _log.debug(message, self.depth, graph.order, graph.size, kind, found.estimate, cutoff)
        self._take_bound(found, cutoff)
        keep = found.surviving(cutoff)
        if keep.mean() < 1 - _WORTH_REMOVING:
            self.case.eliminate_by(found)
            self._move_to(self.region.keeping(keep))

    def _split(self) -> list[Self]:
        region = self.region
        split = None
        flow = None if self._relaxation is None else self._relaxation.flow
        may_double = self._visits < _MOST_VISITS and region.graph.size <= self._first_size
        if flow is not None and may_double:
            split = split_at_waypoints(region, flow, len(self.task.fleet.sites), 1 << self._visits)
        if split is None:
            walk = Evaluation(self.task, region, flat_prices(self.task, 1, self._flat)).walk
            split = split_at_fork(region, walk, flow) or self._close_last_path(walk)
        name, kind, nodes = region.namer(), split.kind, split.nodes.tolist()
        children = self._children(lambda spelling: {kind: [name(spelling, v) for v in nodes]})
        for child, part in zip(children, split.parts, strict=True):
            child._stretch = max(1.0, self._stretch / 2)
            child._move_to(part, disturbed=True)
        if kind == "visit":
            children[1]._visits += 1
        return list(children)

    def _close_last_path(self, walk: list[int]) -> NoReturn:
        path = without_cycles(self.region.original(walk))
        if self.region.table.is_whole:
            trips = self.region.trips(path, len(self.task.fleet.sites))
        else:
            trips = self.task.distances(ints(path))
        prices = self.shared.solutions.settle(path, trips)
        self._close(prices.writer(self.task, self.region.namer()))

    def _move_to(self, part: Part, disturbed: bool = False) -> None:
        self.region = part.region
        if self._relaxation is not None:
            self._relaxation = self._relaxation.on(*part, disturbed)

    def _fetch_table(self, margin: int) -> None:
        table = table_for(self.task, np.unique(self.region.vertices), margin)
        _log.debug("a table of %d trips", len(table.costs))
        self._may_widen = table.margin == margin
        self.region = replace(self.region, table=table)
        if self._relaxation is not None:
            self._relaxation.region = self.region
