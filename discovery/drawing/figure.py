"""A scene as an SVG or PNG figure: heading, main view, legend and, for a close-up, an overview."""

import io
from typing import NamedTuple

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure

from discovery.drawing.layout import Points
from discovery.drawing.lettering import fonts_for, quiet_fonts, wrapped
from discovery.drawing.panel import Panel, boxes
from discovery.drawing.scene import Scene
from discovery.drawing.style import Key, legend
from discovery.drawing.view import DASHES, MOST_LABELS, View, bowed

_MARGIN, _SIDEBAR, _KEY_HEIGHT = 16, 186, 21
_SETTINGS = {
    "svg.fonttype": "none",  # text stays text
    "svg.hashsalt": "path-discovery",  # the same scene gives the same file
    "agg.path.chunksize": 6000,
}


class _Window(NamedTuple):
    size: complex
    centre: complex
    scale: float


def render(scene: Scene, kind: str) -> bytes:
    families, missing = fonts_for([scene.title, *scene.notes, *scene.labels])
    # An SVG viewer brings its own fonts; in a PNG a code says more than an empty box.
    escapes = {ord(letter): ascii(letter)[1:-1] for letter in missing if kind == "png"}
    settings = _SETTINGS | {"font.family": [*families, "sans-serif"]}
    data = io.BytesIO()
    with matplotlib.style.context(["default", settings]), quiet_fonts():
        metadata = {"Date": None, "Title": scene.title} if kind == "svg" else None
        _figure(scene, escapes).savefig(data, format=kind, dpi=144, metadata=metadata)
    return data.getvalue()


def _figure(scene: Scene, escapes: dict[int, str]) -> Figure:
    small = len(scene.points) <= MOST_LABELS
    largest, padding = (
        (560 + 420j, 48) if small else (760 + 720j, 16 if scene.unit == "cell" else 26)
    )
    main = whole = _fit(scene, scene.points, largest, padding)
    close = _fit(scene, scene.points[scene.focus], largest, 44)
    overview = None
    if not small and close.scale > 1.5 * whole.scale:
        main, overview = close, _fit(scene, scene.points, complex(_SIDEBAR, 260), 6, 1)

    keys = legend(scene)
    width = main.size.real + _SIDEBAR + 3 * _MARGIN
    heading = [
        (line, size, colour, weight)
        for text, size, colour, weight in (
            (scene.title, 15, "ink", "bold"),
            *((note, 12, "ink", "normal") for note in scene.notes[:-1]),
            (scene.notes[-1], 9, "note", "normal"),
        )
        for line in wrapped(text.translate(escapes), size, (0.85 if size > 12 else 0.95) * width)
    ]
    sidebar = _KEY_HEIGHT * len(keys) + (overview.size.imag + 36 if overview else 0)
    top = _MARGIN + max(main.size.imag, sidebar)
    height = top + round(sum(1.5 * size for _, size, _, _ in heading)) + _MARGIN + 4
    figure = Figure(figsize=(width / 72, height / 72))

    page = Panel(figure, 0, complex(width, height), escapes)
    y = height - _MARGIN + 4
    for line, size, colour, weight in heading:
        page.text(complex(_MARGIN, y - 0.75 * size), line, size, colour, weight=weight)
        y -= 1.5 * size
    left = main.size.real + 2 * _MARGIN
    for row, key in enumerate(keys):
        _key(page, complex(left, top - _KEY_HEIGHT * (row + 0.5)), key)

    def view(window: _Window, x: float, y: float) -> View:
        panel = Panel(figure, complex(x, y - window.size.imag), window.size, escapes)
        return View(scene, panel, window.centre, window.scale)

    view(main, _MARGIN, top).paint()
    if overview:
        y = top - _KEY_HEIGHT * len(keys) - 36
        page.text(complex(left, y + 10), "The whole, and the part shown", 9, "note")
        inset = view(overview, left, y)
        inset.paint_small()
        low, high = inset.on_panel(main.centre + np.array([-0.5, 0.5]) * main.size / main.scale)
        inset.panel.outline(low, high, "ink", 1)
    return figure


def _fit(
    scene: Scene, points: Points, largest: complex, padding: float, least_width: float = 0.65
) -> _Window:
    """The window that shows the points as large as they fit, without being much larger."""
    low = complex(points.real.min(), points.imag.min())
    span = complex(np.ptp(points.real), np.ptp(points.imag))
    centre = low + span / 2
    if scene.unit == "cell":
        span += 1 + 1j
    room = largest - 2 * padding * (1 + 1j)
    scale = 1 / max(span.real / room.real, span.imag / room.imag, scene.spacing / 200)
    size = span * scale + 2 * padding * (1 + 1j)
    width = max(size.real, least_width * largest.real)
    return _Window(complex(round(width), round(max(size.imag, 0.45 * largest.imag))), centre, scale)


def _key(page: Panel, left: complex, key: Key) -> None:
    line = left + np.array([[2, 22]], np.complex128)
    match key.symbol:
        case "problem" | "path":
            page.lines(line, key.symbol, 4)
        case "movement":
            page.lines(line, "movement", 1.1)
        case "floor":
            cells = left + np.array([2 - 5j, 12 - 5j])
            page.polygons(boxes(cells, cells + 10 + 10j), "paper", outline="movement")
        case "route" | "jump":
            jump = key.symbol == "jump"
            page.lines(bowed(line) if jump else line, "route", 1.6, ls=DASHES if jump else "-")
            page.arrowheads(line[:, 1] + 3, np.array([1 - 0.4j * jump]), "route", 8)
        case _:
            page.marks([left + 12], key.symbol, 3.6 if key.symbol in ("source", "target") else 5)
    page.text(left + 32 + 4j * bool(key.remark), key.caption, 9.5)
    page.text(left + 32 - 6j, key.remark, 7, "note")
