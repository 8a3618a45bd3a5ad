"""The goal `connected`: the covered vertices hold a path from the first terminal to every other."""

from dataclasses import dataclass

import numpy as np

from discovery.core.digraph import INFINITE, Ints, Mask, ints
from discovery.core.distances import Searcher, distances_from, path_to
from discovery.errors import InputError
from discovery.goals.problem import search_within
from discovery.goals.rooted import RootedProblem

_WORTH_PRUNING = 100
"""The most vertices of a tree from which each is taken out on trial."""


@dataclass(frozen=True, eq=False)
class ConnectedProblem(RootedProblem):
    terminals: tuple[int, ...]

    goal = "connected"
    task = "connect the terminals {terminals}"

    def __post_init__(self) -> None:
        if not self.terminals:
            raise InputError("terminals: the goal 'connected' needs at least one")

    @property
    def root(self) -> int:
        return self.terminals[0]

    @property
    def ends(self) -> dict[int, int]:
        return dict.fromkeys(self.terminals[1:], 1)

    def needed(self) -> dict[str, int]:
        return {f"terminal {i + 1} ({{}})": v for i, v in enumerate(self.terminals)}

    def obstacle(self) -> str | None:
        if self.choose(self.permitted, np.ones(self.graph.order, np.int64)) is None:
            return "no path on vertices that may be covered joins the first terminal to each other"
        return None

    def fewest_tokens(self, counted: Mask) -> int:
        """All the terminals, and the other vertices on the way to the one that is furthest."""
        graph, terminals = self.graph.among(self.permitted), list(self.terminals)
        others = ints(counted)
        others[terminals] = 0
        on_the_way = distances_from(graph.reweighted(others[graph.heads]), [self.root])
        return int(counted[terminals].sum() + on_the_way[terminals].max())

    def choose(self, allowed: Mask, weights: Ints) -> list[int] | None:
        """Join the nearest terminal to the tree, again and again (Takahashi and Matsuyama)."""
        if not allowed[list(self.terminals)].all():
            return None
        graph = self.graph.among(allowed)
        searcher = Searcher(graph.reweighted(weights[graph.heads]))
        tree, branch, missing = [], [self.root], ints(list(self.ends))
        while True:
            tree += branch
            missing = missing[~np.isin(missing, branch)]
            if len(missing) == 0:
                return tree if len(tree) > _WORTH_PRUNING else self._pruned(tree, weights)
            searcher.add_starts(branch)
            nearest = int(missing[searcher.distance[missing].argmin()])
            if searcher.distance[nearest] == INFINITE:
                return None
            branch = path_to(nearest, searcher.parent)[:0:-1]

    def _pruned(self, tree: list[int], weights: Ints) -> list[int]:
        """Without the vertices that later branches have made needless, the heaviest first."""
        kept = set(tree)
        links = self.graph.among(np.isin(np.arange(self.graph.order), tree))
        for v in sorted(kept - set(self.terminals), key=lambda v: -weights[v]):
            if search_within(links, [self.root], kept - {v}).keys() >= set(self.terminals):
                kept.remove(v)
        return [v for v in tree if v in kept]
