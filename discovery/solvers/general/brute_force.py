"""The definition, literally: a search over all the places where the tokens could end.

One step decides the next token: it goes to a vertex that is not yet covered, or is not used. Steps
are taken cheapest first, so the first set of covered vertices that meets the goal is optimal. This
is the judge of the other solvers, so it finds its own distances and uses none of their reductions.
With k tokens there are up to C(n + k - 1, k) ways to place them.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE
from discovery.core.fleet import Cover, Fleet
from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.goals.problem import Problem

MAX_CONFIGURATIONS = 2_000_000
MAX_VERTICES = 200
MAX_TOKENS = 50


class _State(NamedTuple):
    cost: int
    undecided: int
    """The tokens below this index are still to be placed."""
    trips: tuple[tuple[int, int], ...]
    """Each covered vertex, and the site of its token."""


def estimate(problem: Problem) -> float:
    order, tokens = problem.graph.order, problem.fleet.tokens
    small = order <= MAX_VERTICES and tokens <= MAX_TOKENS
    if not small or math.comb(order + tokens - 1, tokens) > MAX_CONFIGURATIONS:
        raise NotApplicable(
            f"brute-force is for tiny instances: {tokens:,} tokens on {order:,} vertices are over "
            f"its limits of {MAX_TOKENS} tokens, {MAX_VERTICES} vertices and "
            f"{MAX_CONFIGURATIONS:,} configurations"
        )
    return 1e-6 * math.comb(order + tokens - 1, tokens) * (tokens + order)


def solve(problem: Problem, search: Search) -> None:
    fleet = problem.fleet
    costs_from = [_trip_costs(fleet, site, problem.graph.order) for site in range(len(fleet.sites))]
    site_of_token = np.repeat(np.arange(len(fleet.sites)), fleet.counts).tolist()
    heap = [_State(0, fleet.tokens, ())]
    cheapest: dict[tuple[int, frozenset[int]], int] = {(fleet.tokens, frozenset()): 0}
    tested = set()
    while heap:
        cost, undecided, trips = heapq.heappop(heap)
        site_of = dict(trips)
        covered = frozenset(site_of)
        if cost > cheapest[undecided, covered]:
            continue
        solution = None if covered in tested else problem.solution_among(covered)
        tested.add(covered)
        if solution is not None:
            search.offer(Cover(tuple(solution), tuple(site_of[v] for v in solution), cost))
        search.raise_bound(cost)
        search.checkpoint()
        if undecided == 0:
            continue
        site = site_of_token[undecided - 1]
        steps = [_State(cost, undecided - 1, trips)]
        for vertex, trip_cost in costs_from[site].items():
            if vertex not in covered:
                together = fleet.objective.of([cost, trip_cost])
                steps.append(_State(together, undecided - 1, (*trips, (vertex, site))))
        for step in steps:
            key = step.undecided, frozenset(vertex for vertex, _ in step.trips)
            if step.cost < cheapest.get(key, INFINITE):
                cheapest[key] = step.cost
                heapq.heappush(heap, step)
    search.raise_bound(INFINITE)


def _trip_costs(fleet: Fleet, site: int, order: int) -> dict[int, int]:
    """What it costs a token of the site to end on each vertex that it may end on."""
    home = int(fleet.sites[site])
    arcs = list(zip(*(column.tolist() for column in fleet.graph_of(site)[1:]), strict=True))
    distance = {home: 0}
    improved = True
    while improved:
        improved = False
        for u, v, weight in arcs:
            if u in distance and distance[u] + weight < distance.get(v, INFINITE):
                distance[v] = distance[u] + weight
                improved = True
    return {
        v: length if fleet.objective.in_distance else int(v != home)
        for v, length in distance.items()
        if v < order and length <= fleet.ranges[site] and v not in fleet.avoided
    }
