"""The multi-commodity flow relaxation whose duals are the price fields, and its arrays.

Site x has n(x) tokens, and a trip from it to node v costs c(x, v). The variables, all >= 0, are

    y(a)     the flow on arc a
    t(v)     the throughput of node v
    z(x, v)  the service that each token of site x gives node v
    s(x, a)  one commodity for each site: the unused supply of each of its tokens, on arc a

For a path, with [P] = 1 if P holds and else 0, the program and its duals are

    minimise  sum of n(x) c(x, v) z(x, v)

    (1)  y(into v) + [v = root] = t(v)                          inflow potential of v
    (2)  y(out of v) + [v = target] = t(v)                      outflow potential of v
    (3)  z(x, v) + s(x, out of v) - s(x, into v) <= [v = root]  n(x) times the field of x at v
    (4)  sum over v of z(x, v) <= 1                             n(x) times the flat price of x
    (5)  the net flow into the layers from k on = 1             part of the potentials
    (6)  sum over x of n(x) z(x, v) = t(v)                      serve(v)
    (7)  s(x, a) <= y(a)

A layer holds the nodes at one number of hops from the root. Rows (4) and (5) are redundant, but
speed up convergence: through the others, a change spreads by only one hop an iteration. Rows (1)
to (5) get Lagrangian multipliers, while (6) and (7) are kept by projection.

A tree has no rows (2) and (5). Instead t(v) lies between 0 and 1, or is 1 at a forced node, and
only (4) limits the supply at the root. Each demand, a set of nodes that the tree must reach, is one
more commodity. In its rows (3), z is the amount that the node takes, and these have a fixed sum.

Commodities come in groups of WIDTH, one to a lane of a vector. Fields are block-sparse: a node has
a block, one row of lanes, for each group that is near it, and its other fields are zero.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from discovery.core.blocks import WIDTH, Shorts
from discovery.core.digraph import Ints
from discovery.core.kernels import Matrix

Singles = NDArray[np.float32]
LaneRows = Matrix[Singles]
"""A contiguous (rows, WIDTH) array."""

SUPPLY_STEP = np.float32(3)
"""The step size of the supply s, as a multiple of that of the flow."""
SERVICE_STEP = np.float32(4)
"""The step size of the service z, as a multiple of that of the throughput."""
ACROSS = 2
"""The part of an arc whose ends lie in different parts of the nodes, which are 0 and 1."""


class Boundary(NamedTuple):
    """The right-hand sides of the program, and the bounds on the throughput."""

    is_path: bool
    root: int
    target: int
    entries: int
    """How often the target is entered."""
    least: Singles
    """(nodes,): the least throughput in a tree."""

    @staticmethod
    def of_path(order: int, source: int, target: int) -> "Boundary":
        return Boundary(True, source, target, 1, np.zeros(order, np.float32))


class Demands(NamedTuple):
    """Demand j has the nodes from `first[j]` up to `first[j + 1]` in `members`."""

    first: Ints
    members: Ints
    lanes: Ints
    """(demands,): the lane of its commodity, counted through all groups."""
    amounts: Singles
    """(members,): how much of the commodity the node takes."""

    @staticmethod
    def none() -> "Demands":
        empty = np.zeros(0, np.int64)
        return Demands(np.zeros(1, np.int64), empty, empty, np.zeros(0, np.float32))


class Sites(NamedTuple):
    """(groups, WIDTH) arrays."""

    counts: LaneRows
    """n(x), and 0 in a spare lane."""
    flat: LaneRows
    """The duals of (4)."""
    served: LaneRows
    """The sum of the step sizes of the nodes that the site has lately served."""


class Blocks(NamedTuple):
    """The three arrays of a `Layout`, and three of shape (blocks, WIDTH)."""

    first: Ints
    group: Ints
    row: Matrix[Shorts]
    costs: LaneRows
    """c(x, v)"""
    service: LaneRows
    """z(x, v)"""
    fields: LaneRows
    """The duals of (3)."""


class Nodes(NamedTuple):
    """(nodes,) arrays: t(v), and the duals of (6), (1) and (2)."""

    throughput: Singles
    serve: Singles
    in_potential: Singles
    out_potential: Singles


class Arcs(NamedTuple):
    """(arcs,) arrays: y(a), and its exponential moving average."""

    flow: Singles
    recent: Singles


class Supply(NamedTuple):
    """s(x, a) on the working arcs: arc `arcs[j]` has the rows from `first[j]` to `first[j + 1]`."""

    arcs: Ints
    first: Ints
    links: Matrix[Ints]
    """(rows, 3): the group, and its blocks at the tail and at the head."""
    amounts: LaneRows
    """(rows, WIDTH). A path holds s - y / 2 here, which converges faster."""


class WorkingArcs(NamedTuple):
    """The arcs whose flow may change in an epoch, in the order of `Supply.arcs`."""

    tails: Ints
    heads: Ints
    parts: Ints
    """0, 1 or ACROSS."""
    flow: Singles
    projected: Singles
    """The flow after its last projection, before over-relaxation."""
    steps: Singles


class Steps(NamedTuple):
    """The diagonal preconditioner. That of the flow is in `WorkingArcs`."""

    throughput: Singles
    """(nodes,)"""
    fields: Singles
    """(nodes,)"""
    flat: LaneRows
    """(groups, WIDTH)"""


class Residuals(NamedTuple):
    """Left-hand side less right-hand side, at the extrapolated primal point."""

    inflow: Singles
    """(nodes,): of (1)."""
    outflow: Singles
    """(nodes,): of (2)."""
    supply: LaneRows
    """(blocks, WIDTH): of (3)."""
    usage: LaneRows
    """(2 * groups, WIDTH): the left-hand side of (4), over each part of the nodes."""


class LayerCuts(NamedTuple):
    """The rows (5)."""

    layer_of: Ints
    """(nodes,)"""
    steps: Singles
    """(layers,): the step size of the dual."""
    shifts: Singles
    """(layers,): how far the potentials of the layer's nodes are about to move."""


def lane_rows(rows: int) -> LaneRows:
    """(rows, WIDTH) zeros whose rows do not straddle cache lines."""
    spare = np.zeros((rows + 1) * WIDTH, np.float32)
    skip = -(spare.ctypes.data // spare.itemsize) % WIDTH
    return spare[skip : skip + rows * WIDTH].reshape(rows, WIDTH)
