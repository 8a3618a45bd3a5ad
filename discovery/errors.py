"""Every error that the package raises on purpose, and the way in which it warns."""

import sys
import warnings


class DiscoveryError(Exception):
    """The root of all errors of this package."""


class InputError(DiscoveryError, ValueError):
    """A file or an argument is not valid; the message names the place and the remedy."""


class NotApplicable(DiscoveryError):
    """The chosen solver cannot take this instance; the message says why."""


class TooLarge(NotApplicable):
    """A table that a search has come to need would be larger than there is room for."""


class CheckFailed(DiscoveryError):
    """A solver gave an answer that the checker rejects. This is a bug in the solver."""


def quoted(value: object) -> str:
    """A user's value for a message: short, and with control characters escaped."""
    try:
        text = str(value) if type(value).__name__ == "Decimal" else repr(value)
    except (ValueError, RecursionError):
        return "a very large value"
    return text if len(text) <= 60 else f"{text[:57]}..."


def warn(doubt: str) -> None:
    """Say a doubt about the input aloud, as a warning from the user's own line of code."""
    frame, level = sys._getframe(), 1  # noqa: SLF001
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "discovery":
        frame, level = frame.f_back, level + 1
    warnings.warn(doubt, stacklevel=level)
