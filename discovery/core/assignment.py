"""The cheapest assignment of tokens to vertices, by shortest augmenting paths in integers."""

import numpy as np

from discovery.core.digraph import INFINITE, Ints
from discovery.core.kernels import kernel


@kernel
def assign(distance: Ints, counts: Ints) -> tuple[bool, Ints, Ints]:
    """Give each vertex a token of some site; `distance` is (vertices, sites).

    Returns whether that is possible, each vertex's site, and a price for each site. If it is
    possible, the prices are optimal duals: the cost is the sum over vertices of the least distance
    plus price, less the prices of all tokens. If not, price 1 marks sites that hold too few tokens
    for the vertices that only they reach.
    """
    vertices, sites = distance.shape
    site_of = np.full(vertices, -1, np.int64)
    price, spare = np.zeros(sites, np.int64), counts.copy()
    slack, via = np.empty(sites, np.int64), np.empty(sites, np.int64)
    full = np.empty(sites, np.int64)
    for new in range(vertices):
        slack[:], full[:] = INFINITE, 0
        site, reached = -1, 0
        while site < 0 or spare[site] == 0:
            if site >= 0:
                full[site] = 1
            for v in range(new + 1):
                if site_of[v] == site:
                    offset = reached - (distance[v, site] + price[site] if site >= 0 else 0)
                    for x in range(sites):
                        through = offset + distance[v, x] + price[x]
                        if through < slack[x] and distance[v, x] < INFINITE:
                            slack[x], via[x] = through, v
            reached = INFINITE
            for x in range(sites):
                if not full[x] and (slack[x] < reached or (slack[x] == reached and spare[x] > 0)):
                    site, reached = x, slack[x]
            if reached == INFINITE:
                return False, site_of, full
        for x in range(sites):
            if full[x]:
                price[x] += reached - slack[x]
        spare[site] -= 1
        while site >= 0:
            v = via[site]
            site, site_of[v] = site_of[v], site
    return True, site_of, price
