"""Handing moves to routes, against a search of all ways to do it."""

import random
from collections import Counter
from itertools import pairwise

import pytest

from discovery_checkers import DocumentError
from discovery_checkers.untrusted import interleaving


def is_interleaving(routes, moves):
    if not moves:
        return True
    return any(
        is_interleaving([*routes[:i], route[1:], *routes[i + 1 :]], moves[1:])
        for i, route in enumerate(routes)
        if route[:1] == moves[:1]
    )


def accepts(routes, moves):
    try:
        movers = interleaving.find_movers(routes, moves)
    except DocumentError as error:
        assert "off its own route" in str(error)
        return False
    rests = [iter(route) for route in routes]
    assert [next(rests[mover]) for mover in movers] == moves
    return True


def shuffled_together(rng, routes):
    turns = [i for i, route in enumerate(routes) for _ in route]
    rng.shuffle(turns)
    rests = [iter(route) for route in routes]
    return [next(rests[i]) for i in turns]


def test_the_search_agrees_with_trying_every_way():
    rng, seen = random.Random(1), Counter()
    for _ in range(3000):
        routes = [list(pairwise(rng.choices("ab", k=rng.randint(1, 5)))) for _ in range(4)]
        moves = shuffled_together(rng, routes)
        if moves:
            moves.insert(rng.randrange(len(moves)), moves.pop(rng.randrange(len(moves))))
        expected = is_interleaving(routes, moves)
        assert accepts(routes, moves) == expected
        seen[expected] += 1
    assert min(seen.values()) > 200


def convoy(rng, count):
    """Routes that join one road from a few depots, and leave it for different ends."""
    routes = []
    for i in range(count):
        depot = rng.randrange(5)
        road = range(10 * depot, rng.randint(10 * depot + 1, 60))
        routes.append(list(pairwise([f"depot {depot}", *road, f"end {i}"])))
    return routes


@pytest.mark.parametrize("order", ["by route", "in step"])
def test_a_convoy_needs_no_second_thoughts(order, monkeypatch):
    monkeypatch.setattr(interleaving, "PATIENCE", 0)
    for seed in range(5):
        routes = convoy(random.Random(seed), 40)
        by_route = [move for route in routes for move in route]
        in_step = [move for time in range(70) for route in routes for move in route[time:][:1]]
        random.Random(seed).shuffle(routes)  # Or the order of the routes would give it away.
        assert accepts(routes, by_route if order == "by route" else in_step)


def test_the_route_that_can_go_on_soonest_is_tried_first(monkeypatch):
    monkeypatch.setattr(interleaving, "PATIENCE", 0)
    routes = [list(pairwise(route)) for route in ("xap", "xaq", "yz")]
    assert accepts(routes, [tuple(move) for move in ("xa", "yz", "aq", "xa", "ap")])


def test_the_search_gives_up_in_the_end():
    """Any token can take each move out of the depot, and no way to choose helps the last."""
    routes = [list(pairwise(["depot", "a", end])) for end in range(12)]
    routes.append(list(pairwise("xyz")))
    moves = [route[i] for i in (0, 1) for route in routes[:-1]] + routes[-1][::-1]
    assert interleaving.find_movers(routes, moves) is None
