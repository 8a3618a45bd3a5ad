"""A reader and checker of VIPR 1.1, after its specification. It shares no code with the writer."""

from collections import defaultdict
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

SENSES = {"G": 1, "E": 0, "L": -1}


class Rejected(Exception):
    pass


def require(condition, fault):
    if not condition:
        raise Rejected(fault)


class Constraint(NamedTuple):
    name: str
    sense: int
    constant: Fraction
    form: dict

    def admits(self, value):
        return value == self.constant or (value - self.constant) * self.sense > 0

    @property
    def absurd(self):
        return not self.form and not self.admits(0)

    def dominates(self, other):
        alike = self.form == other.form and self.sense in (0, other.sense)
        return self.absurd or (alike and other.admits(self.constant))


def value_of(form, point):
    return sum(factor * point.get(variable, 0) for variable, factor in form.items())


class Vipr:
    """Reading a certificate of a minimisation checks it. `claim` is None for infeasibility."""

    def __init__(self, text):
        lines = [line for line in text.splitlines() if not line.startswith("%")]
        self._words = iter(" ".join(lines).split())
        self._expect("VER", "1.1", "VAR")
        self.variables = self._several(self._word)
        self._expect("INT")
        self.integers = set(self._several(self._index))
        self._expect("OBJ", "min")
        self.objective = self._form()
        self._expect("CON")
        count, bounds = self._index(), self._index()
        self.model = [self._constraint() for _ in range(count)]
        require(all(len(bound.form) == 1 for bound in self.model[:bounds]), "not a bound")
        self._expect("RTP")
        self.claim = None if self._word() == "infeas" else (self._limit(), self._limit())
        self._expect("SOL")
        self.solutions = self._several(self._solution)
        self._expect("DER")
        self._known = [(constraint, frozenset(), -1) for constraint in self.model]
        self.rules = self._several(self._derivation)
        require(next(self._words, None) is None, "text after the end")
        names = [constraint.name for constraint, _, _ in self._known]
        require(len(set(names)) == len(names), "a name occurs twice")
        self._check_claim()

    def _check_claim(self):
        last, assumptions, _ = self._known[-1]
        require(not assumptions, "an assumption is left")
        if self.claim is None:
            require(last.absurd, "infeasibility is not shown")
            return
        low, high = self.claim
        require(last.dominates(Constraint("", 1, low, self.objective)), "the bound is not shown")
        costs = [value_of(self.objective, point) for point in self.solutions]
        require(min(costs, default=float("inf")) <= high, "no solution is that cheap")

    def _solution(self):
        self._word()
        point = self._form()
        require(all(point[v].denominator == 1 for v in point.keys() & self.integers), "a fraction")
        for constraint in self.model:
            require(constraint.admits(value_of(constraint.form, point)), constraint.name)
        return point

    def _derivation(self):
        stated = self._constraint()
        self._expect("{")
        rule = self._word()
        if rule == "asm":
            assumptions = frozenset([len(self._known)])
        elif rule == "uns":
            assumptions = self._unsplit(stated)
        else:
            require(rule in ("lin", "rnd"), "an unknown rule")
            derived, assumptions = self._combination()
            derived = self._rounded(derived) if rule == "rnd" else derived
            require(derived.dominates(stated), f"{stated.name} does not follow")
        self._expect("}")
        self._known.append((stated, assumptions, int(self._word())))
        return rule

    def _combination(self):
        terms = self._several(lambda: (self._index(), self._number()))
        require(len(dict(terms)) == len(terms), "a constraint is cited twice")
        form, constant, senses, assumptions = defaultdict(int), 0, set(), frozenset()
        for index, multiplier in terms:
            constraint, assumed = self._cited(index)
            senses.add(constraint.sense * ((multiplier > 0) - (multiplier < 0)))
            constant += multiplier * constraint.constant
            assumptions |= assumed
            for variable, factor in constraint.form.items():
                form[variable] += multiplier * factor
        require(not senses >= {1, -1}, "opposite senses")
        return Constraint("", sum(senses), constant, _sparse(form)), assumptions

    def _rounded(self, constraint):
        require(constraint.sense and self._is_whole(constraint.form), "it cannot be rounded")
        rounding = ceil if constraint.sense > 0 else floor
        return constraint._replace(constant=rounding(constraint.constant))

    def _unsplit(self, stated):
        left, sides = frozenset(), []
        for _ in range(2):
            (constraint, assumed), side = self._cited(self._index()), self._index()
            require(constraint.dominates(stated), f"{stated.name} does not follow on a side")
            left |= assumed - {side}
            sides.append(self._cited(side)[0])
        below, above = sorted(sides, key=lambda side: side.sense)
        require((below.sense, above.sense) == (-1, 1) and below.form == above.form, "no split")
        require(self._is_whole(below.form) and below.constant.denominator == 1, "no split")
        require(above.constant == below.constant + 1, "the split has a gap")
        return left

    def _is_whole(self, form):
        return form.keys() <= self.integers and all(a.denominator == 1 for a in form.values())

    def _cited(self, index):
        require(index < len(self._known), "a later constraint is cited")
        constraint, assumptions, last_use = self._known[index]
        require(last_use == -1 or len(self._known) <= last_use, "cited after its last use")
        return constraint, assumptions

    def _constraint(self):
        return Constraint(self._word(), SENSES[self._word()], self._number(), self._form())

    def _form(self):
        size = self._word()
        if size == "OBJ":
            return self.objective
        form = {self._index(): self._number() for _ in range(int(size))}
        require(len(form) == int(size) and max(form, default=0) < len(self.variables), "bad form")
        return _sparse(form)

    def _several(self, read):
        return [read() for _ in range(self._index())]

    def _limit(self):
        word = self._word()
        return float(word) if word.endswith("inf") else Fraction(word)

    def _number(self):
        word = self._word()
        return Fraction(word) if "/" in word or "." in word else int(word)

    def _index(self):
        word = self._word()
        require(word.isdigit(), f"{word} is no index")
        return int(word)

    def _expect(self, *words):
        for word in words:
            require(self._word() == word, f"{word} is missing")

    def _word(self):
        word = next(self._words, None)
        require(word is not None, "the file ends early")
        return word


def _sparse(form):
    return {variable: factor for variable, factor in form.items() if factor}
