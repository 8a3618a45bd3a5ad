"""Questions on the radio links of `valleys.py`, each drawn so that it has a solution."""

import random
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from array_instances import radio_instance
from discovery import InputError, Instance
from valleys import Valleys

TOKENS = 24
_HOPS = 7
"""From the source to the target. The cheapest path may have more."""
_BRANCH_HOPS = 3
"""From each further terminal to the nearest vertex of a path that joins those before it."""
_TRIES = 50


def valley_instance(land: Valleys, goal: str, objective: str, rng: random.Random) -> Instance:
    """The goal is `path`, `connected` with 4 terminals, or `disjoint` with 2 paths."""
    points = len(land.positions)
    links = sparse.csr_array((np.ones(len(land.links)), land.links.T), shape=(points, points))
    links = links + links.T
    for _ in range(_TRIES):
        if keys := _goal_keys(links, goal, rng):
            return radio_instance(
                land.links,
                land.roads,
                name="radio links along valley roads",
                tokens=rng.sample(range(points), TOKENS),
                goal=goal,
                objective=objective,
                **keys,
            )
    raise InputError(f"these valleys have no room for the goal {goal}; try another seed or scale")


def _goal_keys(links: sparse.csr_array, goal: str, rng: random.Random) -> dict[str, Any] | None:
    """None if this draw may have no solution. Every token can reach every point."""
    path = _random_path(links, [rng.randrange(links.shape[0])], _HOPS, rng)
    if not path:
        return None
    source, target = path[0], path[-1]
    if goal == "connected":
        tree, terminals = path, [source, target]
        while len(terminals) < 4:
            if not (branch := _random_path(links, tree, _BRANCH_HOPS, rng)):
                return None
            tree = tree + branch[1:]
            terminals.append(branch[-1])
        return {"terminals": terminals}
    if goal == "disjoint":
        is_free = np.ones(links.shape[0])
        is_free[path[1:-1]] = 0
        detours = sparse.diags_array(is_free) @ links
        inner_vertices = dijkstra(detours, indices=source)[target] - 1
        if len(path) + inner_vertices > TOKENS:
            return None
        return {"source": source, "target": target, "count": 2}
    return {"source": source, "target": target}


def _random_path(
    links: sparse.csr_array, starts: list[int], hops: int, rng: random.Random
) -> list[int]:
    """A shortest path to a vertex that is `hops` from the nearest start; empty if none is."""
    distances, before, _ = dijkstra(links, indices=starts, min_only=True, return_predecessors=True)
    ends = np.flatnonzero(distances == hops).tolist()
    if not ends:
        return []
    path = [rng.choice(ends)]
    for _ in range(hops):
        path.append(int(before[path[-1]]))
    return path[::-1]
