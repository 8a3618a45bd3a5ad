"""The proof that nothing costs less than a bound. docs/proofs.md is this file in words.

Suppose that a cheaper solution exists. Its path lies in the first case. A step removes only arcs
that it cannot use, and after a split it lies in one of the two parts. So if every case that is not
split ends with no arcs, there is no such solution. Whatever the proof holds, these rules are sound.
"""

from functools import cache
from itertools import repeat
from math import gcd, inf
from operator import add, mul, sub
from typing import Any, NamedTuple

from .documents import UNIT, column, require
from .graph import Vertex, dijkstra
from .instance import Instance
from .walks import Case

FORMAT = "path-discovery-proof/1"
Node = tuple[Vertex, int]  # A vertex and a stage.


class Step(NamedTuple):
    """The price of `sites[i]` at a node is quantum * (flat[i] + fields[node][i]), or else 0."""

    quantum: int
    sites: list[Vertex]
    flat: list[int]
    fields: dict[Node, list[int]]


def check_proof(instance: Instance, proof: Any, bound: float) -> None:
    """Raise `DocumentError` unless the proof shows that nothing costs less than `bound`."""
    tagged = isinstance(proof, dict) and proof.get("format") == FORMAT
    require(tagged, "proof must be an object with the format {}", FORMAT)
    [scale] = _naturals([proof.get("scale")], "proof.scale")
    require(scale > 0, "proof.scale must be positive")
    given = column(proof.get("cases"), "proof.cases[{}]", dict)
    script, unwritten = [], 1
    for i, entry in enumerate(given):
        require(unwritten > 0, "proof.cases[{}] belongs to no split", i)
        script.append(_read_case(instance, entry, f"proof.cases[{i}]"))
        unwritten += 1 if script[-1][1] else -1
    require(unwritten == 0, "the proof ends with {} of its cases missing", unwritten)
    if bound <= 0:
        return

    rules = _Rules(instance, scale, bound)
    waiting = [(rules.first, 0)]
    for i, (steps, kind, nodes) in enumerate(script):
        case, visits = waiting.pop()
        for step in steps:
            case = rules.priced(case, step) if case.heads else case
        numbers = [rules.number(node) for node in nodes]
        if kind == "follow":
            waiting += zip(_follow(case, *numbers)[::-1], (visits, visits), strict=True)
        elif kind == "visit":
            small = visits < 64 and sum(map(len, case.heads.values())) <= rules.arcs
            require(small, "proof.cases[{}] doubles a graph that is too large or too deep", i)
            parts = _visit(case, set(numbers), len(rules.vertices) << visits)
            waiting += zip(parts[::-1], (visits + 1, visits), strict=True)
        else:
            require(not case.heads, "proof.cases[{}] leaves a path that could be cheaper", i)


def _follow(case: Case, u: int, v: int) -> tuple[Case, Case]:
    """A path does not use the arc (u, v), or it uses no other arc out of u."""
    heads = case.heads.get(u, [])
    without, only = [w for w in heads if w != v], [w for w in heads if w == v]
    return case.on(case.heads | {u: without}), case.on(case.heads | {u: only})


def _visit(case: Case, waypoints: set[int], shift: int) -> tuple[Case, Case]:
    """A path enters no waypoint, or it goes on in a second copy of the graph from the first one."""
    heads = case.heads
    avoiding = {u: [v for v in heads[u] if v not in waypoints] for u in heads}
    before = {u: [v + shift * (v in waypoints) for v in heads[u]] for u in heads}
    after = {u + shift: [v + shift for v in heads[u]] for u in heads}
    return case.on(avoiding), case._replace(target=case.target + shift).on(before | after)


