"""That a result's `moves` can be made one after another, and carry out its solution."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from .documents import DocumentError, Vertex, list_of, list_of_labels, show
from .instance import Instance
from .objectives import Route
from .untrusted.interleaving import Move, find_movers


class _Outcome(NamedTuple):
    moves: list[Move]
    standing: Counter[Vertex]
    """The number of tokens on each vertex after the last move."""
    met: bool
    """Whether a move put a token on a vertex that held another."""


class OwnMoves(NamedTuple):
    met: bool
    on_own_routes: bool
    """Whether it is verified that each token keeps to its route. False if the search gave up."""


def check_any_moves(instance: Instance, covered: list[Vertex], given: object) -> int:
    """Where tokens may swap roles: any moves that leave the vertices covered. Returns their cost.

    No token may step onto another, unless some share a vertex from the start.
    """
    at_first = instance.tokens.standing
    moves, standing, _ = _make(instance, given, may_meet=len(at_first) < len(instance.tokens))
    for vertex in covered:
        if not standing[vertex]:
            raise DocumentError(
                f"the moves leave the {instance.goal.noun} vertex {show(vertex)} without a token"
            )
    for vertex, count in standing.items():
        if vertex in instance.avoid and count > at_first[vertex]:
            raise DocumentError(f"the moves leave a token on the avoided vertex {show(vertex)}")
    return sum(instance.movement.lengths([[u, v] for u, v in moves], "a move"))


def check_own_moves(
    instance: Instance, routes: list[Route], given: object, movers: object
) -> OwnMoves:
    """Where it matters who travels: each token makes its route's moves, and there are no others."""
    moves, _, met = _make(instance, given, may_meet=True)
    of_routes = [list(pairwise(route.vertices)) for route in routes]
    needed = Counter(move for of_route in of_routes for move in of_route)
    made = Counter(moves)
    for move in [*made, *needed]:
        if made[move] != needed[move]:
            u, v = move
            raise DocumentError(
                f"the moves go {show(u)} -> {show(v)} {made[move]} time(s), "
                f"but the routes {needed[move]}"
            )
    if movers is None:
        movers = find_movers(of_routes, moves)
    if movers is None:
        return OwnMoves(met, on_own_routes=False)
    _check_movers(of_routes, moves, list_of(int, movers, "movers"))
    return OwnMoves(met, on_own_routes=True)


def _check_movers(of_routes: list[list[Move]], moves: list[Move], movers: list[int]) -> None:
    """`movers[i]` is the index of a route whose next move is `moves[i]`."""
    if len(movers) != len(moves):
        raise DocumentError("movers needs one entry for each move")
    ahead = dict(enumerate(map(iter, of_routes)))
    for i, mover in enumerate(movers):
        if mover not in ahead:
            raise DocumentError(f"movers[{i}] is {show(mover)}, not an index in assignment")
        if next(ahead[mover], None) != moves[i]:
            raise DocumentError(f"moves[{i}] is not the next move of assignment[{mover}]")


def _make(instance: Instance, given: object, may_meet: bool) -> _Outcome:
    """Make the moves in order. Each needs a token where it starts."""
    standing = instance.tokens.standing.copy()
    moves = []
    met = False
    for i, entry in enumerate(list_of(list, given, "moves")):
        if len(entry) != 2:
            raise DocumentError(f"moves[{i}] must be [from, to]")
        u, v = list_of_labels(entry, f"moves[{i}]")
        if not standing[u]:
            raise DocumentError(f"moves[{i}] starts at {show(u)}, where no token stands by then")
        standing[u] -= 1
        if standing[v]:
            if not may_meet:
                raise DocumentError(f"moves[{i}] puts a second token on {show(v)}")
            met = True
        standing[v] += 1
        moves.append((u, v))
    return _Outcome(moves, standing, met)
