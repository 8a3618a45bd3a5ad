"""Branch and cut, replayed: a proof of version 5 as a derivation of 0 >= 1.

A row here may be stronger than the checker's. It then fixes all that the checker's does.
"""

from dataclasses import dataclass, replace
from typing import Any

from discovery.core.records import Name
from discovery.documents.json_text import Document
from discovery.documents.validation import Indexed
from discovery.errors import NotApplicable
from discovery.exporting.vipr.certificate import Certificate, Line, Terms
from discovery.exporting.vipr.goal_rows import GoalRows
from discovery.exporting.vipr.model import Model
from discovery.exporting.vipr.price_rows import LongestTrip, PriceList, SummedTrips
from discovery_checkers.rows import combination, propagate


@dataclass
class _Case:
    """The variables that are fixed, and the line that says so of each."""

    certificate: Certificate
    values: dict[int, bool]
    reasons: dict[int, Line]
    contradiction: Line | None = None

    def assuming(self, line: Line) -> "_Case":
        part = replace(self, values=dict(self.values), reasons=dict(self.reasons))
        part.meet([(1, line)])
        return part

    def meet(self, terms: Terms) -> None:
        """Bound propagation on the sum of the terms."""
        if self.contradiction is not None:
            return
        row = combination((multiplier, line.row) for multiplier, line in terms)
        forced = propagate(row, self.values)
        if forced == {}:
            return
        losses = [
            (abs(factor), self.reasons[v])
            for v, factor in row.coefficients.items()
            if factor and self.values.get(v) == (factor < 0)
        ]
        if forced is None:
            self.contradiction = self.certificate.combine("refuted", [*terms, *losses], {})
            return
        # The slack is less than this, and so is rounded away.
        weight = min(abs(row.coefficients[v]) for v in forced)
        alike = {v: weight if value else -weight for v, value in forced.items()}
        summed = self.certificate.combine("slack", [*terms, *losses], alike)
        self._fix_each(self.certificate.divide("fixed", summed, weight))
        self.values |= forced

    def _fix_each(self, together: Line) -> None:
        """Halve a line that fixes k variables: k log k bounds are cited, and not k squared."""
        terms = list(together.row.coefficients.items())
        if len(terms) == 1:
            self.reasons[terms[0][0]] = together
            return
        for half in (terms[: len(terms) // 2], terms[len(terms) // 2 :]):
            self._fix_each(self.certificate.combine("fixed", [(1, together)], dict(half)))


@dataclass
class _Split:
    sides: tuple[Line, Line]
    first: Line | None = None
    """The contradiction on the first side, once that is done."""


class Refutation:
    """A checked proof that nothing costs less than `bound`, as the line `below` assumes."""

    def __init__(
        self, model: Model, indexed: Indexed, proof: Document, bound: int | None, below: Line | None
    ) -> None:
        self._model, self._certificate, self._cases = model, model.certificate, proof["cases"]
        self._vertex = {name: v for v, name in enumerate(indexed.names)}
        self._site_of = indexed.tokens.site_of.tolist()
        rows = proof.get("rows", [])
        sums = [*rows, *(step for case in self._cases for step in case.get("steps", []))]
        price_lists = {self._prices(s) for s in sums if isinstance(s, dict) and "quantum" in s}
        kind = SummedTrips if model.fleet.objective.adds_up else LongestTrip
        self._price_rows = kind(model, proof["scale"], price_lists, bound, below)
        goal_rows = GoalRows(model)
        self._rows: list[Line] = []
        for row in rows:
            if isinstance(row, dict):
                self._rows.append(self._rounded(row))
            else:
                self._rows.append(goal_rows.named(row[0], *map(self._vertex.__getitem__, row[1:])))

    def contradiction(self) -> Line:
        """Go through the tree in preorder, and close each split once both its sides are refuted."""
        waiting = [_Case(self._certificate, {}, {})]
        for line in self._price_rows.uncoverable():
            waiting[0].meet([(1, line)])
        splits: list[_Split] = []
        for entry in self._cases:
            case = waiting.pop()
            for step in entry.get("steps", []):
                self._take(step, case)
            if "visit" in entry:
                # A variable that the model lacks decides nothing, so any other will do for it.
                variable = self._variable(entry["visit"][0]) or 0
                sides = self._certificate.assume("branch", {variable: 1}, 0)
                splits.append(_Split(sides))
                waiting += map(case.assuming, reversed(sides))
                continue
            if case.contradiction is None:
                raise NotApplicable(
                    "the proof rests on a row that the certificate's model does not have; "
                    "solve again with `--solver ilp --proof`"
                )
            line = case.contradiction
            while splits and (first := splits[-1].first) is not None:
                sides = splits.pop().sides
                if line is not first:
                    line = self._certificate.unsplit("refuted", sides, first, line)
            if splits:
                splits[-1].first = line
        return line

    def _take(self, step: Document, case: _Case) -> None:
        if "propagate" in step:
            for index in step["propagate"]:
                case.meet([(1, self._rows[index])])
        elif case.contradiction is None:
            case.meet(self._terms(step))

    def _rounded(self, cut: Document) -> Line:
        terms, divisor = self._terms(cut), cut["divisor"]
        summed = dict(combination((m, line.row) for m, line in terms).coefficients)
        for variable in map(self._variable, cut.get("at_most_one", [])):
            if variable is not None:
                summed[variable] = summed.get(variable, 0) - 1
        multiples = {v: -(-factor // divisor) * divisor for v, factor in summed.items()}
        line = self._certificate.combine("sum", terms, multiples)
        return self._certificate.divide("cut", line, divisor)

    def _terms(self, given: Document) -> Terms:
        quantum = given.get("quantum", 1)
        terms = [(quantum * m, self._rows[index]) for index, m in given.get("multipliers", [])]
        if "quantum" in given:
            terms += self._price_rows.row(self._prices(given))
        return terms

    def _prices(self, given: Document) -> PriceList:
        prices = [0] * len(self._model.supply)
        for token, price in zip(given.get("sites", []), given.get("flat", []), strict=True):
            prices[self._site_of[token]] = given["quantum"] * price
        return tuple(prices)

    def _variable(self, given: Any) -> int | None:
        if not isinstance(given, list):
            return self._vertex[given]
        kind, *labels = given
        return self._model.own_variables.get(
            Name(kind, tuple(map(self._vertex.__getitem__, labels)))
        )
