"""Builds the models that general solvers take, and passes what they find on to the search."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from discovery.core.covers import cheapest_cover
from discovery.core.digraph import INFINITE, Ints
from discovery.core.distances import distances_from
from discovery.core.fleet import Cover, Fleet
from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.goals.problem import Problem
from discovery_encodings.clauses import Formula
from discovery_encodings.flows import FlowModel
from discovery_encodings.linear import LinearModel
from discovery_encodings.problem import Moves, Quota, Solution, Trips

MAX_TABLE = 25_000_000
"""The most pairs of a site and a vertex in a model that lists the trips."""


def flow_model(
    problem: Problem, cutoff: int = INFINITE, checkpoint: Callable[[], None] = lambda: None
) -> FlowModel:
    """The flow model, less the moves that no token makes below `cutoff`."""
    fleet, linear = problem.fleet, LinearModel()
    problem.constrain_briefly(linear)
    linear.upper[linear.covered[~problem.reachable[linear.vertices]]] = 0
    if fleet.plain:
        return FlowModel(linear, _single_moves(fleet, cutoff))
    moves = _whole_trips(fleet, linear.vertices, cutoff, checkpoint)
    return FlowModel(linear, moves, longest=not fleet.objective.adds_up)


def _single_moves(fleet: Fleet, cutoff: int) -> Moves:
    graph = fleet.single_graph
    supply = np.zeros(graph.order, np.int64)
    supply[fleet.sites] = fleet.counts
    useful = distances_from(graph, fleet.sites)[graph.tails] + graph.weights < cutoff
    return Moves(graph.tails[useful], graph.heads[useful], graph.weights[useful], supply)


def _whole_trips(
    fleet: Fleet, vertices: Ints, cutoff: int, checkpoint: Callable[[], None]
) -> Moves:
    """A move for each trip. The sites are extra vertices, after those of the movement graph."""
    table = fleet.trip_costs(vertices, checkpoint)
    rows, sites = np.nonzero(table < cutoff)
    supply = np.r_[np.zeros(fleet.order, np.int64), fleet.counts]
    return Moves(fleet.order + sites, vertices[rows], table[rows, sites], supply)


def sites_of_origins(fleet: Fleet, origins: list[int]) -> tuple[int, ...]:
    """The sites that vertices of the flow model stand for."""
    if fleet.plain:
        return fleet.sites_on(origins)
    return tuple(origin - fleet.order for origin in origins)


def trips_of(
    problem: Problem, cutoff: int = INFINITE, checkpoint: Callable[[], None] = lambda: None
) -> Trips:
    fleet, vertices = problem.fleet, problem.usable_vertices
    return Trips(vertices, fleet.trip_costs(vertices, checkpoint), fleet.counts, cutoff)


def formula(problem: Problem, cutoff: int = INFINITE) -> Formula:
    """The assignment model with every trip below `cutoff`."""
    trips, fleet = trips_of(problem, cutoff), problem.fleet
    quota = Quota(trips.vertices.tolist(), fleet.tokens)
    return Formula(problem.clauses, trips, longest=not fleet.objective.adds_up, quotas=[quota])


def require_small_table(problem: Problem, model: str, remedy: str) -> None:
    sites, vertices = len(problem.fleet.sites), len(problem.usable_vertices)
    if sites * vertices > MAX_TABLE:
        raise NotApplicable(
            f"{model} would pair {sites:,} token sites with {vertices:,} vertices, "
            f"over its limit of {MAX_TABLE:,} pairs; {remedy}"
        )


@dataclass(frozen=True)
class SearchMonitor:
    """Once the search is settled it takes nothing more, so no result depends on timing."""

    problem: Problem
    search: Search
    sites_of: Callable[[list[int]], tuple[int, ...]]
    """The sites that the origins of the model's solutions stand for."""

    def found(self, solution: Solution) -> None:
        if self.search.settled:
            return
        site_of = dict(zip(solution.vertices, self.sites_of(solution.origins), strict=True))
        vertices = self.problem.solution_among(site_of.keys())
        if vertices is None:
            raise RuntimeError(f"a model's solution does not meet the goal {self.problem.goal}")
        if solution.cost == 0:
            self.search.offer(Cover(tuple(vertices), tuple(site_of[v] for v in vertices), 0))
        else:  # The model's way of covering them need not be the cheapest.
            self.search.offer(cheapest_cover(self.problem.fleet, vertices))

    def bounded(self, bound: int) -> None:
        if not self.search.settled:
            self.search.raise_bound(bound)

    def should_stop(self) -> bool:
        return self.search.should_stop
