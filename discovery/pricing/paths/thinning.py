"""Soft thresholding of price fields, which shortens a proof.

Most fields are small remains of early iterations. Lowering all by one amount, but not below zero,
removes those and makes no rise along an arc greater, so the bound often even improves. It can also
fall, and so the exact bound decides.
"""

from discovery.pricing.paths.bound import PathBound

_FIRST_THRESHOLD = 0.01
"""In typical trips."""
_GROWTH = 1.5
"""The factor by which the threshold rises after a success. A failure undoes two of these."""
_TRIES = 2
"""Thresholds that are tried for one bound, each at the cost of an evaluation."""
_LOSS = 0.03
"""The share of the gap that thinner fields may cost."""
_LEAST_FIELDS_PER_ARC = 4
"""With fewer, a step's check takes its time for the arcs, and thinning does not pay."""


class Thinner:
    """Keeps its threshold near the highest that does no harm."""

    def __init__(self) -> None:
        self._threshold = _FIRST_THRESHOLD

    def thinned(self, found: PathBound, gap: float, typical_trip: float) -> PathBound:
        """A bound with fewer fields that is about as good, or else this one."""
        task, region, prices = found.task, found.region, found.prices
        if prices.field_count < _LEAST_FIELDS_PER_ARC * region.graph.size:
            return found
        cutoff = task.cutoff
        # A bound that closes its case must still do so, and need do no more.
        least = cutoff - 1 if found.value >= cutoff else found.estimate - _LOSS * gap
        for _ in range(_TRIES):
            level = int(self._threshold * typical_trip * task.scale)
            thinner = PathBound(task, region, prices.soft_thresholded(level))
            if thinner.estimate > least:
                self._threshold = min(self._threshold * _GROWTH, 1)
                return thinner
            self._threshold /= _GROWTH**2
        return found
