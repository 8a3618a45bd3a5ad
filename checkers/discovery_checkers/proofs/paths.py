"""Branch and bound on one path, with reduced-cost fixing of arcs: proofs of versions 1 and 2."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from ..distances import Digraph
from ..documents import DocumentError, Vertex, show
from ..goals import Path
from ..stopping import paced
from .numbers import naturals_by_node, positive
from .path_cases import SOURCE, Case, Node, Numbering, Tails
from .prices import Prices
from .rises import find_rises
from .table import TripTable
from .tree import Entry, TreeProof
from .walks import cheap_arcs, cheap_arcs_within_hops

STAGES = 2**64
"""No stage is this high, so that nodes stay small numbers."""


class Step:
    def __init__(
        self,
        where: str,
        prices: Prices[Node],
        lifts: Mapping[Node, object] | None,
        tolls: Mapping[Node, object],
    ) -> None:
        self.prices = prices
        self.lifts = None if lifts is None else naturals_by_node(lifts, f"{where}.lifts")
        """Johnson potentials, or None if the step counts hops."""
        self.tolls = naturals_by_node(tolls, f"{where}.tolls")
        """The multipliers of the constraints that a path enters each node at most once."""


class Follow(NamedTuple):
    tail: Node
    head: Node


class Visit(NamedTuple):
    waypoints: set[Node]


Split = Follow | Visit


class PathProof(TreeProof[Case, Step, Split]):
    noun = "path"

    def __init__(
        self,
        goal: Path,
        scale: object,
        groups: list[list[Vertex]],
        entries: list[Entry[Step, Split]],
    ) -> None:
        """Each group counts as one vertex, which has the name of its first member."""
        super().__init__(entries)
        self.scale = positive(scale, "proof.scale")
        self._goal = goal
        self._numbering = Numbering(goal.problem.vertices.labels, goal.source, goal.target)
        self._first_size = 0
        self._groups = {group[0]: group for group in groups}
        taken = {goal.source, goal.target}
        for i, group in enumerate(groups):
            for vertex in group:
                if vertex in taken:
                    raise DocumentError(
                        f"proof.merged[{i}] has {show(vertex)}: the source, the target or a repeat"
                    )
                taken.add(vertex)

    def copies(self, nodes: Iterable[Node]) -> list[tuple[Node, Vertex]]:
        """Each node with each of the vertices that it stands for."""
        named = ((node, self._numbering.vertex(node)) for node in nodes)
        return [(node, v) for node, name in named for v in self._groups.get(name, (name,))]

    def first_case(self, table: TripTable) -> Case:
        numbers, trips = self._numbering.numbers, table.trips
        usable = paced(self._goal.usable_tails(trips.coverable).items())
        tails = {numbers[v]: list(map(numbers.__getitem__, into)) for v, into in usable}
        case = Case(tails, numbers[self._goal.target], sum(trips.counts)).trimmed()
        if self._groups:
            groups = self._groups.items()
            case = case.merged({numbers[v]: numbers[name] for name, group in groups for v in group})
        self._first_size = case.size()
        return case

    def step(self, case: Case, step: Step, table: TripTable) -> Case:
        """Keep the arcs of the walks that meet the Lagrangian bound."""
        prices, trips, tails = step.prices, table.trips, case.tails
        copies = [(node, v) for node, v in self.copies(tails) if v in trips.coverable]
        serve = prices.serve(table, copies)
        rises = find_rises(
            prices.of_all_tokens(trips, tails), len(prices.sites), tails, prices.quantum
        )
        limit = prices.allowance(trips, SOURCE) - serve[SOURCE]
        if step.lifts is not None:
            return case.with_arcs(_by_lifts(case, serve, rises, limit, step.lifts, step.tolls))
        costs = Digraph(tails, {v: [serve[v] - rise for rise in into] for v, into in rises})
        return case.with_arcs(
            cheap_arcs_within_hops(costs, case.target, SOURCE, limit, case.most_hops())
        )

    def split(self, case: Case, split: Split, where: str) -> tuple[Case, Case]:
        if isinstance(split, Follow):
            return case.follow(split.tail, split.head)
        # These limits keep a proof from filling the memory. The argument does not rest on them.
        is_large = case.size() > self._first_size and case.size() > self.full_size()
        if is_large or self._numbering.stage(case.target) == STAGES - 1:
            raise DocumentError(f"{where} doubles a graph that is too large or too deep")
        return case.visit(split.waypoints)

    def full_size(self) -> int:
        return self._usable_arcs

    @cached_property
    def _usable_arcs(self) -> int:
        """Counting them takes a pass over the whole graph, so it is left until it matters."""
        arcs = self._goal.usable_arcs_into(self._goal.problem.vertices.labels)
        return sum(map(len, arcs.values()))


def _by_lifts(
    case: Case,
    serve: dict[Node, int],
    rises: Iterable[tuple[Node, list[int]]],
    limit: int,
    lifts: dict[Node, int],
    tolls: dict[Node, int],
) -> Tails:
    """Fewer arcs, but those of each path whose arcs cost at most `limit`, by Johnson's reweighting.

    An arc costs the serve of its head less its rise. Its length is that, less the lift at its tail,
    plus the lift and the toll at its head. A toll is raised until no length is negative. Along a
    path the lifts cancel, but for those at its ends, and it pays each toll at most once.
    """
    lifts = {v: lifts.get(v, 0) for v in case.tails}
    limit += lifts[case.target] - lifts[SOURCE]
    lengths = {}
    for v, into in rises:
        toll = tolls.get(v, 0)
        at_head = serve[v] + lifts[v] + toll
        lengths[v] = [at_head - rise - lifts[u] for u, rise in zip(case.tails[v], into)]
        if (least := min(lengths[v], default=0)) < 0:
            toll -= least
            lengths[v] = [length - least for length in lengths[v]]
        limit += toll
    return cheap_arcs(Digraph(case.tails, lengths), [case.target], [SOURCE], limit)
