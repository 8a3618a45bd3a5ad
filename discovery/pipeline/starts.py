"""An earlier result as the solution to beat."""

import os
from typing import Any

from discovery.core.distances import without_cycles
from discovery.documents.files import FilePath
from discovery.documents.json_text import Document, read_json
from discovery.documents.validation import Indexed
from discovery.errors import InputError, warn
from discovery.result import FORMAT, Result, checked_document


def routes_from(start: Result | Document | FilePath, indexed: Indexed) -> list[list[int]] | None:
    """A route to each of those places of a result that meet the goal, if they still do.

    The result may be that of another instance, such as the one that this was edited from. So a
    route need not be possible, and one that passes an unknown vertex is left with only its end.
    """
    given, problem = _routes(start), indexed.problem
    number_of = {name: number for number, name in enumerate(indexed.names)}
    route_to = {}
    for names in given:
        route = [number_of.get(name, -1) if type(name) in (str, int) else -1 for name in names]
        if route[-1] >= 0 and problem.reachable[route[-1]]:
            route_to[route[-1]] = without_cycles(route) if min(route) >= 0 else route[-1:]
    solution = problem.solution_among(route_to.keys())
    if solution is None:
        warn_of_useless_start(has_solution=bool(given))
        return None
    return [route_to[vertex] for vertex in solution]


def warn_of_useless_start(has_solution: bool = True) -> None:
    cause = "is no solution of this instance" if has_solution else "has no solution"
    warn(f"the start {cause}, so the search begins without it")


def _routes(start: Result | Document | FilePath) -> list[list[Any]]:
    document: Any = checked_document(start) if isinstance(start, Result) else start
    place = "start"
    if isinstance(start, str | os.PathLike):
        document, place = read_json(start, finite=True), str(start)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{place}: this is not a result; save one with `discovery solve -o`")
    try:
        routes = [entry["route"] for entry in document.get("assignment") or []]
        return [[*route[:-1], route[-1]] for route in routes]
    except (TypeError, LookupError):
        raise InputError(f"{place}: each entry of its assignment must have a route") from None
