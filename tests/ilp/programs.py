"""Small integer programs, and all their 0/1 points."""

from itertools import product

import numpy as np

from discovery.core.digraph import ints
from discovery.ilp.rows import Domain, Rows


def random_rows(seed, rows=6, variables=7):
    """Rows that some point meets, and the same as a matrix."""
    random = np.random.default_rng(seed)
    matrix = random.choice([-2, -1, 0, 0, 0, 1, 1, 3], (rows, variables))
    least = matrix @ random.integers(2, size=variables) - random.integers(2, size=rows)
    return as_rows(matrix, least), matrix


def as_rows(matrix, least):
    return Rows.stacked(
        Rows.single(np.flatnonzero(row), row[row != 0], limit)
        for row, limit in zip(matrix, least, strict=True)
    )


def as_matrix(rows, variables):
    matrix = np.zeros((rows.total, variables), np.int64)
    np.add.at(matrix, (rows.owners, rows.variables), rows.coefficients)
    return matrix


def random_domain(seed, variables):
    states = np.random.default_rng([seed, 1]).choice(3, variables, p=[0.15, 0.7, 0.15])
    return Domain(states > 0, states == 2)


def points_meeting(rows, domain):
    points = ints(list(product([0, 1], repeat=len(domain.forced))))
    inside = ((domain.forced <= points) & (points <= domain.possible)).all(axis=1)
    meet = (points @ as_matrix(rows, points.shape[1]).T >= rows.least).all(axis=1)
    return points[inside & meet]


def everything(variables):
    return Domain(np.ones(variables, np.bool_), np.zeros(variables, np.bool_))
