"""`discovery solve`"""

import time
from pathlib import Path
from typing import Annotated

import typer

from discovery.cli import options
from discovery.cli.exits import Exit


def command(
    instance: options.InstanceFile,
    solver: options.SolverName = "auto",
    time_limit: options.TimeLimit = None,
    budget: Annotated[
        str | None, typer.Option(metavar="B", help="Decide whether a cost of B is enough.")
    ] = None,
    objective: options.Objective = None,
    start: Annotated[
        Path | None,
        typer.Option(
            metavar="RESULT", help="An earlier result to begin from, and do no worse than."
        ),
    ] = None,
    optimize: options.Optimize = False,
    proof: options.Proof = False,
    moves: options.Moves = False,
    seed: options.Seed = 0,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Threads to use; by default one a core.")
    ] = None,
    json: Annotated[
        bool, typer.Option("--json", help="Print the result file, not the report.")
    ] = False,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="RESULT", help="Save the result file.")
    ] = None,
) -> None:
    """Find the cheapest way to meet the goal, and check it.

    \b
    Examples:
      discovery solve data/examples/small.json --optimize --proof -o result.json
      discovery solve data/examples/town.json --time-limit 60 --budget 7000
      discovery solve other.json --objective longest --start plan.json
    """
    began = time.monotonic()
    from discovery import Report, Status, load, solve
    from discovery.cli.progress import live_progress
    from discovery.documents.decimals import parse_number
    from discovery.documents.files import require_writable
    from discovery.pipeline.signals import signals_noted
    from discovery.solvers import find

    # Mistakes in the flags are found before a large file is read.
    find(solver, proving=proof)
    asked = None if budget is None else parse_number(budget, "--budget")
    if output:
        require_writable(output, instance)
    with signals_noted():
        with live_progress() as progress:
            loaded = load(instance)
            if time_limit is not None:
                time_limit = max(time_limit - (time.monotonic() - began), 0)
            result = solve(
                loaded,
                solver,
                time_limit=time_limit,
                budget=asked,
                optimize=optimize,
                proof=proof,
                moves=moves,
                seed=seed,
                workers=workers,
                progress=progress,
                objective=objective,
                start=start,
            )
        try:
            if output:
                result.save(output)
        finally:  # an answer that cannot be saved is still shown
            print(result.to_json().rstrip() if json else Report(loaded, result), flush=True)
    done = result.status in (Status.OPTIMAL, Status.INFEASIBLE) if optimize else result.settled
    raise typer.Exit(Exit.SETTLED if done else Exit.STOPPED)
