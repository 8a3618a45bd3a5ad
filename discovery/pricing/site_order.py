"""Recursive bisection of the sites, so that those which share a block lie near each other."""

import numpy as np

from discovery.branching.task import Task, divide_up
from discovery.core.blocks import WIDTH
from discovery.core.digraph import INFINITE, Ints

_LANDMARKS = 24
"""The most vertices whose distances serve as a site's coordinates."""


def site_order(task: Task, vertices: Ints) -> Ints:
    """An order of the sites in which each run of WIDTH has similar distances to some vertices."""
    landmarks = vertices[:: 1 + len(vertices) // _LANDMARKS]
    distances = task.fleet.unlimited().distances(landmarks, task.checkpoint, task.search.workers)
    farthest = distances[distances < INFINITE].max(initial=0)
    places = np.minimum(distances, farthest + 1).T.astype(np.float64)

    def ordered(sites: Ints) -> Ints:
        if len(sites) <= WIDTH:
            return sites
        offsets = places[sites] - places[sites].mean(axis=0)
        sites = sites[np.argsort(offsets @ offsets[np.argmax((offsets**2).sum(axis=1))])]
        half = divide_up(len(sites), 2 * WIDTH) * WIDTH
        return np.concatenate([ordered(sites[:half]), ordered(sites[half:])])

    return ordered(np.arange(len(places)))
