"""Cases of a proof about one path, and the ways to make smaller ones that lose no path in question.

A case is a digraph whose nodes are copies of vertices. It holds a solution if a copy of its path is
a walk there, from the source to the target. Such a walk is *short*: it has at most `most_hops`
arcs.
"""

from collections import defaultdict
from collections.abc import Mapping, Set
from dataclasses import dataclass

from ..distances import Digraph
from ..documents import Vertex
from .walks import cheap_arcs

Node = int
Tails = dict[Node, list[Node]]
"""The different tails of the arcs into each node. Every node is a key."""

SOURCE: Node = 0


class Numbering:
    """Nodes as numbers, for speed: at a stage, vertex i of n is the node i + n * stage.

    The source is the first vertex and the target is the last, so a case's target is its top node.
    """

    def __init__(self, vertices: Set[Vertex], source: Vertex, target: Vertex) -> None:
        self._vertices = [source, *(vertices - {source, target}), target]
        self.numbers = {vertex: i for i, vertex in enumerate(self._vertices)}

    def vertex(self, node: Node) -> Vertex:
        return self._vertices[node % len(self._vertices)]

    def stage(self, node: Node) -> int:
        return node // len(self._vertices)


@dataclass(frozen=True)
class Case:
    tails: Tails
    target: Node
    tokens: int
    """The number of tokens in the instance."""

    def is_closed(self) -> bool:
        return not self.tails

    def size(self) -> int:
        """The number of arcs."""
        return sum(map(len, self.tails.values()))

    def most_hops(self) -> int:
        """A path has a token on each node, and leaves each node at most once."""
        return min(self.tokens - 1, len(set().union(*self.tails.values())))

    def trimmed(self) -> "Case":
        """The case with only the arcs that lie on a short walk."""
        kept = cheap_arcs(Digraph(self.tails), [self.target], [SOURCE], self.most_hops())
        return Case(kept, self.target, self.tokens)

    def with_arcs(self, tails: Tails) -> "Case":
        return Case(tails, self.target, self.tokens).trimmed()

    def follow(self, tail: Node, head: Node) -> tuple["Case", "Case"]:
        """Split: a path does not use this arc, or it uses no other arc out of its tail."""
        without, only = self.tails.copy(), self.tails.copy()
        for v, tails in self.tails.items():
            if tail in tails:
                (without if v == head else only)[v] = [u for u in tails if u != tail]
        return self.with_arcs(without), self.with_arcs(only)

    def visit(self, waypoints: Set[Node]) -> tuple["Case", "Case"]:
        """Split: a path enters no waypoint, or from its first one it goes on in a second copy."""
        shift = self.target + 1  # From a node to its copy, which is above all present nodes.
        avoiding = {v: [] if v in waypoints else tails for v, tails in self.tails.items()}
        doubled = avoiding.copy()
        for v, tails in self.tails.items():
            doubled[v + shift] = [u + shift for u in tails] + (tails if v in waypoints else [])
        return self.with_arcs(avoiding), Case(doubled, self.target + shift, self.tokens).trimmed()

    def merged(self, names: Mapping[Node, Node]) -> "Case":
        """The case with some nodes renamed. Those that get one name become one node."""
        tails: dict[Node, set[Node]] = defaultdict(set)
        for v, old in self.tails.items():
            tails[names.get(v, v)].update(map(names.get, old, old))
        return self.with_arcs({v: list(new - {v}) for v, new in tails.items()})
