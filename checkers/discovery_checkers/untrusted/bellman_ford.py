"""The Bellman-Ford algorithm, for Johnson potentials or a negative cycle."""

from collections import OrderedDict

from ..documents import DocumentError, Vertex, show

_MOST_SHOWN_OF_A_CYCLE = 20


def potentials(arcs: dict[Vertex, dict[Vertex, int]], tails: list[Vertex]) -> dict[Vertex, int]:
    """The least weight of any walk that ends in each vertex.

    A negative cycle is an error; the order of the edges' `tails` decides which is named.

    This is Tarjan's variant: the best walks so far form a tree. When v improves, all below it are
    bound to improve too, and leave the queue until then. If the improvement came from below v, it
    went round a negative cycle.
    """
    best = dict.fromkeys(arcs, 0)
    queue = OrderedDict.fromkeys(tails)
    tree = _Tree()
    while queue:
        u, _ = queue.popitem(last=False)
        for v, weight in arcs[u].items():
            if best[u] + weight >= best[v]:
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
    """The best walks that `potentials` has found so far."""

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
