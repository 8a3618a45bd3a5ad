"""Lemma 8 and Theorem 9: fixed-parameter tractable in the feedback edge number f of G.

Idea. A path is determined by which of the f edges outside a spanning forest it uses, since two
paths that agree on those differ by a cycle in the forest. So there are at most 2^f paths. Each is
listed, and covered by the matching of Lemma 7.

Time. O(2^f (f n + k^3 + k n)) after the distances.

Departures. Lemma 8 allows (2f + 1)^f paths, since it also counts the order and the direction of
the feedback edges. The forest is never built: once pendant trees are gone, a depth-first search
meets each vertex at most 2^f times. The paper first deletes every arc that is on no simple path,
which is NP-hard to tell in a digraph. The prices (dual variables) of earlier matchings bound later
ones, which spares most of them.
"""

import operator
from collections import deque
from collections.abc import Iterator

from discovery.core.assignment import assign
from discovery.core.covers import cheapest_cover
from discovery.core.digraph import Ints, ints
from discovery.core.fleet import Cover
from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.goals.path import PathProblem
from discovery.solvers.paper import resources
from discovery.solvers.paper.underlying import feedback_edge_number, without_pendant_trees
from discovery.solvers.paper.usable_graph import UsableGraph

MAX_FEEDBACK_EDGES = 20
_PRICE_LISTS = 32
"""The prices of this many recent matchings are tried on each path."""


def estimate(problem: PathProblem) -> float:
    fleet = problem.fleet
    paths = 2.0 ** _feedback_edges(problem)
    vertices = _usable(problem).graph.order
    listing = paths * (1e-4 + 1e-6 * vertices)
    if fleet.counts_jumps:
        return 1e-3 + 2 * listing
    size, sites = min(vertices, fleet.tokens), len(fleet.sites)
    cause = f"the distances of {sites:,} sites to {vertices:,} vertices"
    resources.require_memory("feedback-edges", _table_bytes(problem, vertices), cause)
    steps = paths * (size**2 * (size + sites) / 2 + vertices * sites)
    steps += resources.distance_steps(fleet, vertices)
    return 1e-3 + listing + resources.kernel_seconds(steps)


def _table_bytes(problem: PathProblem, vertices: int) -> int:
    """With `vertices` left outside the pendant trees. Jumping tokens need no table."""
    # The distances, four times as much to work in, and the lists of prices with one being added.
    return 8 * vertices * (5 * len(problem.fleet.sites) + _PRICE_LISTS + 1)


def solve(problem: PathProblem, search: Search) -> None:
    fleet, usable = problem.fleet, _usable(problem)
    search.raise_bound(usable.least_cost)
    paths = _simple_paths(usable, fleet.tokens, search)
    if fleet.counts_jumps:
        for path in paths:
            search.offer(cheapest_cover(fleet, usable.original(path)))
    else:
        _match_each(problem, usable, paths, search)
    search.raise_bound(search.cutoff)


def _match_each(
    problem: PathProblem, usable: UsableGraph, paths: Iterator[Ints], search: Search
) -> None:
    """Offer the cheapest cover of each path, unless earlier prices show that it is too dear."""
    fleet = problem.fleet
    distance = usable.distances(fleet, search)  # (vertices, sites)
    # Under any prices, a cover costs at least what its vertices would pay, less a rebate of all
    # tokens' prices. These sums can pass 64 bits, so they are taken in Python's integers.
    bounds = deque([(usable.nearest, 0)], maxlen=_PRICE_LISTS)
    for path in paths:
        if any(sum(paid[path].tolist()) - rebate >= search.cutoff for paid, rebate in bounds):
            continue
        resources.expect_steps(len(path) ** 2 * len(fleet.sites))
        possible, sites, price = assign(distance[path], fleet.counts)
        if not possible:
            continue
        cost = int(distance[path, sites].sum())
        search.offer(Cover(usable.original(path), tuple(sites.tolist()), cost))
        paid = (distance + price).min(axis=1)
        rebate = sum(map(operator.mul, price.tolist(), fleet.counts.tolist()))
        bounds.appendleft((paid, rebate))


def _feedback_edges(problem: PathProblem) -> int:
    graph = problem.candidates
    # A lower bound that takes no time: every edge is at most two arcs.
    number = graph.size // 2 - len(problem.usable_vertices)
    if number <= MAX_FEEDBACK_EDGES:
        number = feedback_edge_number(graph)
    if number > MAX_FEEDBACK_EDGES:
        raise NotApplicable(
            f"feedback-edges takes at most {MAX_FEEDBACK_EDGES} feedback edges, and the usable "
            f"part of the problem graph has {number:,} or more"
        )
    return number


def _usable(problem: PathProblem) -> UsableGraph:
    arcs = without_pendant_trees(problem.candidates, problem.source, problem.target)
    return UsableGraph.of(problem, arcs)


def _simple_paths(usable: UsableGraph, most: int, search: Search) -> Iterator[Ints]:
    """Every source-target path of at most `most` vertices."""
    hops_left = usable.hops_after.tolist()
    successors = [usable.graph.successors(v).tolist() for v in range(usable.graph.order)]
    path = {usable.source: None}  # a stack in which a vertex is quick to look up
    choices = [iter(successors[usable.source])]  # what is left to try after each of its vertices
    while choices:
        v = next(choices[-1], None)
        if v is None:
            search.checkpoint()
            choices.pop()
            path.popitem()
        elif v == usable.target:
            yield ints([*path, v])
        elif v not in path and len(path) + hops_left[v] < most:
            path[v] = None
            choices.append(iter(successors[v]))
