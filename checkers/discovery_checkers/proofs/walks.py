"""Arc fixing by shortest walks: keep the arcs that lie on a cheap walk from a start to an end.

Both functions return the heads of the kept arcs, with each of their nodes as a key. They work as
well on a reversed graph, from its ends to its starts.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import inf
from typing import TypeVar

from ..amounts import Bound
from ..distances import Digraph
from ..stopping import paced

_Node = TypeVar("_Node")
_Walk = tuple[int, int]
"""The number of arcs of a walk, and its length."""


def cheap_arcs(
    graph: Digraph[_Node], starts: Iterable[_Node], ends: Iterable[_Node], limit: int
) -> dict[_Node, list[_Node]]:
    """For the walks of length at most `limit`. No length may be negative."""
    before = graph.distances(starts, dict.fromkeys(graph.heads, limit + 1))
    # The search back goes only so far as a walk from a start can still be joined on. Where it does
    # not come, `after` stays too long for any arc into that node.
    after: dict[_Node, Bound] = {v: limit + 1 - before.get(v, limit + 1) for v in graph.heads}
    kept = {}
    for u in paced(graph.reversed().distances(ends, after)):
        spare = limit - before[u]
        if isinstance(graph.lengths, int):
            spare -= graph.lengths
            kept[u] = [v for v in graph.heads[u] if after[v] <= spare]
        else:
            kept[u] = [v for v, length in graph.arcs_from(u) if length + after[v] <= spare]
    return kept


def cheap_arcs_within_hops(
    graph: Digraph[_Node], start: _Node, end: _Node, limit: int, most_hops: int
) -> dict[_Node, list[_Node]]:
    """For the walks of length at most `limit` and at most `most_hops` arcs.

    Lengths and whole cycles may be negative, so this is the Bellman-Ford recurrence over the
    number of arcs: first from the start, and then back from the end.
    """
    backwards = graph.reversed()
    hops_left = Digraph(backwards.heads).distances([end])
    before = _cheapest_walks(graph, start, most_hops, hops_left, dict.fromkeys(graph.heads, inf))
    too_long: dict[_Node, Bound] = dict.fromkeys(graph.heads, -inf)
    too_long |= {v: limit + 1 - walks[-1][1] for v, walks in before.items()}
    hops_left = {v: walks[0][0] for v, walks in before.items()}
    after = _cheapest_walks(backwards, end, most_hops, hops_left, too_long)

    kept: dict[_Node, list[_Node]] = {}
    for u in paced(after):
        kept[u] = []
        hops, so_far = before[u][-1]
        for v, length in graph.arcs_from(u):
            if v in after:
                more_hops, rest = after[v][-1]
                if so_far + length + rest <= limit and (
                    hops + more_hops < most_hops  # Mostly, the two cheapest walks will do.
                    or _can_join(before[u], after[v], most_hops - 1, limit - length)
                ):
                    kept[u].append(v)
    return kept


def _cheapest_walks(
    graph: Digraph[_Node],
    start: _Node,
    most_hops: int,
    hops_left: Mapping[_Node, int],
    too_long: dict[_Node, Bound],
) -> dict[_Node, list[_Walk]]:
    """For each node, the walks to it that are shorter than all with fewer arcs, shortest last.

    A walk is given up at a node where it is too long, or has too many arcs to add the `hops_left`.
    """
    walks = defaultdict(list)
    shortest = too_long | {start: 0}
    improved = {start: 0}
    for hops in range(most_hops + 1):
        ends, improved = improved, {}
        for u, so_far in paced(ends.items()):
            if hops + hops_left.get(u, inf) <= most_hops:
                walks[u].append((hops, so_far))
                for v, length in graph.arcs_from(u):
                    if so_far + length < shortest[v]:
                        shortest[v] = improved[v] = so_far + length
    return walks


def _can_join(first: list[_Walk], second: list[_Walk], most_hops: int, limit: int) -> bool:
    """Whether two walks, one of each list, have few enough arcs and are short enough in all."""
    fitting = len(second)
    for hops, length in first:
        while fitting and hops + second[fitting - 1][0] > most_hops:
            fitting -= 1
        if fitting and length + second[fitting - 1][1] <= limit:
            return True
    return False
