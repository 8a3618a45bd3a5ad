"""The goal `vertex-cover`: the covered vertices hold an end of every edge."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from discovery.core.digraph import Floats, Ints, Mask
from discovery.goals.conflicts import greedy_independent, overfull
from discovery.goals.problem import CuttingPlane
from discovery.goals.sets import SetProblem
from discovery_encodings.clauses import Clause, Formula
from discovery_encodings.linear import LinearModel, Names


@dataclass(frozen=True, eq=False)
class VertexCoverProblem(SetProblem):
    goal = "vertex-cover"
    task = "cover an end of every edge"

    def obstacle(self) -> str | None:
        if self.edges.among(~self.permitted).size:
            return "both ends of an edge are to be avoided"
        return None

    def fewest_tokens(self, counted: Mask) -> int:
        """One for each of some edges that have no end in common."""
        edges = self.edges.among(counted | ~self.permitted)
        matched: set[int] = set()
        for u, v in zip(edges.tails.tolist(), edges.heads.tolist(), strict=True):
            if u not in matched and v not in matched:
                matched.update((u, v))
        return len(matched) // 2

    def choose(self, allowed: Mask, weights: Ints) -> list[int] | None:
        """Leave out what is not allowed, and then the vertices that weigh most for each edge."""
        worth = weights / (1 + np.diff(self.edges.first))
        left_out = greedy_independent(self.edges, np.lexsort((-worth, allowed)))
        return list(np.flatnonzero(~left_out).tolist()) if left_out[~allowed].all() else None

    def constrain(self, model: LinearModel) -> None:
        covered = model.add_covered(np.arange(self.graph.order))
        _, tails, heads, _ = self.edges.keeping(self.edges.tails < self.edges.heads)
        each, edges = np.arange(len(tails)), Names("clique", np.c_[tails, heads])
        model.add_rows([(each, covered[tails], 1), (each, covered[heads], 1)], 1, 2, at_least=edges)

    def cutting_planes(self, covered: Floats) -> Iterator[CuttingPlane]:
        for kind, vertices, most in overfull(self.edges, 1 - covered):
            yield CuttingPlane(kind, vertices, 1, len(vertices) - most)

    def clauses(self, formula: Formula) -> Iterator[Clause]:
        for u, v in zip(self.graph.tails.tolist(), self.graph.heads.tolist(), strict=True):
            yield [formula.covered(u), formula.covered(v)]
