"""The scene of an instance and its result. Nothing here knows one goal from another."""

from collections import Counter
from itertools import accumulate, pairwise

import numpy as np

from discovery.core.fleet import Fleet
from discovery.documents.courses import Arc, courses_of
from discovery.documents.decimals import unscaled
from discovery.documents.labels import printable
from discovery.documents.validation import Indexed
from discovery.drawing.graphs import drawn_graphs, edges_of
from discovery.drawing.links import links_of, spokes_of
from discovery.drawing.positions import Placement, place
from discovery.drawing.scene import Journey, Scene
from discovery.drawing.words import captions_of, heading, shortened
from discovery.instance import Instance, indexed_of
from discovery.pipeline.moves import single_moves
from discovery.result import Result
from discovery.summaries.headline import is_bare
from discovery.summaries.text import paths_of
from discovery.summaries.wording import called, roughly

_MOST_COSTS = 30
_MOST_NUMBERED = 1000
_MARK_OF_KEY = {"terminals": "terminal", "source": "source", "target": "target"}


def scene_of(instance: Instance, result: Result | None, coordinates: str | None) -> Scene:
    """The scene of a result that has passed the check against this instance."""
    indexed = indexed_of(instance)
    problem, fleet = indexed.problem, indexed.problem.fleet
    sliding = fleet.graph is problem.graph
    courses = courses_of(indexed)
    edges = edges_of(problem, courses)
    tails, heads = np.hstack([(graph.tails, graph.heads) for graph in edges])
    placement = place(indexed, courses, tails, heads, coordinates)
    on_roads = _is_road_map(indexed, placement)
    labels = [shortened(printable(label), 200) for label in instance.vertices]
    captions = captions_of(labels, on_a_map=placement.unit == "metre")

    number = {label: v for v, label in enumerate(instance.vertices)}
    trips = (result.assignment if result else None) or ()
    routes = [[number[label] for label in trip.route] for trip in trips]
    paths = [[number[label] for label in path] for path in (paths_of(result) if result else ())]
    covered = [route[-1] for route in routes]
    is_a_set = result is not None and result.assignment is not None and not paths
    if result and result.moves is not None:
        moves = [(number[u], number[v]) for u, v in result.moves]
    else:
        moves = _in_playing_order(fleet, routes)

    names = _names(instance, captions)
    if indexed.tokens.described:
        used = [trip.token for trip in trips if trip.token is not None]
    else:
        used = indexed.tokens.serving(fleet.sites_on([route[0] for route in routes]))
    unused = sorted(names.keys() - set(used))
    title, notes = heading(instance, result, placement, captions, on_roads)
    return Scene(
        title=title,
        notes=notes,
        credit=shortened(printable(indexed.document.get("credit", "")), 300),
        on_roads=on_roads,
        labels=labels,
        captions=captions,
        points=placement.points,
        bends=placement.bends,
        unit=placement.unit,
        spacing=placement.spacing,
        graphs=drawn_graphs(edges, placement, on_roads),
        move_costs=_move_costs(indexed, instance.unit),
        cost_unit=printable(instance.unit) if instance.unit else None,
        jumping=fleet.jumping,
        sliding=sliding,
        places=_places(indexed),
        tokens=Counter(indexed.tokens.starts.tolist()),
        journeys=[
            _journey(indexed, names.get(token, ""), route, instance.unit)
            for token, route in zip(used, routes, strict=True)
        ],
        paths=paths,
        links=links_of(problem, edges[0], paths, covered),
        spokes=spokes_of(problem, placement.points, covered) if is_a_set else [],
        spare_names=[(int(indexed.tokens.starts[token]), names[token]) for token in unused],
        moves=moves,
        spent=_spent(indexed, moves, result),
        together=result is not None and not result.moves and (on_roads or not is_bare(result)),
    )


def _is_road_map(indexed: Indexed, placement: Placement) -> bool:
    """A single network on the globe may as well be one of cables, unless its costs have a unit."""
    problem, fleet = indexed.problem, indexed.problem.fleet
    has_roads = fleet.graph is not problem.graph or indexed.document.get("unit") in ("m", "s")
    return placement.unit == "metre" and not fleet.jumping and has_roads


def _places(indexed: Indexed) -> dict[str, list[int]]:
    places = {"avoid": indexed.problem.fleet.avoided.tolist()}
    for key, mark in _MARK_OF_KEY.items():
        if key in indexed.document:
            places[mark] = np.ravel(getattr(indexed.problem, key)).tolist()
    return {mark: vertices for mark, vertices in places.items() if vertices}


def _names(instance: Instance, captions: list[str]) -> dict[int, str]:
    """Each token's name, as in a report. Tokens that are alike need none if their vertices do."""
    tokens = indexed_of(instance).tokens
    starts = tokens.starts.tolist()
    if not tokens.described and (len(starts) > _MOST_NUMBERED or all(captions[v] for v in starts)):
        return {}
    return {
        index: shortened(printable(called(index, token.name)), 200)
        for index, token in enumerate(instance.fleet)
    }


def _journey(indexed: Indexed, name: str, route: list[int], unit: str | None) -> Journey:
    steps = indexed.problem.fleet.route_lengths(list(pairwise(route)))
    clock = [unscaled(cost, indexed.places) for cost in accumulate(steps, initial=0)]
    return Journey(name, route, list(map(float, clock)), roughly(clock[-1], unit))


def _in_playing_order(fleet: Fleet, routes: list[list[int]]) -> list[Arc]:
    if all(len(set(route)) == len(route) for route in routes):
        return single_moves(fleet, routes)
    # Another program's routes may have detours, which cannot be reordered.
    return [arc for route in routes for arc in pairwise(route)]


def _spent(indexed: Indexed, moves: list[Arc], result: Result | None) -> list[str]:
    """The sum of the moves, which only under one objective is what the result calls its cost."""
    if result is None:
        return []
    wording = "cost {}" if result.objective == "total" else "{} of travel"
    sums = accumulate(indexed.problem.fleet.route_lengths(moves), initial=0)
    return [wording.format(roughly(unscaled(c, indexed.places), result.unit)) for c in sums]


def _move_costs(indexed: Indexed, unit: str | None) -> list[tuple[int, int, str]]:
    """None if they are many or all 1. Opposite arcs of the same cost get it written once."""
    graph = indexed.problem.fleet.graph
    if indexed.problem.fleet.jumping or graph.size > 2 * _MOST_COSTS:
        return []
    arcs = zip(graph.tails.tolist(), graph.heads.tolist(), graph.weights.tolist(), strict=True)
    costs = {(u, v): unscaled(weight, indexed.places) for u, v, weight in arcs}
    once = [(u, v, c) for (u, v), c in costs.items() if u < v or costs.get((v, u)) != c]
    if len(once) > _MOST_COSTS or set(costs.values()) == {1}:
        return []
    return [(u, v, shortened(roughly(cost, unit))) for u, v, cost in once]
