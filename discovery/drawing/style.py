"""The colours, which stay apart for colour-blind readers, and the legend that explains them."""

from typing import NamedTuple

from discovery.drawing.scene import Scene
from discovery.summaries.wording import counted

COLOURS = {
    "ink": "#1c2430",
    "note": "#566170",
    "paper": "#ffffff",
    "frame": "#c9ced6",
    "wall": "#d3d7dd",
    "problem": "#c3dff5",
    "problem_arrow": "#6aaede",
    "movement": "#7b8490",
    "road": "#bcc3cc",
    "path": "#1463b8",
    "spoke": "#3d86d1",
    "route": "#e2620e",
    "route_text": "#a84300",
    "spare": "#3f4854",
    "avoid": "#a3195b",
}

# What each mark is called in a graph, and on a road map.
_CAPTIONS = {
    "source": ("Source", "Source"),
    "target": ("Target", "Target"),
    "terminal": ("Terminal", "Terminal"),
    "avoid": ("Vertex to avoid", "No stopping here"),
    "link": ("Edge between tokens", "Link between vehicles"),
    "serving": ("Edge from the nearest token", "Link from nearest vehicle"),
    "open": ("Still open from the source", "Still open from the source"),
    "waiting": ("Not yet covered", "Not yet reached"),
    "on a path": ("Token for the path", "Vehicle in place"),
    "token": ("Token in place", "Vehicle in place"),
    "start": ("Where it started", "Where it starts"),
    "route": ("Its route", "Its route"),
    "jump": ("Its jump", "Its jump"),
    "spare": ("Spare token", "Vehicle not needed"),
    "unplanned": ("Token", "Vehicle"),
}


class Key(NamedTuple):
    """One line of the legend."""

    symbol: str
    caption: str
    remark: str = ""


class Row(NamedTuple):
    """One line of the roster."""

    name: str
    cost: str
    route: list[int]


def legend(scene: Scene, *, played: bool = False) -> list[Key]:
    """A page is `played`. It also lists the layers that are hidden at first."""

    def key(symbol: str, meaning: str = "") -> Key:
        in_a_graph, on_roads = _CAPTIONS[meaning or symbol]
        return Key(symbol, on_roads if scene.on_roads else in_a_graph)

    keys = [
        Key("floor" if graph.tiled else graph.role, graph.caption, graph.remark)
        for graph in scene.graphs
        if played or not graph.hidden
    ]
    keys += [
        key(mark) for mark in ("source", "target", "terminal", "avoid") if mark in scene.places
    ]
    if scene.links:
        keys.append(Key("path", _paths_caption(scene)) if scene.paths else key("path", "link"))
    if scene.spokes:
        keys.append(key("spoke", "open" if "source" in scene.places else "serving"))
    if scene.journeys:
        if played and scene.moves:
            keys.append(key("waiting"))
        keys.append(key("token", "on a path" if len(scene.paths) == 1 else "token"))
    if scene.routes:
        keys += [key("start"), key("jump" if scene.jumping else "route")]
    if scene.spare:
        keys.append(key("spare", "spare" if scene.journeys else "unplanned"))
    return keys


def roster(scene: Scene) -> list[Row]:
    """Each token that has a name, and what the plan asks of it. The longest route comes first."""
    if not (scene.named and scene.journeys):
        return []
    journeys = sorted(scene.journeys, key=lambda journey: -journey.clock[-1])
    rows = [Row(j.name, j.cost if len(j.route) > 1 else "stays", j.route) for j in journeys]
    return rows + [Row(name, "not needed", [vertex]) for vertex, name in scene.spare_names]


def _paths_caption(scene: Scene) -> str:
    size = len({vertex for path in scene.paths for vertex in path})
    noun = "chain" if scene.on_roads else "path"
    if len(scene.paths) > 1:
        members = "vehicles" if scene.on_roads else "vertices"
        return f"{counted(len(scene.paths), noun)}, {size:,} {members} in all"
    return f"Chain of {size:,} vehicles" if scene.on_roads else f"Path, {size:,} vertices"
