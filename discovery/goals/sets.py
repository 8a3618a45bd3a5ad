"""Goals that are met by a set of vertices, in whatever order."""

from collections.abc import Set
from dataclasses import dataclass

import numpy as np

from discovery.goals.problem import Problem, as_weights


@dataclass(frozen=True, eq=False)
class SetProblem(Problem):
    def solution_among(self, covered: Set[int]) -> list[int] | None:
        allowed = np.zeros(self.graph.order, np.bool_)
        allowed[list(covered)] = True
        return self.choose(allowed, np.ones(self.graph.order, np.int64))

    def guess(self) -> list[int] | None:
        """Vertices near the tokens if there are enough tokens for them, or else few vertices."""
        least = np.where(self.reachable, self.fleet.least_cost[: self.graph.order], 0)
        for costs in (least + least.sum() / max(1, len(self.usable_vertices)), least * 0):
            chosen = self.choose(self.reachable, as_weights(costs))
            if chosen is not None and len(chosen) <= self.fleet.tokens:
                break
        return chosen
