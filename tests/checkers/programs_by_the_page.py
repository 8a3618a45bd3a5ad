"""docs/internals/programs.md as plain code, and brute force for all eight goals.

Neither uses the checker or the solver. A row is a Counter of coefficients and a constant. A case
is the values of its fixed variables, or None once it is closed.
"""

from collections import Counter
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, product
from math import ceil, inf

from checkers.by_the_page import distances
from checkers.sets_by_the_page import SET_GOALS, SetQuestion

GOALS = ("path", "shortest", *SET_GOALS)


def variable(written):
    return tuple(written) if isinstance(written, list) else written


def written(variable):
    return list(variable) if isinstance(variable, tuple) else variable


def meets(ones, row):
    coefficients, constant = row
    return sum(a for x, a in coefficients.items() if x in ones) >= constant


class ProgramQuestion(SetQuestion):
    def __init__(self, document):
        super().__init__(document)
        if self.goal in ("path", "shortest"):
            self.root, self.ends, self.count = self.s, [self.t], 1
        self.flow_arcs = {(u, v) for u, v in self.problem if v != self.root}
        if self.goal != "connected":
            self.flow_arcs = {(u, v) for u, v in self.flow_arcs if u != self.t}
        if self.goal == "shortest":
            d = distances(self.vertices, self.problem)
            self.flow_arcs = {
                (u, v)
                for u, v in self.flow_arcs
                if d[self.s, u] + self.problem[u, v] == d[self.s, v] < inf
            }

    def length(self, path):
        return sum(map(self.problem.get, pairwise(path)))

    def covered_paths(self, covered):
        """For `path` and `shortest`, those that the goal allows."""
        paths = self.paths(self.s, self.t, self.vertices)
        if self.goal == "shortest":
            least = min(map(self.length, paths), default=0)
            paths = [path for path in paths if self.length(path) == least]
        return [path for path in paths if covered.issuperset(path)]

    def is_met_by(self, covered):
        if self.goal in ("path", "shortest"):
            return bool(self.covered_paths(covered))
        return super().is_met_by(covered)

    def ones(self, covered):
        """The variables that are 1 in a solution, as the argument chooses them."""
        match self.goal:
            case "cut":
                free = set(self.vertices) - covered | {self.s, self.t}
                return covered | {("side", v) for v in free if self.paths(self.s, v, free)}
            case "path" | "shortest":
                paths = self.covered_paths(covered)[:1]
            case "disjoint":
                paths = self.disjoint_paths(covered)
            case "connected":
                paths = [self.paths(self.root, end, covered)[0] for end in self.ends]
            case _:
                paths = []
        return covered | {("flow", path[-1], *arc) for path in paths for arc in pairwise(path)}

    @cached_property
    def model(self):
        """The rows of the goal by their names."""
        if self.root is not None:
            return self._flow_rows()
        rows = {}
        for name in self.all_rows:
            members, sign, constant = self.inequality(name)
            rows[tuple(name)] = Counter(dict.fromkeys(members, sign)), constant
        if self.goal == "cut":
            rows["source",] = Counter({("side", self.s): 1}), 1
            rows["target",] = Counter({("side", self.t): -1}), 0
            for u, v in self.problem:
                inner = {} if v in (self.s, self.t) else {v: 1}
                rows["arc", u, v] = Counter({("side", v): 1, ("side", u): -1} | inner), 0
        return rows

    def _flow_rows(self):
        rows = {("needed", v): (Counter({v: 1}), 1) for v in [self.root, *self.ends]}
        for t, v in product(self.ends, self.vertices):
            into = [("flow", t, *arc) for arc in self.flow_arcs if arc[1] == v]
            out = [("flow", t, *arc) for arc in self.flow_arcs if arc[0] == v]
            if v != self.root:
                balance = Counter(into)
                balance.subtract(out + [t] * self.entries(t) * (v == t))
                rows["balance", t, v] = balance, 0
            if v not in (self.root, t):
                rows["capacity", t, v] = Counter({v: 1} | dict.fromkeys(into, -1)), 0
        return rows


class Reading:
    """A well-formed proof, read for a bound in millionths."""

    def __init__(self, question, proof, bound):
        self.question, self.proof, self.bound = question, proof, bound
        self.first_case = {
            v: 0
            for v in question.vertices
            if all(question.trip(x, v, bound) == inf for x in question.tokens)
        }
        self.rows = []
        for row in proof.get("rows", []):
            self.add(row)

    def add(self, row):
        if isinstance(row, list):
            self.rows.append(self.question.model[tuple(row)])
            return
        coefficients, constant = self.sum(row)
        for x in row.get("at_most_one", []):
            coefficients[variable(x)] -= 1
            constant -= 1
        divided = {x: ceil(Fraction(a, row["divisor"])) for x, a in coefficients.items()}
        self.rows.append((Counter(divided), ceil(Fraction(constant, row["divisor"]))))

    def sum(self, given):
        coefficients, constant = self.price_row(given) if "quantum" in given else (Counter(), 0)
        for i, m in given.get("multipliers", []):
            factor = given.get("quantum", 1) * m
            coefficients.update({x: factor * a for x, a in self.rows[i][0].items()})
            constant += factor * self.rows[i][1]
        return coefficients, constant

    def price_row(self, given):
        question, scale = self.question, self.proof["scale"]
        p = Counter()
        for token, number in zip(given.get("sites", []), given.get("flat", []), strict=False):
            p[question.sites[token]] = given["quantum"] * number
        coefficients = Counter()
        for v in set(question.vertices) - set(self.first_case):
            trips = {x: question.trip(x, v, self.bound) for x in question.tokens}
            offers = [c // question.unit * scale + p[x] for x, c in trips.items() if c < inf]
            coefficients[v] = -min(offers)
        limit = question.limit(self.bound) // question.unit * scale
        return coefficients, -limit - sum(n * p[x] for x, n in question.tokens.items())

    def step(self, case, step):
        if "propagate" not in step:
            return propagated(case, self.sum(step))
        for i in step["propagate"]:
            case = propagated(case, self.rows[i])
        return case

    def holds(self):
        cases = iter(self.proof["cases"])

        def closes(case):
            entry = next(cases)
            for step in entry.get("steps", []):
                case = self.step(case, step)
            if "visit" in entry:
                return all(map(closes, split(case, variable(*entry["visit"]))))
            return case is None

        return self.bound <= 0 or closes(self.first_case)


def propagated(case, row):
    coefficients, constant = row

    def can_be_met(values):
        return sum(a * values.get(x, a > 0) for x, a in coefficients.items()) >= constant

    if case is None or not can_be_met(case):
        return None
    tries = product(coefficients.keys() - case.keys(), (0, 1))
    return case | {x: 1 - value for x, value in tries if not can_be_met(case | {x: value})}


def split(case, x):
    return [None if case is None or case.get(x, n) != n else case | {x: n} for n in (0, 1)]
