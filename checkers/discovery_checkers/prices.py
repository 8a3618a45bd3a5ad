"""The price bound: a cost for each arc, under which no path is dearer than its solutions.

Site x holds n(x) tokens and has a price p(x, v) >= 0 at each node. Let serve(v) be the least
distance(x, v) + p(x, v). The token that goes from x to v then costs at least serve(v) - p(x, v).
That price is at most p(x, source) plus the rises of p(x, .) along the path, and at most n(x) tokens
leave x. So a solution costs at least its path's serve, less n(x) times that sum for every site.
"""

from collections.abc import Collection
from itertools import repeat
from math import gcd, inf
from operator import add, mul, sub
from typing import Any

from .documents import UNIT
from .graph import Arcs, Vertex, dijkstra
from .instance import Instance
from .proof_format import Prices
from .walks import SOURCE, Case


class Pricing:
    """Costs count in 1/scale of the unit that divides all move costs. `inf` stands for no route."""

    def __init__(self, instance: Instance, scale: int, bound: float) -> None:
        number, self.order = instance.numbers, len(instance.numbers)
        if instance.movement == "jumping":  # The same distances, by way of an extra vertex.
            moves = {v: {-1: UNIT} for v in range(self.order)}
            moves[-1] = dict.fromkeys(moves, 0)
        else:
            arcs = instance.movement.arcs
            moves = {number[u]: {number[v]: arcs[u][v] for v in arcs[u]} for u in arcs}
        every = [cost for u in moves for cost in moves[u].values()]
        unit = gcd(*every) or UNIT
        self.moves: Arcs = {u: {v: moves[u][v] // unit * scale for v in moves[u]} for u in moves}
        # A solution is no dearer with simple routes, and it costs a whole number of units.
        self.limit = int(min(instance.tokens.total() * sum(every), bound - 1)) // unit * scale
        self.tokens = {number[x]: count for x, count in instance.tokens.items()}
        self.reached = dijkstra(self.moves, dict.fromkeys(self.tokens, 0))
        self.scope: Collection[int] = ()  # The vertices of the first case, once it is known.
        self.tables: dict[int, dict[Vertex, Any]] = {}

    def step(self, case: Case, prices: Prices) -> Case:
        """Keep the arcs of the walks whose price bound is within the limit."""
        quantum, width = prices.quantum, max(map(len, prices.fields.values()), default=0)
        flat = {x: quantum * price for x, price in prices.flat.items()}
        varying, nodes = list(flat)[:width], [*case.heads, case.target]
        vertices = {node % self.order for node in nodes}
        steady = self._offers({x: flat.get(x, 0) for x in self.tokens.keys() - varying}, vertices)
        tables = [self._table(x, vertices) for x in varying]

        serve, held, counts = {}, {}, [self.tokens[x] for x in varying]
        for node in nodes:
            v, field = node % self.order, prices.fields.get(node, [0] * width)
            price = map(add, flat.values(), map(mul, field, repeat(quantum)))
            serve[node] = min([steady[v], *map(add, [table[v] for table in tables], price)])
            held[node] = list(map(mul, field, counts))
        total = {node: sum(row) for node, row in held.items()}

        def cost(u: int, v: int) -> Any:
            # The rise max(0, a) is (a + |a|) / 2, which sums faster.
            rises = width and (total[v] - total[u] + sum(map(abs, map(sub, held[v], held[u])))) // 2
            return serve[v] - quantum * rises

        at_source = sum(self.tokens[x] * flat[x] for x in flat) + quantum * total[SOURCE]
        costs = {u: {v: cost(u, v) for v in heads} for u, heads in case.heads.items()}
        return case.within(self.limit - (serve[SOURCE] - at_source), costs)

    def _table(self, x: int, wanted: set[int]) -> dict[Vertex, Any]:
        """Distances from a site, found at most twice: for the first case to ask, then for all."""
        if x not in self.tables or not self.tables[x].keys() >= wanted:
            self.tables[x] = self._offers({x: 0}, self.scope if x in self.tables else wanted)
        return self.tables[x]

    def _offers(self, starts: dict[Vertex, int], wanted: Collection[int]) -> dict[Vertex, Any]:
        found = dijkstra(self.moves, starts, wanted)
        return {v: found.get(v, inf) for v in wanted}
