"""Pictures of an instance and its result. `scene` says what to show; `figure` and `player` show it."""

from discovery.drawing.picture import Picture, draw

__all__ = ["Picture", "draw"]
