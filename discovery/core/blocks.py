"""Block-sparse tables of nodes by columns.

Columns come in *groups* of WIDTH. A node has a *block*, a row of WIDTH numbers, for some groups.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from discovery.core.digraph import Digraph, Ints, Mask, ints
from discovery.core.kernels import Matrix, in_place_kernel
from discovery.errors import TooLarge

WIDTH = 16
"""As many floats as the widest vector registers hold."""
_MOST_PAIRS = 4_000_000_000
"""Of a node and a column. The numbers of their blocks then take a gigabyte."""

Shorts = NDArray[np.int32]


class Layout(NamedTuple):
    """Node v has the blocks from `first[v]` up to `first[v + 1]`. Block 0 is all zeros."""

    first: Ints
    group: Ints
    row: Matrix[Shorts]
    """(nodes, groups): the number of each block, or 0."""


def layout_of(wanted: Mask) -> Layout:
    """Blocks for the marked pairs of a node and a group."""
    nodes, groups = wanted.shape
    if wanted.size * WIDTH > _MOST_PAIRS:
        raise TooLarge(
            f"prices on {nodes:,} vertices for {groups * WIDTH:,} sites and terminals are over the "
            f"limit of {_MOST_PAIRS:,} pairs; cut out the area that matters"
        )
    first, row = np.ones(nodes + 1, np.int64), np.zeros((nodes, groups), np.int32)
    group = np.zeros(1 + np.count_nonzero(wanted), np.int64)
    layout = Layout(first, group, row)
    _fill_layout(np.ascontiguousarray(wanted), layout)
    return layout


@in_place_kernel
def _fill_layout(wanted: Matrix[Mask], layout: Layout) -> None:
    first, group, row = layout
    nodes, groups = wanted.shape
    count = 1
    for v in range(nodes):
        for g in range(groups):
            if wanted[v, g]:
                row[v, g], group[count] = count, g
                count += 1
        first[v + 1] = count


def owners(layout: Layout) -> Ints:
    """The node of each block; -1 for block 0."""
    return np.repeat(np.arange(-1, len(layout.row)), np.diff(layout.first, prepend=0))


class BlockTable(NamedTuple):
    """Whole numbers >= 0."""

    layout: Layout
    values: Matrix[Shorts]
    """(blocks, WIDTH)"""

    @staticmethod
    def of(
        order: int, width: int, nodes: Ints, columns: Ints, values: Ints, most: int
    ) -> "BlockTable":
        """The table with these entries. Those in the same place add up, to at most `most`."""
        wanted = np.zeros((order, -(-width // WIDTH)), np.bool_)
        wanted[nodes, columns // WIDTH] = True
        layout = layout_of(wanted)
        sums = np.zeros(len(layout.group) * WIDTH, np.int64)
        np.add.at(sums, ints(layout.row[nodes, columns // WIDTH]) * WIDTH + columns % WIDTH, values)
        return BlockTable(layout, np.minimum(sums, most).astype(np.int32).reshape(-1, WIDTH))

    def from_group(self, first: int) -> "BlockTable":
        """The table without the groups before this one."""
        row = self.layout.row[:, first:]
        return BlockTable(layout_of(row > 0), self.values[np.r_[0, row[row > 0]]])

    def table(self, nodes: Ints | slice, columns: Ints) -> Shorts:
        """The (nodes, columns) numbers."""
        return self.values[self.layout.row[nodes][:, columns // WIDTH], columns % WIDTH]

    def entries(self) -> tuple[Ints, Ints, Shorts]:
        """The node, column and value of all that is not zero, node by node."""
        used = self.values != 0
        counts = used.sum(axis=1)
        columns = (self.layout.group[:, None] * WIDTH + np.arange(WIDTH))[used]
        return np.repeat(owners(self.layout), counts), columns, self.values[used]

    def rises_along(self, graph: Digraph, weights: Ints) -> Ints:
        """For each arc, the weighted sum of the rises along it. Further columns do not count."""
        by_group = np.zeros((self.layout.row.shape[1], WIDTH), np.int64)
        by_group.ravel()[: len(weights)] = weights
        rises = np.empty(graph.size, np.int64)
        _fill_rises(graph, self, by_group, rises)
        return rises


EMPTY = BlockTable(
    Layout(np.ones(1, np.int64), np.zeros(1, np.int64), np.zeros((0, 0), np.int32)),
    np.zeros((1, WIDTH), np.int32),
)


@in_place_kernel
def _fill_rises(graph: Digraph, table: BlockTable, weights: Matrix[Ints], rises: Ints) -> None:
    (first, group, row), values = table
    width = values.shape[1]  # With the constant, the compiler would unroll and not vectorise.
    for arc in range(len(rises)):
        u, v, total = np.uint64(graph.tails[arc]), graph.heads[arc], 0
        for block in range(first[v], first[v + 1]):
            after = np.uint64(block)
            g = np.uint64(group[after])
            before = np.uint64(row[u, g])
            for i in range(width):
                total += weights[g, i] * max(0, np.int64(values[after, i]) - values[before, i])
        rises[arc] = total
