"""The goal `independent`: exactly `count` vertices are covered, with no arc between two of them."""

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
class IndependentProblem(SetProblem):
    count: int | None = None
    """By default, the number of tokens."""

    goal = "independent"
    task = "place {count} tokens so that no two are neighbours"

    @property
    def _wanted(self) -> int:
        return self.fleet.tokens if self.count is None else self.count

    @property
    def hopeless(self) -> bool:
        return self._wanted > min(self.fleet.tokens, len(self.usable_vertices))

    def obstacle(self) -> str | None:
        if self._wanted > self.fleet.tokens:
            return None
        # More tokens need not help, since the graph may have no room for them.
        return f"the tokens cannot get to {self._wanted} vertices of which no two are neighbours"

    def fewest_tokens(self, counted: Mask) -> int:
        return max(0, self._wanted - int(np.count_nonzero(self.permitted & ~counted)))

    def choose(self, allowed: Mask, weights: Ints) -> list[int] | None:
        """Take first the vertices that weigh little and bar few others."""
        rank = np.argsort(weights * (1 + np.diff(self.edges.first)), kind="stable")
        taken = greedy_independent(self.edges, rank[allowed[rank]])
        chosen = rank[taken[rank]][: self._wanted]
        return list(chosen.tolist()) if len(chosen) == self._wanted else None

    def constrain(self, model: LinearModel) -> None:
        covered = model.add_covered(np.arange(self.graph.order))
        _, tails, heads, _ = self.edges.keeping(self.edges.tails < self.edges.heads)
        each, edges = np.arange(len(tails)), Names("clique", np.c_[tails, heads])
        model.add_rows([(each, covered[tails], 1), (each, covered[heads], 1)], 0, 1, at_most=edges)
        wanted, no_vertex = min(self._wanted, len(covered) + 1), np.zeros((1, 0), np.int64)
        terms = [(np.zeros_like(covered), covered, 1)]
        model.add_rows(terms, wanted, wanted, at_least=Names("least", no_vertex))

    def cutting_planes(self, covered: Floats) -> Iterator[CuttingPlane]:
        for kind, vertices, most in overfull(self.edges, covered):
            yield CuttingPlane(kind, vertices, -1, -most)

    def clauses(self, formula: Formula) -> Iterator[Clause]:
        for u, v in zip(self.graph.tails.tolist(), self.graph.heads.tolist(), strict=True):
            yield [-formula.covered(u), -formula.covered(v)]
        # More than enough will do, since any part of an independent set is one too.
        usable = [formula.covered(v) for v in self.usable_vertices.tolist()]
        yield from formula.at_least(self._wanted, usable)
