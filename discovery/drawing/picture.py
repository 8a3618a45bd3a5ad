"""`draw`, and the picture that it returns."""

import os
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from discovery.checking import checked, load_result, require_instance
from discovery.documents.files import FilePath, replacing, require_writable, write_text
from discovery.documents.json_text import Document
from discovery.drawing.old_pickles import old_scene_in, scene_from
from discovery.drawing.player import page
from discovery.drawing.staging import scene_of
from discovery.errors import DiscoveryError, InputError, quoted
from discovery.instance import Instance
from discovery.result import Result, checked_document


class Picture:
    """An instance and its result, laid out. A notebook displays it, and `save` writes it."""

    def __init__(self, instance: Instance, result: Result | None, coordinates: str | None) -> None:
        self._scene = scene_of(instance, result, coordinates)
        # A pickle holds what was drawn and not how, so that it outlives changes to the drawing.
        self._state: dict[str, Any] = {
            "instance": instance,
            "result": result,
            "coordinates": coordinates,
        }

    def __getstate__(self) -> dict[str, Any]:
        return self._state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_scene" in state:  # pickled by release 5d6758e
            state = {"old_scene": old_scene_in(state)}
        self._state = state
        if "old_scene" in state:
            self._scene = scene_from(state["old_scene"])
        else:
            self._scene = scene_of(state["instance"], state["result"], state["coordinates"])

    def save(self, path: FilePath) -> None:
        """Write an .svg, .pdf or .png picture, or an .html page that plays the moves."""
        kind = format_of(path)
        if kind == "html":
            write_text(path, page(self._scene))
        else:
            with replacing(path) as draft:
                draft.write_bytes(self._rendered(kind))

    def _rendered(self, kind: str) -> bytes:
        _require_matplotlib()
        from discovery.drawing.figure import render

        return render(self._scene, kind)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self._rendered("png"), {"width": 900}

    def __repr__(self) -> str:
        return f"<Picture: {self._scene.title}>"


def draw(
    instance: Instance,
    result: Result | Document | FilePath | None = None,
    output: FilePath | None = None,
    *,
    coordinates: str | None = None,
) -> Picture:
    """Picture an instance, with the plan of a result if one is given, and save it to `output`.

    `result` is a Result, a parsed result file or the path of one; if it fails the check against
    this instance, CheckFailed is raised. `coordinates` says whether positions are "planar" or
    "geographic" (longitude and latitude); by default the instance says so, or their values decide.
    """
    require_instance(instance)
    if coordinates not in (None, "geographic", "planar"):
        raise InputError(f"coordinates: {quoted(coordinates)} is unknown; use geographic or planar")
    if output is not None:
        format_of(output)
        require_writable(output)
    if isinstance(result, str | os.PathLike):
        result = load_result(instance, result)
    elif isinstance(result, Result):  # it may be the result of some other instance
        result = checked(instance, checked_document(result))
    elif result is not None:
        result = checked(instance, result)
    picture = Picture(instance, result, coordinates)
    if output is not None:
        picture.save(output)
    return picture


def format_of(path: FilePath) -> str:
    """The format that a file name asks for, if it can be written here."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind in ("html", "htm"):
        return "html"
    if kind not in ("svg", "pdf", "png"):
        raise InputError(f"{path}: the name must end in .svg, .pdf, .png or .html")
    _require_matplotlib()
    return kind


def _require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise DiscoveryError(
            "SVG, PDF and PNG pictures need matplotlib, the `draw` extra; "
            "run `pip install matplotlib`, or write an .html page, which needs nothing more"
        )
