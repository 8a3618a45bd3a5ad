"""Flat prices for a path, by subgradient steps: cheap, and enough to shrink most instances."""

import heapq
import math

from discovery.branching.rounding import flat_prices
from discovery.branching.task import Task
from discovery.core.digraph import Floats
from discovery.pricing.paths.bound import PathBound
from discovery.pricing.paths.region import PathRegion
from discovery.pricing.subgradient import Subgradient

_FIRST_SHARE = 0.1
"""The length of the first steps, as a share of the gap per hop."""
_SLOW = 0.5
"""The factor by which steps get shorter after a stall."""
_GRAINS = 256
"""Prices are rounded to the gap per token over this."""


class SubgradientAscent:
    def __init__(self, task: Task, prices: Floats) -> None:
        self.task = task
        self.best = self._prices = prices
        self._bound = -math.inf
        self._steps = Subgradient(task.fleet.counts, _FIRST_SHARE)

    def run(self, region: PathRegion, steps: int) -> list[PathBound]:
        """Take some steps, and return the few best bounds, best first."""
        task = self.task
        trials: list[PathBound] = []
        for _ in range(steps):
            task.checkpoint()
            grain = (task.cutoff - max(0, self._bound)) / (_GRAINS * region.tokens)
            found = PathBound(task, region, flat_prices(task, grain, self._prices))
            trials = heapq.nlargest(3, [*trials, found], key=lambda trial: trial.scaled_value)
            if found.estimate > self._bound:
                self.best, self._bound = self._prices, found.estimate
            if found.value >= task.cutoff or not found.walk:
                break
            servers, gap = found.servers[found.walk], task.cutoff - self._bound
            self._prices = self._steps.next_prices(self._prices, servers, gap)
        return trials

    def slow_down(self) -> None:
        """Go back to the best prices, and take shorter steps from there."""
        self._prices = self.best
        self._steps.share *= _SLOW
