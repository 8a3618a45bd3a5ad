"""One instance of a batch, as a worker sees it: a file's bytes in, a result file's text out."""

import hashlib
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from discovery.batch.improving import best_of, cost_of, is_no_worse, is_proved
from discovery.batch.inputs import load_with_warnings
from discovery.documents.json_text import Document, parse_json
from discovery.errors import CheckFailed, InputError, NotApplicable, warn

if TYPE_CHECKING:
    from discovery.instance import Instance


# Journals store Options and Row by position, so a new field goes last and has a default.
class Options(NamedTuple):
    """The arguments of `solve` that a result depends on."""

    solver: str = "auto"
    time_limit: float | None = None
    optimize: bool = False
    proof: bool = False
    moves: bool = False
    seed: int = 0
    objective: str | None = None


class Row(NamedTuple):
    """What became of an instance. The status is a result's, or says why there is no result."""

    status: str = "pending"
    settled: bool = False
    cost: str = ""
    lower_bound: str = ""
    within_budget: bool | None = None
    seconds: float | None = None
    message: str = ""
    objective: str = "total"
    """What the cost and the bound count."""


FAILURES = ("check_failed", "crashed", "bad_input", "not_applicable")
"""The statuses of a run that went wrong, and is tried again by the next batch."""


class Earlier(NamedTuple):
    """A result file that an earlier run wrote for an instance, or for a former version of it."""

    content: bytes
    objective: str
    same_instance: bool
    in_place: bool
    """Or else it has been set aside."""


class Task(NamedTuple):
    content: bytes
    options: Options
    threads: int
    earlier: tuple[Earlier, ...] = ()


class Outcome(NamedTuple):
    row: Row
    result_text: str | None = None
    warnings: tuple[str, ...] = ()
    """What reading and solving the instance had to say."""
    superseded: tuple[str, ...] = ()
    """The digests of the earlier results for this question that are in no way better."""
    spare: "Outcome | None" = None
    """This run's own result, if it has a proof or a bound that the other could not take up."""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def carry_out(task: Task) -> Outcome:
    began = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "instance.json")
        copy.write_bytes(task.content)
        try:
            instance, remarks = load_with_warnings(copy)
        except InputError as error:
            return Outcome(Row("bad_input", message=str(error).removeprefix(f"{copy}: ")))
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        outcome = _solve(instance, task, began)
    return outcome._replace(warnings=(*remarks, *(str(warning.message) for warning in caught)))


def _solve(instance: "Instance", task: Task, began: float) -> Outcome:
    from discovery import solve
    from discovery.result import checked_document
    from discovery.solvers import find

    options = task.options
    objective = options.objective or instance.objective
    parsed = {each: parse_json(each.content.decode()) for each in task.earlier}
    rivals = {
        each: result
        for each, result in parsed.items()
        if each.same_instance and each.objective == objective
    }
    in_place = next((result for each, result in rivals.items() if each.in_place), None)
    if in_place and is_proved(in_place) and find(options.solver).proves:
        options = options._replace(proof=True)  # only a proved bound can replace a proved one
    # A plan for another question may still be a good start. Nobody asked for it, so if it is no
    # solution of this one, that is no news.
    plans = sorted(rivals.values(), key=cost_of) + list(parsed.values())
    start = next((plan for plan in plans if plan["cost"] is not None), None)
    warnings.filterwarnings("ignore", "the start ")
    try:
        result = solve(instance, workers=task.threads, start=start, **options._asdict())
    except (InputError, NotApplicable) as error:
        return Outcome(Row("not_applicable", message=str(error)))
    except CheckFailed as error:
        return Outcome(Row("check_failed", message=str(error)))

    fresh = checked_document(result)
    best = best_of([fresh, *rivals.values()], in_place, needs_proof=options.proof)
    try:
        text = result.to_json() if best is fresh else _checked_text(instance, best, rivals)
    except CheckFailed as error:
        warn(f"an earlier result does not agree with this run's, and is not used: {error}")
        best, text = fresh, result.to_json()
    row_of = partial(_row, objective=objective, optimize=options.optimize, began=began)
    row, spare = row_of(best), None
    if not is_no_worse(best, fresh):
        spare = Outcome(row_of(fresh), result.to_json())
    if options.proof and not is_proved(best):
        row = row._replace(settled=False, message="this bound has no proof yet")
    if result.interrupted and not row.settled:
        row = row._replace(status="crashed", message="the process was told to stop")
    superseded = (digest(each.content) for each, old in rivals.items() if is_no_worse(best, old))
    return Outcome(row, text, superseded=tuple(superseded), spare=spare)


def _checked_text(instance: "Instance", result: Document, rivals: dict[Earlier, Document]) -> str:
    """An earlier file passed the checker when it was written, and a mixture must do so now."""
    from discovery.checking import checked

    for earlier, rival in rivals.items():
        if result is rival:
            return earlier.content.decode()
    return checked(instance, result).to_json()


def _row(result: Document, objective: str, optimize: bool, began: float) -> Row:
    exact = result["status"] in ("optimal", "infeasible")
    return Row(
        status=result["status"],
        settled=exact or (not optimize and result["within_budget"] is not None),
        cost="" if result["cost"] is None else str(result["cost"]),
        lower_bound="" if result["lower_bound"] is None else str(result["lower_bound"]),
        within_budget=result["within_budget"],
        seconds=round(time.monotonic() - began, 3),
        message=result.get("reason") or "",
        objective=objective,
    )
