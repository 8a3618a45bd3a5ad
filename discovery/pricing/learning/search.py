"""Where clause learning is tried, and the series of cost limits that it is asked to refute."""

import logging
from contextlib import suppress
from dataclasses import replace

from discovery.core.digraph import INFINITE
from discovery.core.fleet import Cover
from discovery.core.records import Record
from discovery.core.search import Search, Stopped
from discovery.core.subgraph import Subgraph
from discovery.goals.path import PathProblem
from discovery.pricing.learning.decision import decide
from discovery.pricing.learning.limits import LIMITS, GivenUp, Limits, require_within
from discovery.pricing.learning.links import count_links
from discovery.pricing.learning.simple_bound import SimpleBound

_log = logging.getLogger("discovery.pricing")


def try_learning(problem: PathProblem, search: Search, limits: Limits = LIMITS) -> None:
    """Settle a search that leaves little slack, and raise `Stopped`. Otherwise return."""
    if problem.hopeless or not limits.least_arcs <= problem.candidates.size <= limits.most_arcs:
        return
    attempt = _Attempt(problem, search, limits)
    try:
        with suppress(Stopped):
            attempt.run()
    except GivenUp as reason:
        _log.info("no clause learning: %s", reason)
        attempt.report()
        return
    attempt.report()
    raise Stopped


class _Attempt:
    """Costs count in the fleet's unit here. What is found is kept until `report`."""

    def __init__(self, problem: PathProblem, search: Search, limits: Limits) -> None:
        self._problem = problem
        self._search = search
        self._unit = problem.fleet.unit
        self._fleet = fleet = problem.fleet.in_units()
        self._costless = fleet.objective.in_distance and fleet.longest_route == 0
        self._whole = Subgraph(*problem.candidates.between(problem.source, problem.target))
        spare = fleet.tokens - int(self._whole.hops_before[self._whole.target]) - 1
        self._all_tokens_needed = spare == 0
        self._limits = replace(limits, most_steps=limits.most_steps // (1 + spare))
        size = problem.graph.order + max(problem.graph.size, fleet.arcs)
        large = size > limits.most_for_extras
        self._answer_only = search.budget is not None and search.proving and large
        """A bound beside a yes, or a solution beside a no, is then not worth its check."""
        self._guess_is_due = not self._answer_only
        self._solution: Cover | None = None
        self._bound = 0
        self._record: Record | None = None

    def run(self) -> None:
        """Return once what is to be reported would settle the search."""
        search, fleet = self._search, self._fleet
        if search.budget is None and not self._costless and not self._all_tokens_needed:
            raise GivenUp("there are tokens to spare, and no budget")
        # A price is at most a path's worth of distances, and is added up over paths and tokens.
        terms = (self._whole.graph.order + fleet.tokens) ** 2
        if (fleet.longest_route + 1) * terms > INFINITE // 8:
            raise GivenUp("sums could leave 64 bits")
        simple = SimpleBound(self._whole, fleet)
        self._bound, self._record = simple.bound, simple.record()
        _log.info("simple bound %d", simple.bound)

        while self._solution is None and self._bound <= self._highest_cost():
            limit = self._next_limit(simple.bound)
            region = self._region(simple, limit)
            self._guess()
            answer = decide(region, fleet, simple.prices, limit, search, self._limits)
            if isinstance(answer, Cover):
                self._solution = answer._replace(cost=answer.cost * self._unit)
            else:
                self._bound, self._record = limit + 1, answer
        self._guess()

    def report(self) -> None:
        search = self._search
        needless = self._answer_only and self._bound <= self._highest_cost()
        if not needless:
            infeasible = self._costless and self._bound > 0
            search.raise_bound(INFINITE if infeasible else self._bound * self._unit, self._record)
        search.offer(self._solution)

    def _highest_cost(self) -> int:
        """Dearer solutions are of no interest, or do not exist."""
        return 0 if self._costless else (self._search.cutoff - 1) // self._unit

    def _next_limit(self, simple_bound: int) -> int:
        """A limit within which any solution settles the search."""
        farthest = simple_bound + self._limits.most_slack
        if self._highest_cost() <= farthest:
            return self._bound if self._search.budget is None else self._highest_cost()
        # With no token to spare, the tokens' places matter more than their distances.
        if self._all_tokens_needed and self._bound <= farthest:
            return self._bound
        raise GivenUp("too much slack")

    def _region(self, simple: SimpleBound, limit: int) -> Subgraph:
        whole, arcs = self._whole, simple.arcs_within(limit)
        graph, nodes, source, target = arcs.between(whole.source, whole.target)
        most_links = min(self._limits.most_links, int(self._limits.most_links_per_arc * graph.size))
        require_within(count_links(graph), most_links, "links")
        require_within(graph.order * len(self._fleet.sites), self._limits.most_trips, "trips")
        return Subgraph(graph, whole.vertices[nodes], source, target)

    def _guess(self) -> None:
        """Have some solution to show if the time runs out, or if none is within the budget."""
        if self._guess_is_due:
            self._guess_is_due = False
            self._search.offer(self._problem.guessed_cover(self._search))
