"""The kernels of the price fields, against the formulas that they stand for."""

import numpy as np
import pytest

from discovery.core.kernels import in_place_kernel, prefer_compiled
from discovery.pricing.fields import lanes
from discovery.pricing.fields.program import WIDTH


def mixed(rows):
    a, b = lanes.load(rows, 0), lanes.load(rows, 1)
    then = lanes.absolute(a - b) * lanes.broadcast(2)
    otherwise = lanes.maximum(a, b) + lanes.minimum(a, lanes.broadcast(-0.5))
    lanes.store(rows, 2, lanes.where_positive(a, then, otherwise))
    return lanes.total(b)


@pytest.mark.parametrize("function", [mixed, in_place_kernel(mixed)], ids=["plain", "vectorised"])
def test_lanes_compute_what_numpy_does(function):
    prefer_compiled()
    rows = np.random.default_rng(0).normal(size=(3, WIDTH)).astype(np.float32)
    a, b, _ = rows.copy()
    assert function(rows) == pytest.approx(b.sum(), abs=1e-5)
    expected = np.where(a > 0, abs(a - b) * 2, np.maximum(a, b) + np.minimum(a, -0.5))
    assert rows[2] == pytest.approx(expected)
