"""The flow model: a unit flow along the links, coupled to a flow of tokens along the moves.

The columns are, in this order, one for each link (is it on the path?), one for each vertex of the
links (is it on the path?) and one for each move (how many tokens make it?). The rows say:

- enter, leave: a vertex on the path has one link in and one link out, and any other has none;
  the source has 1 in place of its link in, and the target in place of its link out;
- tokens: what leaves a vertex, less what arrives, plus the one that the path keeps there, is
  between 0 and the number of tokens that start there.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from discovery_encodings.problem import Ints, Links, Moves, Solution


class Row(NamedTuple):
    """low <= the sum of the columns times their signs <= high."""

    columns: list[int]
    signs: list[int]
    low: int
    high: int


class FlowModel:
    """Minimise `costs` over whole numbers from 0 to `upper`, subject to the rows."""

    def __init__(self, links: Links, moves: Moves) -> None:
        self.links, self.moves, self.vertices = links, moves, links.vertices()
        self.first_move = len(links.tails) + len(self.vertices)
        self.costs = np.r_[np.zeros(self.first_move, np.int64), moves.costs]
        self.upper = np.ones_like(self.costs)
        self.upper[self.first_move :] = min(moves.supply.sum(), len(self.vertices))

    def rows(self) -> Iterator[Row]:
        links, moves = self.links, self.moves
        order, each_link = len(moves.supply), np.arange(len(links.tails))
        on_path = np.arange(len(links.tails), self.first_move)
        for ends, terminal in ((links.heads, links.source), (links.tails, links.target)):
            terms = [(self.vertices, on_path, 1), (ends, each_link, -1)]
            for vertex, columns, signs in _by_vertex(order, terms):
                yield Row(columns, signs, int(vertex == terminal), int(vertex == terminal))
        each_move = np.arange(self.first_move, len(self.costs))
        terms = [
            (self.vertices, on_path, 1),
            (moves.tails, each_move, 1),
            (moves.heads, each_move, -1),
        ]
        for vertex, columns, signs in _by_vertex(order, terms):
            yield Row(columns, signs, 0, int(moves.supply[vertex]))

    def solution(self, values: Ints) -> Solution:
        """The path in a feasible point, and its tokens traced back along the flow."""
        links, moves = self.links, self.moves
        chosen = values[: len(links.tails)] > 0
        after = dict(zip(links.tails[chosen].tolist(), links.heads[chosen].tolist(), strict=True))
        path = [links.source]
        while path[-1] != links.target:
            path.append(after.pop(path[-1]))

        flow = values[self.first_move :].copy()
        starting = np.zeros_like(moves.supply)
        starting[self.vertices] = values[len(links.tails) : self.first_move]
        np.add.at(starting, moves.tails, flow)
        np.subtract.at(starting, moves.heads, flow)
        arriving = defaultdict(list)
        for move in np.flatnonzero(flow).tolist():
            arriving[int(moves.heads[move])].append(move)
        origins, cost = [], 0
        for vertex in path:
            while not starting[vertex]:
                move = arriving[vertex][-1]
                flow[move] -= 1
                if not flow[move]:
                    arriving[vertex].pop()
                vertex, cost = int(moves.tails[move]), cost + int(moves.costs[move])
            starting[vertex] -= 1
            origins.append(vertex)
        return Solution(path, origins, cost)


def _by_vertex(
    order: int, terms: list[tuple[Ints, Ints, int]]
) -> Iterator[tuple[int, list[int], list[int]]]:
    """Regroup blocks of (vertices, columns, sign) into the columns and signs of each vertex."""
    vertices = np.concatenate([block for block, _, _ in terms])
    rank = np.argsort(vertices, kind="stable")
    columns = np.concatenate([block for _, block, _ in terms])[rank]
    signs = np.concatenate([np.full(len(block), sign) for block, _, sign in terms])[rank]
    start = 0
    for vertex, end in enumerate(np.bincount(vertices, minlength=order).cumsum().tolist()):
        if start < end:
            yield vertex, columns[start:end].tolist(), signs[start:end].tolist()
        start = end
