"""From the instance to rows, and from the rows to the empty lemma.

Suppose that a solution costs less than the bound. Its path is a series of links, and so gives each
variable a value. These values meet every row and every lemma. But nothing meets the empty lemma.
"""

from collections import defaultdict

from ...amounts import Bound
from ...distances import Costs, fewest_hops
from ...documents import DocumentError, Object, show
from ...goals import Path
from ...graph import Arcs
from ...instance import Instance
from ...objectives import TOTAL, Objective
from ...stopping import checkpoint
from ...trips import Trips
from .demands import Demands, Prices, most_to_serve
from .links import Arc, Links, cheapest_walks
from .reading import Lemma, read_proof
from .rows import Row, at_most, rule_out


def check_lemma_proof(
    instance: Instance, goal: Path, objective: Objective, given: Object, bound: Bound
) -> None:
    proof = read_proof(given, instance)
    links = Links(proof.links, goal.source, goal.target)
    if bound <= 0:
        return
    trips = Trips(instance, objective, bound, scale=1)
    limit = proof.limit * trips.price_unit
    if limit < trips.limit:
        raise DocumentError("proof.limit is too low for the bound")
    for vertex in links.vertices:
        if vertex not in trips.coverable:
            raise DocumentError(f"proof.links need {show(vertex)}, to which no token has a trip")

    def as_amounts(numbers: Prices) -> Prices:
        return {site: numbers.get(site, 0) * trips.price_unit for site in trips.sites}

    prices = as_amounts(proof.prices)
    arcs = _short_arcs(goal, trips)
    serve = trips.offers(prices, {end for arc in arcs for end in arc} | links.vertices.keys())
    in_links = links.arcs()
    for u, v in _cheap_arcs(arcs, goal, serve, most_to_serve(limit, prices, trips)):
        if (u, v) not in in_links:
            raise DocumentError(f"proof.links lack the arc {show(u)} -> {show(v)}")

    demands = Demands(links, trips, prices, serve, limit, by_length=objective is TOTAL)
    rows = links.path_rows() + [demands.row(as_amounts(row)) for row in proof.rows]
    _check_lemmas(proof.lemmas, rows)


def _short_arcs(goal: Path, trips: Trips) -> list[Arc]:
    """The arcs of the source-target walks that have a token for each vertex.

    A path neither leaves the target nor enters the source.
    """
    usable: Arcs = goal.usable_arcs(trips.coverable) | {goal.target: {}}
    most_hops = trips.sites.total() - 1
    before = fewest_hops(usable, goal.source)
    tails = defaultdict(list)
    for u, hops in before.items():
        if hops < most_hops:  # For speed.
            for v in usable[u]:
                if v != goal.source:
                    tails[v].append(u)
    after = fewest_hops(tails, goal.target)
    return [(u, v) for v in after for u in tails[v] if before[u] + 1 + after[v] <= most_hops]


def _cheap_arcs(arcs: list[Arc], goal: Path, serve: Costs, most: int) -> list[Arc]:
    """Those of the short arcs that are on a walk whose serves add up to at most `most`."""
    before = cheapest_walks(((u, v, serve[u]) for u, v in arcs), goal.source)
    after = cheapest_walks(((v, u, serve[v]) for u, v in arcs), goal.target)
    return [(u, v) for u, v in arcs if before[u] + serve[u] + serve[v] + after[v] <= most]


def _check_lemmas(lemmas: list[Lemma], first_rows: list[Row]) -> None:
    """Each lemma must follow from earlier rows, and is then a row itself. The last is empty."""
    rows = list(first_rows)
    for i, (literals, reasons) in enumerate(lemmas):
        checkpoint()
        if not all(0 <= reason < len(rows) for reason in reasons):
            raise DocumentError(f"proof.lemmas[{i}] has a reason that is not an earlier row")
        if not rule_out(literals, (rows[reason] for reason in reasons)):
            raise DocumentError(f"proof.lemmas[{i}] does not follow from its reasons")
        rows.append(at_most(len(literals) - 1, literals))
    if not lemmas or lemmas[-1].literals:
        raise DocumentError("proof.lemmas must end in one with no literals")
