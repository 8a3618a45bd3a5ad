"""The tokens and their trips. Nothing here knows what they are meant to cover.

A *site* is the tokens that stand on one vertex and have one range. A *trip* takes a token of a site
to a vertex. This module alone says what a trip costs and whether it is allowed, so ranges, avoided
vertices and objectives reach the solvers as nothing but costs of trips.

So solvers and goals do not read `Fleet.graph`, and a test holds them to that. An algorithm that
treats all tokens as one flow asks for `single_graph`, which only a plain fleet has.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, digraph, ints
from discovery.core.distances import (
    DISTANCE,
    VERTEX,
    distance_rows,
    distances_below,
    distances_from,
    nearest_start,
    shortest_path,
)
from discovery.core.objectives import OBJECTIVES, TOTAL, Objective
from discovery.core.threads import in_parallel

_WORTH_THREADS = 1_000_000
"""Searches times arcs from which it pays to search in several threads."""
_WORTH_SHORT_SEARCHES = 20_000_000
"""Searches times arcs from which it pays to try short searches first."""


class Cover(NamedTuple):
    """`vertices[i]` gets a token of the site `sites[i]`, and the objective counts that `cost`."""

    vertices: tuple[int, ...]
    sites: tuple[int, ...]
    cost: int


class NearTrips(NamedTuple):
    """The trips of some sites, site after site."""

    counts: Ints
    """How many each site has."""
    vertices: Ints
    costs: Ints


def jumping_graph(order: int, sites: Ints) -> Digraph:
    """In place of a clique, one extra vertex: it costs 1 from a site, and 0 on to anywhere."""
    tails = np.r_[sites, np.full(order, order)]
    heads = np.r_[np.full(len(sites), order), np.arange(order)]
    return digraph(order + 1, tails, heads, heads == order)


@dataclass(frozen=True, eq=False)
class Fleet:
    """Site x has `counts[x]` tokens on the vertex `sites[x]`, which move along `graph`."""

    graph: Digraph
    sites: Ints
    """In rising order."""
    counts: Ints
    ranges: Ints
    """How far a token of each site may go, or INFINITE."""
    avoided: Ints
    """The vertices on which no trip may end."""
    objective: Objective = TOTAL
    allowance: int = 0
    """Each trip is free up to this length. It serves to ask whether all can be that short."""
    jumping: bool = False

    def judged_by(self, objective: str) -> "Fleet":
        return replace(self, objective=OBJECTIVES[objective])

    def within(self, allowance: int, reach: int) -> "Fleet":
        """The fleet that pays only for going beyond `allowance`, and cannot go beyond `reach`."""
        ranges = np.minimum(self.ranges, reach)
        return replace(self, ranges=ranges, objective=TOTAL, allowance=allowance)

    def unlimited(self) -> "Fleet":
        """The fleet without its ranges."""
        return replace(self, ranges=np.full(len(self.sites), INFINITE))

    def free(self) -> "Fleet":
        """The fleet with the same trips, all of which cost nothing."""
        if self.ranged:
            return self.within(INFINITE, INFINITE)
        graph = self.graph.reweighted(np.zeros_like(self.graph.weights))
        return replace(self, graph=graph, objective=TOTAL, allowance=0, jumping=False)

    def in_units(self) -> "Fleet":
        """The fleet whose costs count in `unit`."""
        if self.unit == 1:
            return self
        graph = self.graph.reweighted(self.graph.weights // self.unit)
        ranges = np.where(self.ranges < INFINITE, self.ranges // self.unit, INFINITE)
        return replace(self, graph=graph, ranges=ranges)

    @cached_property
    def tokens(self) -> int:
        return int(self.counts.sum())

    @property
    def order(self) -> int:
        """The number of vertices that routes may pass. Those of the problem come first."""
        return self.graph.order

    @property
    def arcs(self) -> int:
        """The number of arcs that routes may use, as a measure of what a search for them costs."""
        return self.graph.size

    @cached_property
    def longest_route(self) -> int:
        """No cheapest route is longer."""
        return int(self.graph.weights.sum())

    @property
    def single_graph(self) -> Digraph:
        """The graph in which the tokens of a plain fleet are one flow."""
        if not self.plain:
            raise ValueError("only the tokens of a plain fleet move as one flow in one graph")
        return self.graph

    def graph_of(self, site: int) -> Digraph:
        """The graph along which the tokens of one site move."""
        return self.graph

    @cached_property
    def ranged(self) -> bool:
        return bool((self.ranges < INFINITE).any())

    @property
    def counts_distance(self) -> bool:
        """Whether each trip that is allowed costs its length."""
        return self.objective is TOTAL and self.allowance == 0

    @property
    def plain(self) -> bool:
        """Whether only the total distance counts, so that all tokens can be treated as one flow."""
        return self.counts_distance and not self.ranged

    @property
    def counts_jumps(self) -> bool:
        """Whether any vertex can be covered for 1, and a site for nothing."""
        return self.jumping and self.objective.adds_up and self.allowance == 0 and not self.ranged

    @cached_property
    def unit(self) -> int:
        """Every cost is a multiple of this."""
        if self.allowance > 0 or not self.objective.in_distance:
            return 1
        return int(np.gcd.reduce(self.graph.weights)) or 1

    @cached_property
    def _nearest(self) -> Ints:
        """Each vertex's distance from the nearest token, whatever that token's range."""
        return distances_from(self.graph, self.sites)

    @cached_property
    def least_cost(self) -> Ints:
        """No trip to each vertex costs less. It is INFINITE just where no trip is allowed."""
        at_home = np.zeros(self.graph.order, np.bool_)
        at_home[self.sites] = True
        costs = self._costs_of(self._nearest, at_home)
        allowed = self._nearest < INFINITE
        if self.ranged:
            # A token with less range than another starts as if it had already come that far.
            most = min(int(self.ranges.max()), self.longest_route)
            head_start = np.maximum(most - self.ranges, 0)
            allowed = nearest_start(self.graph, self.sites, head_start)[0] <= most
        allowed[self.avoided] = False
        return np.where(allowed, costs, INFINITE)

    def trip_costs(
        self, vertices: Ints, checkpoint: Callable[[], None] = lambda: None, workers: int = 1
    ) -> Ints:
        """The (vertices, sites) table of what each trip costs; INFINITE if it is not allowed."""
        table = self.distances(vertices, checkpoint, workers)
        if self.allowance == 0 and self.objective.in_distance:
            return table
        costs = self._costs_of(table, vertices[:, None] == self.sites)
        return np.where(table < INFINITE, costs, INFINITE)

    def _costs_of(self, distances: Ints, at_home: Mask) -> Ints:
        """What allowed trips of these lengths cost."""
        return self.objective.trip_costs(np.maximum(distances - self.allowance, 0), at_home)

    def distances(
        self, vertices: Ints, checkpoint: Callable[[], None] = lambda: None, workers: int = 1
    ) -> Ints:
        """The (vertices, sites) table of the lengths of the allowed trips; others are INFINITE."""
        if self.jumping:
            table = ints(vertices[:, None] != self.sites)
        else:
            table = self._searched(vertices, checkpoint, workers)
        if self.ranged:
            table[table > self.ranges] = INFINITE
        table[np.isin(vertices, self.avoided)] = INFINITE
        return table

    def _searched(self, vertices: Ints, checkpoint: Callable[[], None], workers: int) -> Ints:
        """One search for each row or for each column, whichever are fewer."""
        table = np.empty((len(vertices), len(self.sites)), np.int64)
        if len(self.sites) <= len(vertices):
            graph, starts, ends, rows = self.graph, self.sites, vertices, table.T
            limits = self.ranges
        else:
            graph, starts, ends, rows = self._backwards, vertices, self.sites, table
            limits = np.full(len(vertices), self.ranges.max())
        # A batch takes some hundredths of a second.
        size = max(1, min(16, 4_000_000 // (1 + graph.size)))

        def fill(begin: int) -> None:
            checkpoint()
            batch = slice(begin, begin + size)
            rows[batch] = distance_rows(graph, starts[batch], limits[batch], ends)

        worthwhile = len(starts) * graph.size >= _WORTH_THREADS
        in_parallel(fill, range(0, len(starts), size), workers if worthwhile else 1)
        return table

    def near_trips(
        self,
        vertices: Ints,
        margin: int,
        batches: Sequence[Ints],
        checkpoint: Callable[[], None] = lambda: None,
        workers: int = 1,
    ) -> list[NearTrips]:
        """For each batch of sites, its trips to some vertices, none of which is avoided.

        A trip may be missing if it is at least `margin` longer than the shortest to its vertex.
        """
        wanted = np.zeros(self.order, np.bool_)
        wanted[vertices] = True
        farthest = int(self._nearest[vertices].max())
        shortfall, _ = nearest_start(self._backwards, vertices, farthest - self._nearest[vertices])
        # The length at each vertex from which a trip through it ends beyond the margin.
        horizon = np.maximum(farthest + margin - shortfall, 0)

        def trips_of(sites: Ints) -> NearTrips:
            checkpoint()
            starts = self.sites[sites]
            counts, found = distances_below(self.graph, starts, self.ranges[sites], horizon, wanted)
            ends = found[:, VERTEX].copy()
            at_home = np.repeat(starts, counts) == ends
            return NearTrips(counts, ends, self._costs_of(found[:, DISTANCE], at_home))

        return in_parallel(trips_of, batches, workers)

    def least_cost_beyond(self, margin: int) -> Ints:
        """For each vertex, no trip that `near_trips` leaves out costs less."""
        return self._costs_of(self._nearest + margin, self._nearest + margin == 0)

    def cover(
        self,
        vertices: Iterable[int],
        checkpoint: Callable[[], None] = lambda: None,
        workers: int = 1,
    ) -> Cover | None:
        """The cheapest way to put a token on each of some distinct vertices, if there is one.

        Where the objective leaves a choice, the total distance is the least.
        """
        targets = ints(list(vertices))
        if len(targets) > self.tokens or np.isin(targets, self.avoided).any():
            return None
        if self.counts_jumps:
            return self._cover_by_jumps(targets)
        distances = self.distances(targets, checkpoint, workers)
        charged = np.where(
            distances < INFINITE, np.maximum(distances - self.allowance, 0), INFINITE
        )
        at_home = targets[:, None] == self.sites
        site_of = self.objective.assign(charged, at_home, self.counts)
        if site_of is None:
            return None
        chosen = np.arange(len(targets)), site_of
        cost = self.objective.of(
            self.objective.trip_costs(charged[chosen], at_home[chosen]).tolist()
        )
        return Cover(tuple(targets.tolist()), tuple(site_of.tolist()), cost)

    def quick_cover(
        self, vertices: Sequence[int], checkpoint: Callable[[], None], workers: int
    ) -> Cover | None:
        """As `cover`, but on a large graph it looks no farther than it must for some cover."""
        if min(len(vertices), len(self.sites)) * self.graph.size >= _WORTH_SHORT_SEARCHES:
            reach = 4 * max(int(self._nearest[list(vertices)].max()), self.unit)
            for _ in range(3):
                near = replace(self, ranges=np.minimum(self.ranges, min(reach, INFINITE)))
                if (found := near.cover(vertices, checkpoint, workers)) is not None:
                    return found
                reach *= 2
        return self.cover(vertices, checkpoint, workers)

    def _cover_by_jumps(self, vertices: Ints) -> Cover:
        empty = ~np.isin(vertices, self.sites)
        spare = np.repeat(np.arange(len(self.sites)), self.counts - np.isin(self.sites, vertices))
        site_of = np.searchsorted(self.sites, vertices)
        site_of[empty] = spare[: np.count_nonzero(empty)]
        return Cover(tuple(vertices.tolist()), tuple(site_of.tolist()), int(empty.sum()))

    def sites_on(self, vertices: Sequence[int]) -> tuple[int, ...]:
        """The site on each of some vertices, in a fleet without ranges."""
        return tuple(np.searchsorted(self.sites, vertices).tolist())

    def route(self, origin: int, vertex: int) -> list[int]:
        """A cheapest route from one vertex to another; empty if there is none."""
        if origin == vertex:
            return [origin]
        if self.jumping:
            return [origin, vertex]
        # A search passes over all vertices, which adds up when thousands of tokens make one move.
        adjacent = vertex in self.graph.successors(origin)
        if adjacent and self.route_cost([origin, vertex]) == self._nearest[vertex]:
            return [origin, vertex]
        return shortest_path(self.graph, origin, vertex)

    def routes(self, cover: Cover, workers: int = 1) -> list[list[int]]:
        """The route of each token of a cover."""
        worthwhile = len(cover.vertices) * self.graph.size >= _WORTH_THREADS
        trips = zip(self.sites[list(cover.sites)].tolist(), cover.vertices, strict=True)
        return in_parallel(lambda trip: self.route(*trip), trips, workers if worthwhile else 1)

    def route_cost(self, route: Sequence[int]) -> int:
        if self.jumping:
            return len(route) - 1
        return int(self.graph.weights[list(map(self.graph.arc, route, route[1:]))].sum())

    @cached_property
    def _backwards(self) -> Digraph:
        return self.graph.reversed()
