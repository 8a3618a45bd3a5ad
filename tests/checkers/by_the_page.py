"""docs/internals/proofs.md as plain code, and brute force. Neither uses the checker or the solver.

Vertices are integers, a node is (vertex, stage), a site is (vertex, range), and costs count in
millionths.
"""

from collections import Counter
from functools import cached_property
from itertools import pairwise, product
from math import gcd, inf

ONE = 10**6


def arcs_of(graph):
    arcs = {}
    for u, v, weight in graph["edges"]:
        for arc in [(u, v)] if graph["directed"] else [(u, v), (v, u)]:
            if u != v:
                arcs[arc] = min(arcs.get(arc, inf), int(weight * 10**6))
    return arcs


def distances(vertices, arcs):
    d = {(u, v): 0 if u == v else arcs.get((u, v), inf) for u in vertices for v in vertices}
    for via, u, v in product(vertices, repeat=3):
        d[u, v] = min(d[u, v], d[u, via] + d[via, v])
    return d


def dense(pairs, width):
    numbers = dict(zip(pairs[0::2], pairs[1::2], strict=True))
    return [numbers.get(i, 0) for i in range(width)]


def sparse(rng, numbers):
    """The pairs for some numbers, in any order and with some of their zeros."""
    pairs = [pair for pair in enumerate(numbers) if pair[1] or rng.random() < 0.2]
    return [n for pair in rng.sample(pairs, len(pairs)) for n in pair]


def site_of(token):
    if not isinstance(token, dict):
        return token, inf
    return token["at"], int(token["range"] * ONE) if "range" in token else inf


class Fleet:
    """The graphs and the tokens, whatever the goal."""

    def __init__(self, document):
        self.document, vertices = document, document["vertices"]
        self.sites = [site_of(token) for token in document["tokens"]]
        self.tokens, self.k = Counter(self.sites), len(self.sites)
        self.objective, self.avoid = document.get("objective", "total"), document.get("avoid", [])
        self.fits_version_1 = self.objective == "total" and all(r == inf for _, r in self.sites)
        problem, movement = arcs_of(document["problem"]), document["movement"]
        if movement == "jumping":
            moves = {(u, v): 10**6 for u in vertices for v in vertices if u != v}
            self.dearest = self.k * len(vertices) * 10**6
        else:
            moves = problem if movement == "sliding" else arcs_of(movement)
            self.dearest = self.k * sum(moves.values())
        self.d, self.unit = distances(vertices, moves), gcd(*moves.values()) or 10**6
        if self.objective != "total":
            self.unit = ONE
        if self.objective == "moved":
            self.dearest = self.k * ONE
        self.problem = problem

    def limit(self, bound):
        below = min(bound - 1, self.dearest)
        return 0 if self.objective == "longest" else below - below % self.unit

    def cover(self, vertices):
        """The least cost of bringing a token to each."""
        least = {tuple(sorted(self.sites)): 0}
        for v in vertices:
            before, least = least, {}
            for left, cost in before.items():
                for i, x in enumerate(left):
                    rest = left[:i] + left[i + 1 :]
                    least[rest] = min(least.get(rest, inf), self._with_trip(cost, x, v))
        return min(least.values())

    def _with_trip(self, cost, site, v):
        """A partial solution's cost after one more trip, by the objective's own definition."""
        at, reach = site
        distance = self.d[at, v]
        if distance == inf or distance > reach or v in self.avoid:
            return inf
        if self.objective == "longest":
            return max(cost, distance)
        return cost + (distance if self.objective == "total" else ONE * (at != v))

    def trip(self, site, v, bound):
        """The page's c(x, v)."""
        at, reach = site
        distance = self.d[at, v]
        if distance == inf or distance > reach or v in self.avoid:
            return inf
        if self.objective == "longest":
            return 0 if distance < bound else inf
        if self.objective == "moved":
            return 0 if at == v else ONE
        return distance


