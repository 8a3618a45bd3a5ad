"""The goal `dominating`: each terminal is covered, or has an arc from a covered vertex."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from discovery.core.digraph import Digraph, Ints, Mask, digraph, ints
from discovery.core.heap import pop, push
from discovery.core.kernels import Matrix, in_place_kernel
from discovery.goals.sets import SetProblem
from discovery_encodings.clauses import Clause, Formula
from discovery_encodings.linear import LinearModel, Names

_PRECISION = 2**30
"""Ratios of a weight to a gain count in the inverse of this."""


@dataclass(frozen=True, eq=False)
class DominatingProblem(SetProblem):
    terminals: tuple[int, ...] | None = None
    """By default, all vertices."""

    goal = "dominating"
    task = "put a token on or next to {terminals}"

    @cached_property
    def _wanted(self) -> Ints:
        return np.arange(self.graph.order) if self.terminals is None else ints(self.terminals)

    @cached_property
    def _serves(self) -> Digraph:
        """An arc from each vertex v to the node n + t of each terminal t that it would dominate."""
        order, wanted = self.graph.order, self._wanted
        _, tails, heads, _ = self.graph.keeping(np.isin(self.graph.heads, wanted))
        tails, heads = np.r_[tails, wanted], np.r_[heads, wanted] + order
        return digraph(2 * order, tails, heads, np.zeros_like(tails))

    @cached_property
    def _served_by(self) -> Digraph:
        return self._serves.reversed()

    def obstacle(self) -> str | None:
        if self._dominators_if_none_is(self.permitted):
            return "a terminal and all its neighbours are to be avoided"
        return None

    def fewest_tokens(self, counted: Mask) -> int:
        """One for each of some terminals of which no two have a neighbour in common."""
        taken = np.zeros(self.graph.order, np.bool_)
        packed = 0
        for around in sorted(self._dominators_if_none_is(self.permitted & ~counted), key=len):
            if not taken[around].any():
                taken[around] = True
                packed += 1
        return packed

    def choose(self, allowed: Mask, weights: Ints) -> list[int] | None:
        possible, chosen = _greedy_cover(self._serves, self._served_by, allowed, weights)
        if not possible:
            return None
        heaviest_first = chosen[np.argsort(-weights[chosen], kind="stable")]
        return list(heaviest_first[_needed(self._serves, heaviest_first)].tolist())

    def _dominators_if_none_is(self, marked: Mask) -> list[Ints]:
        """For each terminal that no marked vertex dominates, the vertices that would."""
        order, serves = self.graph.order, self._serves
        dominated = np.bincount(serves.heads[marked[serves.tails]] - order, minlength=order) > 0
        missed = self._wanted[~dominated[self._wanted]]
        return [self._served_by.successors(order + terminal) for terminal in missed.tolist()]

    def constrain(self, model: LinearModel) -> None:
        vertices = np.arange(self.graph.order)
        covered = model.add_covered(vertices)
        terms = [(self._serves.heads - len(vertices), covered[self._serves.tails], 1)]
        model.add_rows(terms, 1, len(covered), at_least=Names("around", vertices[:, None]))

    def clauses(self, formula: Formula) -> Iterator[Clause]:
        backwards = self.graph.reversed()
        for terminal in self._wanted.tolist():
            yield [formula.covered(v) for v in (terminal, *backwards.successors(terminal).tolist())]


def _greedy_cover(
    serves: Digraph, served_by: Digraph, allowed: Mask, weights: Ints
) -> tuple[bool, Ints]:
    """Take the vertex of least weight for each terminal that it newly serves, until all are."""
    gain, waiting = np.diff(serves.first[: len(allowed) + 1]), np.diff(served_by.first) > 0
    chosen, heap = np.empty(len(allowed), np.int64), np.empty((len(allowed), 2), np.int64)
    count = _choose_greedily(serves, served_by, allowed, weights, gain, waiting, heap, chosen)
    return not waiting.any(), chosen[:count]


@in_place_kernel
def _choose_greedily(
    serves: Digraph,
    served_by: Digraph,
    allowed: Mask,
    weights: Ints,
    gain: Ints,
    waiting: Mask,
    heap: Matrix[Ints],
    chosen: Ints,
) -> int:
    """`gain` counts the `waiting` terminals that a vertex serves. Returns how many are `chosen`.

    Gains only fall, so a vertex's ratio in the heap is renewed only when it comes to the top.
    """
    size = count = 0
    for v in range(len(allowed)):
        if allowed[v] and gain[v] > 0:
            push(heap, size, weights[v] * _PRECISION // gain[v], v)
            size += 1
    while size > 0:
        ratio, best = pop(heap, size)
        size -= 1
        if gain[best] == 0:
            continue
        if ratio < weights[best] * _PRECISION // gain[best]:
            push(heap, size, weights[best] * _PRECISION // gain[best], best)
            size += 1
            continue
        chosen[count] = best
        count += 1
        for terminal in serves.heads[serves.first[best] : serves.first[best + 1]]:
            if waiting[terminal]:
                waiting[terminal] = False
                for arc in range(served_by.first[terminal], served_by.first[terminal + 1]):
                    gain[served_by.heads[arc]] -= 1
    return count


def _needed(serves: Digraph, chosen: Ints) -> Mask:
    """Drop in turn each chosen vertex whose terminals all have another."""
    needed = np.zeros(len(chosen), np.bool_)
    _mark_needed(serves, chosen, np.zeros(len(serves.first), np.int64), needed)
    return needed


@in_place_kernel
def _mark_needed(serves: Digraph, chosen: Ints, servers: Ints, needed: Mask) -> None:
    first, _, heads, _ = serves
    for v in chosen:
        for arc in range(first[v], first[v + 1]):
            servers[heads[arc]] += 1
    for i, v in enumerate(chosen):
        for arc in range(first[v], first[v + 1]):
            needed[i] |= servers[heads[arc]] == 1
        if not needed[i]:
            for arc in range(first[v], first[v + 1]):
                servers[heads[arc]] -= 1
