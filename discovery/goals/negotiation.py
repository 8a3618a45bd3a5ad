"""Negotiated congestion, as in routing chips: a solution where the tokens' ranges are short.

A vertex is dear if few tokens can reach it. Those that run short in one try count less in the next.
"""

from collections.abc import Callable

import numpy as np

from discovery.core.assignment import STAND_IN, Assignment
from discovery.core.digraph import INFINITE, Floats, Mask, ints
from discovery.core.fleet import Fleet
from discovery.core.search import Search

_TRIES = 5
"""More seldom succeed."""
_DEARER = 1.15
"""The factor by which a site that has run short counts less."""
_TRIPS = 2_000_000
"""The most that are looked at."""
_ARC = 2e-8
"""Seconds of work for a try, for each of its `arcs` and trips."""


def negotiate(
    choose: Callable[[Floats], list[int] | None],
    reachable: Mask,
    arcs: int,
    fleet: Fleet,
    search: Search,
) -> list[int] | None:
    """Of the sets that `choose` gives for some costs, the one that lacks the fewest tokens."""
    vertices = np.flatnonzero(reachable)
    margin = fleet.widest_margin(vertices, _TRIPS)
    table = fleet.near_trips(vertices, margin, search.checkpoint, search.workers)
    ends, plenty = table.vertices, fleet.counts.astype(np.float64)
    lacking = table._replace(costs=table.costs * 0, beyond=np.ones_like(table.beyond))
    best, fewest = None, INFINITE
    for _ in range(_TRIES):
        search.spend(_ARC * (arcs + len(ends)))
        within_reach = np.bincount(ends, plenty[table.sites], len(reachable))
        chosen = choose(reachable / np.maximum(within_reach, plenty.min()))
        if chosen is None:
            break
        assignment = Assignment(len(chosen), fleet.counts)
        assignment.place(np.arange(len(chosen)), lacking, ints(chosen), search.checkpoint)
        if (missing := int(np.count_nonzero(assignment.sites == STAND_IN))) < fewest:
            best, fewest = chosen, missing
        if missing == 0:
            break
        plenty[assignment.prices > 0] /= _DEARER
    return best
