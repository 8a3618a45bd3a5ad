"""Lagrange multipliers on the tokens, in exact integers."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from discovery.core.blocks import EMPTY, BlockTable, Shorts
from discovery.core.digraph import Digraph, Ints, ints


@dataclass(frozen=True, eq=False)
class Prices:
    """p(x, v) = quantum * (flat[x] + fields[v, c]) for the site x = columns[c] at the node v.

    Either all sites have a column, or none: then the prices are *flat*. In the methods, n(x) is
    `counts[x]`, the number of tokens of the site x.
    """

    quantum: int
    flat: Ints
    columns: Ints = field(default_factory=lambda: ints([]))
    fields: BlockTable = EMPTY

    @property
    def are_flat(self) -> bool:
        return len(self.columns) == 0

    @cached_property
    def field_count(self) -> int:
        """The number of fields that are not zero."""
        return int(np.count_nonzero(self.fields.values))

    def flat_total(self, counts: Ints) -> int:
        """The sum of n(x) times the flat part of p(x, .)."""
        return int(counts @ self.flat) * self.quantum

    def field_total(self, counts: Ints, node: int) -> int:
        """The sum of n(x) times the rest of p(x, node)."""
        if self.are_flat:
            return 0
        [row] = self.fields.table(np.array([node]), np.arange(len(self.columns)))
        return int(counts[self.columns] @ row) * self.quantum

    def rises_along(self, counts: Ints, graph: Digraph) -> Ints:
        """For each arc (u, v), the sum of n(x) * max(0, p(x, v) - p(x, u))."""
        if self.are_flat:
            return np.zeros(graph.size, np.int64)
        return self.fields.rises_along(graph, counts[self.columns] * self.quantum)

    def soft_thresholded(self, level: int) -> "Prices":
        """Each field lowered by `level`, but not below zero. No rise along an arc grows."""
        values = self.fields.values - np.int32(min(level // self.quantum, 2**30))
        return replace(self, fields=self.fields._replace(values=np.maximum(values, 0, out=values)))

    def entries(self) -> tuple[Ints, Ints, Shorts]:
        """The node, site and value of each field that is not zero, node by node."""
        nodes, columns, values = self.fields.entries()
        real = columns < len(self.columns)
        return nodes[real], self.columns[columns[real]], values[real]
