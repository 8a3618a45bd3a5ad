"""The Lagrangian bound of a path, in exact integers. Every decision of the search is made here.

With n(x) tokens on site x, trips that cost c, and any prices p(x, v) >= 0:

    serve(v)   = min over x of c(x, v) + p(x, v)
    cost(u, v) = serve(v) - sum over x of n(x) * max(0, p(x, v) - p(x, u))
    bound      = serve(s) - sum over x of n(x) * p(x, s) + the cost of the cheapest s-t walk

No solution costs less than the bound of its own path. So the cheapest walk through an arc gives
reduced-cost fixing. `program` has the linear program whose duals are the best prices, and
docs/internals/proofs.md has the argument.
"""

from functools import cached_property

from discovery.branching.bound import LagrangianBound
from discovery.branching.task import Task
from discovery.core.digraph import INFINITE, Mask
from discovery.core.prices import Prices
from discovery.core.records import PathStep
from discovery.pricing.paths.johnson import JohnsonWalks
from discovery.pricing.paths.labels import HopLimitedWalks
from discovery.pricing.paths.region import PathRegion


class PathBound(LagrangianBound):
    def __init__(self, task: Task, region: PathRegion, prices: Prices) -> None:
        super().__init__(task, prices, region.vertices, region.table, region.graph.size)
        self.region = region
        counts = task.fleet.counts
        self.costs = self.serve[region.graph.heads] - prices.rises_along(counts, region.graph)
        rebate = prices.flat_total(counts) + prices.field_total(counts, region.source)
        self.start = int(self.serve[region.source]) - rebate
        self.walks = self._walks()
        least = self.walks.least
        self.scaled_value = INFINITE * task.scale if least is None else self.start + least

    def _walks(self) -> HopLimitedWalks | JohnsonWalks:
        """Limiting the hops pays where tokens are few, and is slow where they are not."""
        region, settings = self.region, self.region.settings
        few_tokens = region.most_hops - region.fewest_hops <= settings.few_spare_tokens
        if few_tokens or region.graph.size < settings.least_for_johnson:
            return HopLimitedWalks.of(region, self.costs) or JohnsonWalks(region, self.costs)
        johnson = JohnsonWalks(region, self.costs)
        if johnson.total_penalty == 0 and len(johnson.cheapest()) > region.tokens:
            return HopLimitedWalks.of(region, self.costs) or johnson
        return johnson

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

    def step(self) -> PathStep:
        region, walks = self.region, self.walks
        truncated = not region.table.is_whole and self.task.fleet.counts_distance
        margin = region.table.margin * self.task.scale if truncated else None
        common = self.prices, region.nodes, region.graph.size, margin
        if isinstance(walks, JohnsonWalks):
            return PathStep(*common, potentials=walks.potentials, penalties=walks.penalties)
        return PathStep(*common, labels=walks.labels)
