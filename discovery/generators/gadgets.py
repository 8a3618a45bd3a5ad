"""The construction that all of the paper's reductions share: a chain of gadgets, and reservoirs.

A gadget is two branches of equally many vertices between two joints. Each branch vertex is L moves
from one reservoir of tokens. There are just enough tokens for a path along the chain, so all must
be used, and the budget lets none go farther than L. A solution therefore picks a branch in each
gadget so that every reservoir is emptied exactly.

The paper lists no token on s in its pathwidth reduction; here s has one.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from discovery.errors import InputError

MAX_EDGES = 5_000_000


class Gadget(NamedTuple):
    """A choice: take `weight` tokens from one of two reservoirs."""

    reservoirs: tuple[str, str]
    weight: int


@dataclass
class Chain:
    """Edges point from s towards t, and from a reservoir towards its branches."""

    budget: int
    vertices: list[str] = field(default_factory=list)
    """In an order that shows the graph's pathwidth and cutwidth."""
    edges: list[list[str]] = field(default_factory=list)
    tokens: list[str] = field(default_factory=list)
    supplies: list[list[str]] = field(default_factory=list)
    """Each branch vertex after its reservoir."""

    def extend(self, start: str, *onward: str) -> str:
        """Add a path of new vertices after `start`, and return its end."""
        self.vertices += onward
        self.edges += map(list, pairwise((start, *onward)))
        return onward[-1] if onward else start


def build_chain(gadgets: Sequence[Gadget], *, caterpillars: bool = False) -> Chain:
    """A reservoir holds half of what its branches could take, rounded down.

    After any rounding there are too few tokens for a path, so an odd degree gives a no-instance.
    With `caterpillars` the paths from a reservoir share a spine, so that its degree is one.
    """
    moved = sum(gadget.weight for gadget in gadgets)
    length = len(gadgets) + moved + 1
    if (size := 2 * moved * (length + 1) + 2 * len(gadgets) + 2) > MAX_EDGES:
        raise InputError(
            f"the reduction would have about {size:,} edges, over the limit of {MAX_EDGES:,}; it "
            "grows with the square of the total weight, so use fewer or lighter edges"
        )
    chain = Chain(budget=moved * length, vertices=["s"], tokens=["s", "t", "q0"])
    served: Counter[str] = Counter()
    joint = chain.extend("s", "q0")
    for number, (reservoirs, weight) in enumerate(gadgets, 1):
        ends = []
        for side, reservoir in zip("ab", reservoirs, strict=True):
            if not served[reservoir]:
                chain.vertices.append(reservoir)
            previous = joint
            for place in range(1, weight + 1):
                branch = f"z{number}{side}{place}"
                served[reservoir] += 1
                root, depth = reservoir, served[reservoir] if caterpillars else 0
                if depth:
                    root = chain.extend(_spine(reservoir, depth - 1), _spine(reservoir, depth))
                leg = (f"{branch}.{step}" for step in range(depth + 1, length))
                chain.extend(root, *leg, branch)
                chain.edges.append([previous, branch])
                chain.supplies.append([reservoir, branch])
                previous = branch
            ends.append(previous)
        joint = chain.extend(ends[0], f"q{number}")
        chain.edges.append([ends[1], joint])
        chain.tokens.append(joint)
    chain.extend(joint, "t")
    chain.tokens += [reservoir for reservoir, count in served.items() for _ in range(count // 2)]
    return chain


def _spine(reservoir: str, depth: int) -> str:
    return f"c{depth}{reservoir}" if depth else reservoir
