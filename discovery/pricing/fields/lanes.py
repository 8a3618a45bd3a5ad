"""SIMD vectors of WIDTH floats, which kernels handle as one value. `+`, `-` and `*` work too.

The iteration spends its time in short loops over sites, which the compiler does not vectorise well
by itself. So `lanes_llvm` replaces these definitions, which serve if numba's internals fail.
"""

import numpy as np

from discovery.core.blocks import WIDTH
from discovery.core.kernels import intrinsic
from discovery.pricing.fields.program import LaneRows, Singles

Lanes = Singles

_vectorised = intrinsic("discovery.pricing.fields.lanes_llvm")


@_vectorised
def load(array: LaneRows, row: int) -> Lanes:
    lanes: Lanes = array[row].copy()
    return lanes


@_vectorised
def store(array: LaneRows, row: int, lanes: Lanes) -> None:
    for lane in range(WIDTH):
        array[row, lane] = lanes[lane]


@_vectorised
def broadcast(number: float | np.float32) -> Lanes:
    return np.full(WIDTH, number, np.float32)


@_vectorised
def total(lanes: Lanes) -> np.float32:
    return np.float32(lanes.sum())


@_vectorised
def maximum(a: Lanes, b: Lanes) -> Lanes:
    """It is `b` where either is NaN, and so is `minimum`."""
    return np.where(a > b, a, b)


@_vectorised
def minimum(a: Lanes, b: Lanes) -> Lanes:
    return np.where(a < b, a, b)


@_vectorised
def absolute(lanes: Lanes) -> Lanes:
    return np.abs(lanes)


@_vectorised
def where_positive(test: Lanes, then: Lanes, otherwise: Lanes) -> Lanes:
    return np.where(test > 0, then, otherwise)
