"""{0, 1/2}-Chvatal-Gomory cuts (Caprara and Fischetti), by Gaussian elimination modulo 2.

Add up some rows, and make each odd coefficient even by the nearer bound of its variable. If the
constant is then odd, halving and rounding up gains 1/2. The point violates the result if the
surpluses of those rows and bounds add up to less than 1. The elimination, after Koster, Zymolka and
Kutschka, removes first the odd coefficients whose bounds have the greatest surplus.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from discovery.core.digraph import Floats, Ints
from discovery.core.kernels import Matrix, kernel
from discovery.core.records import RoundedSum
from discovery.ilp.rows import Rows, add_multiples

_WHOLE = 1e-6
"""The distance from 0 or 1 within which a value counts as whole."""
_MOST_SURPLUS = 0.9
"""A sum with more gives a cut that is violated by too little to matter."""
_MOST_ROWS = 2000
"""The rows that take part: the elimination takes time in the cube of their number."""
_MOST_CUTS = 100
"""In one round."""

Bits = NDArray[np.uint8]


def zero_half_cuts(pool: Rows, numbers: Ints, values: Floats) -> Iterator[RoundedSum]:
    """Cuts from some rows of the pool that a point violates."""
    surplus = np.maximum(pool.some(numbers).surpluses(values), 0)
    tightest = np.lexsort((np.diff(pool.first)[numbers], surplus.round(6)))[:_MOST_ROWS]
    tightest = tightest[surplus[tightest] < _MOST_SURPLUS / 2]
    numbers, surplus = numbers[tightest], surplus[tightest]
    rows, high = pool.some(numbers), values > 0.5
    distance = np.where(high, 1 - values, values)
    fractional = np.argsort(-distance)[: min(np.count_nonzero(distance > _WHOLE), _MOST_ROWS)]

    # A row of the matrix has its odd coefficients, the parity of its constant, and its summands.
    width = len(fractional)
    column = np.full(len(values), -1)
    column[fractional] = np.arange(width)
    owners = np.repeat(np.arange(rows.total), np.diff(rows.first))
    odd = rows.coefficients % 2 == 1
    matrix = np.zeros((rows.total, width + 1 + rows.total), np.uint8)
    listed = odd & (column[rows.variables] >= 0)
    matrix[owners[listed], column[rows.variables[listed]]] = 1
    flips = np.bincount(owners[odd & high[rows.variables]], minlength=rows.total)
    matrix[:, width] = (rows.least + flips) % 2
    np.fill_diagonal(matrix[:, width + 1 :], 1)

    _eliminate(matrix, width)
    weights = np.r_[distance[fractional], 0, surplus]
    candidates = matrix[matrix[:, width] == 1]
    totals = candidates @ weights
    summands = candidates[totals < _MOST_SURPLUS, width + 1 :]
    merit = (1 - totals[totals < _MOST_SURPLUS]) / np.sqrt(summands @ np.diff(rows.first))
    for chosen in summands[np.argsort(-merit)[:_MOST_CUTS]]:
        used = numbers[chosen == 1]
        sums, ones = np.zeros(len(values), np.int64), np.ones_like(used)
        add_multiples(pool, used, ones, sums)
        yield RoundedSum(used, ones, np.flatnonzero(high & (sums % 2 == 1)), 2)


@kernel
def _eliminate(matrix: Matrix[Bits], width: int) -> None:
    """Gauss-Jordan modulo 2 on the first columns. A pivot is in the first row without one."""
    has_pivot = np.zeros(len(matrix), np.bool_)
    for column in range(width):
        pivot = 0
        while pivot < len(matrix) and (has_pivot[pivot] or matrix[pivot, column] == 0):
            pivot += 1
        if pivot == len(matrix):
            continue
        has_pivot[pivot] = True
        source = matrix[pivot].copy()
        for i in range(len(matrix)):
            if i != pivot and matrix[i, column] == 1:
                target = matrix[i]
                for j in range(len(source)):
                    target[j] ^= source[j]
