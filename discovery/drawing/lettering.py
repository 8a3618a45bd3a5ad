"""Users' text in a figure: fonts that have its letters, and labels that keep out of the way."""

import logging
import textwrap
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

import numpy as np
from matplotlib.font_manager import findfont, fontManager, get_font

from discovery.drawing.layout import Points

_FONT = "DejaVu Sans"
_SIDES = (1j, -1j, 1, -1, 0.8 + 0.8j, -0.8 + 0.8j, 0.8 - 0.8j, -0.8 - 0.8j)


def fonts_for(texts: Iterable[str]) -> tuple[list[str], set[str]]:
    """Installed font families that between them have the letters, and the letters none has."""
    families = [_FONT]
    missing = _lacking(findfont(_FONT), set("".join(texts)))
    for font in sorted(fontManager.ttflist, key=lambda font: ("Sans" not in font.name, font.name)):
        regular = font.style == "normal" and font.weight == 400
        if missing and regular and not font.name.startswith(("Last Resort", "cm", "STIXNon")):
            with suppress(OSError, RuntimeError):  # a font that has gone, or cannot be scaled
                if (still := _lacking(font.fname, missing)) != missing:
                    families, missing = [*families, font.name], still
    return families, missing


@contextmanager
def quiet_fonts() -> Iterator[None]:
    """Missing letters are provided for, and a fallback font need not have a bold face."""
    log = logging.getLogger("matplotlib.font_manager")
    level = log.level
    log.setLevel(logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            yield
    finally:
        log.setLevel(level)


def _lacking(font_file: str, letters: set[str]) -> set[str]:
    font = get_font(font_file)
    return {letter for letter in letters if not font.get_char_index(ord(letter))}


def width_of(text: str, size: float) -> float:
    """About how many points a text takes; measuring it exactly would need it drawn."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" or letter in "MW@" for letter in text)
    return size * (0.61 * len(text) + 0.4 * wide)


def wrapped(text: str, size: float, width: float) -> list[str]:
    return textwrap.wrap(text, max(1, int(1.1 * len(text) * width / (width_of(text, size) or 1))))


class Crowd:
    """The boxes taken so far in a panel of this size, each a centre and half a diagonal."""

    def __init__(self, size: complex, marks: Points, radius: float, lines: Points) -> None:
        self._size, self._lines = size, lines
        self._centres = marks
        self._halves = np.full(len(marks), 0.7 * radius * (1 + 1j))

    def room(self, at: complex, box: complex, gap: float, insist: bool) -> complex | None:
        """Take the place beside `at` that hides least of the lines, if any place is free."""
        half = box / 2
        places = [
            at + complex(side.real * (gap + half.real), side.imag * (gap + half.imag))
            for side in map(complex, _SIDES)
        ]
        scores = [self._score(place, half) for place in places]
        clashes, _ = best = min(scores)
        if clashes and not insist:
            return None
        centre = places[scores.index(best)]
        self._centres, self._halves = np.r_[self._centres, centre], np.r_[self._halves, half]
        return centre

    def _score(self, centre: complex, half: complex) -> tuple[int, int]:
        inside = _within(np.array([centre - self._size / 2]), self._size / 2 - half)
        clashes = _within(self._centres - centre, self._halves + half) + 1000 * (1 - inside)
        return clashes, _within(self._lines - centre, half + 2 + 2j)


def _within(offsets: Points, half: Points | complex) -> int:
    return int(((abs(offsets.real) < half.real) & (abs(offsets.imag) < half.imag)).sum())
