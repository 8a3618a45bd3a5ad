"""An earlier result as the solution to beat."""

import os
from typing import Any

from discovery.core.fleet import Cover
from discovery.documents.files import FilePath
from discovery.documents.json_text import Document, read_json
from discovery.documents.validation import Indexed
from discovery.errors import InputError, warn
from discovery.result import FORMAT, Result, checked_document


def cover_from(start: Result | Document | FilePath, indexed: Indexed, workers: int) -> Cover | None:
    """The cheapest cover of the places that a result used, if they still meet the goal.

    The result may be that of another instance, such as the one that this was edited from. Nothing
    but its covered vertices is taken from it, so it need not be trusted.
    """
    covered = _covered(start)
    number_of = {name: number for number, name in enumerate(indexed.names)}
    problem = indexed.problem
    still_there = {number_of[name] for name in covered if name in number_of}
    solution = problem.solution_among({v for v in still_there if problem.reachable[v]})
    cover = None if solution is None else problem.fleet.cover(solution, workers=workers)
    if cover is None:
        cause = "is no solution of this instance" if covered else "has no solution"
        warn(f"the start {cause}, so the search begins without it")
    return cover


def _covered(start: Result | Document | FilePath) -> list[str | int]:
    document: Any = checked_document(start) if isinstance(start, Result) else start
    place = "start"
    if isinstance(start, str | os.PathLike):
        document, place = read_json(start, finite=True), str(start)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{place}: this is not a result; save one with `discovery solve -o`")
    try:
        ends = [entry["route"][-1] for entry in document.get("assignment") or []]
    except (TypeError, LookupError):
        raise InputError(f"{place}: each entry of its assignment must have a route") from None
    return [end for end in ends if type(end) in (str, int)]
