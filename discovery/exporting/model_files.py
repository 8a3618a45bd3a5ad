"""An instance as a model file for other solvers, with a map from its variables to the instance.

The model holds only numbered variables, so no label can break it. Labels are in the map.
"""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from discovery.checking import checked, load_result, require_instance
from discovery.core.digraph import INFINITE, Ints
from discovery.documents.collector import collector_paused
from discovery.documents.decimals import exact, scaled
from discovery.documents.files import FilePath, replacing, require_writable, write_text
from discovery.documents.json_text import Document, format_json
from discovery.documents.labels import Name
from discovery.documents.validation import Indexed
from discovery.errors import InputError, NotApplicable, quoted, warn
from discovery.exporting.vipr.model import Model, require_few_pairs
from discovery.exporting.vipr.results import certificate_lines, require_proof_by_ilp
from discovery.goals.path import PathProblem
from discovery.goals.problem import Problem
from discovery.instance import Instance, indexed_of
from discovery.result import Result, checked_document
from discovery.solvers.general.models import (
    flow_model,
    formula,
    require_small_table,
    sites_of_origins,
)
from discovery_encodings.clauses import Formula
from discovery_encodings.cnf import cnf_lines
from discovery_encodings.linear import LinearModel
from discovery_encodings.lp_files import lp_lines, mps_lines
from discovery_encodings.wcnf import MAX_WEIGHT, wcnf_lines

MAP_FORMAT = "path-discovery-map/1"
CERTIFICATE = "vipr"
"""The format that holds a result as well as a model."""

Writer = Callable[[TextIO, Indexed, int | None], Document]
"""Writes a model, given the budget in its unit, and returns what its variables mean."""


def export(
    instance: Instance,
    path: FilePath,
    format: str | None = None,
    *,
    map_path: FilePath | None = None,
    budget: float | Decimal | None = None,
    result: Result | Document | FilePath | None = None,
) -> Document:
    """Write a model for another solver, and return the map of its variables.

    The format is "cnf", "wcnf", "lp", "mps" or "vipr"; by default, the extension of `path`. The map
    is also saved, by default as `path` with ".map.json" added. `budget` replaces the instance's.

    A CNF formula is satisfiable just if some solution is within the budget or, with no budget, if
    there is any. In the other formats, the optimum is the least cost times the map's `cost_scale`,
    and the budget is met if that is at most `scaled_budget`.

    "vipr" is a certificate of `result`, which is as for `check` and needs a proof by the solver
    "ilp". It holds the model, the solution and a derivation of the bound.
    """
    require_instance(instance)
    require_writable(path)
    format = chosen_format(path, format)
    if map_path := map_path or default_map_path(path):
        require_writable(map_path)
        if Path(map_path).resolve() == Path(path).resolve():
            raise InputError(f"{map_path}: the model and its map need different files")
    indexed = indexed_of(instance)
    if format == CERTIFICATE:
        answer = _to_certify(instance, result, budget)
        indexed, budget = indexed.judged_by(answer.objective), answer.budget
        write: Writer = partial(_write_certificate, checked_document(answer))
    elif result is None:
        write = FORMATS[format]
    else:
        raise InputError(f"the format {format} holds no result; a certificate's is {CERTIFICATE}")
    asked = indexed.budget if budget is None else exact(budget, "budget")
    scaled_budget = None if asked is None else scaled(asked, indexed.cost_places)
    document: Document = {
        "format": MAP_FORMAT,
        "model": format,
        "cost_scale": 10**indexed.cost_places,
        "scaled_budget": scaled_budget,
    }
    if (objective := indexed.problem.fleet.objective.name) != "total":
        document["objective"] = objective
    with replacing(path) as draft, open(draft, "w", encoding="ascii", newline="\n") as file:
        document |= write(file, indexed, scaled_budget)
        if map_path:
            write_text(map_path, format_json(document))
    return document


def chosen_format(path: FilePath, format: str | None) -> str:
    chosen = Path(path).suffix[1:].lower() if format is None else format
    if not isinstance(chosen, str) or chosen not in (*FORMATS, CERTIFICATE):
        cause = f"{path}: the extension" if format is None else f"format: {quoted(format)}"
        raise InputError(
            f"{cause} names no model format; give the format {', '.join(FORMATS)} or {CERTIFICATE}"
        )
    return chosen


def default_map_path(path: FilePath) -> Path | None:
    """Nothing is put beside a pipe or a device."""
    special = os.path.exists(path) and not os.path.isfile(path)
    return None if special or Path(path).parent == Path("/dev") else Path(f"{path}.map.json")


def _write_cnf(file: TextIO, indexed: Indexed, budget: int | None) -> Document:
    require_small_table(indexed.problem, "the SAT formula", "export lp or mps")
    if budget is None:
        problem = replace(indexed.problem, fleet=indexed.problem.fleet.free())
        clauses, question = formula(problem), "there is a solution"
    else:
        clauses = formula(indexed.problem, max(0, min(budget + 1, INFINITE)))
        question = f"some solution's cost times {10**indexed.cost_places} is at most {budget}"
    _write(file, cnf_lines(clauses, _comments(indexed, f"Satisfiable just if {question}.")))
    return _meanings(clauses, indexed)