class Question(Fleet):
    def __init__(self, document):
        super().__init__(document)
        self.s, self.t = s, _ = document["source"], document["target"]
        self.usable = set(self.problem)
        if document["goal"] == "shortest":
            g, arcs = distances(document["vertices"], self.problem), self.problem.items()
            self.usable = {(u, v) for (u, v), w in arcs if g[s, u] + w == g[s, v] < inf}

    @cached_property
    def optimum(self):
        """Over every simple path and every way to take tokens for it."""
        paths = []
        for path in (begun := [[self.s]]):
            if path[-1] == self.t:
                paths.append(path)
            else:
                begun += [[*path, v] for u, v in self.problem if u == path[-1] and v not in path]
        if self.document["goal"] == "shortest":
            lengths = [sum(map(self.problem.get, pairwise(p))) for p in paths]
            paths = [p for p, length in zip(paths, lengths, strict=True) if length == min(lengths)]
        return min((self.cover(path) for path in paths if len(path) <= self.k), default=inf)

    def proves(self, proof, bound):
        """Whether a well-formed proof shows that nothing costs less than `bound` millionths."""
        first_version = proof["format"].endswith("/1")
        if first_version and not self.fits_version_1:
            return False
        if bound <= 0:
            return True
        scale, cases = proof["scale"], iter(proof["cases"])
        groups = {group[0]: group for group in ([] if first_version else proof.get("merged", []))}

        def closes(arcs, depth):
            case, target = next(cases), (self.t, 2**depth - 1)
            for step in case["steps"] if arcs else []:
                sites = [(x, inf) if first_version else self.sites[x] for x in step["sites"]]
                if first_version:
                    step = {key: step[key] for key in ("quantum", "flat", "fields")}
                if arcs:
                    arcs = self.after(arcs, target, step | {"sites": sites}, scale, bound, groups)
            if "follow" in case:
                u, v = map(tuple, case["follow"])
                parts = arcs - {(u, v)}, {(a, b) for a, b in arcs if a != u or b == v}
                return all(closes(self._trim(part, target), depth) for part in parts)
            if "visit" in case:
                if len(arcs) > len(self.usable) or depth == 64:
                    return False
                waypoints = set(map(tuple, case["visit"]))
                copy = {node: (node[0], node[1] + 2**depth) for arc in arcs for node in arc}
                doubled = {(u, copy[v] if v in waypoints else v) for u, v in arcs}
                doubled |= {(copy[u], copy[v]) for u, v in arcs}
                avoiding = {(u, v) for u, v in arcs if v not in waypoints}
                return closes(self._trim(avoiding, target), depth) and closes(
                    self._trim(doubled, (self.t, 2 ** (depth + 1) - 1)), depth + 1
                )
            return not arcs

        first = self.first_case(bound)
        if groups:
            name = {(v, 0): (head, 0) for head, group in groups.items() for v in group}
            renamed = {(name.get(u, u), name.get(v, v)) for u, v in first}
            first = self._trim({(u, v) for u, v in renamed if u != v}, (self.t, 0))
        return closes(first, 0)

    def first_case(self, bound):
        trips = product(self.tokens, self.document["vertices"])
        reached = {v for x, v in trips if self.trip(x, v, bound) < inf}
        arcs = {(u, v) for u, v in self.usable if {u, v} <= reached and u != self.t and v != self.s}
        return self._trim({((u, 0), (v, 0)) for u, v in arcs}, (self.t, 0))

    def after(self, arcs, target, step, scale, bound, groups):
        """What a step leaves of a case."""
        start, costs = self._priced(arcs, step, scale, bound, groups)
        limit = self.limit(bound) * scale
        if "lifts" not in step:
            return self._trim(self._keep(arcs, target, start, costs, limit), target)
        lift, stated = (
            Counter({(v, stage): n * self.unit for v, stage, n in step.get(key, [])})
            for key in ("lifts", "tolls")
        )
        nodes, s = {node for arc in arcs for node in arc}, (self.s, 0)
        r = {(u, v): cost - lift[u] + lift[v] for (u, v), cost in costs.items()}
        toll = {v: max([stated[v], *(-r[arc] for arc in r if arc[1] == v)]) for v in nodes}
        length = {(u, v): r[u, v] + toll[v] for u, v in arcs}
        start += lift[s] - lift[target] - sum(toll.values())
        ahead, behind = {s: start}, {target: 0}
        for _, (u, v) in product(nodes, arcs):
            if u in ahead:
                ahead[v] = min(ahead.get(v, inf), ahead[u] + length[u, v])
            if v in behind:
                behind[u] = min(behind.get(u, inf), behind[v] + length[u, v])
        kept = {(u, v) for u, v in arcs if ahead[u] + length[u, v] + behind[v] <= limit}
        return self._trim(kept, target)

    def _priced(self, arcs, step, scale, bound, groups):
        """The start and the arcs' costs, in millionths times the scale."""
        fields = {(v, stage): row for v, stage, *row in step["fields"]}
        for v, stage, *pairs in step.get("sparse", []):
            fields[v, stage] = dense(pairs, len(step["sites"]))
        flat = dict(zip(step["sites"], step["flat"], strict=True))
        least_flat = min(step["quantum"] * flat.get(x, 0) for x in self.tokens)
        nodes = {node for arc in arcs for node in arc}
        p = dict.fromkeys(product(self.tokens, nodes), 0)
        for (i, x), node in product(enumerate(step["sites"]), nodes):
            field = sum(fields.get(node, [])[i : i + 1])
            p[x, node] = step["quantum"] * (step["flat"][i] + field) * self.unit
        serve = {}
        for v in nodes:
            members = product(self.tokens, groups.get(v[0], [v[0]]))
            trips = [(x, self.trip(x, member, bound) * scale) for x, member in members]
            serve[v] = min(cost + p[x, v] for x, cost in trips)
            if "margin" in step:
                cheapest = min(cost for _, cost in trips)
                serve[v] = min(serve[v], cheapest + (step["margin"] + least_flat) * self.unit)
        tokens, s = self.tokens.items(), (self.s, 0)
        return serve[s] - sum(n * p[x, s] for x, n in tokens), {
            (u, v): serve[v] - sum(n * max(0, p[x, v] - p[x, u]) for x, n in tokens)
            for u, v in arcs
        }

    def _trim(self, arcs, target):
        return self._keep(arcs, target, 0, dict.fromkeys(arcs, 0), 0)

    def _keep(self, arcs, target, start, cost, limit):
        most = min(self.k - 1, len({u for u, _ in arcs}))
        ahead, behind = [{(self.s, 0): start}], [{target: 0}]
        for _ in range(most - 1):
            ahead.append(dict(ahead[-1]))
            behind.append(dict(behind[-1]))
            for (u, v), c in cost.items():
                ahead[-1][v] = min(ahead[-1].get(v, inf), ahead[-2].get(u, inf) + c)
                behind[-1][u] = min(behind[-1].get(u, inf), behind[-2].get(v, inf) + c)
        return {
            (u, v)
            for ((u, v), c), h in product(cost.items(), range(most))
            if ahead[h].get(u, inf) + c + behind[most - 1 - h].get(v, inf) <= limit
        }
