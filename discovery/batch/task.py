"""One instance of a batch, as a worker sees it: a file's bytes in, a result file's text out."""

import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from discovery.errors import CheckFailed, InputError, NotApplicable


class Options(NamedTuple):
    """The arguments of `solve` that a result depends on."""

    solver: str = "auto"
    time_limit: float | None = None
    optimize: bool = False
    proof: bool = False
    moves: bool = False
    seed: int = 0


class Row(NamedTuple):
    """What became of an instance. The status is a result's, or says why there is no result."""

    status: str = "pending"
    settled: bool = False
    cost: str = ""
    lower_bound: str = ""
    within_budget: bool | None = None
    seconds: float | None = None
    message: str = ""


class Task(NamedTuple):
    content: bytes
    options: Options
    threads: int


def carry_out(task: Task) -> tuple[Row, str | None]:
    from discovery import Status, load, solve

    began = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "instance.json")
        copy.write_bytes(task.content)
        try:
            instance = load(copy)
        except InputError as error:
            return Row("bad_input", message=str(error).removeprefix(f"{copy}: ")), None
    try:
        result = solve(instance, workers=task.threads, **task.options._asdict())
    except (InputError, NotApplicable) as error:
        return Row("not_applicable", message=str(error)), None
    except CheckFailed as error:
        return Row("check_failed", message=str(error)), None
    exact = result.status in (Status.OPTIMAL, Status.INFEASIBLE)
    settled = exact if task.options.optimize else result.settled
    if result.interrupted and not settled:
        return Row("crashed", message="the process was told to stop"), None
    cost, bound = ("" if x is None else str(x) for x in (result.cost, result.lower_bound))
    seconds = round(time.monotonic() - began, 3)
    row = Row(
        result.status.value,
        settled,
        cost,
        bound,
        result.within_budget,
        seconds,
        result.reason or "",
    )
    return row, result.to_json()
