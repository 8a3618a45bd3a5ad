"""The multi-commodity flow model of paths from one root, for the goals that ask for such paths."""

import numpy as np

from discovery.core.digraph import Digraph, Ints, ints
from discovery_encodings.linear import LinearModel, Names


def add_flows(
    model: LinearModel,
    arcs: Digraph,
    root: int,
    ends: dict[int, int],
    commodities: int | None = None,
) -> None:
    """Cover the root and the ends, and send `ends[v]` units to each end v through covered vertices.

    No arc may enter the root. Each end has a flow of its own, unless there are fewer `commodities`.
    Shared flows make a weaker model, of which no proof can speak.
    """
    each = np.arange(arcs.order)
    covered = model.add_covered(each)
    needed = ints([root, *ends])
    model.add_rows([(needed, covered[needed], 1)], 1, 1, at_least=Names("needed", each[:, None]))
    commodities = min(len(ends), commodities or len(ends))
    for number in range(commodities):
        served = {end: ends[end] for end in list(ends)[number::commodities]}
        _add_flow(model, f"g{number}_", arcs, root, served)


def _add_flow(
    model: LinearModel, letter: str, arcs: Digraph, root: int, ends: dict[int, int]
) -> None:
    _, tails, heads, _ = arcs
    covered, each = model.covered, np.arange(arcs.order)

    def names(kind: str, *vertices: Ints) -> Names | None:
        if len(ends) > 1:
            return None
        [end] = ends
        return Names(kind, np.column_stack([np.full_like(vertices[0], end), *vertices]))

    flow = model.add_helpers(letter, arcs.size, upper=len(ends), names=names("flow", tails, heads))
    onward = tails != root
    passing = [(heads, flow, 1), (tails[onward], flow[onward], -1)]
    # No graph has as many paths as vertices, so a greater count is just as impossible.
    staying = [(ints([v]), covered[[v]], -min(count, arcs.order)) for v, count in ends.items()]
    model.add_rows(passing + staying, 0, 0, at_least=names("balance", each))
    inner = ~np.isin(heads, list(ends))
    entered = np.unique(heads[inner])
    terms = [(entered, covered[entered], len(ends)), (heads[inner], flow[inner], -1)]
    model.add_rows(terms, 0, len(ends), at_least=names("capacity", each))
