"""Shortest walks in a graph."""

from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from functools import cached_property
from heapq import heapify, heappop, heappush
from math import inf
from typing import NamedTuple, Protocol, TypeVar

from .amounts import Bound
from .documents import DocumentError, Vertex, show
from .graph import Arcs
from .stopping import checkpoint

Costs = dict[Vertex, int]

Arrivals = dict[Vertex, list[tuple[int, int]]]
"""For each vertex, pairs of the index of a start and the cost from there."""

_Numbered = list[list[tuple[int, int]]]
"""The head and the weight of each arc out of each vertex, by their numbers."""
_V = TypeVar("_V")
_Key = TypeVar("_Key", contravariant=True)
_Value = TypeVar("_Value")
_MOST_SHOWN_OF_A_CYCLE = 20


def fewest_hops(heads: Mapping[_V, Iterable[_V]], start: _V) -> dict[_V, int]:
    """Breadth-first search: the fewest arcs from the start to each vertex within reach."""
    checkpoint()
    hops = {start: 0}
    layer, count = {start}, 0
    while layer:
        count += 1
        layer = set().union(*(heads.get(u, ()) for u in layer)).difference(hops)
        hops.update(dict.fromkeys(layer, count))
    return hops


class _ByVertex(Protocol[_Key, _Value]):
    """A dictionary or, if the vertices are numbered, a list."""

    def __getitem__(self, key: _Key, /) -> _Value: ...

    def __setitem__(self, key: _Key, value: _Value, /) -> None: ...


def walks_below(
    best: _ByVertex[_V, Bound],
    arcs_from: Callable[[_V], Iterable[tuple[_V, int]]],
    starts: dict[_V, int],
    reach: Bound = inf,
) -> Iterator[tuple[_V, int]]:
    """Dijkstra's search, for the walks that cost less than `best` at each of their vertices.

    A walk begins with its start's cost, and goes on while it costs at most `reach`. Yields each
    vertex that has such a walk, with the least cost, to which `best` is lowered.
    """
    waiting: dict[int, list[_V]] = {}  # By cost. Many share one, which keeps the heap small.
    for v, cost in starts.items():
        if cost < best[v]:
            best[v] = cost
            waiting.setdefault(cost, []).append(v)
    checkpoint()
    heap = sorted(waiting)
    while heap:
        cost = heappop(heap)
        for u in waiting.pop(cost):
            if best[u] != cost:
                continue  # A cheaper walk to u has had its turn before.
            yield u, cost
            for v, weight in arcs_from(u):
                onward = cost + weight
                if onward < best[v] and onward <= reach:
                    best[v] = onward
                    if onward in waiting:
                        waiting[onward].append(v)
                    else:
                        waiting[onward] = [v]
                        heappush(heap, onward)


def walks_in(
    arcs: dict[_V, dict[_V, int]], start: _V, too_far: dict[_V, Bound], reach: Bound = inf
) -> Iterator[tuple[_V, int]]:
    """As `walks_below`, from one start, and leaving `too_far` as it is."""
    return walks_below(too_far.copy(), lambda u: arcs[u].items(), {start: 0}, reach)


def turned_round(arcs: dict[_V, dict[_V, int]]) -> dict[_V, dict[_V, int]]:
    """The graph that leads backwards. In both, every vertex is a key."""
    backwards: dict[_V, dict[_V, int]] = {v: {} for v in arcs}
    for u, heads in arcs.items():
        for v, weight in heads.items():
            backwards[v][u] = weight
    return backwards


class Start(NamedTuple):
    """Where walks may begin, what they cost there already, and how long they may be."""

    at: Vertex
    cost: int = 0
    reach: Bound = inf


