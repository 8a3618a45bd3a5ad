"""Branch and bound on paths from a root, with Lagrangian relaxation: proofs of version 3.

A step derives one row that every solution in the case meets, and fixes the vertices and arcs that
this row forces. Its multipliers are prices, and potentials on the demands' flows.
"""

from collections.abc import Iterable, Mapping, Set
from dataclasses import replace

from ..distances import Digraph
from ..documents import DocumentError, Vertex, check_types
from ..goals import RootedGoal, RootedPaths
from ..rows import Row
from ..stopping import paced
from ..trips import Costs, Trips
from .numbers import NUMBERS, Vectors, positive
from .prices import Prices
from .rises import find_rises
from .set_cases import Case, Demand, Tails
from .table import TripTable
from .tree import Entry, TreeProof
from .walks import cheap_arcs


class Step:
    def __init__(
        self,
        where: str,
        prices: Prices[Vertex],
        potentials: Vectors[Vertex],
        shares: Mapping[Vertex, int],
    ) -> None:
        self.prices = prices
        self.potentials = potentials
        """At each vertex, a number for each of the case's demands."""
        self.shares = shares
        check_types(list(shares.values()), f"each share of {where}.shares", int)
        if any(abs(share) >= NUMBERS for share in shares.values()):
            raise DocumentError(
                f"each share of {where}.shares must be above -2^256 and below 2^256"
            )


Split = Set[Vertex]


class SetProof(TreeProof[Case, Step, Split]):
    noun = "solution"

    def __init__(self, goal: RootedGoal, scale: object, entries: list[Entry[Step, Split]]) -> None:
        super().__init__(entries)
        self.scale = positive(scale, "proof.scale")
        self._goal = goal

    def copies(self, nodes: Iterable[Vertex]) -> list[tuple[Vertex, Vertex]]:
        """Each node with the vertex that it stands for, which is itself."""
        return [(v, v) for v in nodes]

    def first_case(self, table: TripTable) -> Case:
        possible, rooted = table.trips.coverable, self._goal.rooted
        tails = self._goal.usable_tails(possible)
        demands = tuple(Demand({end}, paths) for end, paths in rooted.ends.items())
        return Case(possible, {rooted.root, *rooted.ends}, tails, demands)

    def step(self, case: Case, step: Step, table: TripTable) -> Case:
        serve = step.prices.serve(table, self.copies(case.possible))
        return _step_with_a_root(case, step, serve, table.trips, self._goal.rooted)

    def split(self, case: Case, split: Split, where: str) -> tuple[Case, Case]:
        return case.visit(split)

    def full_size(self) -> int:
        return self._goal.problem.size


def _step_with_a_root(
    case: Case, step: Step, serve: Costs, trips: Trips, rooted: RootedPaths
) -> Case:
    """Start from the Lagrangian bound, and add that each demand's paths climb its potential.

    The weights of the covered vertices then add up to at most the limit. A weight assumes that the
    vertex is entered by the arcs with the greatest rises. Any other arc adds an excess.
    """
    root, potentials = rooted.root, step.potentials
    limit = step.prices.allowance(trips, root)
    for j, demand in enumerate(case.demands):
        heights = [potentials.at(v).get(j, 0) for v in demand.vertices & case.possible]
        if not heights:
            return case.refute()
        climb = min(heights) - potentials.at(root).get(j, 0)
        limit -= step.prices.quantum * demand.paths * climb

    weights, excess = {root: serve[root]}, {}
    for v, rises in _rises(case, step, trips):
        if len(rises) >= (entries := rooted.entries(v)):
            greatest = sorted(rises)[-entries:]
            weights[v], least = serve[v] - sum(greatest), greatest[0]
            excess[v] = [least - rise if rise < least else 0 for rise in rises]
    case = replace(case, tails=_arcs_within(limit, case, weights, excess, step.shares, rooted))
    row = Row({v: -weight for v, weight in weights.items()}, -limit)
    return case.meeting([row]).without(case.possible - weights.keys())  # The others lack arcs.


def _rises(case: Case, step: Step, trips: Trips) -> Iterable[tuple[Vertex, list[int]]]:
    """On each arc, the rise of the prices plus those of the demands' potentials."""
    vectors, sites = step.prices.of_all_tokens(trips, case.tails), len(step.prices.sites)
    for v, (indices, numbers) in paced(vectors.items()):
        more = {sites + j: g for j, g in step.potentials.at(v).items() if j < len(case.demands)}
        vectors[v] = [*indices, *more], [*numbers, *more.values()]
    return find_rises(vectors, sites + len(case.demands), case.tails, step.prices.quantum)


def _arcs_within(
    limit: int,
    case: Case,
    weights: Costs,
    excess: dict[Vertex, list[int]],
    stated_shares: Mapping[Vertex, int],
    rooted: RootedPaths,
) -> Tails:
    """The arcs of the walks from the root to an end that leave the bound within the limit.

    A vertex adds at least its share, covered or not. Any credit up to that is sound. The proof
    states it, so that it does not grow as the case shrinks: a walk that passed the vertex twice
    would then get cheaper.
    """
    limit -= weights[rooted.root]
    tails: Tails = {v: [] for v in case.possible}
    slacks: dict[Vertex, list[int]] = {v: [] for v in case.possible}
    for v in paced(case.possible - {rooted.root}):
        weight = weights.get(v, 0)
        share = weight if v in case.forced else min(0, weight)
        credit = min(share, stated_shares.get(v, 0))
        limit -= credit
        if v in excess:
            tails[v], slacks[v] = case.tails[v], [weight - credit + more for more in excess[v]]
    kept = cheap_arcs(Digraph(tails, slacks), rooted.ends, [rooted.root], limit)
    return {v: kept.get(v, []) for v in case.possible}
