"""The live line that a terminal shows during a search."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from discovery.pipeline.run import Progress


@contextmanager
def live_progress() -> Iterator[Callable[[Progress], None] | None]:
    """Yields the function that updates the line, or None if there is no terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console

    with Console(stderr=True).status("starting") as status:
        yield lambda progress: status.update(_line(progress))


def _line(progress: Progress) -> str:
    seconds, bound, cost = progress
    gap = f"{(cost - bound) / cost:.2%}" if cost else "-"
    if gap == "0.00%" and cost != bound:
        gap = "under 0.01%"
    return f"{seconds:.0f} s   bound {bound}   best {'-' if cost is None else cost}   gap {gap}"
