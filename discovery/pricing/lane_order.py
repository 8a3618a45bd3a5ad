"""Recursive bisection of sites or demands, so that those in one block lie near each other."""

import numpy as np

from discovery.branching.task import Task, divide_up
from discovery.core.blocks import WIDTH
from discovery.core.digraph import INFINITE, Digraph, Ints, ints
from discovery.core.distances import distance_rows

_LANDMARKS = 24
"""The most vertices whose distances serve as coordinates."""


def site_order(task: Task, vertices: Ints) -> Ints:
    """An order of the sites in which each run of WIDTH has similar distances to some vertices."""
    landmarks = vertices[:: 1 + len(vertices) // _LANDMARKS]
    fleet = task.fleet.unlimited()
    return _bisected(fleet.distances(landmarks, task.checkpoint, task.search.workers))


def demand_lanes(graph: Digraph, ends: list[int]) -> Ints:
    """The place of each end in such an order, by the hops from some of them."""
    if len(ends) <= WIDTH:
        return np.arange(len(ends))
    landmarks = ints(ends[:: 1 + len(ends) // _LANDMARKS])
    hops, limits = graph.reweighted(np.ones_like(graph.heads)), np.full(len(landmarks), INFINITE)
    return np.argsort(_bisected(distance_rows(hops, landmarks, limits, ints(ends))))


def _bisected(distances: Ints) -> Ints:
    """An order of the columns of a table with a row for each landmark."""
    farthest = distances[distances < INFINITE].max(initial=0)
    places = np.minimum(distances, farthest + 1).T.astype(np.float64)

    def ordered(columns: Ints) -> Ints:
        if len(columns) <= WIDTH:
            return columns
        offsets = places[columns] - places[columns].mean(axis=0)
        columns = columns[np.argsort(offsets @ offsets[np.argmax((offsets**2).sum(axis=1))])]
        half = divide_up(len(columns), 2 * WIDTH) * WIDTH
        return np.concatenate([ordered(columns[:half]), ordered(columns[half:])])

    return ordered(np.arange(len(places)))
