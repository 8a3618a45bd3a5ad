"""The assignment model: a weighted MaxSAT formula over a table of trips.

- Service: the costs of the trips to a vertex, in rising order, are the rungs of a ladder. A covered
  vertex stands on the first rung. On each rung it takes a token from a site at that cost or climbs
  on, and each rung costs its height above the one before.
- Capacity: a site serves no more vertices than it has tokens.
- With `longest`, the rungs are free, and each pushes one common ladder up to its own height.

Two additions change no solution's cost, but spare a SAT solver the pigeonhole principle:

- A quota limits the number of covered vertices in a set.
- Prices are a Lagrangian reformulation. Each token pays its site's price, as part of its trip or
  for standing idle, and the `offset` takes all that back.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from itertools import groupby, pairwise
from operator import itemgetter
from threading import Thread
from typing import Any

import numpy as np

from discovery_encodings.problem import Ints, Quota, Solution, Trips

Clause = list[int]


class Formula:
    """Variables count from 1: first the vertices, then the rest as it is needed.

    `goal` gives the clauses that say which vertices must be covered. `hard_clauses` is run through
    once. It fills in `meanings`, `serves`, `penalties`, `offset` and `top` as it goes, so that a
    caller can stop at any time and need not hold the clauses.
    """

    def __init__(
        self,
        goal: Callable[["Formula"], Iterable[Clause]],
        trips: Trips,
        longest: bool = False,
        *,
        quotas: Sequence[Quota] = (),
        prices: Sequence[int] | None = None,
    ) -> None:
        """There is a price of zero or more for each site; with `longest`, all must be zero."""
        self.trips = trips
        self._quotas = quotas
        self._prices = prices or [0] * len(trips.counts)
        self.offset = 0
        """What a solution costs besides its penalties."""
        self.top = 0
        self.meanings: dict[str, tuple[range, Ints]] = {}
        """Runs of variables, and the vertex or the row of vertices that each is about."""
        self.serves: dict[int, tuple[int, list[int]]] = {}
        """For each vertex: the first of a run of variables, and the site that each stands for."""
        self.penalties: list[tuple[int, int]] = []
        """Variables, and what it costs to make them true. That is never zero."""
        self._goal = goal
        self._longest = longest
        variables = self.add_variables("covered", trips.vertices)
        self._covered = dict(zip(trips.vertices.tolist(), variables, strict=True))
        [self._never] = self.fresh(1)
        self._common_rungs: dict[int, int] = {}

    def covered(self, vertex: int) -> int:
        """The variable that says that a vertex is covered. It is false if no trip goes there."""
        return self._covered.get(vertex, self._never)

    def fresh(self, count: int) -> range:
        self.top += count
        return range(self.top - count + 1, self.top + 1)

    def add_variables(self, meaning: str, subjects: Ints) -> range:
        """New variables that mean something to a reader of the formula, one for each subject."""
        variables = self.fresh(len(subjects))
        self.meanings[meaning] = variables, subjects
        return variables

    def at_most(self, limit: int, literals: Sequence[int]) -> Iterator[Clause]:
        if len(literals) <= limit:
            return
        if limit < 0:
            yield [self._never]
        elif limit == 0:
            yield from ([-literal] for literal in literals)
        elif limit == 1:
            yield from self._at_most_one(literals)
        else:
            yield from self._totalizer(limit, literals)

    def at_least(self, count: int, literals: Sequence[int]) -> Iterator[Clause]:
        if count == 1:
            yield [*literals] or [self._never]
        else:
            yield from self.at_most(len(literals) - count, [-literal for literal in literals])

    def _at_most_one(self, literals: Sequence[int]) -> Iterator[Clause]:
        """A sequential counter: `seen` holds if one of the literals so far does."""
        seen = literals[0]
        for literal, seen_next in zip(literals[1:-1], self.fresh(len(literals) - 2), strict=True):
            yield from ([-seen, -literal], [-seen, seen_next], [-literal, seen_next])
            seen = seen_next
        yield [-seen, -literals[-1]]

    def _totalizer(self, limit: int, literals: Sequence[int]) -> Iterator[Clause]:
        """PySAT's modulo totalizer, which stays small for a large limit."""
        from pysat.card import CardEnc, EncType

        # On the main thread, PySAT would replace the host's handler for Ctrl-C while it works.
        # An executor would refuse the work once the main thread has ended.
        job: Future[Any] = Future()

        def encode() -> None:
            try:
                job.set_result(CardEnc.atmost(literals, limit, self.top, None, EncType.kmtotalizer))
            except BaseException as failure:
                job.set_exception(failure)

        Thread(target=encode, daemon=True).start()
        self.top = max(self.top, job.result().nv)
        yield from job.result().clauses

    def hard_clauses(self) -> Iterator[Clause]:
        yield [-self._never]
        yield from self._goal(self)
        served_from: list[list[int]] = [[] for _ in self._prices]
        for row, vertex in enumerate(self._covered):
            yield from self._ladder(row, vertex)
            first, sites = self.serves[vertex]
            for variable, site in enumerate(sites, first):
                served_from[site].append(variable)
        for site, variables in enumerate(served_from):
            yield from self._capacity(site, variables)
        yield from self._common_ladder()
        for vertices, most in self._quotas:
            yield from self.at_most(most, [self.covered(v) for v in vertices])

    def solution(self, holds: Callable[[int], bool]) -> Solution:
        """The covered vertices and their sites, given which variables hold in a model."""
        vertices, origins, costs = [], [], [0]
        for row, (vertex, covered) in enumerate(self._covered.items()):
            if holds(covered):
                first, sites = self.serves[vertex]
                site = next(x for variable, x in enumerate(sites, first) if holds(variable))
                vertices.append(vertex)
                origins.append(site)
                costs.append(int(self.trips.table[row, site]))
        return Solution(vertices, origins, max(costs) if self._longest else sum(costs))

    def _capacity(self, site: int, serving: list[int]) -> Iterator[Clause]:
        tokens, price = min(int(self.trips.counts[site]), len(serving)), self._prices[site]
        yield from self.at_most(tokens, serving)
        if price > 0:
            idle = self.fresh(tokens)
            yield from self.at_least(tokens, [*serving, *idle])
            yield from ([earlier, -later] for earlier, later in pairwise(idle))
            self.penalties += [(variable, price) for variable in idle]
            self.offset -= tokens * price

    def _ladder(self, row: int, vertex: int) -> Iterator[Clause]:
        table = self.trips.table[row]
        sites = np.flatnonzero(table < self.trips.cutoff)
        costs = zip(table[sites].tolist(), sites.tolist(), strict=True)
        trips = sorted((cost + self._prices[site], site) for cost, site in costs)
        serving = self.fresh(len(trips))
        self.serves[vertex] = serving.start, [site for _, site in trips]
        # Otherwise one vertex could keep several tokens from paying for standing idle.
        priced = [x for x, (_, site) in zip(serving, trips, strict=True) if self._prices[site] > 0]
        yield from self.at_most(1, serving if priced else [])
        rung, height = self._covered[vertex], 0
        ways_off: Clause = []
        levels = (level for level, _ in trips)
        for level, group in groupby(zip(levels, serving, strict=True), itemgetter(0)):
            if ways_off:
                [above] = self.fresh(1)
                yield [-rung, *ways_off, above]
                yield [-above, rung]
                rung = above
            if level > height and self._longest:
                yield [-rung, self._common_rung(level)]
            elif level > height:
                self.penalties.append((rung, level - height))
            height = level
            ways_off = [variable for _, variable in group]
            yield from ([-variable, rung] for variable in ways_off)
        yield [-rung, *ways_off]

    def _common_rung(self, height: int) -> int:
        if height not in self._common_rungs:
            [self._common_rungs[height]] = self.fresh(1)
        return self._common_rungs[height]

    def _common_ladder(self) -> Iterator[Clause]:
        for below, height in pairwise([0, *sorted(self._common_rungs)]):
            self.penalties.append((self._common_rungs[height], height - below))
            if below > 0:
                yield [-self._common_rungs[height], self._common_rungs[below]]
