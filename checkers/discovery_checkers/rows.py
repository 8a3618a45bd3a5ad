"""Linear inequalities over 0/1 variables: their combinations, rounding, and bound propagation."""

from collections.abc import Iterable, Mapping
from typing import Generic, NamedTuple, TypeVar

from .documents import Vertex

_Variable = TypeVar("_Variable")

Variable = Vertex | tuple[Vertex, ...]
"""A vertex says that it is covered. A goal's own variable is a kind, and then some vertices."""


class Row(NamedTuple, Generic[_Variable]):
    """The sum of each variable times its coefficient is at least `at_least`."""

    coefficients: Mapping[_Variable, int]
    at_least: int


def at_least(count: int, variables: Iterable[_Variable]) -> Row[_Variable]:
    """At least `count` of these different variables are 1."""
    return Row(dict.fromkeys(variables, 1), count)


def at_most(count: int, variables: Iterable[_Variable]) -> Row[_Variable]:
    """At most `count` of these different variables are 1."""
    return Row(dict.fromkeys(variables, -1), -count)


def combination(terms: Iterable[tuple[int, Row[_Variable]]]) -> Row[_Variable]:
    """The sum of the rows, each times a multiplier >= 0. Whatever meets them all meets it."""
    coefficients: dict[_Variable, int] = {}
    total = 0
    for multiplier, row in terms:
        total += multiplier * row.at_least
        for variable, coefficient in row.coefficients.items():
            coefficients[variable] = coefficients.get(variable, 0) + multiplier * coefficient
    return Row(coefficients, total)


def rounded(row: Row[_Variable], divisor: int) -> Row[_Variable]:
    """The Chvatal-Gomory cut: divide by a positive number, and round everything up.

    No variable is negative, so the left side can only grow. It is then a whole number.
    """
    ceilings = ((variable, -(-a // divisor)) for variable, a in row.coefficients.items())
    return Row({variable: a for variable, a in ceilings if a}, -(-row.at_least // divisor))


def propagate(row: Row[_Variable], fixed: Mapping[_Variable, bool]) -> dict[_Variable, bool] | None:
    """The further values that the row forces, or None if the fixed ones refute it.

    The slack is what the row has to spare if each free variable takes its better value. The other
    value of a variable takes the size of its coefficient off that.
    """
    slack = -row.at_least
    for variable, coefficient in row.coefficients.items():
        if fixed.get(variable, coefficient > 0):
            slack += coefficient
    if slack < 0:
        return None
    return {
        variable: coefficient > 0
        for variable, coefficient in row.coefficients.items()
        if abs(coefficient) > slack and variable not in fixed
    }
