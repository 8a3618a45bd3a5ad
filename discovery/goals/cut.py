"""The goal `cut`: the covered vertices hold an inner vertex of every source-target path."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from discovery.core.cuts import UNCUTTABLE, least_vertex_cut
from discovery.core.digraph import Ints, Mask, ints
from discovery.goals.sets import SetProblem
from discovery_encodings.clauses import Clause, Formula
from discovery_encodings.linear import LinearModel, Names


@dataclass(frozen=True, eq=False)
class CutProblem(SetProblem):
    source: int
    target: int

    goal = "cut"
    task = "block every path from {source} to {target}"

    @cached_property
    def inner(self) -> Mask:
        return ~np.isin(np.arange(self.graph.order), [self.source, self.target])

    @property
    def own_variables(self) -> int:
        """Each arc has a row, which weighs as much."""
        return self.graph.size

    def obstacle(self) -> str | None:
        if self.target in self.graph.successors(self.source):
            return "an edge joins the source to the target, so there is no vertex to block"
        if self.choose(self.permitted, np.ones(self.graph.order, np.int64)) is None:
            return "there is a path all of whose inner vertices are to be avoided"
        return None

    def fewest_tokens(self, counted: Mask) -> int:
        return int(counted[self.choose(self.permitted, ints(counted)) or []].sum())

    def choose(self, allowed: Mask, weights: Ints) -> list[int] | None:
        if self.target in self.graph.successors(self.source):
            return None
        capacities = np.where(allowed, weights, UNCUTTABLE)
        cut = least_vertex_cut(self.graph, self.source, self.target, capacities)
        return None if cut.size >= UNCUTTABLE else list(cut.vertices.tolist())

    def constrain(self, model: LinearModel) -> None:
        """An arc from the source's side leads to that side, or to a covered vertex."""
        _, tails, heads, _ = self.graph
        vertices = np.arange(self.graph.order)
        covered = model.add_covered(vertices)
        side = model.add_helpers("h", len(vertices), names=Names("side", vertices[:, None]))
        only, no_vertex = ints([0]), np.zeros((1, 0), np.int64)
        model.add_rows([(only, side[[self.source]], 1)], 1, 1, at_least=Names("source", no_vertex))
        model.add_rows([(only, side[[self.target]], 1)], 0, 0, at_most=Names("target", no_vertex))
        each, inner = np.arange(len(tails)), np.flatnonzero(self.inner[heads])
        terms = [(each, side[heads], 1), (each, side[tails], -1), (inner, covered[heads[inner]], 1)]
        model.add_rows(terms, 0, 2, at_least=Names("arc", np.c_[tails, heads]))

    def clauses(self, formula: Formula) -> Iterator[Clause]:
        """The source floods its neighbours unless they are covered, and the target stays dry."""
        flooded = formula.fresh(self.graph.order)
        yield from ([flooded[self.source]], [-flooded[self.target]])
        for u, v in zip(self.graph.tails.tolist(), self.graph.heads.tolist(), strict=True):
            dams = [] if v in (self.source, self.target) else [formula.covered(v)]
            yield [-flooded[u], flooded[v], *dams]
