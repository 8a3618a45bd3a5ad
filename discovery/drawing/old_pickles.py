"""Opening the pickle of a Picture from release 5d6758e, which holds its scene and no instance.

Unpickling one makes a bare `scene.Scene` and `graphs.Graph`s and fills in their attributes, so
plain classes of those two names must exist. Beyond that, only this file knows the old layout: when
a scene's fields change, `scene_from` is the one function to adapt.
"""

from itertools import accumulate, pairwise
from typing import Any

from discovery.drawing.graphs import Graph
from discovery.drawing.scene import Journey, Scene

OldScene = dict[str, Any]
"""The attributes of a scene of 5d6758e, with no object of this package among them."""

_UNCHANGED_FIELDS = (
    *("title", "notes", "labels", "points", "unit", "spacing"),
    *("move_costs", "jumping", "tokens", "moves"),
)
_SCENE_FIELDS = (*_UNCHANGED_FIELDS, "source", "target", "path", "routes", "spent")
_GRAPH_FIELDS = ("role", "caption", "tails", "heads", "one_way", "remark", "crowding", "tiled")


def old_scene_in(state: dict[str, Any]) -> OldScene:
    """The scene in the pickled attributes of a Picture."""
    scene = vars(state["_scene"])
    graphs = [{name: vars(graph)[name] for name in _GRAPH_FIELDS} for graph in scene["graphs"]]
    return {name: scene[name] for name in _SCENE_FIELDS} | {"graphs": graphs}


def scene_from(old: OldScene) -> Scene:
    totals = [0.0, *map(float, old["spent"])]
    steps = zip(old["moves"], pairwise(totals), strict=True)
    cost_of = {move: after - before for move, (before, after) in steps}
    route_to = {route[-1]: route for route in old["routes"]}
    journeys = []
    for vertex in old["path"]:
        route = route_to.get(vertex, [vertex])
        clock = list(accumulate((cost_of.get(arc, 0.0) for arc in pairwise(route)), initial=0.0))
        journeys.append(Journey("", route, clock, f"{clock[-1]:g}"))
    return Scene(
        **{name: old[name] for name in _UNCHANGED_FIELDS},
        credit="",
        on_roads=False,
        captions=old["labels"],
        bends={},
        graphs=[Graph(**graph) for graph in old["graphs"]],
        cost_unit=None,
        sliding=len(old["graphs"]) == 1 and not old["jumping"],
        places={"source": [old["source"]], "target": [old["target"]]},
        journeys=journeys,
        paths=[old["path"]] if old["path"] else [],
        links=list(pairwise(old["path"])),
        spokes=[],
        spare_names=[],
        spent=[f"cost {total}" for total in ["0", *old["spent"]]],
        together=False,
    )
