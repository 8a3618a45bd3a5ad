"""How long a run goes on after its time limit, or after SIGTERM.

    python benchmarks/lateness.py FOLDER [--limit S] [--objective NAME ...]

Each instance is solved under each objective. Loading is never cut short, so it is timed first, and
the limit or the signal comes that much later. A run that ends early is 0 s late.
"""

import argparse
import json
import math
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from discovery.core.objectives import OBJECTIVES
from measure import DISCOVERY, LOAD, measure
from runs import instance_files, print_header, print_row, warm_caches

_PATIENCE = 60
"""Seconds of lateness after which a run is killed."""


class Ending(NamedTuple):
    by_signal: bool = False
    """SIGTERM ends the run, which has no time limit."""
    start: bool = False
    proof: bool = False


ENDINGS = {
    "limit": Ending(),
    "limit, `--start`": Ending(start=True),
    "limit, `--proof`": Ending(proof=True),
    "SIGTERM": Ending(by_signal=True),
    "SIGTERM, `--proof`": Ending(by_signal=True, proof=True),
}
"""The first one leaves the result from which the second starts."""


class Lateness(NamedTuple):
    seconds: float
    """Infinite if the run left no result."""
    remark: str = ""

    def __str__(self) -> str:
        return f"{self.seconds:.1f}{self.remark and f' ({self.remark})'}"


def lateness(instance: Path, objective: str, ending: Ending, due: float, result: Path) -> Lateness:
    """Of a run that should end `due` seconds after its start, and may start from `result`."""
    command = [*DISCOVERY, "solve", str(instance), "--optimize", "--objective", objective, "--json"]
    if not ending.by_signal:
        command += ["--time-limit", str(due)]
    if ending.start:
        if not result.exists():
            return Lateness(0, "no plan to start from")
        command += ["--start", str(result)]
    if ending.proof:
        command.append("--proof")
    done = measure(command, due + _PATIENCE, stop_after=due if ending.by_signal else None)
    if done.exit_code not in (0, 3) or not done.stdout:
        return Lateness(math.inf, "killed" if done.exit_code is None else f"exit {done.exit_code}")
    has_plan = json.loads(done.stdout)["cost"] is not None
    if has_plan:
        result.write_text(done.stdout, encoding="utf-8")
    return Lateness(max(0, done.seconds - due), "" if has_plan else "no plan")


def table(files: list[Path], objectives: list[str], limit: float) -> None:
    print_header("seconds late", "objective", *ENDINGS)
    worst = dict.fromkeys(ENDINGS, 0.0)
    for instance in files:
        loading = measure([sys.executable, "-c", LOAD, instance], 600).seconds
        for objective in objectives:
            with tempfile.TemporaryDirectory() as folder:
                result = Path(folder, "result.json")
                row = {
                    title: lateness(instance, objective, ending, loading + limit, result)
                    for title, ending in ENDINGS.items()
                }
            print_row([instance.stem, objective, *row.values()])
            worst = {title: max(worst[title], row[title].seconds) for title in ENDINGS}
    print_row(["worst", "", *map(Lateness, worst.values())])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument(
        "--limit", type=float, default=5, metavar="S", help="once loaded; default 5"
    )
    parser.add_argument("--objective", nargs="+", choices=OBJECTIVES, default=list(OBJECTIVES))
    options = parser.parse_args()
    files = instance_files(options.folder)
    warm_caches()
    table(files, options.objective, options.limit)


if __name__ == "__main__":
    main()
