"""The goal `disjoint`: the covered vertices hold `count` paths that share only their ends."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from discovery.core.digraph import Digraph, Ints, Mask, ints
from discovery.core.disjoint_paths import cheapest_disjoint_paths
from discovery.goals.rooted import RootedProblem


@dataclass(frozen=True, eq=False)
class DisjointProblem(RootedProblem):
    source: int
    target: int
    count: int

    goal = "disjoint"
    task = "cover {count} paths from {source} to {target} that share only their ends"

    @property
    def root(self) -> int:
        return self.source

    @property
    def ends(self) -> dict[int, int]:
        return {self.target: self.count}

    @property
    def eligible(self) -> Digraph:
        arcs = super().eligible
        return arcs.keeping(arcs.tails != self.target)

    def needed(self) -> dict[str, int]:
        return {"the target": self.target, "the source": self.source}

    def obstacle(self) -> str | None:
        if self.choose(self.permitted, np.ones(self.graph.order, np.int64)) is None:
            return "the problem graph has too few such paths on the vertices that may be covered"
        return None

    def fewest_tokens(self, counted: Mask) -> int:
        return int(counted[self.choose(self.permitted, ints(counted)) or []].sum())

    def choose(self, allowed: Mask, weights: Ints) -> list[int] | None:
        paths = self._paths(allowed, weights)
        return None if paths is None else list(dict.fromkeys(v for path in paths for v in path))

    def witness(self, solution: list[int]) -> dict[str, Any]:
        allowed = np.isin(np.arange(self.graph.order), solution)
        return {"paths": self._paths(allowed, ints(allowed)) or []}

    def _paths(self, allowed: Mask, weights: Ints) -> list[list[int]] | None:
        graph = self.graph.among(allowed)
        found = cheapest_disjoint_paths(graph, self.source, self.target, self.count, weights)
        return None if found is None else found.paths
