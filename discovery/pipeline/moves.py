"""Routes as single moves, in an order in which tokens keep out of each other's way."""

from collections import Counter, defaultdict, deque
from itertools import pairwise

import numpy as np

from discovery.core.fleet import Fleet

Move = tuple[int, int]


def single_moves(fleet: Fleet, routes: list[list[int]]) -> list[Move]:
    """The arcs of the routes, reordered. The routes end on distinct vertices.

    Swapping roles changes who travels how far, so it is done only where that does not matter.
    """
    if fleet.plain:
        return _swapping_roles(_standing(fleet), [route for route in routes if len(route) > 1])
    ahead = [pairwise(route) for route in routes]
    return [next(ahead[mover]) for mover in movers(fleet, routes)]


def movers(fleet: Fleet, routes: list[list[int]]) -> list[int]:
    """For each move, the index of its route, where every token keeps to its own.

    Tokens advance while the way is free. When none can, one passes the token that blocks it.
    A token takes its final place only when no other has to pass there, or else as a last resort.
    """
    standing = _standing(fleet)
    order: list[int] = []
    ahead = {i: deque(route) for i, route in enumerate(routes) if len(route) > 1}
    to_pass = Counter(vertex for route in routes for vertex in route[1:-1])

    def is_free(route: deque[int]) -> bool:
        return standing[route[1]] == 0 and (len(route) > 2 or to_pass[route[1]] == 0)

    def advance(mover: int) -> None:
        order.append(mover)
        route = ahead[mover]
        standing[route.popleft()] -= 1
        standing[route[0]] += 1
        if len(route) > 1:
            to_pass[route[0]] -= 1

    while ahead:
        made = len(order)
        for mover, route in ahead.items():
            while len(route) > 1 and is_free(route):
                advance(mover)
        if len(order) == made:
            advance(max(ahead, key=lambda mover: len(ahead[mover])))
        ahead = {mover: route for mover, route in ahead.items() if len(route) > 1}
    return order


def _standing(fleet: Fleet) -> Counter[int]:
    return Counter(np.repeat(fleet.sites, fleet.counts).tolist())


def _swapping_roles(standing: Counter[int], routes: list[list[int]]) -> list[Move]:
    """An order in which tokens that start apart never meet.

    Tokens are alike, so one that stands in the way takes over the rest of the route and the one
    behind takes its place. That makes the same moves, and leaves every vertex between as it was.
    A route waits until its end is free; if that never happens, the end is covered without it.
    """
    moves: list[Move] = []
    waiting_for: defaultdict[int, list[list[int]]] = defaultdict(list)
    ready = deque(routes)
    while ready:
        route = ready.popleft()
        if standing[route[-1]]:
            waiting_for[route[-1]].append(route)
            continue
        # Each token on the route advances to the next one's place, the foremost first.
        occupied = [i for i, vertex in enumerate(route[:-1]) if standing[vertex]]
        legs = list(pairwise([*occupied, len(route) - 1]))
        for start, end in reversed(legs):
            moves += pairwise(route[start : end + 1])
        standing[route[0]] -= 1
        standing[route[-1]] += 1
        ready += waiting_for.pop(route[0], [])
    return moves
