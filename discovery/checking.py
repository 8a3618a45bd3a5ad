"""Checking results with the independent checker. Every Result is made here, once it has passed."""

import os
from collections import Counter
from collections.abc import Callable
from typing import Any

import discovery_checkers
from discovery.documents.collector import collector_paused
from discovery.documents.edge_tables import with_columns
from discovery.documents.files import FilePath, decoded, read_bytes
from discovery.documents.json_text import Document, json_in
from discovery.documents.lookalikes import lookalike_doubt
from discovery.errors import CheckFailed, InputError, warn
from discovery.instance import Instance, indexed_of, instance_in, labelling
from discovery.result import Result, Status, Trip, checked_document
from discovery_checkers import DocumentError, Verdict
from discovery_checkers.files import parse
from discovery_checkers.goals import GOALS
from discovery_checkers.instance import Instance as Question


@collector_paused()
def check(
    instance: Instance,
    result: Result | Document | FilePath,
    *,
    require_proof: bool = False,
    strict: bool = False,
) -> Verdict:
    """Say what in a result is verified, what is only claimed, and what is wrong.

    `result` is a Result, a parsed result file, or the path of one. With `require_proof`, a claim
    without a proof is an error. With `strict`, so is an answer to another question.
    """
    require_instance(instance)
    document: Any = checked_document(result) if isinstance(result, Result) else result
    place = ""
    if isinstance(result, str | os.PathLike):
        document, place = _read_result(result), f"{result}: "
    try:
        return _verdict(read_by_checker(instance), document, require_proof, strict)
    except InputError as error:
        raise InputError(f"{place}{error}") from None


@collector_paused()
def check_files(
    instance: FilePath, result: FilePath, *, require_proof: bool, strict: bool
) -> Verdict:
    """As `check`, but the checker parses the instance file too, so no other code is trusted."""
    question, document = _read_question(instance), _read_result(result)
    try:
        return _verdict(question, document, require_proof, strict)
    except InputError as error:
        raise InputError(f"{result}: {error}") from None


def _read_question(path: FilePath) -> Question:
    """The checker's reading of an instance file. The solver's reader words any fault better."""
    data = read_bytes(path)  # only once, as it may be a pipe
    try:
        question = Question(parse(data))
    except DocumentError as error:
        refusal = str(error)
    else:
        labels = question.vertices.labels
        if lookalike_doubt(labels):  # Sorting is slow, but makes each run name the same pair.
            warn(f"{path}: {lookalike_doubt(sorted(labels, key=repr))}")
        return question
    question = read_by_checker(instance_in(decoded(data, path), path))
    _warn_of_our_parser(path, refusal)
    return question


def _read_result(path: FilePath) -> object:
    """As `_read_question`, for a result file."""
    data = read_bytes(path)
    try:
        return parse(data)
    except DocumentError as error:
        refusal = str(error)
    document = json_in(decoded(data, path), path, finite=True)
    _warn_of_our_parser(path, refusal)
    return document


def _warn_of_our_parser(path: FilePath, refusal: str) -> None:
    """It lets NaN and overlong integers pass where they bear on nothing, as in `shapes`."""
    warn(f"{path}: {refusal}, so the solver has parsed this file for the checker")


def read_by_checker(instance: Instance) -> Question:
    """The checker's own reading of the instance's document. It takes seconds for a large one."""
    document = with_columns(indexed_of(instance).document)
    try:
        # Positions bear on no verdict, and have been validated.
        return Question(document | {"positions": []})
    except DocumentError as error:
        raise InputError(str(error)) from None


def _verdict(
    question: Question,
    document: object,
    require_proof: bool,
    strict: bool = False,
    checkpoint: Callable[[], None] = lambda: None,
) -> Verdict:
    try:
        return discovery_checkers.check(
            question, document, require_proof=require_proof, strict=strict, checkpoint=checkpoint
        )
    except DocumentError as error:
        raise InputError(str(error)) from None


def load_result(instance: Instance, path: FilePath) -> Result:
    """Read a result file of this instance. One that fails the check raises CheckFailed."""
    document = _read_result(path)
    try:
        return checked(instance, document)
    except (InputError, CheckFailed) as error:
        raise type(error)(f"{path}: {error}") from None


@collector_paused()
def checked(
    instance: Instance,
    document: Any,
    checkpoint: Callable[[], None] = lambda: None,
    *,
    require_proof: bool = False,
    interrupted: bool = False,
    question: Question | None = None,
) -> Result:
    """The Result of a result document that passes the checker.

    `question` is what `read_by_checker` gave for this instance, if that was done ahead.
    `checkpoint` is called often, and breaks the check off by raising.
    """
    if not isinstance(document, dict):
        raise InputError("a result must be a JSON object")
    question = question or read_by_checker(instance)
    verdict = _verdict(question, document, require_proof, checkpoint=checkpoint)
    if not verdict.ok:
        raise CheckFailed(f"the checker rejects the result: {'; '.join(verdict.errors)}")
    label_of = labelling(instance)
    path = assignment = moves = None
    if document.get("assignment") is not None:
        entries = document["assignment"]
        if document.get("path") is not None:
            path = tuple(map(label_of, document["path"]))
            entry_for = {entry["route"][-1]: entry for entry in entries}
            entries = [entry_for[name] for name in document["path"]]
        assignment = trips_of(instance, entries)
    if document.get("moves") is not None:
        moves = tuple((label_of(u), label_of(v)) for u, v in document["moves"])
    paths = None  # Only what the checker has looked at may be shown.
    if assignment is not None and "paths" in GOALS[instance.goal].result_keys:
        paths = tuple(tuple(map(label_of, each)) for each in document["paths"])
    reason = document.get("reason")
    objective = document.get("objective") or instance.objective
    budget = document.get("budget")
    if budget is None and objective == instance.objective:
        budget = instance.budget
    return Result(
        status=Status(document["status"]),
        cost=document.get("cost"),
        lower_bound=document.get("lower_bound"),
        budget=budget,
        within_budget=document.get("within_budget"),
        path=path,
        assignment=assignment,
        moves=moves,
        reason=reason if isinstance(reason, str) else None,
        solver=str(document.get("solver", "unnamed")),
        verdict=verdict,
        interrupted=interrupted,
        paths=paths,
        unused=None if assignment is None else _unused(instance, assignment),
        objective=objective,
        unit=instance.unit,
        document=document,
    )


def trips_of(instance: Instance, entries: list[Document]) -> tuple[Trip, ...]:
    """The checked entries of an assignment, in the user's labels."""
    label_of = labelling(instance)
    trips = [Trip(tuple(map(label_of, entry["route"])), entry["cost"]) for entry in entries]
    if not indexed_of(instance).tokens.described:
        return tuple(trips)
    fleet = instance.fleet
    return tuple(
        trip.by(entry["token"], fleet[entry["token"]].name)
        for trip, entry in zip(trips, entries, strict=True)
    )


def _unused(instance: Instance, assignment: tuple[Trip, ...]) -> tuple[Trip, ...]:
    if indexed_of(instance).tokens.described:
        serving = {trip.token for trip in assignment}
        return tuple(
            Trip((token.at,), 0).by(index, token.name)
            for index, token in enumerate(instance.fleet)
            if index not in serving
        )
    spare = Counter(instance.tokens) - Counter(trip.route[0] for trip in assignment)
    return tuple(Trip((at,), 0) for at in spare.elements())


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(
            f"an Instance is needed, not a {type(instance).__name__}; read a file with load()"
        )
