"""What each token is to do, and which of them are then linked."""

from collections import defaultdict
from collections.abc import Hashable
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from discovery.documents.decimals import Number, as_number
from discovery.instance import Instance, indexed_of
from discovery.result import Result, Trip
from discovery.summaries.text import paths_of
from discovery.summaries.wording import called


class Action(StrEnum):
    MOVE = "move"
    STAY = "stay"
    """The token is needed where it stands."""
    UNUSED = "unused"


class Order(NamedTuple):
    """One token's part in a plan. Vertices go by their numbers."""

    token: int
    name: str | None
    range: Number | None
    action: Action
    route: list[int]
    """Only its start, for a token that does not move."""
    cost: Number

    @property
    def called(self) -> str:
        return called(self.token, self.name)

    @property
    def destination(self) -> int | None:
        return None if self.action is Action.UNUSED else self.route[-1]


Link = tuple[Order, Order]


def orders_of(instance: Instance, result: Result) -> list[Order]:
    """An order for every token, in the order of the instance."""
    number_of = _numbers(instance)
    trip_of = _trips_by_token(instance, result)
    orders = []
    for index, token in enumerate(instance.fleet):
        labels, cost = trip_of.get(index, ((token.at,), 0))
        route = [number_of[label] for label in labels]
        if index not in trip_of:
            action = Action.UNUSED
        else:
            action = Action.MOVE if len(route) > 1 else Action.STAY
        reach = None if token.range is None else as_number(token.range, "range")
        orders.append(Order(index, token.name, reach, action, route, cost))
    return orders


def links_of(instance: Instance, result: Result, orders: list[Order]) -> list[Link]:
    """The steps of the result's paths or, if it has none, all edges between covered vertices.

    Two opposite arcs are one link.
    """
    holder = {order.destination: order for order in orders if order.destination is not None}
    if paths := paths_of(result):
        number_of = _numbers(instance)
        arcs = [(number_of[u], number_of[v]) for path in paths for u, v in pairwise(path)]
    else:
        graph = indexed_of(instance).problem.graph
        arcs = [(u, v) for u in holder for v in graph.successors(u).tolist() if v in holder]
    links: dict[tuple[int, int], Link] = {}
    for u, v in arcs:
        if u != v and (v, u) not in links:
            links[u, v] = holder[u], holder[v]
    return list(links.values())


def _trips_by_token(instance: Instance, result: Result) -> dict[int, Trip]:
    """Where a result names no tokens they are alike, so the first ones on a vertex serve."""
    trips = result.assignment or ()
    waiting: defaultdict[Hashable, list[int]] = defaultdict(list)
    for token, at in reversed(list(enumerate(instance.tokens))):
        waiting[at].append(token)
    return {
        waiting[trip.route[0]].pop() if trip.token is None else trip.token: trip for trip in trips
    }


def _numbers(instance: Instance) -> dict[Hashable, int]:
    return {label: number for number, label in enumerate(instance.vertices)}
