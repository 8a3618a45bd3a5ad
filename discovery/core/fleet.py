"""The tokens and their trips. Nothing here knows what they are meant to cover.

A *site* is the tokens that stand on one vertex and have one range. A *trip* takes a token of a site
to a vertex. This module alone says what a trip costs and whether it is allowed, so ranges, avoided
vertices and objectives reach the solvers as nothing but costs of trips.

So solvers and goals do not read `Fleet.graph`, and a test holds them to that. An algorithm that
treats all tokens as one flow asks for `single_graph`, which only a plain fleet has.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, digraph, ints
from discovery.core.distances import (
    Searcher,
    distance_rows,
    distances_below,
    distances_from,
    nearest_start,
)
from discovery.core.heap import DISTANCE, VERTEX
from discovery.core.objectives import OBJECTIVES, TOTAL, Objective
from discovery.core.threads import in_parallel
from discovery.core.trips import Trips, TripTable
from discovery.errors import TooLarge

_WORTH_THREADS = 1_000_000
"""Searches times arcs from which it pays to search in several threads."""
_BATCHES = 64
"""The most parts in which the trips of a table are found, each between two checkpoints."""
_SAMPLE = 8
"""Sites whose trips stand for those of all."""


class Cover(NamedTuple):
    """`vertices[i]` gets a token of the site `sites[i]`, and the objective counts that `cost`."""

    vertices: tuple[int, ...]
    sites: tuple[int, ...]
    cost: int
    routes: list[list[int]] | None = None
    """If they are known already. Otherwise each token takes a shortest one."""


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
        return replace(self.limited(reach), objective=TOTAL, allowance=allowance)

    def limited(self, reach: int) -> "Fleet":
        """The fleet that cannot go beyond `reach`."""
        return replace(self, ranges=np.minimum(self.ranges, reach))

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

    @cached_property
    def reach(self) -> int:
        """No trip is longer."""
        return min(int(self.ranges.max(initial=0)), self.longest_route)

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
    def nearest(self) -> Ints:
        """Each vertex's distance from the nearest token, whatever that token's range."""
        return distances_from(self.graph, self.sites)

    @cached_property
    def least_cost(self) -> Ints:
        """No trip to each vertex costs less. It is INFINITE just where no trip is allowed."""
        at_home = np.zeros(self.graph.order, np.bool_)
        at_home[self.sites] = True
        costs = self.costs_of(self.nearest, at_home)
        allowed = self.nearest < INFINITE
        if self.ranged:
            # A token with less range than another starts as if it had already come that far.
            head_start = np.maximum(self.reach - self.ranges, 0)
            lengths, _ = nearest_start(self.graph, self.sites, head_start, limit=self.reach)
            allowed = lengths <= self.reach
        allowed[self.avoided] = False
        return np.where(allowed, costs, INFINITE)

    def trip_costs(
        self, vertices: Ints, checkpoint: Callable[[], None] = lambda: None, workers: int = 1
    ) -> Ints:
        """The (vertices, sites) table of what each trip costs; INFINITE if it is not allowed."""
        table = self.distances(vertices, checkpoint, workers)
        if self.allowance == 0 and self.objective.in_distance:
            return table
        costs = self.costs_of(table, vertices[:, None] == self.sites)
        return np.where(table < INFINITE, costs, INFINITE)

    def costs_of(self, distances: Ints, at_home: Mask) -> Ints:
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
        margins: Ints | int,
        checkpoint: Callable[[], None] = lambda: None,
        workers: int = 1,
        most: int = INFINITE,
    ) -> TripTable:
        """The lengths of the trips to some vertices that are less than a margin above the shortest.

        None of the vertices may be avoided. Raises `TooLarge` if there are well over `most`.
        """
        beyond = np.full(self.order, INFINITE)
        # All jumps tie, so no margin tells the few tokens that can stay from the others.
        beyond[vertices] = np.maximum(self.nearest[vertices] + margins, self.jumping)
        np.minimum(beyond, INFINITE, out=beyond)
        horizon = self._horizon(vertices, np.minimum(beyond[vertices], self.reach + 1))
        wanted = np.zeros(self.order, np.bool_)
        wanted[vertices] = True
        near = np.flatnonzero(horizon[self.sites] > 0)
        found = [0]

        def trips_of(sites: Ints) -> Trips:
            checkpoint()
            starts, ranges = self.sites[sites], self.ranges[sites]
            counts, rows = distances_below(self.graph, starts, ranges, horizon, wanted)
            found.append(len(rows))
            if sum(found) / len(found) * batches > most:
                raise TooLarge(
                    f"over {most:,} trips of a token to a vertex would have to be compared; "
                    "give the tokens shorter ranges, or cut out the area that matters"
                )
            return Trips.of(np.repeat(sites, counts), rows[:, VERTEX], rows[:, DISTANCE])

        batches = min(_BATCHES, 1 + len(near) // 32)
        parts = in_parallel(trips_of, [near[i::batches] for i in range(batches)], workers)
        return TripTable.filed(parts, beyond, max(1, int(np.min(margins))))

    def _horizon(self, vertices: Ints, limits: Ints) -> Ints:
        """The length at each vertex from which a trip through it ends at its limit or beyond."""
        farthest = int(limits.max(initial=0))
        shortfall, _ = nearest_start(self._backwards, vertices, farthest - limits, limit=farthest)
        return np.maximum(farthest - shortfall, 0)

    def widest_margin(self, vertices: Ints, most: int) -> int:
        """The margin at which `near_trips` has about `most` trips, going by a few sites."""
        sample = np.arange(0, len(self.sites), 1 + len(self.sites) // _SAMPLE)
        lengths = distance_rows(self.graph, self.sites[sample], self.ranges[sample], vertices)
        excess = (lengths - self.nearest[vertices])[lengths < INFINITE]
        share = most * len(sample) // max(1, len(self.sites))
        return self.reach + 1 if share >= len(excess) else int(np.partition(excess, share)[share])

    def priced(self, lengths: TripTable) -> TripTable:
        """A table of lengths as one of what the objective counts."""
        if self.allowance == 0 and self.objective.in_distance:
            return lengths
        costs = self.costs_of(lengths.costs, self.sites[lengths.sites] == lengths.vertices)
        beyond = self.costs_of(lengths.beyond, lengths.beyond == 0)
        beyond[lengths.beyond > self.reach] = INFINITE
        return lengths._replace(costs=costs, beyond=beyond)

    def sites_on(self, vertices: Sequence[int]) -> tuple[int, ...]:
        """The site on each of some vertices, in a fleet without ranges."""
        return tuple(np.searchsorted(self.sites, vertices).tolist())

    def routes(self, cover: Cover, workers: int = 1) -> list[list[int]]:
        """The route of each token of a cover; empty if there is none."""
        if cover.routes is not None:
            return cover.routes
        origins = self.sites[list(cover.sites)].tolist()
        route_to = {vertex: [vertex] for vertex in cover.vertices}
        ends_from = defaultdict(list)
        for origin, vertex in zip(origins, cover.vertices, strict=True):
            if origin != vertex:
                route_to[vertex] = [origin, vertex]
                ends_from[origin].append(vertex)

        def search_from(some: list[int]) -> None:
            searcher = Searcher(self.graph)
            for origin in some:
                ends = ends_from[origin]
                route_to.update(zip(ends, searcher.paths(origin, ends), strict=True))

        if not self.jumping:
            shares = workers if len(ends_from) * self.graph.size >= _WORTH_THREADS else 1
            in_parallel(search_from, [list(ends_from)[i::shares] for i in range(shares)], shares)
        return list(route_to.values())

    def route_lengths(self, routes: Sequence[Sequence[int]]) -> list[int]:
        """The length of each route. It is at least INFINITE if a step is no move."""
        if self.jumping:
            return [len(route) - 1 for route in routes]
        tails = np.fromiter(chain.from_iterable(route[:-1] for route in routes), np.int64)
        heads = np.fromiter(chain.from_iterable(route[1:] for route in routes), np.int64)
        weights = iter(self.graph.weights_between(tails, heads).tolist())
        return [sum(islice(weights, len(route) - 1)) for route in routes]

    @cached_property
    def _backwards(self) -> Digraph:
        return self.graph.reversed()
