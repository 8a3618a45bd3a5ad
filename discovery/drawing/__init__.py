"""Pictures. `scene` says what to show; `figure` (SVG, PNG) and `player` (HTML) show it."""

from discovery.drawing.picture import Picture, draw

__all__ = ["Picture", "draw"]
