"""Partial assignments to 0/1 variables: the cases of a proof about an integer program.

A case holds a solution in which all of its forced variables are 1, and only possible ones are.
"""

from collections.abc import Iterable, Set
from dataclasses import dataclass, field, replace
from typing import Generic, Self, TypeVar

from ..rows import Row, propagate
from ..stopping import paced

_Variable = TypeVar("_Variable")


@dataclass(frozen=True)
class PartialAssignment(Generic[_Variable]):
    possible: Set[_Variable]
    forced: Set[_Variable]
    refuted: bool = field(default=False, kw_only=True)

    def is_closed(self) -> bool:
        return self.refuted or not self.forced <= self.possible

    def size(self) -> int:
        return len(self.possible)

    def refute(self) -> Self:
        """The case that holds nothing."""
        return type(self)(frozenset(), frozenset(), refuted=True)

    def without(self, variables: Set[_Variable]) -> Self:
        """The case in which these variables are 0."""
        return replace(self, possible=self.possible - variables)

    def meeting(self, rows: Iterable[Row[_Variable]]) -> Self:
        """Bound propagation: each row in turn refutes the case, or fixes what it forces."""
        possible, fixed = self.possible, dict.fromkeys(self.forced, True)
        for coefficients, at_least in paced(rows):
            left = {x: a for x, a in coefficients.items() if x in possible}
            values = propagate(Row(left, at_least), fixed)
            if values is None:
                return self.refute()
            fixed |= values
        ones = {x for x, value in fixed.items() if value}
        return replace(self.without(fixed.keys() - ones), forced=ones)

    def visit(self, variables: Set[_Variable]) -> tuple[Self, Self]:
        """Split: these variables are all 0, or at least one is 1."""
        forced = self.forced | variables if len(variables) == 1 else self.forced
        return self.without(variables), replace(self, forced=forced)
