"""Safe rounding: from any floats, even NaN, to whole prices whose sums fit in 64 bits."""

import numpy as np

from discovery.branching.task import Task
from discovery.core.blocks import Shorts
from discovery.core.digraph import INFINITE, Floats, Ints
from discovery.core.prices import Prices


class Rounding:
    """Makes whole prices, in multiples of about `grain`, of anything that floats propose.

    `others` is how many numbers besides the sites' prices may be summed for one vertex or arc.
    """

    def __init__(self, task: Task, grain: float, others: int = 0) -> None:
        highest = min(task.highest_price, INFINITE // (4 + 4 * others))
        self.quantum = int(min(max(1.0, grain * task.scale), highest // 2))
        self._factor = task.scale / self.quantum
        # Half for the flat price and half for the field; a power of two is exact in any float.
        self._most = 1 << ((highest // (2 * self.quantum)).bit_length() - 1)
        self.highest_field = min(self._most, 2**30)

    def flat(self, values: Floats) -> Ints:
        return self._whole(values.astype(np.float64), self._most).astype(np.int64)

    def fields(self, values: Floats) -> Shorts:
        return self._whole(values, self.highest_field).astype(np.int32)

    def _whole(self, values: Floats, most: int) -> Floats:
        """Unlike `clip`, `fmax` turns NaN into a number."""
        return np.asarray(np.rint(np.fmin(np.fmax(values * self._factor, 0), most)))


def flat_prices(task: Task, grain: float, values: Floats) -> Prices:
    rounding = Rounding(task, grain)
    return Prices(rounding.quantum, rounding.flat(values))
