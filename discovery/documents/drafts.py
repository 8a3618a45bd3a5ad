"""Files that are not whole yet, and the folders made for them, so that none is left behind."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_drafts: dict[str, list[str]] = {}
"""Each draft of this process, with the folders that were made for it, the innermost first."""


@contextmanager
def draft_in(folder: str) -> Iterator[str]:
    """Yield a free, hidden name in a folder, which is given by its full path and made if need be.

    Afterwards the draft is removed, and so are the new folders that have stayed empty.
    """
    draft = os.path.join(folder, f".{os.urandom(8).hex()}.part")
    missing = []
    above = folder
    while not os.path.lexists(above) and above not in missing:  # a root is its own parent
        missing.append(above)
        above = os.path.dirname(above)
    _drafts[draft] = missing
    try:
        if missing:
            os.makedirs(folder, exist_ok=True)
        yield draft
    finally:
        _discard(draft, missing)
        del _drafts[draft]


def discard_drafts() -> None:
    """For a process that is about to end without leaving the blocks that it is in."""
    for draft, folders in reversed(list(_drafts.items())):
        _discard(draft, folders)


def _discard(draft: str, folders: list[str]) -> None:
    with suppress(OSError):
        os.unlink(draft)
    for folder in folders:
        with suppress(OSError):
            os.rmdir(folder)
