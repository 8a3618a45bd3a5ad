"""The assignment model with a limit on its cost, as a SAT formula in the DIMACS CNF format.

Small costs are counted in unary by a totalizer, which suits SAT solvers best. Others are summed in
binary by an adder network (Warners), whose size grows only with the number of digits.
"""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from itertools import chain, combinations, product

from discovery_encodings.clauses import Clause, Formula

Columns = defaultdict[int, deque[int]]
"""A sum: each variable in `columns[i]` adds 2^i to it if it holds."""


def cnf_lines(formula: Formula, comments: Iterable[str]) -> Iterator[str]:
    """Satisfiable just if some solution costs less than the cut-off. There must be no prices."""
    clauses = chain(formula.hard_clauses(), _below_cutoff(formula))
    lines = [f"{' '.join(map(str, clause))} 0" for clause in clauses]
    yield from (f"c {comment}" for comment in comments)
    yield f"p cnf {formula.top} {len(lines)}"
    yield from lines


def _below_cutoff(formula: Formula) -> Iterator[Clause]:
    limit, weights = formula.trips.cutoff - 1, [weight for _, weight in formula.penalties]
    if sum(weights) <= limit:  # as with `longest`, where leaving out the dear trips is enough
        return
    unit = math.gcd(*weights) or 1
    if sum(weights) // unit <= formula.top:  # so the totalizer does not dwarf the rest
        units = (variable for variable, weight in formula.penalties for _ in range(weight // unit))
        yield from formula.at_most(limit // unit, list(units))
    else:
        columns: Columns = defaultdict(deque)
        yield from _costs_in_binary(formula, unit, columns)
        yield from _add_up(formula, columns)
        yield from _at_most(limit // unit, columns)


def _costs_in_binary(formula: Formula, unit: int, columns: Columns) -> Iterator[Clause]:
    """Each vertex gets a number in `columns`, with at least the ones of its trip's cost."""
    for row, (first, sites) in enumerate(formula.serves.values()):
        costs = (formula.trips.table[row, sites] // unit).tolist()
        for place, digit in enumerate(formula.fresh(max(costs, default=0).bit_length())):
            columns[place].append(digit)
            for trip, cost in enumerate(costs, first):
                if cost >> place & 1:
                    yield [-trip, digit]


def _add_up(formula: Formula, columns: Columns) -> Iterator[Clause]:
    """Half and full adders leave one variable in each column, and the sum as it was."""
    place = 0
    while place < len(columns):
        column = columns[place]
        while len(column) > 1:
            inputs = [column.popleft() for _ in range(min(3, len(column)))]
            digit, carry = formula.fresh(2)
            for values in product((0, 1), repeat=len(inputs)):
                differ = [-x if value else x for x, value in zip(inputs, values, strict=True)]
                yield [*differ, digit if sum(values) % 2 else -digit]
            yield from ([-a, -b, carry] for a, b in combinations(inputs, 2))
            yield from ([*rest, -carry] for rest in combinations(inputs, len(inputs) - 1))
            column.append(digit)
            columns[place + 1].append(carry)
        place += 1


def _at_most(limit: int, columns: Columns) -> Iterator[Clause]:
    """A number is greater if it has a 1 where the limit has a 0, and all the limit's 1s before."""
    if limit >> len(columns):
        return
    lacks_a_one: Clause = []
    for place in reversed(range(len(columns))):
        [digit] = columns[place]
        if limit >> place & 1:
            lacks_a_one.append(-digit)
        else:
            yield [*lacks_a_one, -digit]
