"""The cutoffs of the table of trips that are just high enough to weaken no step."""

from collections.abc import Callable, Set
from math import inf
from typing import Any

from ...documents import Vertex
from ...instance import Instance
from ...objectives import Objective
from ...stopping import checkpoint, paced
from ...trips import Costs, Trips
from ..paths import PathProof
from ..prices import Prices
from ..programs import ProgramProof
from ..sets import SetProof


def cutoffs_for(
    proof: PathProof | SetProof | ProgramProof,
    trips: Trips,
    instance: Instance,
    objective: Objective,
) -> Callable[[Set[Vertex]], Costs]:
    """A trip matters to a step only if it can beat the nearest site's offer and the margin."""

    def cutoffs(wanted: Set[Vertex]) -> Costs:
        assert not isinstance(proof, ProgramProof), "only fields need the table"
        nearest = _nearest_sites(instance, objective, wanted)
        above = dict.fromkeys(wanted, 0)  # What the nearest site asks above the least flat price.
        above_anywhere = [0] * len(trips.counts)
        steps = (step for entry in proof.entries for step in entry.steps)
        all_prices: list[Prices[Any]] = [step.prices for step in steps]
        for prices in (each for each in all_prices if each.fields.by_node):
            checkpoint()
            flat, margin = prices.flat(trips), prices.margin
            least = min(flat)
            for site in prices.sites:
                above_anywhere[site] = max(
                    above_anywhere[site], int(min(flat[site] - least, margin))
                )
            index_of = {site: i for i, site in enumerate(prices.sites)}
            for node, v in paced(proof.copies(prices.fields.by_node)):
                indices, numbers = prices.fields.by_node[node]
                if v in wanted and (i := index_of.get(nearest[v])) in indices:
                    price = flat[nearest[v]] + prices.quantum * numbers[indices.index(i)]
                    above[v] = max(above[v], int(min(price - least, margin)))
        return {v: trips.cheapest[v] + max(above[v], above_anywhere[nearest[v]]) for v in wanted}

    return cutoffs


def _nearest_sites(instance: Instance, objective: Objective, wanted: Set[Vertex]) -> Costs:
    """Each site asks its own number, in so fine a scale that it is the remainder of the offer."""
    sites = len(instance.tokens.sites)
    offers = Trips(instance, objective, inf, sites).serve({x: x for x in range(sites)}, wanted)
    return {v: offer % sites for v, offer in offers.items()}
