"""Every error that the package raises on purpose."""


class DiscoveryError(Exception):
    """The root of all errors of this package."""


class InputError(DiscoveryError, ValueError):
    """A file or an argument is not valid; the message names the place and the remedy."""


class NotApplicable(DiscoveryError):
    """The chosen solver cannot take this instance; the message says why."""


class CheckFailed(DiscoveryError):
    """A solver gave an answer that the checker rejects. This is a bug in the solver."""


def quoted(value: object) -> str:
    """A user's value for a message: short, and with control characters escaped."""
    try:
        text = str(value) if type(value).__name__ == "Decimal" else repr(value)
    except (ValueError, RecursionError):
        return "a very large value"
    return text if len(text) <= 60 else f"{text[:57]}..."