class _Rules:
    """Costs here are millionths times the scale. Node i + n * stage is a copy of vertex i of n."""

    def __init__(self, instance: Instance, scale: int, bound: float) -> None:
        self.tokens, self.vertices = instance.tokens, list(instance.vertices)
        self.index = index = {v: i for i, v in enumerate(self.vertices)}
        if instance.movement == "jumping":  # The same distances, by way of an extra vertex.
            hub: Vertex = "hub" + max((v for v in index if isinstance(v, str)), key=len, default="")
            moves = {v: {hub: UNIT} for v in index} | {hub: dict.fromkeys(index, 0)}
        else:
            moves = instance.movement.arcs
        self.moves = {u: {v: w * scale for v, w in moves[u].items()} for u in moves}
        costs = [w for u in moves for w in moves[u].values()]
        self.unit = gcd(*costs) or UNIT
        # A solution is no worse with simple routes, and its cost is a multiple of the unit.
        dearest = self.tokens.total() * sum(costs)
        self.limit = int(min(dearest, bound - 1)) // self.unit * self.unit * scale

        usable, s, t = instance.usable_arcs, instance.source, instance.target
        served = dijkstra(self.moves, dict.fromkeys(self.tokens, 0))
        onto = {v: index[v] for v in index if v in served and v != s}
        tails = [u for u in usable if u in served and u != t]
        heads = {index[u]: [onto[v] for v in usable[u] if v in onto] for u in tails}
        self.first = Case({}, index[s], index[t], self.tokens.total()).on(heads)
        self.arcs = sum(map(len, usable.values()))
        self.distances = cache(self._distances)

    def number(self, node: Node) -> int:
        return self.index[node[0]] + len(self.vertices) * node[1]

    def priced(self, case: Case, step: Step) -> Case:
        """Keep the arcs of the walks whose price bound is within the limit.

        The token that goes from x to v costs at least serve(v) - p(x, v). That price is at most
        p(x, source) plus the rises of p(x, .) along the path, and x has only so many tokens.
        """
        quantum, width = step.quantum * self.unit, max(map(len, step.fields.values()), default=0)
        flat = [price * quantum for price in step.flat]
        counts = [self.tokens[x] for x in step.sites]
        starts = dict.fromkeys(self.tokens, 0) | dict(zip(step.sites, flat, strict=True))
        tables = [self.distances(x) for x in step.sites[:width]]
        plain = dijkstra(self.moves, {x: starts[x] for x in starts.keys() - step.sites[:width]})

        fields = {self.number(node): row for node, row in step.fields.items()}
        serve, held = {}, {}
        for node in [*case.heads, case.target]:
            i, row = node % len(self.vertices), fields.get(node, [0] * width)
            prices = map(add, flat, map(mul, row, repeat(quantum)))
            offers = map(add, [table[i] for table in tables], prices)
            serve[node] = min([plain.get(self.vertices[i], inf), *offers])
            held[node] = list(map(mul, row, counts))
        total = {node: sum(row) for node, row in held.items()}

        def cost(u: int, v: int) -> Any:
            # max(0, a) is (a + |a|) / 2.
            change = sum(map(abs, map(sub, held[v], held[u]))) if width else 0
            return serve[v] - quantum * ((total[v] - total[u] + change) // 2)

        start: Any = serve[case.source] - sum(map(mul, flat, counts)) - quantum * total[case.source]
        costs = {u: {v: cost(u, v) for v in heads} for u, heads in case.heads.items()}
        return case.within(self.limit - start, costs)

    def _distances(self, site: Vertex) -> dict[int, float]:
        found = dijkstra(self.moves, {site: 0})
        return {i: found.get(self.vertices[i], inf) for i in [*self.first.heads, self.first.target]}


def _read_case(instance: Instance, given: Any, where: str) -> tuple[list[Step], str, list[Node]]:
    entries = enumerate(column(given.get("steps"), where + ".steps[{}]", dict))
    steps = [_read_step(instance, entry, f"{where}.steps[{i}]") for i, entry in entries]
    kind = "visit" if "visit" in given else "follow" if "follow" in given else ""
    rows = _read_rows(instance, given.get(kind) if kind else [], f"{where}.{kind}")
    require(kind != "follow" or len(rows) == 2, where + ".follow must be two different nodes")
    return steps, kind, list(rows)


def _read_step(instance: Instance, given: Any, where: str) -> Step:
    [quantum] = _naturals([given.get("quantum")], where + ".quantum")
    sites = column(given.get("sites"), where + ".sites[{}]", int, str)
    require(instance.tokens.keys() >= set(sites), where + ".sites has a vertex with no token")
    require(len(set(sites)) == len(sites), where + ".sites has a site twice")
    flat = _naturals(given.get("flat"), where + ".flat[{}]")
    require(len(flat) == len(sites), where + " needs one flat price for each site")
    fields = _read_rows(instance, given.get("fields"), where + ".fields")
    widths = set(map(len, fields.values())) or {0}
    even = len(widths) == 1 and max(widths) <= len(sites)
    require(even, where + ".fields must be equally long, with at most a price for each site")
    return Step(quantum, sites, flat, fields)


def _read_rows(instance: Instance, given: Any, where: str) -> dict[Node, list[int]]:
    """Lists of a vertex, a stage, and then any further numbers."""
    rows = {}
    for i, row in enumerate(column(given, where + "[{}]", list)):
        known = len(row) >= 2 and type(row[0]) in (int, str) and row[0] in instance.vertices
        require(known, where + "[{}] must start with a vertex and a stage", i)
        stage, *numbers = _naturals(row[1:], f"{where}[{i}]")
        rows[row[0], stage] = numbers
    return rows


def _naturals(given: Any, where: str) -> list[int]:
    numbers = column(given, where, int)
    inside = min(numbers, default=0) >= 0 and max(numbers, default=0) < 2**256
    require(inside, where.removesuffix("[{}]") + " has a number below 0 or above 2^256")
    return numbers
