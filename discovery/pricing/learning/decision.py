"""Logic-based Benders decomposition: whether some solution costs at most a given limit."""

import logging

import numpy as np

from discovery.core.assignment import assign
from discovery.core.digraph import Ints
from discovery.core.fleet import Cover, Fleet
from discovery.core.records import Lemma, LemmaRecord
from discovery.core.search import Search
from discovery.core.subgraph import Subgraph
from discovery.pricing.learning.lemmas import Learner
from discovery.pricing.learning.limits import Limits, require_within
from discovery.pricing.learning.links import Links
from discovery.pricing.learning.price_rows import PriceRows

_log = logging.getLogger("discovery.pricing")


def decide(
    region: Subgraph, fleet: Fleet, prices: Ints, limit: int, search: Search, limits: Limits
) -> Cover | LemmaRecord:
    """A solution in the region within the limit, or the record of why there is none.

    The learner proposes paths. One that cannot be covered yields prices whose row it breaks.
    """
    links = Links(region.graph, region.source, region.target)
    costs = fleet.trip_costs(region.vertices, search.checkpoint, search.workers)
    price_rows = PriceRows(links, costs, fleet.counts, prices, limit)
    require_within(len(price_rows), limits.most_classes, "classes of nodes")
    require_within(price_rows.overlap(), limits.most_overlap, "groups overlap in a site")
    _log.info("limit %d: %d links, %d classes", limit, len(links.walks), len(price_rows))

    learner = Learner(links.variables)
    for row in links.path_rows():
        learner.add(row)
    price_lists: list[Ints] = []

    def add_row(prices: Ints) -> None:
        checkpoint()
        row = price_rows.row(prices)
        if not learner.refuted and sum(row.weights.values()) > row.most:
            learner.add(row)
            price_lists.append(prices)

    def checkpoint() -> None:
        search.checkpoint()
        require_within(learner.steps, limits.most_steps, "steps")

    for each in price_rows.first_prices():
        add_row(each)
    paths = 0
    while (true := learner.solve(checkpoint)) is not None:
        path = links.path(true)
        possible, site_of, duals = assign(price_rows.trips[path], fleet.counts)
        if possible and (cost := int(costs[path, site_of].sum())) <= limit:
            return Cover(region.original(path), tuple(site_of.tolist()), cost)
        paths += 1
        require_within(paths, limits.most_paths, "paths that cannot be covered")
        add_row(duals if possible else price_rows.rationing(np.asarray(duals > 0)))
    _log.info("no solution, after %d paths and %d steps", paths, learner.steps)
    walks = [region.vertices[walk] for walk in links.walks]
    rules = [rule if isinstance(rule, Lemma) else None for rule in learner.rules]
    return LemmaRecord(limit, walks, prices, price_lists, rules)
