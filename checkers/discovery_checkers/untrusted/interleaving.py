"""Backtracking for the route that makes each move of a list.

Without `movers`, a result does not say who makes a move, and several tokens may be waiting to make
the same one. So this searches for a way to hand each move to a route whose next move it is. The
question is hard in general, and the search may give up. The order in which it tries routes bears
only on its speed.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator

from ..documents import DocumentError, Vertex
from ..stopping import checkpoint

Move = tuple[Vertex, Vertex]

PATIENCE = 10**4
"""How many times the search may take a move back."""


def find_movers(routes: list[list[Move]], moves: list[Move]) -> list[int] | None:
    """The route of each of `moves`, which are those of the routes, or None if the search gave up.

    Raises `DocumentError` if there is no way to hand them out.
    """
    progress = _Progress(routes, moves)
    handed_out: list[tuple[int, Iterator[int]]] = []  # Each move's route, and those left to try.
    takers = progress.takers(0)
    taken_back = 0
    while len(handed_out) < len(moves):
        checkpoint()
        route = next(takers, None)
        if route is not None:
            progress.advance(route, 1)
            handed_out.append((route, takers))
            takers = progress.takers(len(handed_out))
        elif not handed_out:
            raise DocumentError("in this order, the moves take a token off its own route")
        elif taken_back == PATIENCE:
            return None
        else:
            route, takers = handed_out.pop()
            progress.advance(route, -1)
            taken_back += 1
    return [route for route, _ in handed_out]


class _Progress:
    """How far each route has come. Routes and moves go by their indices; a move's is its time."""

    def __init__(self, routes: list[list[Move]], moves: list[Move]) -> None:
        self._routes = routes
        self._moves = moves
        self._made = [0] * len(routes)
        self._waiting: dict[Move, set[int]] = defaultdict(set)  # The routes with this move next.
        for route, its_moves in enumerate(routes):
            if its_moves:
                self._waiting[its_moves[0]].add(route)
        self._times: dict[Move, list[int]] = defaultdict(list)
        for time, move in enumerate(moves):
            self._times[move].append(time)

    def advance(self, route: int, by: int) -> None:
        its_moves = self._routes[route]
        if self._made[route] < len(its_moves):
            self._waiting[its_moves[self._made[route]]].remove(route)
        self._made[route] += by
        if self._made[route] < len(its_moves):
            self._waiting[its_moves[self._made[route]]].add(route)

    def takers(self, now: int) -> Iterator[int]:
        """The routes that can make the move at this time, the likeliest first.

        Most lists give one route after another, so the first are those that the coming moves would
        finish without a break. The others follow by how soon they could go on.
        """
        waiting = sorted(self._waiting[self._moves[now]])
        if len(waiting) == 1:
            yield from waiting
            return
        rests = {route: self._routes[route][self._made[route] :] for route in waiting}
        unbroken = [r for r in waiting if rests[r] == self._moves[now : now + len(rests[r])]]
        yield from sorted(unbroken, key=lambda route: len(rests[route]), reverse=True)
        others = [route for route in waiting if route not in unbroken]
        yield from sorted(others, key=lambda route: self._earliest_times(rests[route], now))

    def _earliest_times(self, rest: list[Move], now: int) -> list[int]:
        """When these moves could be made at the soonest, and last a time after all others."""
        earliest = []
        for move in rest:
            times = self._times[move]
            i = bisect_left(times, now)
            if i == len(times):
                break
            earliest.append(times[i])
            now = times[i] + 1
        return [*earliest, len(self._moves)]
