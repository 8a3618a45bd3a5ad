"""The 0/1 flow model of a path, with each chain of arcs contracted into one *link*."""

from collections.abc import Set

import numpy as np

from discovery.core.digraph import Digraph, Ints, Mask, digraph, ints
from discovery.core.distances import distances_from
from discovery.pricing.learning.lemmas import KnapsackRow


def count_links(graph: Digraph) -> int:
    return int(np.count_nonzero(_is_junction(graph)[graph.tails]))


def _is_junction(graph: Digraph) -> Mask:
    """All but the nodes with one arc in and one arc out."""
    arcs_in = np.bincount(graph.heads, minlength=graph.order)
    junction: Mask = (arcs_in != 1) | (np.diff(graph.first) != 1)
    return junction


class Links:
    """No arc of the graph enters the source or leaves the target, and all can be reached.

    The variables are numbered from 1, as in a proof: first the links, and then the junctions.
    """

    def __init__(self, graph: Digraph, source: int, target: int) -> None:
        is_junction = _is_junction(graph)
        self.source = source
        self.walks: list[list[int]] = []
        """The nodes of each link, with the junctions at both of its ends."""
        for arc in np.flatnonzero(is_junction[graph.tails]):
            walk = [int(graph.tails[arc]), int(graph.heads[arc])]
            while not is_junction[walk[-1]]:
                walk.append(int(graph.heads[graph.first[walk[-1]]]))
            self.walks.append(walk)
        ends = [end for walk in self.walks for end in (walk[0], walk[-1])]
        number = {node: i for i, node in enumerate(dict.fromkeys([source, target, *ends]))}
        self._junctions = len(number)
        self._tails = ints([number[walk[0]] for walk in self.walks])
        self._heads = ints([number[walk[-1]] for walk in self.walks])
        self._entered = ints([node for walk in self.walks for node in walk[1:]])
        self._begins = np.cumsum([0] + [len(walk) - 1 for walk in self.walks[:-1]])
        self.variables = len(self.walks) + self._junctions

    def path_rows(self) -> list[KnapsackRow]:
        """A junction on the path has one link in and one link out, and any other has none."""
        rows = []
        for junction in range(self._junctions):
            visited = len(self.walks) + junction + 1
            for ends, exempt in ((self._heads, 0), (self._tails, 1)):
                links = (np.flatnonzero(ends == junction) + 1).tolist()
                given = int(junction == exempt)
                rows.append(KnapsackRow(dict.fromkeys([*links, -visited], 1), 1 - given))
                unused = [-link for link in links]
                rows.append(KnapsackRow(dict.fromkeys([*unused, visited], 1), len(links) + given))
        return rows

    def cost_row(self, costs: Ints, most: int) -> KnapsackRow:
        """The row which says that the costs of the path's nodes add up to at most `most`.

        A link counts only what it adds to the cheapest way to its head, and the room is what the
        cheapest path leaves. So a few links are enough to break the row.
        """
        lengths = np.add.reduceat(costs[self._entered], self._begins)
        cheapest = distances_from(digraph(self._junctions, self._tails, self._heads, lengths), [0])
        added = cheapest[self._tails] + lengths - cheapest[self._heads]
        weights = {link: weight for link, weight in enumerate(added.tolist(), 1) if weight}
        return KnapsackRow(weights, most - int(costs[self.source]) - int(cheapest[1]))

    def path(self, true: Set[int]) -> list[int]:
        """The nodes of the path, given literals that meet `path_rows`. Stray cycles are ignored."""
        onward = {walk[0]: walk[1:] for link, walk in enumerate(self.walks, 1) if link in true}
        path = [self.source]
        while path[-1] in onward:
            path += onward[path[-1]]
        return path
