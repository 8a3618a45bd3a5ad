"""Lemma 7: the cheapest way to cover a given set of vertices is a minimum-cost assignment."""

import math
from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from discovery.checking import require_instance, trips_of
from discovery.core.assignment import assign
from discovery.core.covers import cheapest_cover
from discovery.core.digraph import INFINITE, Ints, ints
from discovery.core.fleet import Fleet
from discovery.documents.decimals import PLACES, Number, unscaled
from discovery.documents.edge_tables import with_columns
from discovery.documents.json_text import Document
from discovery.documents.labels import nearest
from discovery.errors import CheckFailed, InputError, quoted
from discovery.instance import Instance, indexed_of
from discovery.result import Trip
from discovery_checkers import DocumentError
from discovery_checkers.assignment import check_assignment
from discovery_checkers.instance import Instance as Question
from discovery_checkers.trips import Trips


class Covering(NamedTuple):
    """One trip for each vertex, in the order given, and their cost by the objective."""

    cost: Number
    assignment: tuple[Trip, ...]


def cover(instance: Instance, vertices: Iterable[Hashable]) -> Covering | None:
    """The cheapest way to put a token on each of these vertices, or None if there is no way.

    The goal and the budget play no part, but the objective, the ranges and `avoid` do. A vertex
    that is named twice counts once. The routes, that nothing is cheaper, and a None are all
    verified with the checker's own reading of the instance.

    >>> import networkx as nx
    >>> covering = cover(Instance(nx.path_graph("sabt"), "sliding", "s", "t", ["s", "t"]), ["b"])
    >>> covering.cost, covering.assignment
    (1, (Trip(route=('t', 'b'), cost=1),))
    """
    require_instance(instance)
    targets = _numbered(instance, vertices)
    indexed = indexed_of(instance)
    fleet = indexed.problem.fleet
    if len(targets) > len(indexed.document["tokens"]):
        return None
    found = cheapest_cover(fleet, targets)
    evidence = _Evidence(instance, targets)
    if found is None:
        if not evidence.shows_none_below(INFINITE):
            raise CheckFailed("the claim that these vertices cannot be covered does not hold up")
        return None
    tokens = indexed.tokens.serving(found.sites)
    routes = fleet.routes(found)
    entries: list[Document] = [
        {
            "route": [indexed.names[v] for v in route],
            "cost": unscaled(length, indexed.places),
            "token": token,
        }
        for route, length, token in zip(routes, fleet.route_lengths(routes), tokens, strict=True)
    ]
    evidence.verify_routes(entries, found.cost)
    if not evidence.shows_none_below(found.cost):
        raise CheckFailed("the claim that this cover is the cheapest does not hold up")
    return Covering(unscaled(found.cost, indexed.cost_places), trips_of(instance, entries))


def _numbered(instance: Instance, vertices: Iterable[Hashable]) -> Ints:
    """The numbers of the vertices, each once."""
    if isinstance(vertices, str) or not isinstance(vertices, Iterable):
        raise InputError(f"vertices must be a list of vertices, not {quoted(vertices)}")
    number_of = {label: number for number, label in enumerate(instance.vertices)}
    numbers = []
    for label in vertices:
        try:
            numbers.append(number_of[label])
        except (KeyError, TypeError):
            hint = nearest(label, number_of)
            raise InputError(f"vertices: {quoted(label)} is not a vertex{hint}") from None
    return ints(list(dict.fromkeys(numbers)))


def _prices(fleet: Fleet, targets: Ints, cost: int) -> tuple[bool, Ints]:
    """What `assign` finds for the trips that a cover of less than this cost might use.

    That is whether they cover the targets at all, and a price for each site.
    """
    if fleet.counts_jumps:
        return cost < INFINITE, np.zeros_like(fleet.sites)
    costs = fleet.trip_costs(targets)
    if not fleet.objective.adds_up:
        costs = np.where(costs < cost, 0, INFINITE)
    possible, _, prices = assign(costs, fleet.counts)
    return possible, prices


class _Evidence:
    """Claims about covering the targets, tried against the checker's reading of the instance."""

    def __init__(self, instance: Instance, targets: Ints) -> None:
        self._indexed = indexed_of(instance)
        self._targets = targets
        self._wanted = [self._indexed.names[v] for v in targets]
        self._unit = 10 ** (PLACES - self._indexed.cost_places)  # the checker counts in millionths
        self._question = Question(with_columns(self._indexed.document))
        # No trip ends elsewhere, so the checker need not search the whole graph.
        self._question.avoid |= self._question.vertices.labels.difference(self._wanted)

    def verify_routes(self, entries: list[Document], cost: int) -> None:
        try:
            routes = check_assignment(self._question, self._wanted, entries)
        except DocumentError as error:
            raise CheckFailed(f"the checker rejects the cover: {error}") from None
        if self._question.objective.cost(routes) != cost * self._unit:
            raise CheckFailed("the routes of this cover do not have the cost that is claimed")

    def shows_none_below(self, cost: int) -> bool:
        """Whether prices show that no cover costs less. INFINITE stands for any cost."""
        if cost == 0:
            return True
        question = self._question
        bound = math.inf if cost == INFINITE else cost * self._unit
        trips = Trips(question, question.objective, bound)
        if not trips.coverable >= set(self._wanted):
            return True
        possible, prices = _prices(self._indexed.problem.fleet, self._targets, cost)
        price = dict.fromkeys(range(len(trips.counts)), 0)
        for token, amount in zip(self._indexed.tokens.firsts, prices.tolist(), strict=True):
            price[question.tokens.site_numbers[token]] = max(amount, 0) * self._unit
        if possible:
            paid = sum(trips.serve(price, trips.coverable).values())
            refunded = sum(trips.counts[site] * amount for site, amount in price.items())
            return paid - refunded > trips.limit
        # Hall's condition fails: the priced sites have too few tokens for what only they reach.
        free = {site: 0 for site, amount in price.items() if amount == 0}
        needed = len(self._wanted) - len(trips.serve(free, trips.coverable))
        return needed > sum(trips.counts[site] for site in price if site not in free)
