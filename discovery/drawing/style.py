"""The colours, which stay apart for colour-blind readers, and the legend that explains them."""

from typing import NamedTuple

from discovery.drawing.scene import Scene

COLOURS = {
    "ink": "#1c2430",
    "note": "#566170",
    "paper": "#ffffff",
    "frame": "#c9ced6",
    "wall": "#d3d7dd",
    "problem": "#c3dff5",
    "problem_arrow": "#6aaede",
    "movement": "#7b8490",
    "path": "#1463b8",
    "route": "#e2620e",
    "spare": "#3f4854",
}


class Key(NamedTuple):
    """One line of the legend."""

    symbol: str
    caption: str
    remark: str = ""


def legend(scene: Scene, *, played: bool = False) -> list[Key]:
    keys = [
        Key("floor" if graph.tiled else graph.role, graph.caption, graph.remark)
        for graph in scene.graphs
    ]
    keys += [Key("source", "Source"), Key("target", "Target")]
    if scene.path:
        keys.append(Key("path", f"Path, {len(scene.path):,} vertices"))
        if played and scene.moves:
            keys.append(Key("waiting", "Not yet covered"))
        keys.append(Key("token", "Token for the path"))
    if scene.routes:
        keys.append(Key("start", "Where it started"))
        keys.append(Key("jump", "Its jump") if scene.jumping else Key("route", "Its route"))
    if scene.spare:
        keys.append(Key("spare", "Spare token" if scene.path else "Token"))
    return keys
