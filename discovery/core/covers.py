"""The cheapest way to put a token on each of some distinct vertices: an assignment problem.

Its table is generated as it is needed. Each vertex starts with its nearest sites, and one that ends
up with its stand-in gets a wider margin.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from discovery.core.assignment import STAND_IN, Assignment
from discovery.core.digraph import INFINITE, Ints, ints
from discovery.core.fleet import Cover, Fleet
from discovery.core.nearest_first import greedy_routes
from discovery.core.trips import TripTable
from discovery.errors import TooLarge

_FEW_SEARCHES = 32
"""With no more vertices or no more sites, the whole table is the quickest."""
_SMALL_SEARCHES = 2_000_000
"""So it is up to this many searches times arcs."""
_MODEST_TRIPS = 1_000_000
"""With more trips than this, and than `_MODEST_PER_VERTEX`, a quick cover is a greedy one."""
_MODEST_PER_VERTEX = 50
"""Trips for each vertex."""
_MOST_TRIPS = 60_000_000
"""What there is room for."""


def cheapest_cover(
    fleet: Fleet,
    vertices: Iterable[int],
    checkpoint: Callable[[], None] = lambda: None,
    workers: int = 1,
) -> Cover | None:
    """None if there is none. Where the objective leaves a choice, the total distance is least."""
    return _Covering(fleet, ints(list(vertices)), checkpoint, workers).exact(_MOST_TRIPS)


def quick_cover(
    fleet: Fleet, vertices: Iterable[int], checkpoint: Callable[[], None], workers: int
) -> Cover | None:
    """As `cheapest_cover`, but where that would take long it may be a greedy one."""
    return _Covering(fleet, ints(list(vertices)), checkpoint, workers).quick()


def cover_by_routes(fleet: Fleet, routes: list[list[int]]) -> Cover | None:
    """The cover in which tokens take these routes, if they can.

    Of the tokens on a vertex, those with most range take the longest routes from there.
    """
    exact_lengths = fleet.route_lengths(routes)
    if sum(exact_lengths) >= INFINITE:
        return None
    origins, ends = (ints([route[i] for route in routes]) for i in (0, -1))
    lengths, by_range = ints(exact_lengths), np.lexsort((-fleet.ranges, fleet.sites))
    site_of_token = np.repeat(by_range, fleet.counts[by_range])
    homes, rank = fleet.sites[site_of_token], np.lexsort((-lengths, origins))
    earlier = np.arange(len(rank)) - np.searchsorted(origins[rank], origins[rank])
    tokens = (np.searchsorted(homes, origins[rank]) + earlier)[np.argsort(rank)]
    if (tokens >= np.searchsorted(homes, origins, side="right")).any():
        return None
    sites = site_of_token[tokens]
    if (lengths > fleet.ranges[sites]).any() or np.isin(ends, fleet.avoided).any():
        return None
    return _cover(fleet, ends, sites, lengths)._replace(routes=routes)


def _cover(fleet: Fleet, vertices: Ints, sites: Ints, lengths: Ints) -> Cover:
    costs = fleet.costs_of(lengths, fleet.sites[sites] == vertices)
    return Cover(
        tuple(vertices.tolist()), tuple(sites.tolist()), fleet.objective.of(costs.tolist())
    )


@dataclass(frozen=True)
class _Covering:
    fleet: Fleet
    targets: Ints
    checkpoint: Callable[[], None]
    workers: int

    def quick(self) -> Cover | None:
        try:
            return self.exact(max(_MODEST_TRIPS, _MODEST_PER_VERTEX * len(self.targets)))
        except TooLarge:
            return self._greedy() or self.exact(_MOST_TRIPS)

    def exact(self, most: int) -> Cover | None:
        """Raises `TooLarge` if it would need far more than `most`."""
        fleet, targets = self.fleet, self.targets
        if len(targets) > fleet.tokens or (fleet.least_cost[targets] == INFINITE).any():
            return None
        if fleet.jumping:
            return self._by_jumps()
        whole, longest = self._whole_table(), INFINITE
        if not fleet.objective.adds_up:
            bottleneck = Assignment(len(targets), fleet.counts, bottleneck=True)
            if not self._place_all(bottleneck, whole, most, lambda lengths: lengths):
                return None
            longest = int(bottleneck.costs.max(initial=0))
        assignment = Assignment(len(targets), fleet.counts)
        if not self._place_all(assignment, whole, most, lambda t: self._ranked(t, longest)):
            return None
        at_home = fleet.sites[assignment.sites] == targets
        costs = assignment.costs if fleet.objective.in_distance else ints(~at_home)
        cost = fleet.objective.of(costs.tolist())
        return Cover(tuple(targets.tolist()), tuple(assignment.sites.tolist()), cost)

    def _whole_table(self) -> TripTable | None:
        fleet, vertices = self.fleet, np.sort(self.targets)
        searches = min(len(vertices), len(fleet.sites))
        if searches > _FEW_SEARCHES and searches * fleet.arcs > _SMALL_SEARCHES:
            return None
        lengths = fleet.distances(vertices, self.checkpoint, self.workers)
        return TripTable.of(fleet.order, vertices, lengths)

    def _place_all(
        self,
        assignment: Assignment,
        whole: TripTable | None,
        most: int,
        costs_of: Callable[[TripTable], TripTable],
    ) -> bool:
        fleet, targets = self.fleet, self.targets
        waiting = np.arange(len(targets))
        if whole is not None:
            return assignment.place(waiting, costs_of(whole), targets, self.checkpoint)
        mean_move = fleet.longest_route // fleet.arcs
        margins = np.full(len(targets), int(fleet.nearest[targets].mean()) + mean_move + 1)
        while STAND_IN in assignment.sites:
            vertices = targets[waiting]
            table = fleet.near_trips(
                vertices, margins[waiting], self.checkpoint, self.workers, most
            )
            table.beyond[table.beyond > fleet.reach] = INFINITE
            most -= len(table.costs)
            if not assignment.place(waiting, costs_of(table), vertices, self.checkpoint):
                return False
            waiting = assignment.short_lists
            margins[waiting] *= 2
        return True

    def _ranked(self, table: TripTable, longest: int) -> TripTable:
        """Costs whose least total is the objective's, for trips of at most the longest length."""
        fleet, trips = self.fleet, len(self.targets)

        def ranks(lengths: Ints, moves: Ints | bool) -> Ints:
            allowed = lengths <= min(longest, INFINITE - 1)
            costs = np.maximum(lengths - fleet.allowance, 0) * allowed
            if not fleet.objective.in_distance:
                # Moving at all costs more than all distances together. Those only break ties, so
                # where sums could leave 64 bits they lose their last digits.
                coarseness = 1 + fleet.reach * (trips + 1) ** 2 // (INFINITE // 2)
                costs = costs // coarseness + moves * (fleet.reach // coarseness * trips + 1)
            return np.where(allowed, costs, INFINITE)

        if fleet.counts_distance:
            return table
        moves = ints(fleet.sites[table.sites] != table.vertices)
        return table._replace(costs=ranks(table.costs, moves), beyond=ranks(table.beyond, True))

    def _greedy(self) -> Cover | None:
        """It knows nothing of ranges, and so may fail where there is a cover."""
        fleet = self.fleet
        tokens = np.bincount(np.repeat(fleet.sites, fleet.counts), minlength=fleet.order)
        farthest = fleet.ranged or not fleet.objective.adds_up
        routes = greedy_routes(fleet.graph, tokens, self.targets, farthest, self.checkpoint)
        return None if routes is None else cover_by_routes(fleet, routes)

    def _by_jumps(self) -> Cover | None:
        """A vertex keeps its token of least range, and any others that can jump go to the rest."""
        fleet, targets = self.fleet, self.targets
        by_range = np.lexsort((fleet.ranges, fleet.sites))
        stays = np.isin(targets, fleet.sites)
        sites = np.empty_like(targets)
        sites[stays] = by_range[np.searchsorted(fleet.sites, targets[stays])]
        left = fleet.counts - np.bincount(sites[stays], minlength=len(fleet.counts))
        spare = np.repeat(np.arange(len(left)), left * (fleet.ranges > 0))
        if len(spare) < (jumps := np.count_nonzero(~stays)):
            return None
        sites[~stays] = spare[:jumps]
        return _cover(fleet, targets, sites, ints(~stays))
