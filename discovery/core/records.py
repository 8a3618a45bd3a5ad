"""What a search records of its reasons for a lower bound: arrays and numbers, nothing else.

The package `proofs` turns a record into a proof. Vertices and sites are the solver's indices.
Prices and all other amounts count in 1/scale of the unit of the costs.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from discovery.core.blocks import BlockTable
from discovery.core.digraph import Ints
from discovery.core.prices import Prices


class Nodes(NamedTuple):
    """The nodes that an array speaks of. Each is a vertex or, on a path, a copy of one."""

    vertices: Ints
    stages: Ints | None = None
    """What tells the copies of a vertex apart."""

    def taking(self, nodes: Ints) -> "Nodes":
        return Nodes(self.vertices[nodes], None if self.stages is None else self.stages[nodes])


@dataclass(frozen=True, eq=False)
class Step:
    """The multipliers of one Lagrangian bound, and the graph on which it was taken."""

    prices: Prices
    nodes: Nodes
    arcs: int
    """The number of arcs."""


@dataclass(frozen=True, eq=False)
class PathStep(Step):
    """The bound is a cheapest walk: by Dijkstra's algorithm if there are `potentials`."""

    margin: int | None = None
    """Only trips that cost less than this above the cheapest to their vertex were looked at."""
    potentials: Ints | None = None
    penalties: Ints | None = None
    """For each node, its Johnson potential, and the multiplier of entering it at most once."""
    labels: int = 0
    """Without potentials, the number of labels that Bellman and Ford's method needed."""


class Potentials(NamedTuple):
    """Demand j has the column `lanes[j]`, in the quantum of the prices. Later demands have none."""

    table: BlockTable
    lanes: Ints


@dataclass(frozen=True, eq=False)
class RootedStep(Step):
    potentials: Potentials
    shares: Ints
    """What each node adds to the bound. It may be empty."""


class Name(NamedTuple):
    """A row or a variable of the goal, by its kind and the vertices that define it."""

    kind: str
    vertices: tuple[int, ...]


class RoundedSum(NamedTuple):
    """A Chvatal-Gomory cut: a sum of rows, divided by `divisor` and rounded up.

    It has `multipliers[i]` times the row `rows[i]`, the upper bound of each variable in
    `at_most_one`, and the price row of `prices` if there are any.
    """

    rows: Ints
    multipliers: Ints
    at_most_one: Ints
    divisor: int
    prices: Prices | None = None


class ProgramRecord(NamedTuple):
    """What the numbers of an integer program stand for. It only grows."""

    variables: list[Name]
    """The goal's own, whose numbers follow those of the vertices."""
    rows: list[Name | RoundedSum]


class RowStep(NamedTuple):
    """The sum of `multipliers[i]` times the row `rows[i]`, and the price row of any `prices`."""

    rows: Ints
    multipliers: Ints
    prices: Prices | None = None


class Propagation(NamedTuple):
    """Each of these rows in turn fixes the variables that it cannot do without, or fails."""

    rows: Ints


AnyStep = Step | RowStep | Propagation


class Split(NamedTuple):
    """A branching. The second part holds the solutions that do what `kind` says.

    To `visit` is to cover one of the nodes, and to `follow` is to use the arc between the two.
    """

    kind: Literal["visit", "follow"]
    nodes: Nodes


class Conclusion(NamedTuple):
    """After the first `steps` steps of a case, the step `last` shows `bound`."""

    bound: int
    steps: int
    last: AnyStep | None


_NO_CONCLUSION = Conclusion(0, 0, None)


@dataclass(eq=False)
class Case:
    """A node of a branch-and-bound tree. It only grows, so another thread may read it."""

    steps: list[AnyStep] = field(default_factory=list)
    """The steps whose reduced-cost fixing has narrowed it, in their order."""
    conclusion: Conclusion = _NO_CONCLUSION
    """The best bound of the case as a whole."""
    parts: tuple[Split, "Case", "Case"] | None = None

    def conclude(self, bound: int, last: AnyStep | None) -> None:
        self.conclusion = Conclusion(bound, len(self.steps), last)


class TreeRecord(NamedTuple):
    """On every way down from `root`, some case concludes with at least `bound`."""

    root: Case
    bound: int
    scale: int
    magnification: int = 1
    """The factor by which the amounts of a search without costs outweigh every real cost."""
    merged: Sequence[Ints] = ()
    """Groups of vertices that were contracted before the search, each into its first."""
    program: ProgramRecord | None = None
    """For a branch and cut, whose splits are on its variables."""


class Lemma(NamedTuple):
    """A learnt clause, as literals that are not all true."""

    literals: list[int]
    reasons: list[int]
    """Earlier rules. If the literals are true, these in turn force others, and the last fails."""


class LemmaRecord(NamedTuple):
    """A refutation, by clause learning, of any path that costs at most `limit`."""

    limit: int
    links: Sequence[Ints]
    """The vertices of each chain of arcs that is left after reduced-cost fixing by `prices`."""
    prices: Ints
    price_lists: Sequence[Ints]
    rules: Sequence[Lemma | None]
    """None is a row: first those of the path, then one for each list. The last lemma is empty."""


Record = TreeRecord | LemmaRecord
