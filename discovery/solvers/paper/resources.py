"""The memory limit of the paper's algorithms, and the costs that their predictions share.

Rates are seconds on one core, rounded up from what `benchmarks/algorithms.py` measures.
"""

import math

from discovery.core.fleet import Fleet
from discovery.core.kernels import prefer_compiled
from discovery.errors import NotApplicable

TABLE_BYTES = 1_500_000_000
"""What a solver's tables may take. The rest of 2 GB is for Python, numba and the instance."""
SLICE = 20_000_000
"""Steps of a kernel between two checkpoints."""

_COMPILED_STEP = 2e-9
_INTERPRETED_STEP = 3e-7
_LOADING = 0.6
"""Seconds to import numba and load the compiled kernels."""


def require_memory(solver: str, size: float, cause: str) -> None:
    """Refuse if tables of `size` bytes are too large. `cause` says what makes them so."""
    if size > TABLE_BYTES:
        raise NotApplicable(f"{solver} would need more than 2 GB of memory for {cause}")


def kernel_seconds(steps: float) -> float:
    """The time for some steps of a kernel, interpreted or compiled, whichever is quicker."""
    return min(steps * _INTERPRETED_STEP, _LOADING + steps * _COMPILED_STEP)


def expect_steps(steps: float) -> None:
    """Have kernels compiled if that pays: small arrays can stand for much work."""
    if steps * _INTERPRETED_STEP > _LOADING:
        prefer_compiled()


def distance_steps(fleet: Fleet, vertices: int) -> float:
    """The work of `Fleet.distances`."""
    if fleet.jumping:
        return vertices * len(fleet.sites)
    one_search = 8 * fleet.arcs + 20 * fleet.order * math.log2(fleet.order)
    return min(vertices, len(fleet.sites)) * one_search
