"""Any solution at all, or a proof that there is none, by refining a contracted graph.

Where tokens have ranges, they usually run short in one part of the map only. So only the sites that
have been seen to be *scarce* are taken seriously. A vertex that another site reaches is *easy*, and
easy vertices that lead to each other are merged into one. That can only make solutions appear, so
if the small graph has none, neither has the whole. If it has one, its path is filled in. Either
that path can be covered, or it shows more sites to be scarce.

On a graph too large for that, the tokens are tested only near the source and near the target.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from discovery.branching.task import FeasibilityTask
from discovery.branching.tree import Tree
from discovery.core.assignment import assign
from discovery.core.covers import quick_cover
from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, digraph, ints
from discovery.core.distances import shortest_path
from discovery.core.fleet import Fleet
from discovery.core.search import Search, Stopped
from discovery.core.trips import NO_TABLE, Trips, TripTable
from discovery.goals.path import PathProblem
from discovery.pricing.paths.branch import PathBranch
from discovery.pricing.paths.region import PathRegion


class _Merged(NamedTuple):
    region: PathRegion
    """Each of its nodes stands for a group, and has the vertex of the group's first node."""
    first: Ints
    """For each node of the whole region, the first node of its group."""


def find_any(problem: PathProblem, whole: PathRegion, search: Search) -> None:
    """Offer a solution, or raise the bound to INFINITE, unless the search is stopped first."""
    fleet = problem.fleet
    cover = partial(quick_cover, fleet, checkpoint=search.checkpoint, workers=search.workers)
    entries = whole.graph.order * len(fleet.sites)
    if not fleet.ranged or problem.hopeless or entries > whole.settings.largest_table:
        if not fleet.ranged or problem.hopeless or _can_leave_the_ends(problem, whole, search):
            path = _any_path(problem, whole, [], search)
            search.offer(None if path is None else cover(path))
        return
    allowed = fleet.distances(whole.vertices, search.checkpoint, search.workers) < INFINITE
    while True:
        scarce = np.isin(np.arange(len(fleet.sites)), list(search.scarce_sites))
        plenty = np.count_nonzero(allowed[:, ~scarce], axis=1)
        plenty[[whole.source, whole.target]] = 0
        merged = _merge(whole, _strong_components(whole.graph.among(plenty > 0)))
        region = replace(merged.region, table=_merged_trips(fleet, whole, merged.first, allowed))
        outline = _any_path(problem, region, _groups(whole, merged), search)
        if outline is None:
            return
        nodes = _fill_in(whole, np.isin(whole.vertices[merged.first], outline), plenty)
        possible, site_of, prices = assign(ints(~allowed[nodes]), fleet.counts)
        if possible and allowed[nodes, site_of].all():
            search.offer(cover(whole.original(nodes)))
            return
        # A price marks the sites that have too few tokens for the vertices that only they reach.
        short = (prices > 0) & ~scarce
        search.scarce_sites.update(np.flatnonzero(short if short.any() else ~scarce).tolist())


def _any_path(
    problem: PathProblem, region: PathRegion, groups: list[Ints], search: Search
) -> list[int] | None:
    """The vertices of a path of the region that can be covered, or None if there is none."""
    task = FeasibilityTask(problem.fleet, search)
    tree = Tree(task, partial(PathBranch, region), groups)
    with suppress(Stopped):
        tree.search()
    if task.found is None and search.bound < INFINITE:
        raise Stopped
    return task.found


def _can_leave_the_ends(problem: PathProblem, whole: PathRegion, search: Search) -> bool:
    """Whether a path gets out of ever wider balls round its ends, with all else merged into one."""
    task, sites = FeasibilityTask(problem.fleet, search), len(problem.fleet.sites)
    radius = whole.settings.first_radius
    while radius < whole.fewest_hops // 2:
        for hops in whole.hops_before, whole.hops_after:
            far = hops > radius
            far[[whole.source, whole.target]] = False
            merged = _merge(whole, np.where(far, far.argmax(), np.arange(len(far))))
            near = task.near_table(whole.vertices[~far], INFINITE, whole.settings.largest_table)
            if near.margin <= problem.fleet.reach:  # It leaves trips out.
                return True
            anywhere = Trips.of(range(sites), [whole.vertices[far.argmax()]] * sites, [0] * sites)
            parts = [Trips.of(near.sites, near.vertices, near.costs), anywhere]
            table = TripTable.filed(parts, near.beyond, near.margin)
            region = replace(merged.region, table=table)
            if _any_path(problem, region, _groups(whole, merged), search) is None:
                return False
        radius *= 2
    return True


def _merge(whole: PathRegion, labels: Ints) -> _Merged:
    """Nodes with one label become one. The region has no table yet."""
    graph = whole.graph
    _, firsts, group = np.unique(labels, return_index=True, return_inverse=True)
    region = PathRegion(
        graph=digraph(len(firsts), group[graph.tails], group[graph.heads], graph.weights),
        vertices=whole.vertices[firsts],
        source=int(group[whole.source]),
        target=int(group[whole.target]),
        tokens=whole.tokens,
        stages=np.zeros(len(firsts), np.int64),
        table=NO_TABLE,
        settings=whole.settings,
    )
    return _Merged(region.keeping(np.ones(region.graph.size, np.bool_)).region, firsts[group])


def _merged_trips(fleet: Fleet, whole: PathRegion, first: Ints, allowed: Mask) -> TripTable:
    """A group has the trips of all its nodes."""
    by_group = np.argsort(first, kind="stable")
    firsts, begins = np.unique(first[by_group], return_index=True)
    reached = np.logical_or.reduceat(allowed[by_group], begins, axis=0)
    return TripTable.of(fleet.order, whole.vertices[firsts], ints(~reached))


def _strong_components(graph: Digraph) -> Ints:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    arcs = np.ones(graph.size), graph.heads, graph.first
    matrix: Any = csr_array(arcs, (graph.order, graph.order))
    return ints(connected_components(matrix, connection="strong")[1])


def _groups(whole: PathRegion, merged: _Merged) -> list[Ints]:
    """The vertices of each group of more than one."""
    shared = np.flatnonzero(np.bincount(merged.first)[merged.first] > 1)
    shared = shared[np.argsort(merged.first[shared], kind="stable")]
    breaks = np.flatnonzero(np.diff(merged.first[shared])) + 1
    return np.split(whole.vertices[shared], breaks) if len(shared) else []


def _fill_in(whole: PathRegion, inside: Mask, plenty: Ints) -> list[int]:
    """A path inside some groups with few easy nodes, and those where many sites reach."""
    graph = whole.graph.among(inside)
    costs = np.where(plenty > 0, 1000 + 1000 // np.maximum(plenty, 1), 0)
    return shortest_path(graph.reweighted(costs[graph.heads]), whole.source, whole.target)
