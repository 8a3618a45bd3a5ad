"""Branch and cut on a 0/1 program: proofs of version 5, and those of version 3 without a root.

Suppose that a solution costs less than the bound. It gives each variable a value, and these values
meet the goal's rows and the price row of any prices. So they meet every non-negative combination of
those, and every Chvatal-Gomory cut. A step propagates such rows.
docs/internals/programs.md has the format and the argument.
"""

from collections.abc import Iterable, Sequence, Set
from itertools import chain
from typing import NamedTuple

from ..documents import DocumentError, Vertex, show
from ..goals import Goal
from ..rows import Row, Variable, at_most, combination, rounded
from ..stopping import checkpoint, paced
from .numbers import NUMBERS, naturals, positive
from .prices import Prices
from .program_cases import PartialAssignment
from .table import TripTable
from .tree import Entry, TreeProof

ROOM = 10**7
"""The rows may have this many more coefficients than vertices listed, and 10 times `full_size`."""


class RowName(NamedTuple):
    """What a proof calls a row of the goal."""

    kind: str
    vertices: tuple[Vertex, ...]


class Sum:
    """Multiples of the proof's rows, by their indices, and perhaps the price row of flat prices.

    With prices, the multipliers count in their quantum.
    """

    def __init__(
        self,
        where: str,
        rows: Sequence[int],
        multipliers: Sequence[object],
        prices: Prices[Vertex] | None,
    ) -> None:
        self.rows = rows
        self.multipliers = naturals(multipliers, f"each number of {where}.multipliers")
        self.prices = prices


class RoundedSum:
    """A sum of earlier rows and of x <= 1 for some variables, which is divided and rounded."""

    def __init__(self, where: str, of: Sum, at_most_one: list[Variable], divisor: object) -> None:
        self.of = of
        self.at_most_one = at_most_one
        self.divisor = positive(divisor, f"{where}.divisor")


Case = PartialAssignment[Variable]
Step = Sum | list[int]
"""One sum to propagate, or the indices of rows to propagate in turn."""
Split = Set[Variable]


class ProgramProof(TreeProof[Case, Step, Split]):
    noun = "solution"

    def __init__(
        self,
        goal: Goal,
        scale: object,
        rows: Sequence[RowName | RoundedSum],
        entries: list[Entry[Step, Split]],
    ) -> None:
        super().__init__(entries)
        self.scale = positive(scale, "proof.scale")
        self._goal = goal
        self._given = rows
        self._room = ROOM + 10 * self.full_size()
        self._named: dict[RowName, Row[Variable]] = {}  # A short name may stand for a long row.
        for i, name in enumerate(paced(rows)):
            if isinstance(name, RowName) and name not in self._named:
                self._named[name] = self._row_of_the_goal(name, f"proof.rows[{i}]")
        self._rows: list[Row[Variable]] = []

    def _row_of_the_goal(self, name: RowName, where: str) -> Row[Variable]:
        row = self._goal.row(name.kind, list(name.vertices))
        if row is None:
            raise DocumentError(f"{where} is no {show(name.kind)} that follows from the goal")
        self._take_room(len(row.coefficients) - len(name.vertices), where)
        return row

    def _take_room(self, coefficients: int, where: str) -> None:
        self._room -= coefficients
        if self._room < 0:
            raise DocumentError(f"with {where}, the rows have too many coefficients")

    def first_case(self, table: TripTable) -> Case:
        """Derive the rows, which depend on the bound. Only vertices without a trip are fixed."""
        self._rows = []
        for i, given in enumerate(paced(self._given)):
            if isinstance(given, RowName):
                self._rows.append(self._named[given])
            else:
                self._rows.append(self._cut(given, table, f"proof.rows[{i}]"))
        in_rows = (row.coefficients for row in self._named.values())
        in_splits = (entry.split or () for entry in self.entries)
        mentioned = set(chain.from_iterable(paced(chain(in_rows, in_splits))))
        own = mentioned - self._goal.problem.vertices.labels
        return PartialAssignment(own.union(table.trips.coverable), forced=set())

    def _cut(self, given: RoundedSum, table: TripTable, where: str) -> Row[Variable]:
        checkpoint()
        terms = self._terms(given.of, table, table.trips.coverable)
        bounds = [(1, at_most(1, [x])) for x in given.at_most_one]
        row = rounded(combination([*terms, *bounds]), given.divisor)
        if max(map(abs, [row.at_least, *row.coefficients.values()])) >= NUMBERS:
            raise DocumentError(f"{where} comes to a number that is not between -2^256 and 2^256")
        self._take_room(len(row.coefficients), where)
        return row

    def _terms(
        self, given: Sum, table: TripTable, possible: Set[Variable]
    ) -> Iterable[tuple[int, Row[Variable]]]:
        """The rows of a sum with their multipliers, for solutions with only these variables 1."""
        quantum = 1
        if given.prices is not None:
            quantum = given.prices.quantum
            yield 1, _price_row(given.prices, table, possible)
        for i, multiplier in paced(zip(given.rows, given.multipliers)):
            yield quantum * multiplier, self._rows[i]

    def step(self, case: Case, step: Step, table: TripTable) -> Case:
        if isinstance(step, Sum):
            return case.meeting([combination(self._terms(step, table, case.possible))])
        return case.meeting(self._rows[i] for i in step)

    def split(self, case: Case, split: Split, where: str) -> tuple[Case, Case]:
        return case.visit(split)

    def full_size(self) -> int:
        return self._goal.problem.size


def _price_row(prices: Prices[Vertex], table: TripTable, possible: Set[Variable]) -> Row[Variable]:
    """The Lagrangian bound for the flat prices alone."""
    vertices = table.trips.coverable & possible
    serve = table.serve(prices.flat(table.trips), vertices)
    return Row({v: -serve[v] for v in vertices}, -prices.allowance(table.trips))
