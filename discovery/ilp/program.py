"""The integer program of a goal: its 0/1 variables, and a pool of rows that only grows."""

import threading
from collections.abc import Iterable
from itertools import accumulate

import numpy as np

from discovery.core.digraph import Ints, Mask, ints
from discovery.core.prices import Prices
from discovery.core.records import Name, ProgramRecord, RoundedSum
from discovery.goals.problem import CuttingPlane, Problem
from discovery.ilp.rows import Domain, Rows, add_multiples
from discovery_encodings.linear import Inequalities, LinearModel, Names

_BEYOND_ANY_COST = 2**128
_MOST_TERMS = 60
"""In a rounded sum. Longer ones slow the simplex method by more than they gain."""
_LARGEST_NUMBER = 2**24
"""In a rounded sum. Sums of sums grow with each round, and must never leave 64 bits."""


class Program:
    """Variable v says that the vertex v is covered, and the later ones are the goal's own.

    All rows hold in every case of the search, and keep their numbers. The goal's come first, then
    the one that counts the tokens, and then the cutting planes.
    """

    def __init__(self, problem: Problem, proving: bool) -> None:
        model = LinearModel()
        problem.constrain(model)
        own = [block.in_proofs for block in model.blocks if block.in_proofs is not None]
        self.order, self.variables = problem.graph.order, len(model.costs)
        possible = np.r_[problem.reachable, np.ones(self.variables - self.order, np.bool_)]
        self.domain = Domain(possible, np.zeros_like(possible))
        blocks = [_needed(block, possible) for block in model.inequalities()]
        self.rows = Rows.stacked(Rows(*block[1:]) for block in blocks)
        firsts = accumulate((len(block.least) for block in blocks), initial=0)
        self.first_rows = {
            block.names.kind: row for block, row in zip(blocks, firsts, strict=False)
        }
        """Where the rows of each kind begin."""
        self.record = ProgramRecord([], [])
        """The names are filled in only for a proof."""
        self._proving = proving
        if proving:
            self.record.variables.extend(_each(own))
            self.record.rows.extend(_each(block.names for block in blocks))

        # A vertex with its side of a cut decides much. The flow along one arc decides little.
        self.branches = np.concatenate(
            [np.ones(self.order, np.bool_)]
            + [np.full(len(names.vertices), names.vertices.shape[1] == 1) for names in own]
        )
        """The variables that are worth a split: those that are about one vertex."""
        self.largest_coefficient = 1
        self._lock = threading.Lock()
        self.token_row = self.rows.total
        self._add_token_row(problem)
        self.textbook = self.rows
        """The rows that every solution, and nothing else in the domain, meets."""
        self._known: set[object] = set()

    def _add_token_row(self, problem: Problem) -> None:
        """No more vertices are covered than there are tokens: the price row of one huge price."""
        vertices, fleet = np.flatnonzero(problem.reachable), problem.fleet
        prices = Prices(_BEYOND_ANY_COST, np.ones(len(fleet.sites), np.int64))
        origin = RoundedSum(ints([]), ints([]), ints([]), _BEYOND_ANY_COST, prices)
        self._add([Rows.single(vertices, np.full(len(vertices), -1), -fleet.tokens)], [origin])

    def add_planes(self, planes: Iterable[CuttingPlane]) -> None:
        """Add those of the goal's cutting planes that are new."""
        rows, names = [], []
        for kind, vertices, sign, least in planes:
            if self._is_new((kind, frozenset(vertices))):
                rows.append(Rows.single(ints(vertices), np.full(len(vertices), sign), least))
                names.append(Name(kind, vertices))
        self._add(rows, names)

    def add_sums(self, sums: Iterable[RoundedSum]) -> None:
        """Add those of some Chvatal-Gomory cuts that are new."""
        rows, origins = [], []
        for origin in sums:
            row = self._rounded(origin)
            is_dense = len(row.variables) > _MOST_TERMS
            if is_dense or abs(np.r_[row.coefficients, row.least]).max() > _LARGEST_NUMBER:
                continue
            if self._is_new(
                (row.variables.tobytes(), row.coefficients.tobytes(), int(row.least[0]))
            ):
                rows.append(row)
                origins.append(origin)
        self._add(rows, origins)

    def _rounded(self, origin: RoundedSum) -> Rows:
        sums = np.zeros(self.variables, np.int64)
        add_multiples(self.rows, origin.rows, origin.multipliers, sums)
        sums[origin.at_most_one] -= 1
        least = int(self.rows.least[origin.rows] @ origin.multipliers) - len(origin.at_most_one)
        coefficients: Ints = -(-sums // origin.divisor)
        variables = np.flatnonzero(coefficients)
        return Rows.single(variables, coefficients[variables], -(-least // origin.divisor))

    def _is_new(self, key: object) -> bool:
        known = len(self._known)
        self._known.add(key)
        return len(self._known) > known

    def _add(self, rows: list[Rows], origins: Iterable[Name | RoundedSum]) -> None:
        """Another thread may use a row as soon as it is in the pool, so that is the last step."""
        if rows:
            with self._lock:
                pool = Rows.stacked([self.rows, *rows])
                self.largest_coefficient = int(abs(pool.coefficients).max(initial=1))
                if self._proving:
                    self.record.rows.extend(origins)
                self.rows = pool


def _needed(block: Inequalities, possible: Mask) -> Inequalities:
    """Without the rows that cannot fail. Where ranges are short, that is most."""
    rows = Rows(*block[1:])
    lowest = np.minimum(rows.coefficients, 0) * possible[rows.variables]
    needed = np.flatnonzero(np.add.reduceat(lowest, rows.first[:-1]) < rows.least)
    if len(needed) == rows.total:
        return block
    return Inequalities(
        block.names._replace(vertices=block.names.vertices[needed]), *rows.some(needed)
    )


def _each(blocks: Iterable[Names]) -> list[Name]:
    return [Name(kind, tuple(row)) for kind, vertices in blocks for row in vertices.tolist()]
