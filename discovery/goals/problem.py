"""An instance as solvers see it, and what every goal has to say about itself."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from discovery.core.covers import quick_cover
from discovery.core.digraph import INFINITE, Digraph, Floats, Ints, Mask, ints
from discovery.core.fleet import Cover, Fleet
from discovery.core.search import Search
from discovery.goals.negotiation import negotiate
from discovery_encodings.clauses import Clause, Formula
from discovery_encodings.linear import LinearModel

HEAVIEST = 10**6
"""The greatest weight that `choose` is given."""


class CuttingPlane(NamedTuple):
    """In every solution, `sign` times the number of covered `vertices` is at least `least`.

    A proof names the row by its `kind` and the vertices.
    """

    kind: str
    vertices: tuple[int, ...]
    sign: int
    least: int


@dataclass(frozen=True, eq=False)
class Problem(ABC):
    """The tokens of `fleet` must cover vertices of `graph` that meet a goal.

    A subclass is a goal. Its further fields are the keys that the goal has in an instance file, and
    those with a default may be left out there. A goal knows the fleet only by the number of its
    tokens and by the vertices that they can reach.
    """

    graph: Digraph
    fleet: Fleet

    goal: ClassVar[str]
    """The goal's name in files."""
    task: ClassVar[str]
    """What has to be done, in words, with the goal's keys in braces."""
    smallest: ClassVar[str] = "any solution"
    """What it is that needs `fewest_tokens`, in words."""

    @cached_property
    def permitted(self) -> Mask:
        """The vertices that are not to be avoided."""
        return ~np.isin(np.arange(self.graph.order), self.fleet.avoided)

    @cached_property
    def edges(self) -> Digraph:
        """Each arc in both directions."""
        return self.graph.both_ways()

    @cached_property
    def reachable(self) -> Mask:
        """The vertices that some token is allowed to go to."""
        reachable: Mask = self.fleet.least_cost[: self.graph.order] < INFINITE
        return reachable

    @cached_property
    def usable_vertices(self) -> Ints:
        """In rising order, the vertices that the models speak of. No solution needs another."""
        return np.flatnonzero(self.reachable)

    @property
    def hopeless(self) -> bool:
        """Whether it is plain, without any search, that there is no solution."""
        return not self.reachable[list(self.needed().values())].all()

    def needed(self) -> dict[str, int]:
        """The vertices that every solution covers, by what to call them; `{}` is for the label."""
        return {}

    def obstacle(self) -> str | None:
        """For a problem with no solution: the reason, if more tokens may not help."""
        return None

    def fewest_tokens(self, counted: Mask) -> int:
        """A lower bound on the counted vertices of any solution that keeps off the avoided ones."""
        return int(counted[list(self.needed().values())].sum())

    @abstractmethod
    def solution_among(self, covered: Set[int]) -> list[int] | None:
        """Some of these vertices that meet the goal, or None if none do. This is its definition."""

    @abstractmethod
    def choose(self, allowed: Mask, weights: Ints) -> list[int] | None:
        """Allowed vertices that meet the goal, of low weight; each weighs from 1 to HEAVIEST.

        It must find some if the allowed vertices, all together, meet the goal.
        """

    def guess(self) -> list[int] | None:
        """Vertices that meet the goal and are likely to be cheap, found without much work."""
        return self.solution_among(set(self.usable_vertices.tolist()))

    def guessed_cover(self, search: Search) -> Cover | None:
        def choose(costs: Floats) -> list[int] | None:
            return self.choose(self.reachable, as_weights(costs))

        fleet, guess = self.fleet, self.guess()
        if guess is None:
            return None
        cover = quick_cover(fleet, guess, search.checkpoint, search.workers)
        if cover is None and fleet.ranged:
            guess = negotiate(choose, self.reachable, self.graph.size, fleet, search) or guess
            search.suggest(guess)
            cover = quick_cover(fleet, guess, search.checkpoint, search.workers)
        return cover

    def witness(self, solution: list[int]) -> dict[str, Any]:
        """What a result shows of a solution besides its assignment, under their keys."""
        return {}

    @abstractmethod
    def constrain(self, model: LinearModel) -> None:
        """Add the textbook columns and rows that make the covered vertices meet the goal.

        The first columns say of each vertex that it is covered. All columns and rows have the names
        by which the checker knows them, so they speak of the whole graph and not of the fleet.
        """

    @property
    def own_variables(self) -> int:
        """About how many variables `constrain` adds to those of the vertices."""
        return 0

    def constrain_briefly(self, model: LinearModel) -> None:
        """As `constrain`, for a solver that writes no proof, and so can take a reduced model."""
        self.constrain(model)

    def cutting_planes(self, covered: Floats) -> Iterable[CuttingPlane]:
        """Stronger rows than the textbook's, which fail at these degrees of covering."""
        return ()

    @abstractmethod
    def clauses(self, formula: Formula) -> Iterator[Clause]:
        """The same as clauses. So that each model can judge the other, they share no code."""


def as_weights(costs: Floats | Ints) -> Ints:
    """Whole weights for `choose`, in about the proportions of some costs."""
    finite = np.nan_to_num(costs.astype(np.float64), posinf=0).clip(min=0)
    return 1 + ints(finite / max(finite.max(initial=0), 1e-9) * (HEAVIEST - 1))


def search_within(graph: Digraph, starts: Iterable[int], inside: Set[int]) -> dict[int, int]:
    """The parent of each vertex that a breadth-first search inside a set reaches; -1 for starts."""
    parent = {v: -1 for v in starts if v in inside}
    queue = deque(parent)
    while queue:
        u = queue.popleft()
        for v in graph.successors(u).tolist():
            if v in inside and v not in parent:
                parent[v] = u
                queue.append(v)
    return parent
