"""A region that was made from another, by reduced-cost fixing or by a split."""

from typing import Generic, NamedTuple, TypeVar

from discovery.core.digraph import Ints

RegionT = TypeVar("RegionT")


class Subregion(NamedTuple, Generic[RegionT]):
    """The new region, and the index in the old one of each of its nodes and arcs."""

    region: RegionT
    nodes: Ints
    arcs: Ints