class Dijkstra:
    """Searches in one graph with no negative weight."""

    def __init__(self, arcs: Arcs) -> None:
        self._arcs = arcs
        self._unreached: dict[Vertex, Bound] = dict.fromkeys(arcs, inf)

    def distances(self, start: Vertex, wanted: Set[Vertex], reach: Bound = inf) -> Costs:
        """The distance to each wanted vertex that is no farther than `reach` >= 0."""
        answers: Costs = {}
        missing = len(wanted)
        for v, distance in walks_in(self._arcs, start, self._unreached, reach):
            if v in wanted:
                answers[v] = distance
                missing -= 1
                if missing == 0:
                    break
        return answers

    def arrivals(
        self, starts: list[Start], limits: Costs, cost_of: Callable[[int], int]
    ) -> Arrivals:
        """The cost of the distance from each start to each vertex that is nearer than its limit.

        Farther ones may be given too, with the length of some walk. The starts' costs are not used.
        A search ends at the *horizon*, which at u is the greatest `limits[v]` - d(u, v). All along
        a shortest walk to a vertex that is nearer than its limit, it is short of that.
        """
        numbers = self._numbers
        forwards, backwards = self._numbered
        horizon: list[Bound] = [0] * len(numbers)
        ends = {numbers[v]: -limit for v, limit in limits.items()}
        for u, cost in walks_below(horizon.copy(), backwards.__getitem__, ends):
            horizon[u] = -cost

        found: list[list[tuple[int, int]]] = [[] for _ in numbers]
        best = horizon.copy()
        for i, (at, _, reach) in enumerate(starts):
            reached, last = [], -1
            for u, distance in walks_below(best, forwards.__getitem__, {numbers[at]: 0}, reach):
                if distance != last:  # There may be many millions, so equal pairs are shared.
                    last, pair = distance, (i, cost_of(distance))
                found[u].append(pair)
                reached.append(u)
            for u in reached:  # To copy the whole horizon would take longer than the search.
                best[u] = horizon[u]
        return {v: found[numbers[v]] for v in limits}

    @cached_property
    def _numbers(self) -> dict[Vertex, int]:
        return {v: i for i, v in enumerate(self._arcs)}

    @cached_property
    def _numbered(self) -> tuple[_Numbered, _Numbered]:
        """The graph, and the one that leads backwards. Lists halve the time of a search."""
        numbers = self._numbers
        forwards = [[(numbers[v], w) for v, w in heads.items()] for heads in self._arcs.values()]
        backwards: _Numbered = [[] for _ in forwards]
        for u, arcs in enumerate(forwards):
            for v, weight in arcs:
                backwards[v].append((u, weight))
        return forwards, backwards

    def cheapest(self, starts: list[Start], wanted: Set[Vertex], rate: int = 1) -> Costs:
        """The least cost of a walk to each wanted vertex that has one.

        A walk costs its start's cost plus `rate` times its length, and is no longer than its
        start's reach. Walks leave the heap cheapest first, so the first to arrive gives the answer.
        A later one goes on only if it has more reach left than all before it at that vertex.
        """
        numbers, vertices = self._numbers, list(self._arcs)
        heap = [(start.cost, -start.reach, numbers[start.at]) for start in starts]
        checkpoint()
        heapify(heap)
        most_left: list[Bound] = [-1] * len(numbers)  # Below 0, so no walk outruns its reach.
        last_queued: list[tuple[int, Bound] | None] = [None] * len(numbers)
        answers: Costs = {}
        while heap and len(answers) < len(wanted):
            cost, minus_left, u = heappop(heap)
            left = -minus_left
            if left <= most_left[u]:
                continue
            most_left[u] = left
            tail = vertices[u]
            if tail in wanted:
                answers.setdefault(tail, cost)
            for head, weight in self._arcs[tail].items():
                v = numbers[head]
                left_at_v = left - weight
                if left_at_v <= most_left[v]:
                    continue
                cost_at_v = cost + rate * weight
                rival = last_queued[v]
                if rival is None or cost_at_v < rival[0] or left_at_v > rival[1]:
                    last_queued[v] = cost_at_v, left_at_v
                    heappush(heap, (cost_at_v, -left_at_v, v))
        return answers


def bellman_ford(arcs: Arcs, starts: list[Vertex]) -> Costs:
    """The distance from the nearest start to each vertex within reach, for any weights.

    A negative cycle within reach is an error. This is Tarjan's variant: the best walks so far form
    a tree. When v improves, all below it are bound to improve too, and leave the queue until then.
    If the improvement came from below v, it went round a negative cycle.
    """
    best = dict.fromkeys(starts, 0)
    queue = OrderedDict.fromkeys(starts)
    tree = _Tree()
    while queue:
        u, _ = queue.popitem(last=False)
        for v, weight in arcs[u].items():
            if v in best and best[u] + weight >= best[v]:
                continue
            below = tree.cut_below(v)
            if u == v or u in below:
                cycle = _show_cycle([*tree.walk_down(v, u), v])
                raise DocumentError(f"the problem graph has the negative cycle {cycle}")
            for descendant in below:
                queue.pop(descendant, None)
            best[v] = best[u] + weight
            tree.attach(v, parent=u)
            queue[v] = None
    return best


class _Tree:
    """The best walks that `bellman_ford` has found so far."""

    def __init__(self) -> None:
        self._parent: dict[Vertex, Vertex] = {}
        self._children: dict[Vertex, list[Vertex]] = {}  # Some may have a new parent by now.

    def attach(self, v: Vertex, parent: Vertex) -> None:
        self._parent[v] = parent
        self._children.setdefault(parent, []).append(v)

    def cut_below(self, top: Vertex) -> list[Vertex]:
        """Take the descendants of `top` out of the tree, and return them."""
        below = []
        waiting = [top]
        while waiting:
            u = waiting.pop()
            for child in self._children.pop(u, ()):
                if self._parent[child] == u:
                    below.append(child)
                    waiting.append(child)
        return below

    def walk_down(self, top: Vertex, bottom: Vertex) -> list[Vertex]:
        upwards = [bottom]
        while upwards[-1] != top:
            upwards.append(self._parent[upwards[-1]])
        return upwards[::-1]


def _show_cycle(cycle: list[Vertex]) -> str:
    shown = [show(v) for v in cycle[:_MOST_SHOWN_OF_A_CYCLE]]
    if len(cycle) > _MOST_SHOWN_OF_A_CYCLE:
        shown.append("...")
    return " -> ".join(shown)
