"""What it takes to load an instance of five million edges, and how a short time limit then holds.

    python benchmarks/loading.py [PYTHON]

PYTHON is the interpreter of another installation, which is measured too.
"""

import argparse
import json
import random
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from compare import installations
from measure import LOAD, measure
from runs import Python, print_header, print_row

SIDE = 1582
TIME_LIMIT = 2
CAP = 300

_SOLVE = f"""
import discovery, os, sys, time
instance = discovery.load(sys.argv[1])
began = time.monotonic()
status = discovery.solve(instance, time_limit={TIME_LIMIT}).status
print(time.monotonic() - began, status, flush=True)
os._exit(0)
"""


def write_grid(path: Path, label: Callable[[int], object], *, weighted: bool) -> None:
    """Tokens slide on an open grid. The path has 30 edges, and 60 tokens stand near it."""
    rng = random.Random(0)
    cells = SIDE * SIDE
    pairs = [(v, v + 1) for v in range(cells) if (v + 1) % SIDE]
    pairs += [(v, v + SIDE) for v in range(cells - SIDE)]
    labels = list(map(label, range(cells)))
    edges = [
        [labels[u], labels[v], rng.randint(1, 9999) / 100] if weighted else [labels[u], labels[v]]
        for u, v in sorted(pairs)
    ]
    middle = cells // 2 + SIDE // 2
    near = [middle + y * SIDE + x for y in range(-50, 50) for x in range(-50, 50)]
    document = {
        "format": "path-discovery/1",
        "problem": {"directed": False, "edges": edges},
        "movement": "sliding",
        "source": labels[middle],
        "target": labels[middle + 30],
        "tokens": [labels[v] for v in rng.sample(near, 60)],
    }
    path.write_text(json.dumps(document))


def figures(python: Python, path: Path) -> list[object]:
    measure([*python, "-c", _SOLVE, path], CAP)  # compiles the kernels
    solving = measure([*python, "-c", _SOLVE, path], CAP)
    loading = measure([*python, "-c", LOAD, path], CAP)
    command = measure([*python, "-m", "discovery", "solve", path, "--time-limit", "0"], CAP)
    if loading.exit_code != 0 or solving.exit_code != 0:
        sys.exit(f"{python[0]} failed: {loading.stderr or solving.stderr}")
    seconds, status = solving.stdout.split()
    return [
        loading.cpu_seconds,
        loading.peak_bytes // 10**6,
        command.cpu_seconds,
        command.peak_bytes // 10**6,
        float(seconds),
        status,
    ]


def main(other: str | None) -> None:
    pythons: dict[str, Python] = {"this": (sys.executable,)}
    if other:
        pythons["this"], pythons["other"] = installations(other)
    grids = {
        "integers, decimal weights": (int, True),
        "text, no weights": (lambda cell: f"{cell % SIDE}:{cell // SIDE}", False),
    }
    columns = "load, CPU s", "MB", "command with a limit of 0 s, CPU s", "MB"
    print_header("labels", "version", *columns, f"solve with a limit of {TIME_LIMIT} s", "status")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "grid.json")
        for title, (label, weighted) in grids.items():
            write_grid(path, label, weighted=weighted)
            for version, python in pythons.items():
                print_row([title, version, *figures(python, path)])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("python", nargs="?", metavar="PYTHON")
    main(parser.parse_args().python)
