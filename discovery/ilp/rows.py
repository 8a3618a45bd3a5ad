"""Linear inequalities with whole coefficients on 0/1 variables, and bound propagation."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from discovery.core.digraph import Floats, Ints, Mask, ints
from discovery.core.kernels import in_place_kernel, inner


class Domain(NamedTuple):
    """The variables that may still be 1, and those of them that must be. It is never changed."""

    possible: Mask
    forced: Mask

    @property
    def free(self) -> Mask:
        return self.possible & ~self.forced

    def fixing(self, variables: Ints | int, values: Mask | bool) -> "Domain":
        possible, forced = self.possible.copy(), self.forced.copy()
        possible[variables] = forced[variables] = values
        return Domain(possible, forced)


class Rows(NamedTuple):
    """Row i has the terms from `first[i]` up to `first[i + 1]`. They sum to at least `least[i]`."""

    first: Ints
    variables: Ints
    coefficients: Ints
    least: Ints

    @staticmethod
    def single(variables: Ints, coefficients: Ints, least: int) -> "Rows":
        return Rows(ints([0, len(variables)]), variables, coefficients, ints([least]))

    @staticmethod
    def of(owners: Ints, variables: Ints, coefficients: Ints, least: Ints) -> "Rows":
        """From terms in any order, each with the number of its row."""
        rank = np.argsort(owners, kind="stable")
        first = _beginnings(np.bincount(owners, minlength=len(least)))
        return Rows(first, variables[rank], coefficients[rank], least)

    @staticmethod
    def stacked(parts: Iterable["Rows"]) -> "Rows":
        blocks = [Rows(ints([0]), ints([]), ints([]), ints([])), *parts]
        sizes = np.concatenate([block.sizes for block in blocks])
        return Rows(
            _beginnings(sizes),
            np.concatenate([block.variables for block in blocks]),
            np.concatenate([block.coefficients for block in blocks]),
            np.concatenate([block.least for block in blocks]),
        )

    @property
    def total(self) -> int:
        """The number of rows."""
        return len(self.least)

    @property
    def sizes(self) -> Ints:
        return self.first[1:] - self.first[:-1]

    @property
    def owners(self) -> Ints:
        """The row of each term."""
        return np.repeat(np.arange(self.total), self.sizes)

    def transposed(self, variables: int) -> "Rows":
        """A row for each variable, whose terms are its rows."""
        return Rows.of(
            self.variables, self.owners, self.coefficients, np.zeros(variables, np.int64)
        )

    def some(self, numbers: Ints) -> "Rows":
        begins = self.first[numbers]
        sizes = self.first[numbers + 1] - begins
        first = _beginnings(sizes)
        terms = np.arange(first[-1]) + np.repeat(begins - first[:-1], sizes)
        return Rows(first, self.variables[terms], self.coefficients[terms], self.least[numbers])

    def surpluses(self, values: Floats) -> Floats:
        """By how much each row is exceeded at a point. It is negative where one is violated."""
        surplus = np.empty(self.total)
        _surpluses(self, values, surplus)
        return surplus

    def propagated(self, domain: Domain) -> tuple[Domain | None, Ints]:
        """Fix each variable that a row cannot do without, until there is none.

        Returns the domain that is left, and the rows that fixed something, in their order. If the
        last of them cannot hold, no domain is left.
        """
        narrower = Domain(domain.possible.copy(), domain.forced.copy())
        used = np.empty(len(domain.forced) + 1, np.int64)
        holds, count = _propagate(self, narrower, used)
        return narrower if holds else None, used[:count].copy()


def _beginnings(sizes: Ints) -> Ints:
    first = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=first[1:])
    return first


@in_place_kernel
def _surpluses(rows: Rows, values: Floats, surplus: Floats) -> None:
    first, variables, coefficients, least = rows
    for i in range(len(least)):
        total = 0.0
        for k in range(first[i], first[i + 1]):
            total += coefficients[k] * values[variables[k]]
        surplus[i] = total - least[i]


@in_place_kernel
def add_multiples(rows: Rows, numbers: Ints, multipliers: Ints, sums: Ints) -> None:
    """Add to each variable's sum its coefficients in some rows, times their multipliers."""
    first, variables, coefficients, _ = rows
    for j in range(len(numbers)):
        for k in range(first[numbers[j]], first[numbers[j] + 1]):
            sums[variables[k]] += multipliers[j] * coefficients[k]


@in_place_kernel
def _propagate(rows: Rows, domain: Domain, used: Ints) -> tuple[bool, int]:
    """Go round the rows until a whole turn has fixed nothing."""
    first, variables, coefficients, least = rows
    possible, forced = domain
    i = idle = count = 0
    while idle < len(least):
        idle += 1
        slack, heaviest = _slack(rows, domain, i)
        if slack < heaviest:
            used[count] = i
            count += 1
            if slack < 0:
                return False, count
            for k in range(first[i], first[i + 1]):
                v = variables[k]
                if possible[v] and not forced[v] and abs(coefficients[k]) > slack:
                    possible[v] = forced[v] = coefficients[k] > 0
            idle = 0
        i = i + 1 if i + 1 < len(least) else 0
    return True, count


@inner
def _slack(rows: Rows, domain: Domain, i: int) -> tuple[int, int]:
    """By how much a row can at best be exceeded, and the most that one free variable can lose."""
    first, variables, coefficients, least = rows
    possible, forced = domain
    slack, heaviest = -least[i], 0
    for k in range(first[i], first[i + 1]):
        v, coefficient = variables[k], coefficients[k]
        if forced[v]:
            slack += coefficient
        elif possible[v]:
            slack += max(coefficient, 0)
            heaviest = max(heaviest, abs(coefficient))
    return slack, heaviest
