"""The values in a result."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from discovery.documents.decimals import Number
from discovery_checkers import Verdict


class Status(StrEnum):
    """What is known of an instance. Each status equals its text."""

    __module__ = "discovery.result"

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    OVER_BUDGET = "over_budget"
    UNKNOWN = "unknown"

    def __repr__(self) -> str:
        return repr(self.value)


class _RouteAndCost(NamedTuple):
    route: tuple[Hashable, ...]
    cost: Number


class Trip(_RouteAndCost):
    """One token's route, from where it starts to the vertex that it covers, and what that costs.

    It is a pair. Which token makes the trip is told beside the pair, where tokens differ.
    """

    __module__ = "discovery.result"

    token: int | None = None
    """The token's place in the instance's `tokens`, if any of them has a name or a range."""
    name: str | None = None

    def by(self, token: int | None, name: str | None) -> "Trip":
        """The same trip, made by a certain token."""
        trip = Trip(*self)
        trip.token, trip.name = token, name
        return trip


@dataclass(frozen=True, kw_only=True)
class Answer:
    """What `solve` found, in the instance's labels and units, and the checker's verdict on it."""

    status: Status
    cost: Number | None
    lower_bound: Number | None
    budget: Number | None = field(repr=False)
    within_budget: bool | None
    path: tuple[Hashable, ...] | None
    assignment: tuple[Trip, ...] | None = field(repr=False)
    moves: tuple[tuple[Hashable, Hashable], ...] | None = field(repr=False)
    reason: str | None = field(repr=False)
    solver: str
    verdict: Verdict = field(repr=False)
    interrupted: bool = field(repr=False)
    # Pickles from before a field existed get its default.
    paths: tuple[tuple[Hashable, ...], ...] | None = field(default=None, repr=False)
    unused: tuple[Trip, ...] | None = field(default=None, repr=False, compare=False)
    """The tokens that the solution does not need, each as a trip that goes nowhere."""
    objective: str = field(default="total", repr=False)
    unit: str | None = field(default=None, repr=False)
    """The unit of the routes' costs."""

    @property
    def settled(self) -> bool:
        """Whether the optimum, infeasibility, or the yes or no to the budget is known."""
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE) or self.within_budget is not None
