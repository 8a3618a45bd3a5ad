"""What it costs to send a token from its site to a vertex, and whether that is allowed at all.

A proof learns about the movement, the ranges, `avoid` and the objective only from this module.
"""

from collections import defaultdict
from collections.abc import Mapping, Set
from functools import cached_property
from math import inf

from .amounts import Bound
from .documents import Vertex
from .instance import Instance
from .objectives import Objective
from .stopping import paced

Costs = dict[Vertex, int]
Trip = tuple[int, int]
"""The site from which a trip to some vertex starts, and its cost."""


class Trips:
    """The trips that a solution can make if it costs less than `bound`, which is positive.

    Sites go by their numbers in `Tokens.sites`. Costs and prices count in 1/`scale` of the
    objective's unit, or without a scale in millionths.
    """

    def __init__(
        self, instance: Instance, objective: Objective, bound: Bound, scale: int | None = None
    ) -> None:
        movement, sites = instance.movement, instance.tokens.sites
        tariff = objective.tariff(bound, movement, len(instance.tokens))
        scale = scale or tariff.unit
        self.counts = list(sites.values())
        """The number of tokens in each site."""
        self.limit = scale * tariff.limit
        """The trips of such a solution cost at most this in all."""
        self.by_distance = tariff.by_distance
        self._fare = scale * tariff.fare
        self._allowed = instance.vertices.labels - instance.avoid
        self._numbers = instance.vertices.numbers
        self._graph = movement.digraph(scale)
        self._homes = [self._numbers[site.at] for site in sites]
        self._reaches: list[Bound] = []
        """The length in `_graph` that no trip of each site exceeds."""
        for site in sites:
            reach = min(site.range, tariff.farthest)
            self._reaches.append(inf if reach == inf else reach // movement.unit * scale)

    @cached_property
    def cheapest(self) -> Costs:
        """The least cost of a trip to each vertex that has one."""
        return self.serve(dict.fromkeys(range(len(self.counts)), 0), self._allowed)

    @cached_property
    def coverable(self) -> Set[Vertex]:
        """The vertices to which some token has a trip. Only these may be asked for below."""
        return set(self.cheapest)

    def serve(self, prices: Mapping[int, int], wanted: Set[Vertex]) -> Costs:
        """The least trip cost plus price among these sites, for each wanted vertex with a trip."""
        numbers = self._numbers
        search = self._serve_by_distance if self.by_distance else self._serve_by_fare
        least = search(prices, {numbers[v] for v in wanted})
        return {v: int(cost) for v in wanted if (cost := least[numbers[v]]) < inf}

    def _serve_by_distance(self, prices: Mapping[int, int], missing: set[int]) -> list[Bound]:
        """A site's walks begin at its price, and must end by its price plus its reach.

        Sites with a later end go first. So a walk is only ever cut off by one that is no dearer,
        and that can go on as far.
        """
        by_end: dict[Bound, dict[int, int]] = defaultdict(dict)
        for site, price in prices.items():
            starts, home = by_end[price + self._reaches[site]], self._homes[site]
            starts[home] = min(price, starts.get(home, price))
        least: list[Bound] = [inf] * len(self._graph.heads)
        for end in sorted(by_end, reverse=True):
            for _, layer in paced(self._graph.search(by_end[end], least, end)):
                missing.difference_update(layer)
                if not missing and len(by_end) == 1:
                    break
        return least

    def _serve_by_fare(self, prices: Mapping[int, int], missing: set[int]) -> list[Bound]:
        """Cheaper sites go first, and a walk goes on only with more reach left than all before."""
        by_price: dict[int, dict[int, int]] = defaultdict(dict)
        for site, price in prices.items():
            starts, home = by_price[price], self._homes[site]
            starts[home] = min(-int(self._reaches[site]), starts.get(home, 0))
        least: list[Bound] = [inf] * len(self._graph.heads)
        overrun: list[Bound] = [1] * len(least)  # The length of a walk less its site's reach.
        for price in sorted(by_price):
            for _, layer in paced(self._graph.search(by_price[price], overrun)):
                for v in missing.intersection(layer):
                    least[v] = price + self._fare
                missing.difference_update(layer)
                if not missing:
                    break
            for home in by_price[price]:  # A token that stays pays no fare.
                least[home] = min(least[home], price)
        return least

    def below(self, cutoffs: Mapping[Vertex, Bound]) -> dict[Vertex, list[Trip]]:
        """For each of these vertices, all trips that cost less than its cutoff, and perhaps more.

        A site's search stays below the *horizon*, which at u is the greatest depth(v) - d(u, v).
        If d(x, v) < depth(v), then all of a shortest walk from x to v is below the horizon.
        """
        numbers, graph = self._numbers, self._graph
        beyond_reach = max(self._reaches) + 1
        horizon: list[Bound] = [0] * len(graph.heads)
        depths = cutoffs if self.by_distance else dict.fromkeys(cutoffs, beyond_reach)
        ends = {numbers[v]: -int(depth) for v, depth in depths.items()}
        for cost, layer in paced(graph.reversed().search(ends, horizon.copy())):
            for u in layer:
                horizon[u] = -cost

        trips: list[list[Trip]] = [[] for _ in horizon]
        best = horizon.copy()
        for site, home in enumerate(self._homes):
            reached: list[int] = []
            for distance, layer in paced(graph.search({home: 0}, best, self._reaches[site])):
                cost = distance if self.by_distance else self._fare if reached else 0
                trip = site, cost  # There may be many millions, so a layer shares one.
                for u in layer:
                    trips[u].append(trip)
                reached += layer
            for u in reached:  # To copy the whole horizon would take longer than a short search.
                best[u] = horizon[u]
        return {v: trips[numbers[v]] for v in cutoffs}
