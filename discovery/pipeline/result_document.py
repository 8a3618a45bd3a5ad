"""From the end state of a search back to names, decimals and routes."""

from typing import Any

from discovery.core.digraph import INFINITE
from discovery.core.fleet import Cover
from discovery.documents.decimals import Number, unscaled
from discovery.documents.json_text import Document
from discovery.documents.validation import Indexed
from discovery.errors import CheckFailed
from discovery.pipeline.moves import movers, single_moves
from discovery.pipeline.proving import Proved
from discovery.pipeline.reasons import reason_for
from discovery.result import FORMAT, Status


class ResultWriter:
    """The result file of a search, not yet checked, with whichever of its bounds is proved.

    `budget` is the one that was asked about.
    """

    def __init__(
        self,
        indexed: Indexed,
        best: Cover | None,
        solver: str,
        budget: Number | None,
        moves: bool,
        workers: int,
    ) -> None:
        self._indexed, self._solver, self._budget = indexed, solver, budget
        self._cost = None if best is None else unscaled(best.cost, indexed.cost_places)
        self._solution = {} if best is None else _solution(indexed, best, workers, moves)

    def document(self, proved: Proved) -> Document:
        indexed, cost, budget = self._indexed, self._cost, self._budget
        bound, proof = proved
        lower_bound = None if bound == INFINITE else unscaled(bound, indexed.cost_places)
        within_budget = _within_budget(cost, lower_bound, budget)
        status = _status(cost, lower_bound, within_budget)
        document: Document = {
            "format": FORMAT,
            "status": status.value,
            "cost": cost,
            "lower_bound": lower_bound,
            "within_budget": within_budget,
            "path": None,
            "assignment": None,
        }
        document |= self._solution
        objective = indexed.problem.fleet.objective.name
        if objective != indexed.document.get("objective", "total"):
            document["objective"] = objective
        if budget != indexed.budget:
            document["budget"] = budget
        if status is Status.INFEASIBLE:
            document["reason"] = reason_for(indexed)
        return document | {"solver": self._solver, "proof": proof}


def _solution(indexed: Indexed, cover: Cover, workers: int, moves: bool) -> Document:
    fleet, names = indexed.problem.fleet, indexed.names

    def named(vertices: Any) -> Any:
        return names[vertices] if isinstance(vertices, int) else [named(part) for part in vertices]

    routes = fleet.routes(cover, workers)
    if not all(routes):
        raise CheckFailed("the solver sent a token to a vertex that it cannot reach")
    witness = indexed.problem.witness(list(cover.vertices))
    solution = {key: named(vertices) for key, vertices in witness.items()}
    solution["assignment"] = [
        {"route": [names[v] for v in route], "cost": unscaled(length, indexed.places)}
        for route, length in zip(routes, fleet.route_lengths(routes), strict=True)
    ]
    if indexed.tokens.described:
        tokens = indexed.tokens.serving(cover.sites)
        for entry, token in zip(solution["assignment"], tokens, strict=True):
            entry["token"] = token
    if moves:
        solution["moves"] = named(single_moves(fleet, routes))
        if not fleet.plain:
            solution["movers"] = movers(fleet, routes)
    return solution


def _within_budget(
    cost: Number | None, lower_bound: Number | None, budget: Number | None
) -> bool | None:
    """Yes, no, or None if that is not known. No lower bound means that there is no solution."""
    if budget is None:
        return None
    if cost is not None and cost <= budget:
        return True
    if lower_bound is None or lower_bound > budget:
        return False
    return None


def _status(cost: Number | None, lower_bound: Number | None, within_budget: bool | None) -> Status:
    if cost is not None:
        return Status.OPTIMAL if cost == lower_bound else Status.FEASIBLE
    if lower_bound is None:
        return Status.INFEASIBLE
    return Status.OVER_BUDGET if within_budget is False else Status.UNKNOWN
