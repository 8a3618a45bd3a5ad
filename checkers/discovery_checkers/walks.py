"""Cases, and the ways to make smaller ones that lose no path still in question."""

from bisect import bisect_right
from collections import defaultdict
from math import inf
from typing import NamedTuple

SOURCE = 0


class Case(NamedTuple):
    """A digraph with a copy of the path of each solution in question. `target` is the top node."""

    heads: dict[int, list[int]]
    target: int
    tokens: int

    def size(self) -> int:
        return sum(map(len, self.heads.values()))

    def most_hops(self) -> int:
        """A path has a token on each node, and leaves each node at most once."""
        return min(self.tokens - 1, sum(map(bool, self.heads.values())))

    def follow(self, u: int, v: int) -> tuple["Case", "Case"]:
        """A path does not use the arc (u, v), or it uses no other arc out of u."""
        heads = self.heads.get(u, [])
        without, only = [w for w in heads if w != v], [w for w in heads if w == v]
        return self.on(self.heads | {u: without}), self.on(self.heads | {u: only})

    def visit(self, waypoints: set[int]) -> tuple["Case", "Case"]:
        """A path enters no waypoint, or from its first one it goes on in a copy of the graph."""
        heads, shift = self.heads, self.target + 1
        avoiding = {u: [v for v in heads[u] if v not in waypoints] for u in heads}
        before = {u: [v + shift * (v in waypoints) for v in heads[u]] for u in heads}
        after = {u + shift: [v + shift for v in heads[u]] for u in heads}
        return self.on(avoiding), self._replace(target=self.target + shift).on(before | after)

    def on(self, heads: dict[int, list[int]]) -> "Case":
        """The case on these arcs, less those on no source-target walk of few enough arcs."""
        before, most = _hops(heads, SOURCE), self._replace(heads=heads).most_hops()
        near = {u: heads[u] for u in before if before[u] < most and u in heads}
        tails = defaultdict(list)
        for u in near:
            for v in near[u]:
                tails[v].append(u)
        after = _hops(tails, self.target)
        spare = {u: most - before[u] for u in near if before[u] + after.get(u, inf) <= most}
        kept = {u: [v for v in near[u] if after.get(v, inf) < spare[u]] for u in spare}
        return self._replace(heads=kept)

    def within(self, limit: int, costs: dict[int, dict[int, int]]) -> "Case":
        """The case on the arcs of those walks that cost at most `limit`; `costs[u][v]` may be < 0.

        Each pass extends a walk only if all with fewer arcs to the same end are dearer. The others
        add nothing: either end of a walk within both limits can be swapped for a better one.
        """
        hops_to, cost_to = defaultdict(list), defaultdict(list)
        cheapest, frontier = {SOURCE: 0}, {SOURCE: 0}
        for hops in range(self.most_hops()):
            extended, frontier = frontier, {}
            for u, so_far in extended.items():
                hops_to[u].append(hops)
                cost_to[u].append(so_far)
                for v, cost in costs.get(u, {}).items():
                    if so_far + cost < cheapest.get(v, inf):
                        cheapest[v] = frontier[v] = so_far + cost

        into, kept = defaultdict(list), defaultdict(set)
        for u in costs:
            for v, cost in costs[u].items():
                into[v].append((u, cost))
        cheapest, frontier = {self.target: 0}, {self.target: 0}
        for spare in reversed(range(self.most_hops())):
            extended, frontier = frontier, {}
            for v, so_far in extended.items():
                for u, cost in into[v]:
                    i = bisect_right(hops_to[u], spare)
                    if i and cost_to[u][i - 1] + cost + so_far <= limit:
                        kept[u].add(v)
                        if so_far + cost < cheapest.get(u, inf):
                            cheapest[u] = frontier[u] = so_far + cost
        return self.on({u: list(kept[u]) for u in kept})


def _hops(heads: dict[int, list[int]], start: int) -> dict[int, int]:
    hops = {start: 0}
    for u in (queue := [start]):
        queue += (new := [v for v in heads.get(u, ()) if v not in hops])
        hops.update(dict.fromkeys(new, hops[u] + 1))
    return hops
