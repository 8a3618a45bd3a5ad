"""What counts as cheap: the cost of one trip, and of all trips together."""

from collections.abc import Sequence

from discovery.core.digraph import Ints, Mask, ints


class Objective:
    """The sum of the distances. The other objectives change a part of this."""

    name = "total"
    in_distance = True
    """Whether costs are in the unit of the movement graph, and not a count."""
    adds_up = True
    """Whether a solution costs the sum of its trips."""

    def trip_costs(self, distances: Ints, at_home: Mask) -> Ints:
        """What each of some allowed trips costs. `at_home` marks those on which a token stays."""
        return distances

    def of(self, trip_costs: Sequence[int]) -> int:
        """What a solution with these trips costs."""
        return sum(trip_costs)


class _Longest(Objective):
    """The greatest distance of one trip."""

    name = "longest"
    adds_up = False

    def of(self, trip_costs: Sequence[int]) -> int:
        return max(trip_costs, default=0)


class _Moved(Objective):
    """The number of tokens that leave their vertex."""

    name = "moved"
    in_distance = False

    def trip_costs(self, distances: Ints, at_home: Mask) -> Ints:
        return ints(~at_home)


TOTAL = Objective()
OBJECTIVES = {objective.name: objective for objective in (TOTAL, _Longest(), _Moved())}
