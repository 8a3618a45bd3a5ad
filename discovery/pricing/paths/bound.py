"""The price bound of a path, in exact integers. Every decision of the search is made here.

With n(x) tokens on site x, distances d, and any prices p(x, v) >= 0:

    serve(v)   = min over x of d(x, v) + p(x, v)
    cost(u, v) = serve(v) - sum over x of n(x) * max(0, p(x, v) - p(x, u))
    bound      = serve(s) - sum over x of n(x) * p(x, s) + the cost of the cheapest s-t walk

No solution costs less than the bound of its own path. docs/internals/proofs.md has the argument.
"""

from functools import cached_property
from typing import Any

from discovery.core.digraph import INFINITE, Mask
from discovery.core.search import Spelling
from discovery.pricing.finding import MICROSECOND, Finding
from discovery.pricing.paths.labels import ShortWalks
from discovery.pricing.paths.lifts import LiftedWalks
from discovery.pricing.paths.region import Region
from discovery.pricing.prices import Prices, Writer, table_writer
from discovery.pricing.task import Task


class Evaluation(Finding):
    """What some prices show about a region."""

    def __init__(self, task: Task, region: Region, prices: Prices) -> None:
        super().__init__(task, prices, region.graph, region.vertices, region.table)
        self.region = region
        self.costs = self.serve[region.graph.heads] - prices.rises_along(task, region.graph)
        rebate = prices.flat_rebate(task) + prices.rebate_at(task, region.source)
        self.start = int(self.serve[region.source]) - rebate
        self.walks = self._walks()
        least = self.walks.least
        self.scaled_bound = INFINITE * task.scale if least is None else self.start + least

    def _walks(self) -> ShortWalks | LiftedWalks:
        """Counting hops pays where tokens are few, and is slow where they are not."""
        region, settings = self.region, self.task.settings
        few_tokens = region.most_hops - region.fewest_hops <= settings.few_spare_tokens
        if few_tokens or region.graph.size < settings.least_for_lifts:
            return ShortWalks.of(region, self.costs) or LiftedWalks(region, self.costs)
        lifted = LiftedWalks(region, self.costs)
        if lifted.all_tolls == 0 and len(lifted.cheapest()) > region.tokens:
            return ShortWalks.of(region, self.costs) or lifted
        return lifted

    @cached_property
    def walk(self) -> list[int]:
        """The nodes of the cheapest walk; none if there is none."""
        return self.walks.cheapest()

    @property
    def margin_binds(self) -> bool:
        """Whether the cheapest walk is served by a trip that the table has left out."""
        return bool((self.servers[self.walk] < 0).any())

    def surviving(self, cutoff: int) -> Mask:
        """The arcs that a solution cheaper than `cutoff` could still use."""
        return self.walks.arcs_below((cutoff - 1) * self.task.scale + 1 - self.start)

    def step(self) -> Writer:
        task, name, margin = self.task, self.region.namer(), self.region.table.margin
        write_prices = self.prices.writer(task, name)
        has_margin = margin < INFINITE and task.fleet.counts_distance
        amounts = {}
        if isinstance(self.walks, LiftedWalks):
            amounts["lifts"] = table_writer(self.walks.lifts[:, None], name)
            if self.walks.all_tolls:
                amounts["tolls"] = table_writer(self.walks.tolls[:, None], name)
        if has_margin or amounts:
            task.beyond_version_1 = True

        def write(spelling: Spelling) -> dict[str, Any]:
            step = write_prices(spelling)
            if has_margin:
                step["margin"] = margin * task.scale * task.magnification
            for key, write_rows in amounts.items():
                rows = write_rows(spelling)
                step[key] = [[*node, amount * task.magnification] for *node, amount in rows]
            return step

        return write

    def seconds_to_check(self) -> float:
        walking = 0.25 * MICROSECOND * self.walks.passes * self.region.graph.size
        return super().seconds_to_check() + walking
