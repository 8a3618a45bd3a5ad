"""The assignment model: a weighted MaxSAT formula over a table of distances.

- The path: the source is on it, and each vertex on it has exactly one link out and one link in.
- Service: the distances from the sites to a vertex, in rising order, are the rungs of a ladder.
  A vertex on the path stands on the first rung. On each rung it takes a token from a site at that
  distance or climbs on, and each rung costs its height above the one before.
- Capacity: a site serves no more vertices than it has tokens.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

import numpy as np

from discovery_encodings.problem import Distances, Links, Solution

Clause = list[int]


class Formula:
    """Variables count from 1: first the links, then the vertices, then the rest as it is needed.

    `hard_clauses` is run through once. It fills in `serves`, `penalties` and `top` as it goes, so
    that a caller can stop at any time and need not hold the clauses.
    """

    def __init__(self, links: Links, distances: Distances) -> None:
        self.links, self.distances = links, distances
        vertices = links.vertices().tolist()
        self.on_path = {v: len(links.tails) + 1 + row for row, v in enumerate(vertices)}
        self.top = len(links.tails) + len(vertices)
        self.serves: dict[int, tuple[int, list[int]]] = {}
        """For each vertex: the first of a run of variables, and the table column of each."""
        self.penalties: list[tuple[int, int]] = []
        """Variables, and what it costs to make them true. That is never zero."""

    def hard_clauses(self) -> Iterator[Clause]:
        yield from self._path()
        served_from: defaultdict[int, list[int]] = defaultdict(list)
        for row, vertex in enumerate(self.on_path):
            yield from self._ladder(row, vertex)
            first, columns = self.serves[vertex]
            for variable, column in enumerate(columns, first):
                served_from[column].append(variable)
        for column, variables in served_from.items():
            yield from self._at_most(int(self.distances.counts[column]), variables)
        # This is implied, but only by the pigeonhole principle, which SAT solvers find hard.
        # It is stated if it does not dwarf the rest.
        tokens = int(self.distances.counts.sum())
        if tokens * len(self.on_path) <= 2 * self.top:
            yield from self._at_most(tokens, list(self.on_path.values()))

    def solution(self, true: Collection[int]) -> Solution:
        """The path and its tokens, given the true variables of a model of the hard clauses."""
        links, (table, sites, _, _) = self.links, self.distances
        step = {int(links.tails[v - 1]): int(links.heads[v - 1]) for v in self._links_in(true)}
        path, origins, cost = [links.source], [], 0
        while path[-1] in step:
            path.append(step.pop(path[-1]))
        for vertex in path:
            first, columns = self.serves[vertex]
            nearest = next(c for variable, c in enumerate(columns, first) if variable in true)
            origins.append(int(sites[nearest]))
            cost += int(table[self.on_path[vertex] - len(links.tails) - 1, nearest])
        return Solution(path, origins, cost)

    def _links_in(self, true: Collection[int]) -> Iterator[int]:
        return (variable for variable in true if variable <= len(self.links.tails))

    def _fresh(self, count: int) -> range:
        self.top += count
        return range(self.top - count + 1, self.top + 1)

    def _path(self) -> Iterator[Clause]:
        links = self.links
        for ends, last in ((links.tails, links.target), (links.heads, links.source)):
            yield [self.on_path[last]]
            links_at = defaultdict(list)
            for variable, vertex in enumerate(ends.tolist(), 1):
                links_at[vertex].append(variable)
                yield [-variable, self.on_path[vertex]]
            for vertex, variable in self.on_path.items():
                if vertex != last:
                    yield [-variable, *links_at[vertex]]
                    yield from self._at_most(1, links_at[vertex])

    def _ladder(self, row: int, vertex: int) -> Iterator[Clause]:
        distance = self.distances.table[row]
        near = np.flatnonzero(distance < self.distances.cutoff)
        near = near[np.argsort(distance[near], kind="stable")]
        serving = self._fresh(len(near))
        self.serves[vertex] = serving.start, near.tolist()
        rung, height = self.on_path[vertex], 0
        ways_off: Clause = []
        for level, group in groupby(zip(distance[near].tolist(), serving, strict=True), _first):
            if ways_off:
                [above] = self._fresh(1)
                yield [-rung, *ways_off, above]
                yield [-above, rung]
                rung = above
            if level > height:
                self.penalties.append((rung, level - height))
            height, ways_off = level, [variable for _, variable in group]
            yield from ([-variable, rung] for variable in ways_off)
        yield [-rung, *ways_off]

    def _at_most(self, limit: int, variables: Sequence[int]) -> Iterator[Clause]:
        """A sequential counter: `after[j]` holds if more than j of the variables so far do."""
        if len(variables) <= limit:
            return
        before = range(0)
        for variable in variables:
            if len(before) == limit:
                yield [-variable, -before[-1]] if limit else [-variable]
            after = self._fresh(min(len(before) + 1, limit))
            for j, more in enumerate(after):
                yield [-variable, -before[j - 1], more] if j else [-variable, more]
                if j < len(before):
                    yield [-before[j], more]
            before = after


def _first(pair: tuple[int, int]) -> int:
    return pair[0]
