"""The cheapest assignment of tokens to vertices, by shortest augmenting paths in integers."""

import numpy as np

from discovery.core.digraph import INFINITE, Ints
from discovery.core.kernels import Matrix, in_place_kernel, inner


def assign(distance: Ints, counts: Ints) -> tuple[bool, Ints, Ints]:
    """Give each vertex a token of some site; `distance` is (vertices, sites).

    Returns whether that is possible, each vertex's site, and a price for each site. If it is
    possible, the prices are optimal duals: the cost is the sum over vertices of the least distance
    plus price, less the prices of all tokens. If not, price 1 marks sites that hold too few tokens
    for the vertices that only they reach.
    """
    vertices, sites = distance.shape
    site_of = np.full(vertices, -1, np.int64)
    price, extra, via, full = np.zeros((4, sites), np.int64)
    possible = _augment(
        np.ascontiguousarray(distance), counts.copy(), site_of, price, extra, via, full
    )
    return possible, site_of, price if possible else full


@in_place_kernel
def _augment(
    distance: Matrix[Ints],
    spare: Ints,
    site_of: Ints,
    price: Ints,
    extra: Ints,
    via: Ints,
    full: Ints,
) -> bool:
    """Each vertex in turn searches for a site with a spare token, as Dijkstra would.

    It passes through `full` sites by moving one of their vertices elsewhere. `via` is the vertex
    that moves to a site, at an `extra` cost. False if a search fails.
    """
    vertices, sites = distance.shape
    for new in range(vertices):
        for x in range(sites):
            extra[x], full[x] = INFINITE, 0
        _try_sites(distance, new, 0, price, extra, via)
        site = _cheapest_open_site(extra, full, spare)
        while site >= 0 and spare[site] == 0:
            full[site] = 1
            for v in range(new):
                if site_of[v] == site:
                    so_far = extra[site] - distance[v, site] - price[site]
                    _try_sites(distance, v, so_far, price, extra, via)
            site = _cheapest_open_site(extra, full, spare)
        if site < 0:
            return False
        for x in range(sites):
            if full[x]:
                price[x] += extra[site] - extra[x]
        spare[site] -= 1
        while site >= 0:
            v = via[site]
            site, site_of[v] = site_of[v], site
    return True


@inner
def _try_sites(distance: Ints, v: int, so_far: int, price: Ints, extra: Ints, via: Ints) -> None:
    """Lower each site's `extra` cost to what it costs to move v there."""
    for x in range(len(price)):
        through = so_far + distance[v, x] + price[x]
        if through < extra[x] and distance[v, x] < INFINITE:
            extra[x], via[x] = through, v


@inner
def _cheapest_open_site(extra: Ints, full: Ints, spare: Ints) -> int:
    """The site to look at next, or -1. A tie goes to one with a spare token, to end sooner."""
    site, least = -1, INFINITE
    for x in range(len(extra)):
        if not full[x] and (extra[x] < least or (extra[x] == least and spare[x] > 0)):
            site, least = x, extra[x]
    return site if least < INFINITE else -1
