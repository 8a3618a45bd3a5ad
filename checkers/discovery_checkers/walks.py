"""Which arcs lie on a source-target walk that is short enough and cheap enough."""

from bisect import bisect_right
from collections import defaultdict
from math import inf
from typing import NamedTuple


class Case(NamedTuple):
    """A digraph that holds a path for every solution still in question. No list is empty."""

    heads: dict[int, list[int]]
    source: int
    target: int
    tokens: int

    @property
    def most_hops(self) -> int:
        """A path has a token on each node, and leaves each node at most once."""
        return min(self.tokens - 1, sum(map(bool, self.heads.values())))

    def on(self, heads: dict[int, list[int]]) -> "Case":
        """The case on these arcs, less those on no source-target walk of few enough arcs."""
        before, most = _hops(heads, self.source), self._replace(heads=heads).most_hops
        near = {u: heads[u] for u in before if before[u] < most and u in heads}
        tails: dict[int, list[int]] = defaultdict(list)
        for u in near:
            for v in near[u]:
                tails[v].append(u)
        after = _hops(tails, self.target)
        spare = {u: most - before[u] for u in near if before[u] + after.get(u, inf) <= most}
        kept = {u: [v for v in near[u] if after.get(v, inf) < spare[u]] for u in spare}
        return self._replace(heads={u: kept[u] for u in kept if kept[u]})

    def within(self, limit: int, costs: dict[int, dict[int, int]]) -> "Case":
        """The case on the arcs of those walks that cost at most `limit`; `costs[u][v]` may be < 0.

        Both passes keep a walk only if it is cheaper than all with fewer arcs to the same end.
        """
        hops_to, cost_to = defaultdict(list), defaultdict(list)
        cheapest, frontier = {self.source: 0}, {self.source: 0}
        for hops in range(self.most_hops):
            extended, frontier = frontier, {}
            for u, so_far in extended.items():
                hops_to[u].append(hops)
                cost_to[u].append(so_far)
                for v, cost in costs.get(u, {}).items():
                    if so_far + cost < cheapest.get(v, inf):
                        cheapest[v] = frontier[v] = so_far + cost

        into = defaultdict(list)
        for u in costs:
            for v, cost in costs[u].items():
                into[v].append((u, cost))
        kept: dict[int, set[int]] = defaultdict(set)
        cheapest, frontier = {self.target: 0}, {self.target: 0}
        for spare in reversed(range(self.most_hops)):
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
