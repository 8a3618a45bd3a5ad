"""`discovery batch`"""

import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from discovery.cli import many, options
from discovery.cli.exits import Exit

if TYPE_CHECKING:
    from discovery.batch.journal import Entry

_FAILURES = {
    "check_failed": Exit.FAILED,
    "crashed": Exit.FAILED,
    "bad_input": Exit.BAD_INPUT,
    "not_applicable": Exit.BAD_INPUT,
}


def command(
    instances: Annotated[
        list[Path], typer.Argument(metavar="INSTANCE|FOLDER", help="What to solve.")
    ],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FOLDER", help="Where the results go.")
    ],
    solver: options.SolverName = "auto",
    objective: options.Objective = None,
    time_limit: options.TimeLimit = None,
    optimize: options.Optimize = False,
    proof: options.Proof = False,
    moves: options.Moves = False,
    seed: options.Seed = 0,
    jobs: many.Jobs = None,
    scheduler: many.Scheduler = None,
) -> None:
    """Solve many instances. The same command again carries on where it stopped.

    \b
    Example:
      discovery batch instances/ -o results --time-limit 60 --jobs 4
    """
    from discovery.batch.choosing import open_pool
    from discovery.batch.inputs import instance_files
    from discovery.batch.running import run_batch
    from discovery.batch.summary import SUMMARY
    from discovery.batch.task import Options
    from discovery.core.objectives import OBJECTIVES
    from discovery.documents.labels import printable
    from discovery.documents.shapes import require_choice
    from discovery.pipeline import options as run_options
    from discovery.solvers import find

    find(solver, proving=proof)
    if objective is not None:
        require_choice(objective, "objective", tuple(OBJECTIVES))
    run_options.seconds_allowed(time_limit)
    run_options.whole_number(seed, "seed", 0, run_options.LARGEST_SEED)
    files = instance_files(instances)
    if scheduler:
        threads = 1
    else:
        at_once = min(jobs or 1, len(files))
        threads = max(1, run_options.cores() // at_once)
    asked = Options(solver, time_limit, optimize, proof, moves, seed, objective)
    statuses: Counter[str] = Counter()
    exits: set[Exit] = set()
    kept = 0

    def tell(entry: "Entry", fresh: bool) -> None:
        nonlocal kept
        if not fresh:
            kept += 1
        statuses[entry.row.status] += 1
        if not entry.row.settled:
            exits.add(_FAILURES.get(entry.row.status, Exit.STOPPED))
        if entry.row.status in _FAILURES:
            print(printable(f"{entry.instance}: {entry.row.message}"), file=sys.stderr)
        advance()

    with (
        many.until_stopped(),
        open_pool(jobs, scheduler) as pool,
        many.progress_bar(len(files)) as advance,
    ):
        run_batch(files, output, asked, pool, threads, tell)
    if pending := len(files) - statuses.total():
        statuses["pending"] = pending
        exits.add(Exit.STOPPED)
    counts = ", ".join(f"{count:,} {status}" for status, count in statuses.most_common())
    print(f"{counts}; {kept:,} kept from an earlier run" if kept else counts)
    print(f"Summary: {printable(output / SUMMARY)}")
    if pending:
        print("Stopped. Run the same command to carry on.", file=sys.stderr)
    raise typer.Exit(min(exits, default=Exit.SETTLED))
