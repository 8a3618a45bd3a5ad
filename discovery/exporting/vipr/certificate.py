"""A certificate in VIPR 1.1 (Cheung, Gleixner and Steffy): an integer program and a derivation.

Each derived row is computed here from what it cites, so none can be stated wrongly.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from discovery.errors import NotApplicable
from discovery_checkers.rows import Row, combination

MOST_TERMS = 30_000_000
"""Coefficients and multipliers in a derivation. That is about half a gigabyte of text."""

Vector = Mapping[int, int]
"""A number for each of some variables."""


class Line(NamedTuple):
    """A constraint of the certificate, which says at least that `row` holds."""

    row: Row[int]
    number: int
    sense: str
    """G for >=, E for =, or L if the row is written negated, with <=."""


Terms = Sequence[tuple[int, Line]]
"""Lines with their multipliers. Only an equation may have a negative one."""


class _Derivation(NamedTuple):
    text: str
    """It has `{}` for each line that it cites, since lines get their final numbers last."""
    cited: list[int]


class Certificate:
    """Minimise `objective` over whole numbers >= 0, of which the first `binaries` are at most 1.

    All constraints of the model must be added before anything is derived.
    """

    def __init__(self, variables: list[str], binaries: int, objective: Vector) -> None:
        self.variables, self.objective = variables, objective
        self._binaries = binaries
        self._bounds = len(variables) + binaries
        self._constraints: list[str] = []
        self._derivations: list[_Derivation] = []
        self._terms = 0

    def constrain(self, name: str, row: Row[int], *, equation: bool = False) -> Line:
        line = Line(row, self._model_size, "E" if equation else _sense(row))
        self._constraints.append(self._statement(name, line))
        return line

    def assume(self, name: str, form: Vector, most: int) -> tuple[Line, Line]:
        """The two sides of a split: a linear form is at most `most`, or it is more."""
        below = Row({variable: -factor for variable, factor in form.items()}, -most)
        return (
            self._add(name, below, "asm", [], "L"),
            self._add(name, Row(form, most + 1), "asm", [], "G"),
        )

    def unsplit(self, name: str, sides: tuple[Line, Line], first: Line, second: Line) -> Line:
        """What follows on the second side of a split holds, if the first side is contradictory."""
        cited = [first.number, sides[0].number, second.number, sides[1].number]
        return self._add(name, second.row, "uns {} {} {} {}", cited, second.sense)

    def combine(self, name: str, terms: Terms, to: Vector | None = None) -> Line:
        """The sum of the terms, plus the bounds that bring its coefficients `to` these."""
        if len(terms) == 1 and terms[0][0] == 1 and terms[0][1].row.coefficients == to:
            return terms[0][1]
        terms = [(m, line) for m, line in terms if m and _says_anything(line.row)]
        summed, least = combination((multiplier, line.row) for multiplier, line in terms)
        to = summed if to is None else to
        bounds = []
        for variable in {**summed, **to}:
            change = to.get(variable, 0) - summed.get(variable, 0)
            if change > 0:
                bounds.append(f"{variable} {change}")
            elif change < 0:
                assert variable < self._binaries
                bounds.append(f"{len(self.variables) + variable} {change}")
                least += change
        cited: Counter[int] = Counter()
        for multiplier, line in terms:
            cited[line.number] += -multiplier if line.sense == "L" else multiplier
        reason = [
            f"lin {len(cited) + len(bounds)}",
            *(f"{{}} {m}" for m in cited.values()),
            *bounds,
        ]
        self._terms += len(bounds)
        row = Row(to if all(to.values()) else {v: a for v, a in to.items() if a}, least)
        return self._add(name, row, " ".join(reason), list(cited), "G")

    def divide(self, name: str, line: Line, divisor: int) -> Line:
        """A Chvatal-Gomory cut. The divisor must divide each coefficient."""
        if divisor == 1:
            return line
        coefficients = {v: factor // divisor for v, factor in line.row.coefficients.items()}
        row = Row(coefficients, -(-line.row.at_least // divisor))
        reason = f"rnd 1 {{}} {-1 if line.sense == 'L' else 1}/{divisor}"
        return self._add(name, row, reason, [line.number], "G")

    def require_room(self, terms: int) -> None:
        if self._terms + terms > MOST_TERMS:
            raise NotApplicable(
                f"the certificate would have over {MOST_TERMS:,} terms, which is too large; "
                "`discovery check` can still verify the result"
            )

    def lines(
        self, comments: Iterable[str], claim: str, solution: Vector | None, conclusion: Line
    ) -> Iterator[str]:
        """The file, with only the derivations on which the conclusion rests."""
        names = self.variables
        yield from (f"% {comment}" for comment in comments)
        yield from ("VER 1.1", f"VAR {len(names)}", *names)
        yield from (f"INT {len(names)}", " ".join(map(str, range(len(names)))))
        yield from ("OBJ min", _vector(self.objective))
        yield f"CON {self._model_size} {self._bounds}"
        yield from (f"min_{name} G 0 1 {v} 1" for v, name in enumerate(names))
        yield from (f"max_{name} L 1 1 {v} 1" for v, name in enumerate(names[: self._binaries]))
        yield from self._constraints
        yield f"RTP {claim}"
        yield from ["SOL 0"] if solution is None else ["SOL 1", f"result {_vector(solution)}"]
        yield from self._needed_for(conclusion)

    def _needed_for(self, conclusion: Line) -> Iterator[str]:
        """Each line ends with the last that cites it, so that a checker can then forget it."""
        first = self._model_size
        last_use = {conclusion.number: -1}
        for number in range(conclusion.number, first - 1, -1):
            if number in last_use:
                for earlier in self._derivations[number - first].cited:
                    last_use.setdefault(earlier, number)
        needed = sorted(number for number in last_use if number >= first)
        renumbered = {number: new for new, number in enumerate(needed, first)}
        yield f"DER {len(needed)}"
        for number in needed:
            text, cited = self._derivations[number - first]
            filled = text.format(*(renumbered.get(each, each) for each in cited))
            yield f"d{renumbered[number]}_{filled} {renumbered.get(last_use[number], -1)}"

    @property
    def _model_size(self) -> int:
        return self._bounds + len(self._constraints)

    def _add(self, name: str, row: Row[int], reason: str, cited: list[int], sense: str) -> Line:
        self._terms += len(row.coefficients) + len(cited)
        self.require_room(0)
        line = Line(row, self._model_size + len(self._derivations), sense)
        text = self._statement(name, line) + " {{ " + reason + " }}"
        self._derivations.append(_Derivation(text, cited))
        return line

    def _statement(self, name: str, line: Line) -> str:
        form, constant = line.row
        if line.sense == "L":
            form, constant = {variable: -factor for variable, factor in form.items()}, -constant
        # `viprchk` accepts a bound on the objective only if it is written with the keyword.
        written = "OBJ" if form is self.objective else _vector(form)
        return f"{name} {line.sense} {constant} {written}"


def _says_anything(row: Row[int]) -> bool:
    return bool(row.coefficients) or row.at_least > 0


def _sense(row: Row[int]) -> str:
    return "L" if max(row.coefficients.values(), default=-1) < 0 else "G"


def _vector(numbers: Vector) -> str:
    return " ".join([str(len(numbers)), *(f"{v} {number}" for v, number in numbers.items())])
