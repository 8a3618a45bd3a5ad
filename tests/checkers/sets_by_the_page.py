"""Proofs of version 3 as plain code, and brute force for its six goals.

Neither uses the checker or the solver.
"""

from collections import Counter
from functools import cached_property
from itertools import combinations, pairwise, permutations, product
from math import inf

from checkers.by_the_page import Fleet, dense, distances

ROOTED = ("disjoint", "connected")
SET_GOALS = (*ROOTED, "dominating", "vertex-cover", "independent", "cut")


class SetQuestion(Fleet):
    def __init__(self, document):
        super().__init__(document)
        self.goal, self.vertices = document["goal"], document["vertices"]
        self.s, self.t = document.get("source"), document.get("target")
        self.terminals = list(dict.fromkeys(document.get("terminals", self.vertices)))
        self.count = document.get("count", self.k)
        self.root, self.ends = None, []
        if self.goal == "connected":
            self.root, *self.ends = self.terminals
        if self.goal == "disjoint":
            self.root, self.ends = self.s, [self.t]

    def paths(self, start, end, within):
        """All simple paths whose inner vertices are among `within`."""
        found, begun = [], [[start]]
        while begun:
            path = begun.pop()
            if path[-1] == end:
                found.append(path)
            elif len(path) == 1 or path[-1] in within:
                begun += [[*path, v] for u, v in self.problem if u == path[-1] and v not in path]
        return found

    def disjoint_paths(self, covered):
        """`count` paths on these vertices that share only their ends, or None."""
        if {self.s, self.t} <= covered:
            for paths in combinations(self.paths(self.s, self.t, covered), self.count):
                inner = [v for path in paths for v in path[1:-1]]
                if len(inner) == len(set(inner)):
                    return list(paths)
        return None

    def is_met_by(self, covered):
        arcs = self.problem
        match self.goal:
            case "disjoint":
                return self.disjoint_paths(covered) is not None
            case "connected":
                joined = all(self.paths(self.root, end, covered) for end in self.ends)
                return joined and covered.issuperset(self.terminals)
            case "dominating":
                return all(any(u == t or (u, t) in arcs for u in covered) for t in self.terminals)
            case "vertex-cover":
                return all(u in covered or v in covered for u, v in arcs)
            case "independent":
                return len(covered) == self.count and not any({u, v} <= covered for u, v in arcs)
            case "cut":
                return not self.paths(self.s, self.t, set(self.vertices) - covered)

    @cached_property
    def solutions(self):
        """The vertex sets that meet the goal, of the sizes that the tokens can cover."""
        sets = [set(c) for n in range(self.k + 1) for c in combinations(self.vertices, n)]
        return [covered for covered in sets if self.is_met_by(covered)]

    @cached_property
    def optimum(self):
        return min(map(self.cover, self.solutions), default=inf)

    @cached_property
    def lean_solutions(self):
        """The cost, the vertices and the used arcs of each solution with nothing to spare."""
        if self.root is None:
            return [(self.cover(covered), covered, set()) for covered in self.solutions]
        ways = [self.paths(self.root, end, self.vertices) for end in self.ends]
        found = []
        for paths in (
            product(*ways) if self.goal == "connected" else combinations(*ways, self.count)
        ):
            arcs = {arc for path in paths for arc in pairwise(path)}
            covered = {self.root, *(v for _, v in arcs)}
            # The paths of a tree may share arcs. Those of `disjoint` each enter with their own.
            walked = [arc for path in paths for arc in pairwise(path)]
            entered = Counter(v for _, v in (arcs if self.goal == "connected" else walked))
            if len(covered) <= self.k and all(entered[v] == self.entries(v) for v in covered):
                found.append((self.cover(covered), covered, arcs))
        return found

    @cached_property
    def all_rows(self):
        """Every row of up to five vertices that follows from the goal, and all paths."""
        lists = [c for n in range(6) for c in permutations(self.vertices, n)]

        def adjacent(pairs):
            return all((u, v) in self.problem or (v, u) in self.problem for u, v in pairs)

        if self.goal == "dominating":
            return [["around", t] for t in self.terminals]
        if self.goal == "cut":
            return [["path", *path] for path in self.paths(self.s, self.t, self.vertices)]
        if self.root is not None:
            return []
        rows = [["clique", *c] for c in lists if adjacent(combinations(c, 2))]
        rows += [["cycle", *c] for c in lists if len(c) in (3, 5) and adjacent(pairwise(c + c[:1]))]
        return [*rows, ["least"], ["most"]] if self.goal == "independent" else rows

    def inequality(self, row):
        """The vertices, the sign and the right-hand side of a valid row."""
        kind, *listed = row
        n = len(listed)
        match self.goal, kind:
            case "dominating", "around":
                return {*listed, *(u for u, v in self.problem if v in listed)}, 1, 1
            case "cut", "path":
                return set(listed[1:-1]), 1, 1
            case "vertex-cover", "clique":
                return set(listed), 1, n - 1
            case "vertex-cover", "cycle":
                return set(listed), 1, (n + 1) // 2
            case "independent", "clique":
                return set(listed), -1, -1
            case "independent", "cycle":
                return set(listed), -1, -((n - 1) // 2)
            case "independent", "least":
                return set(self.vertices), 1, self.count
            case "independent", "most":
                return set(self.vertices), -1, -self.count

    def entries(self, v):
        if self.root is None or v == self.root:
            return 0
        return self.count if self.goal == "disjoint" and v == self.t else 1

    def first_case(self, bound):
        """The possible and the forced vertices, the arcs and the demands."""
        trips = product(self.tokens, self.vertices)
        possible = {v for x, v in trips if self.trip(x, v, bound) < inf}
        if self.root is None:
            return possible, set(), set(), []
        arcs = {(u, v) for u, v in self.problem if {u, v} <= possible and v != self.root}
        if self.goal == "disjoint":
            arcs = {(u, v) for u, v in arcs if u != self.t}
        demands = [({end}, self.entries(end)) for end in self.ends]
        return possible, {self.root, *self.ends}, arcs, demands

    def split(self, case, visit):
        if case is None:
            return None, None
        possible, forced, arcs, demands = case
        visit = set(visit)
        apart = {(u, v) for u, v in arcs if not {u, v} & visit}
        one = possible - visit, forced, apart, demands
        if len(visit) == 1:
            forced = forced | visit
        if self.root is not None:
            demands = [*demands, (visit, 1)]
        return one, (possible, forced, arcs, demands)

    def proves(self, proof, bound):
        """Whether a well-formed proof shows that nothing costs less than `bound` millionths."""
        cases = iter(proof["cases"])

        def closes(case):
            entry = next(cases)
            for step in entry.get("steps", []):
                if not is_closed(case):
                    case = self.step(case, step, proof, bound)
            if "visit" in entry:
                return all(map(closes, self.split(case, entry["visit"])))
            return is_closed(case)

        return bound <= 0 or closes(self.first_case(bound))

    def step(self, case, step, proof, bound):
        """What is left of the case, or None. Costs count in millionths times the scale."""
        possible, forced, arcs, _ = case
        limit = self.limit(bound) * proof["scale"]
        base, serve, r, w = self.terms(case, step, proof, bound)
        share = {v: w[v] if v in forced else min(0, w[v]) for v in possible}
        total = base + sum(share.values())
        if total > limit:
            return None
        left = {v for v in possible if v in forced or not (w[v] > 0 and total + w[v] > limit)}
        needed = {v for v in possible if w[v] < 0 and total - w[v] > limit}

        stated = {v: number * self.unit for v, number in step.get("shares", [])}
        credit = {
            v: min(share[v], stated.get(v, 0)) if self.entries(v) == 1 else share[v]
            for v in possible
        }
        slack = {}
        for u, v in arcs:
            if self.entries(v) == 1:
                slack[u, v] = serve[v] + r[u, v] - credit[v]
            else:
                dearest = sorted(r[a, b] for a, b in arcs if b == v)[self.entries(v) - 1]
                slack[u, v] = max(0, r[u, v] - dearest)
        d, start = distances(possible if arcs else [], slack), base + sum(credit.values())
        kept = {
            (u, v)
            for (u, v), end in product(arcs, self.ends)
            if start + d[self.root, u] + slack[u, v] + d[v, end] <= limit and {u, v} <= left
        }
        return left, forced | needed, kept, case[3]

    def terms(self, case, step, proof, bound):
        """The page's base, serve, r and w."""
        possible, _, arcs, demands = case
        factor, tokens = step.get("quantum", 0) * self.unit, self.tokens.items()

        if step.get("sparse"):
            width = len(step["sites"])
            step = step | {"fields": [[v, *dense(pairs, width)] for v, *pairs in step["sparse"]]}

        def number(key, v, i):
            return sum(sum(row[1 + i : 2 + i]) for row in step.get(key, []) if row[0] == v)

        p = dict.fromkeys(product(self.tokens, [*self.vertices, None]), 0)
        for (i, x), v in product(enumerate(step.get("sites", [])), [*self.vertices, None]):
            flat = sum(step.get("flat", [])[i : i + 1])
            p[self.sites[x], v] = factor * (flat + number("fields", v, i))
        g = [
            {v: factor * number("potentials", v, j) for v in self.vertices}
            for j in range(len(demands))
        ]
        rows = [
            (factor * m, *self.inequality(proof["rows"][i])) for i, m in step.get("multipliers", [])
        ]

        serve = {
            v: min(self.trip(x, v, bound) * proof["scale"] + p[x, v] for x in self.tokens)
            for v in possible
        }
        r = {
            (u, v): -sum(n * max(0, p[x, v] - p[x, u]) for x, n in tokens)
            - sum(max(0, column[v] - column[u]) for column in g)
            for u, v in arcs
        }
        w = {}
        for v in possible:
            entering = sorted(r[a, b] for a, b in arcs if b == v) + [inf] * self.entries(v)
            pull = sum(m * sign for m, members, sign, _ in rows if v in members)
            w[v] = serve[v] - pull + sum(entering[: self.entries(v)])
        base = sum(m * rhs for m, _, _, rhs in rows) - sum(n * p[x, self.root] for x, n in tokens)
        for column, (members, times) in zip(g, demands, strict=True):
            lowest = min((column[v] for v in members & possible), default=inf)
            base += times * (lowest - column[self.root])
        return base, serve, r, w


def is_closed(case):
    return case is None or not case[1] <= case[0]