def _write_wcnf(file: TextIO, indexed: Indexed, budget: int | None) -> Document:
    require_small_table(indexed.problem, "the MaxSAT formula", "export lp or mps")
    clauses = formula(indexed.problem)
    _write(file, wcnf_lines(clauses, _comments_on_optimum(indexed, budget)))
    if sum(weight for _, weight in clauses.penalties) > MAX_WEIGHT:
        raise NotApplicable("the weights total 2^63 or more, too much for WCNF; use a larger unit")
    return _meanings(clauses, indexed)


def _meanings(clauses: Formula, indexed: Indexed) -> Document:
    problem, names = indexed.problem, indexed.names
    variables = {
        _key(problem, meaning): dict(zip(map(str, run), _named(subjects, names), strict=True))
        for meaning, (run, subjects) in clauses.meanings.items()
    }
    trips = {
        str(variable): (site, v)
        for v, (first, sites) in clauses.serves.items()
        for variable, site in enumerate(sites, first)
    }
    starts = problem.fleet.sites.tolist()
    variables["assignments"] = {key: [names[starts[x]], names[v]] for key, (x, v) in trips.items()}
    return variables | _tokens(indexed, {key: site for key, (site, _) in trips.items()})


def _write_flows(
    lines: Callable[[LinearModel, list[str]], Iterable[str]],
    file: TextIO,
    indexed: Indexed,
    budget: int | None,
) -> Document:
    problem, fleet = indexed.problem, indexed.problem.fleet
    if not fleet.plain:
        require_small_table(problem, "the flow model", "cut out the area that matters")
    model = flow_model(problem)
    if model.linear.costs @ model.linear.upper >= 2**53:
        warn("costs can total 2^53 or more, which solvers that work in doubles will round")
    _write(file, lines(model.linear, _comments_on_optimum(indexed, budget)))
    # Jumping tokens pass through an extra vertex, which has no name. The sites come after that.
    hub = [None] if fleet.jumping else []
    names = [*indexed.names, *hub, *(indexed.names[v] for v in fleet.sites)]
    variables = {
        _key(problem, block.meaning): dict(
            zip(block.names(), _named(block.subjects, names), strict=True)
        )
        for block in model.linear.blocks
        if block.subjects is not None
    }
    if fleet.plain:
        return variables
    variables["assignments"] = variables.pop("moves")  # each move is a whole trip
    sites = sites_of_origins(fleet, model.moves.tails.tolist())
    return variables | _tokens(indexed, dict(zip(variables["assignments"], sites, strict=True)))


def _to_certify(
    instance: Instance, result: Result | Document | FilePath | None, budget: object
) -> Result:
    """The result, checked against this instance, since a Result may be another's."""
    if result is None:
        raise InputError("a certificate needs a result; solve with `--solver ilp --proof`")
    if budget is not None:
        raise InputError("a certificate takes no budget; it states what the result does")
    require_few_pairs(indexed_of(instance).problem)
    if isinstance(result, str | os.PathLike):
        answer = load_result(instance, result)
    else:
        answer = checked(
            instance, checked_document(result) if isinstance(result, Result) else result
        )
    require_proof_by_ilp(checked_document(answer))
    return answer


@collector_paused()
def _write_certificate(
    result: Document, file: TextIO, indexed: Indexed, budget: int | None
) -> Document:
    model, names = Model(indexed.problem), indexed.names
    _write(file, certificate_lines(model, indexed, result, _comments_on_optimum(indexed, budget)))
    variables, starts = model.certificate.variables, _named(model.fleet.sites, names)
    trips = [variables[trip] for trip in model.trips.tolist()]
    ends = _named(np.c_[model.fleet.sites[model.sites], model.ends], names)
    return {
        "vertices": list(names),
        "sites": starts,
        _key(indexed.problem, "covered"): dict(zip(variables, names, strict=False)),
        "assignments": dict(zip(trips, ends, strict=True)),
    } | _tokens(indexed, dict(zip(trips, model.sites.tolist(), strict=True)))


FORMATS: dict[str, Writer] = {
    "cnf": _write_cnf,
    "wcnf": _write_wcnf,
    "lp": partial(_write_flows, lp_lines),
    "mps": partial(_write_flows, mps_lines),
}


def _comments(indexed: Indexed, meaning: str) -> list[str]:
    comments, objective = [f"Path Discovery. {meaning}"], indexed.problem.fleet.objective.name
    return comments if objective == "total" else [*comments, f"The objective is {objective}."]


def _comments_on_optimum(indexed: Indexed, budget: int | None) -> list[str]:
    comments = _comments(indexed, f"The optimum is the least cost times {10**indexed.cost_places}.")
    if budget is not None:
        comments.append(f"The budget is met if the optimum is at most {budget}.")
    return comments


def _key(problem: Problem, meaning: str) -> str:
    return "path_vertices" if meaning == "covered" and isinstance(problem, PathProblem) else meaning


def _named(subjects: Ints, names: Sequence[Name | None]) -> list[Any]:
    if subjects.ndim == 1:
        return [names[v] for v in subjects.tolist()]
    return [[names[v] for v in row] for row in subjects.tolist()]


def _tokens(indexed: Indexed, site_of: dict[str, int]) -> Document:
    """Where ranges tell the tokens on a vertex apart: one token of the site of each variable."""
    if not indexed.problem.fleet.ranged:
        return {}
    firsts = indexed.tokens.firsts.tolist()
    return {"tokens": {variable: firsts[site] for variable, site in site_of.items()}}


def _write(file: TextIO, lines: Iterable[str]) -> None:
    file.writelines(f"{line}\n" for line in lines)
