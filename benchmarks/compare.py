"""This checkout beside another installation, on every instance file in a folder.

    python benchmarks/compare.py FOLDER PYTHON [--rounds N] [--cap SECONDS] [FLAG ...]

PYTHON is the interpreter of the other installation. Further flags, such as --proof, go to both
`discovery solve` commands. The two take turns on each instance, so that a change in the machine's
load falls on both. The exit code is 1 if their answers contradict each other.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

from runs import (
    Python,
    Run,
    contradicts,
    instance_files,
    print_header,
    print_row,
    solve,
    warm_caches,
)

CHECKOUT = Path(__file__).resolve().parent.parent


def installations(other: str) -> tuple[Python, Python]:
    """Two Pythons: one that imports this checkout, and one that imports only what it has installed.

    Left alone, both would import whatever lies in the current folder or on PYTHONPATH.
    """
    packages = CHECKOUT, CHECKOUT / "checkers", CHECKOUT / "encodings"
    os.environ["PYTHONPATH"] = os.pathsep.join(map(str, packages))
    # The other ignores this variable, and would alone be spared compiling its source on each start.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    return (sys.executable, "-P"), (other, "-I")


def package_folder(python: Python) -> Path:
    program = "import discovery; print(discovery.__file__)"
    found = subprocess.run([*python, "-c", program], capture_output=True, text=True)
    if found.returncode:
        sys.exit(f"error: {python[0]} cannot import discovery; install the package there")
    return Path(found.stdout.strip()).parent


def median_run(runs: list[Run]) -> Run:
    """The run of middle time; of an even number, the quicker of the two."""
    return sorted(runs, key=lambda run: run.seconds)[(len(runs) - 1) // 2]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0], allow_abbrev=False)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("python", metavar="PYTHON", help="the other installation's interpreter")
    parser.add_argument("--rounds", type=int, default=1, help="runs of each; the median counts")
    parser.add_argument("--cap", type=float, default=60.0, help="seconds for each run")
    options, flags = parser.parse_known_args()
    if shutil.which(options.python) is None:
        parser.error(f"{options.python} is not a program; name one such as VENV/bin/python")
    if options.rounds < 1:
        parser.error("--rounds must be 1 or more")
    instances = instance_files(options.folder)
    this, other = installations(options.python)
    print(f"This is {package_folder(this)}, and the other is {package_folder(other)}.\n")
    for python in this, other:
        warm_caches(python)

    print_header("instance", "answer", "seconds", "MB", "other answer", "seconds", "MB", "ratio")
    turns = [this, other]
    results: dict[Python, list[Run]] = {this: [], other: []}
    wrong = []
    for instance in instances:
        runs: dict[Python, list[Run]] = {this: [], other: []}
        for _ in range(options.rounds):
            for python in turns:
                runs[python].append(solve(instance, options.cap, *flags, python=python))
            turns.reverse()  # the second finds the file in the cache
        if any(contradicts(a, b.cost, b.bound) for a in runs[this] for b in runs[other]):
            wrong.append(instance.stem)
        cells: list[object] = [instance.stem]
        for python in this, other:
            run = median_run(runs[python])
            results[python].append(run)
            cells += [run.answer, run.seconds, round(run.megabytes)]
        print_row([*cells, results[this][-1].seconds / results[other][-1].seconds])

    print()
    totals = {python: sum(run.seconds for run in runs) for python, runs in results.items()}
    for title, python in ("This checkout", this), ("The other", other):
        settled = sum(run.settled for run in results[python])
        print(f"{title} settled {settled} of {len(instances)} in {totals[python]:.1f} s.")
    print(f"Ratio {totals[this] / totals[other]:.3f}.")
    print(f"Contradictions: {', '.join(wrong) or 'none'}.")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main())
