"""The goal `path`: the covered vertices hold a path from the source to the target."""

from collections import defaultdict
from collections.abc import Iterator, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, ints
from discovery.core.distances import distances_from, hops_from, path_to, shortest_path
from discovery.goals.flows import add_flows
from discovery.goals.problem import Problem, search_within
from discovery_encodings.clauses import Clause, Formula
from discovery_encodings.linear import LinearModel


@dataclass(frozen=True, eq=False)
class PathProblem(Problem):
    """A solution lists the vertices of its path in order."""

    source: int
    target: int

    goal = "path"
    task = "cover a path from {source} to {target}"
    smallest = "the shortest path"

    @cached_property
    def eligible(self) -> Digraph:
        """The arcs whose source-target paths are just those that the goal accepts."""
        return self.graph

    @cached_property
    def candidates(self) -> Digraph:
        """The eligible arcs, less some that no solution can use. Vertices keep their numbers.

        Every arc left lies on a source-target walk that has no more vertices than there are
        tokens, and each of whose vertices some token can reach. None enters the source or leaves
        the target. With no arc left, the instance is infeasible.
        """
        graph = self.eligible
        onward = (graph.heads != self.source) & (graph.tails != self.target)
        graph = graph.keeping(onward & self.reachable[graph.tails] & self.reachable[graph.heads])
        before = hops_from(graph, self.source)
        graph = graph.keeping(before[graph.tails] + 2 <= self.fleet.tokens)
        after = hops_from(graph.reversed(), self.target)
        short: Mask = before[graph.tails] + after[graph.heads] + 2 <= self.fleet.tokens
        return graph.keeping(short)

    @cached_property
    def usable_vertices(self) -> Ints:
        return self.candidates.compacted()[1]

    @property
    def hopeless(self) -> bool:
        return self.candidates.size == 0

    def needed(self) -> dict[str, int]:
        return {"the target": self.target, "the source": self.source}

    def obstacle(self) -> str | None:
        if hops_from(self.eligible, self.source)[self.target] == INFINITE:
            return "the problem graph has no path from the source to the target"
        if self.fewest_tokens(np.zeros(self.graph.order, np.bool_)) >= INFINITE:
            return "every path has a vertex that is to be avoided"
        return None

    def fewest_tokens(self, counted: Mask) -> int:
        graph = self.eligible.among(self.permitted)
        counts = distances_from(graph.reweighted(ints(counted[graph.heads])), [self.source])
        return int(counted[self.source] + counts[self.target])

    def solution_among(self, covered: Set[int]) -> list[int] | None:
        parent = search_within(self.eligible, [self.source], covered)
        return path_to(self.target, parent) if self.target in parent else None

    def choose(self, allowed: Mask, weights: Ints) -> list[int] | None:
        graph = self.eligible.among(allowed)
        return (
            shortest_path(graph.reweighted(weights[graph.heads]), self.source, self.target) or None
        )

    def guess(self) -> list[int] | None:
        """A path near the tokens if there are enough of them for it, or else one of fewest arcs."""
        if self.hopeless:
            return None
        graph = self.candidates
        least = self.fleet.least_cost[graph.heads]
        for costs in (least + int(least.mean()) + 1, np.ones_like(least)):
            path = shortest_path(graph.reweighted(costs), self.source, self.target)
            if 0 < len(path) <= self.fleet.tokens:  # It is empty if the costs grew too large.
                break
        return path

    def witness(self, solution: list[int]) -> dict[str, Any]:
        return {"path": solution}

    @property
    def own_variables(self) -> int:
        return self.eligible.size

    def constrain(self, model: LinearModel) -> None:
        graph = self.eligible
        arcs = graph.keeping((graph.heads != self.source) & (graph.tails != self.target))
        add_flows(model, arcs, self.source, {self.target: 1})

    def constrain_briefly(self, model: LinearModel) -> None:
        """A covered vertex has one arc in and one arc out, and any other has none.

        The source has 1 in place of its arc in, and the target in place of its arc out. Stray
        cycles beside the path are not ruled out: trips cost zero or more, so they never pay.
        """
        _, tails, heads, _ = self.candidates
        on_path = model.add_columns("x", "path_arcs", np.c_[tails, heads])
        vertices = np.union1d(self.usable_vertices, [self.source, self.target])
        covered = model.add_covered(vertices)
        for ends, terminal in ((heads, self.source), (tails, self.target)):
            is_terminal = ints(np.arange(self.graph.order) == terminal)
            model.add_rows([(vertices, covered, 1), (ends, on_path, -1)], is_terminal, is_terminal)

    def clauses(self, formula: Formula) -> Iterator[Clause]:
        """Both ends are covered. Any other covered vertex has exactly one arc in and one out."""
        _, tails, heads, _ = self.candidates
        on_path = formula.add_variables("path_arcs", np.c_[tails, heads])
        for ends, last in ((tails, self.target), (heads, self.source)):
            yield [formula.covered(last)]
            arcs_at = defaultdict(list)
            for variable, vertex in zip(on_path, ends.tolist(), strict=True):
                arcs_at[vertex].append(variable)
                yield [-variable, formula.covered(vertex)]
            for vertex in self.usable_vertices.tolist():
                if vertex != last:
                    yield [-formula.covered(vertex), *arcs_at[vertex]]
                    yield from formula.at_most(1, arcs_at[vertex])
