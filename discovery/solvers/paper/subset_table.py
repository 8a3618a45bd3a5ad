"""The cheapest path whose vertices each take one token from a few piles.

A pile is the tokens of one site in `token_subsets`, and one colour in `bounded_length`. A *stock*
says how many tokens of each pile may be used. It is a number with one digit for each pile, in which
a token of pile i counts `strides[i]`.

The entry `table[stock, v]` is the least cost of a walk from the source to v within that stock. An
entry is extended only if it beats that of every smaller stock. So no walk returns to a vertex, and
in a dense graph, where few tokens get anywhere, most arcs are never looked at.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints
from discovery.core.kernels import Matrix, inner, kernel
from discovery.core.search import Search
from discovery.solvers.paper.resources import SLICE
from discovery.solvers.paper.usable_graph import UsableGraph


class Served(NamedTuple):
    """The vertex `path[i]` of the usable graph takes a token from `piles[i]`."""

    path: list[int]
    piles: list[int]
    cost: int


def steps_per_stock(vertices: int, arcs: int, piles: int) -> int:
    """Entries that smaller stocks match are not extended, so only some arcs count."""
    return vertices * (piles + 2) + arcs // 4


def subset_bytes(stocks: int, vertices: int, piles: int) -> int:
    """A bound on the memory that `improving_paths` and its distances take."""
    table = stocks * (vertices + 1)  # with a copy of the target's column
    distances = 3 * piles * vertices  # with two working copies to trace a path
    return 8 * (table + distances)


def improving_paths(
    usable: UsableGraph, distance: Ints, counts: Ints, search: Search
) -> Iterator[Served]:
    """Paths below the search's cutoff, ending with the cheapest; `distance` is (piles, vertices).

    The caller offers each path to the search, which lowers the cutoff.
    """
    graph = usable.graph
    strides = np.cumprod(np.r_[1, counts[:-1] + 1])
    stocks = math.prod((counts + 1).tolist())
    rows_at_once = 1 + SLICE // steps_per_stock(graph.order, graph.size, len(counts))
    table = np.empty((stocks, graph.order), np.int64)
    # Touching a gigabyte for the first time is slow enough to need checkpoints.
    for start in range(0, stocks, rows_at_once):
        search.checkpoint()
        table[start : start + rows_at_once] = INFINITE
    table[strides, usable.source] = distance[:, usable.source]
    for start in range(0, stocks, rows_at_once):
        search.checkpoint()
        stop = min(start + rows_at_once, stocks)
        too_dear = search.cutoff - usable.cost_left
        _fill(table, start, stop, graph, distance, counts, strides, usable.hops_after, too_dear)
        stock = start + int(table[start:stop, usable.target].argmin())
        if table[stock, usable.target] < search.cutoff:
            yield _trace(usable, table, stock, distance, counts, strides)


@kernel
def _fill(
    table: Matrix[Ints],
    start: int,
    stop: int,
    graph: Digraph,
    distance: Matrix[Ints],
    counts: Ints,
    strides: Ints,
    hops_left: Ints,
    too_dear: Ints,
) -> None:
    """Finish the rows from `start` to `stop`, and extend their walks into later rows.

    `table` is (stocks, vertices) and `distance` is (piles, vertices). `counts` and `strides` have
    an entry for each pile. A walk to v is dropped if it costs `too_dear[v]` or more, or leaves
    fewer tokens than `hops_left[v]`.
    """
    first, _, heads, _ = graph
    piles, vertices = distance.shape
    used = np.empty(piles, np.int64)
    with_less = np.empty(vertices, np.int64)  # the least cost within any smaller stock
    # The vertices that one more arc leads to, and the least cost of a walk before that arc.
    entered = np.empty(vertices, np.int64)
    before = np.full(vertices, INFINITE, np.int64)
    for stock in range(start, stop):
        spare = 0
        with_less[:] = INFINITE
        for pile in range(piles):
            used[pile] = stock // strides[pile] % (counts[pile] + 1)
            spare += counts[pile] - used[pile]
            if used[pile]:
                _lower(with_less, table[stock - strides[pile]])

        row = table[stock]
        count = 0
        for u in range(vertices):
            cost = row[u]
            if cost < with_less[u] and cost < too_dear[u] and hops_left[u] <= spare:
                for v in heads[first[u] : first[u + 1]]:
                    if before[v] == INFINITE:
                        entered[count] = v
                        count += 1
                    before[v] = min(before[v], cost)
        _lower(row, with_less)

        # Each entered vertex takes a token from any pile that has one left.
        for pile in range(piles):
            if used[pile] < counts[pile]:
                larger = table[stock + strides[pile]]
                for v in entered[:count]:
                    larger[v] = min(larger[v], before[v] + distance[pile, v])
        for v in entered[:count]:
            before[v] = INFINITE


@inner
def _lower(values: Ints, limits: Ints) -> None:
    for i in range(len(values)):
        values[i] = min(values[i], limits[i])


def _trace(
    usable: UsableGraph, table: Ints, stock: int, distance: Ints, counts: Ints, strides: Ints
) -> Served:
    """Follow the target's entry for a stock back to the source."""
    v = usable.target
    total = int(table[stock, v])
    path, taken_from = [], []
    while True:
        cost = table[stock, v]
        piles = np.flatnonzero(stock // strides % (counts + 1))
        smaller = stock - strides[piles]  # the stock without one token of each of these piles
        is_enough = table[smaller, v] == cost
        if is_enough.any():
            stock = int(smaller[is_enough.argmax()])
            continue
        path.append(v)
        if v == usable.source:
            taken_from.append(int(piles[0]))
            return Served(path[::-1], taken_from[::-1], total)
        predecessors = usable.backwards.successors(v)
        fits = table[np.ix_(smaller, predecessors)] + distance[piles, v, None] == cost
        row, column = np.unravel_index(fits.argmax(), fits.shape)
        taken_from.append(int(piles[row]))
        stock, v = int(smaller[row]), int(predecessors[column])
