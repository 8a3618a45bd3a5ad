"""What counts as cheap: the cost of a solution, and what a proof may charge for its trips."""

from abc import ABC, abstractmethod
from math import inf
from typing import ClassVar, NamedTuple

from .amounts import ONE, Bound, amount
from .documents import DocumentError, Vertex, show
from .movement import Movement


class Route(NamedTuple):
    vertices: list[Vertex]
    cost: int


class Tariff(NamedTuple):
    """How to charge the trips of a solution that costs less than some bound.

    To stay is free. Any other trip costs its distance if `by_distance`, and else the fare. None
    goes beyond `farthest`. The solution's trips then cost at most `limit` in all.
    """

    unit: int
    """In millionths. The fare and the limit count in this, and so do prices."""
    limit: int
    by_distance: bool
    fare: int
    farthest: Bound
    """In millionths. It is finite unless `by_distance`."""


class Objective(ABC):
    name: ClassVar[str]
    meaning: ClassVar[str]
    """What the cost counts, in the verdict's words."""

    @abstractmethod
    def cost(self, routes: list[Route]) -> int:
        """The cost of a solution, in millionths like every number."""

    @abstractmethod
    def tariff(self, bound: Bound, movement: Movement, tokens: int) -> Tariff:
        """The tariff for the solutions that cost less than `bound`, which is positive."""

    @abstractmethod
    def describe(self, cost: int) -> str:
        """The end of the verdict's sentence that each vertex gets its own token."""

    @abstractmethod
    def correct(self, cost: int) -> str:
        """The true cost, for the error that a result gives another."""


class Total(Objective):
    name = "total"
    meaning = "the sum of the routes' costs"

    def cost(self, routes: list[Route]) -> int:
        return sum(route.cost for route in routes)

    def tariff(self, bound: Bound, movement: Movement, tokens: int) -> Tariff:
        limit = _units_below(bound, movement.unit, at_most=tokens * movement.beyond_any_distance)
        return Tariff(movement.unit, limit, by_distance=True, fare=0, farthest=inf)

    def describe(self, cost: int) -> str:
        return f"at a total cost of {amount(cost)}"

    def correct(self, cost: int) -> str:
        return f"the routes cost {amount(cost)} in all"


class Longest(Objective):
    name = "longest"
    meaning = "the greatest cost of one route"

    def cost(self, routes: list[Route]) -> int:
        return max((route.cost for route in routes), default=0)

    def tariff(self, bound: Bound, movement: Movement, tokens: int) -> Tariff:
        """Trips below the bound are free, and there are no others."""
        farthest = min(bound - 1, movement.beyond_any_distance)
        return Tariff(ONE, limit=0, by_distance=False, fare=0, farthest=farthest)

    def describe(self, cost: int) -> str:
        return f"and {self.correct(cost)}"

    def correct(self, cost: int) -> str:
        return f"the longest route costs {amount(cost)}"


class Moved(Objective):
    name = "moved"
    meaning = "the number of tokens that move"

    def cost(self, routes: list[Route]) -> int:
        return sum(ONE for route in routes if len(route.vertices) > 1)

    def tariff(self, bound: Bound, movement: Movement, tokens: int) -> Tariff:
        limit = _units_below(bound, ONE, at_most=tokens * ONE)
        return Tariff(ONE, limit, by_distance=False, fare=1, farthest=movement.beyond_any_distance)

    def describe(self, cost: int) -> str:
        return f"and {self.correct(cost)}"

    def correct(self, cost: int) -> str:
        return f"the routes move {amount(cost)} token(s)"


TOTAL = Total()
_OBJECTIVES = (TOTAL, Longest(), Moved())


def read_objective(given: object) -> Objective:
    for objective in _OBJECTIVES:
        if given == objective.name:
            return objective
    names = ", ".join(objective.name for objective in _OBJECTIVES)
    raise DocumentError(f"objective must be one of {names}, not {show(given)}")


def _units_below(bound: Bound, unit: int, at_most: int) -> int:
    """The most whole units that are below the bound, and at most `at_most`."""
    return int(min(bound - 1, at_most)) // unit
