"""Start-up, growth at ten times the size, and the same for each goal's first plan.

python benchmarks/scaling.py [start-up] [growth] [first-plans] [--vertices N] [--cap S]
"""

import argparse
import os
import random
import statistics
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from cities import CITIES, City, city_instance
from measure import DISCOVERY, measure
from runs import generate, print_header, print_row, solve, warm_caches

EXAMPLES = Path(__file__).parent.parent / "data" / "examples"

OPEN_GRID = "grid --no-positions --obstacles 0 --width {} --tokens {} --distance {}"
GRID = "grid --no-positions --width {} --tokens {} --distance {}"
GROWTH = {
    "grid, ten times the cells": (
        OPEN_GRID.format(316, 200, 150),
        OPEN_GRID.format(1000, 200, 150),
    ),
    "grid with obstacles, ten times the tokens": (
        GRID.format(100, 100, 60),
        GRID.format(100, 1000, 60),
    ),
    "grid with obstacles, ten times cells and tokens": (
        GRID.format(32, 60, 40),
        GRID.format(101, 600, 126),
    ),
    "relay, ten times the junctions": (
        "relay --size 30 --tokens 40",
        "relay --size 95 --tokens 126",
    ),
}

_UNTIL_A_PLAN = """
import discovery, os, sys, time
solve, instance = discovery.solve, discovery.load(sys.argv[1])
began = time.monotonic()
def end_at_a_plan(state):
    if state.cost is not None:
        print(time.monotonic() - began, flush=True)
        os._exit(0)
end_at_a_plan(solve(instance, progress=end_at_a_plan))
"""


class FirstPlan(NamedTuple):
    seconds: float
    """Of the whole process."""
    solving_seconds: float
    """Without starting and loading, which hide the growth at small sizes."""
    megabytes: float


def start_up(scratch: Path) -> None:
    """Each run gets an empty kernel cache, as after installing."""
    solving = [*DISCOVERY, "solve"]
    small_grid = generate(scratch / "small.json", "grid", "--width", 10)
    large_grid = generate(scratch / "large.json", "grid", "--width", 32)
    roads = generate(scratch / "roads.json", "relay", "--size", 30, "--tokens", 40)
    commands = {
        "Python doing nothing": [sys.executable, "-c", ""],
        "`--help`": [*DISCOVERY, "--help"],
        "the small example": [*solving, EXAMPLES / "small.json"],
        "the same with `--proof`": [*solving, EXAMPLES / "small.json", "--optimize", "--proof"],
        "a 10 x 10 grid": [*solving, small_grid],
        "the town example": [*solving, EXAMPLES / "town.json"],
        "a 32 x 32 grid, which compiles": [*solving, large_grid],
        "a road network, which compiles": [*solving, roads],
        "`compile`": [*DISCOVERY, "compile"],
    }
    print_header("first run of", "seconds")
    for title, command in commands.items():
        seconds = []
        for _ in range(3):
            os.environ["NUMBA_CACHE_DIR"] = tempfile.mkdtemp(dir=scratch)
            seconds.append(measure(command, 120).seconds)
        print_row([title, statistics.median(seconds)])
    del os.environ["NUMBA_CACHE_DIR"]


def growth(scratch: Path) -> None:
    warm_caches()
    print_header("family", "seconds", "ratio", "MB", "ratio", "answers")
    for title, pair in GROWTH.items():
        small, large = (solve(generate(scratch / "c.json", *words.split()), 55) for words in pair)
        seconds = f"{small.seconds:.1f} to {large.seconds:.1f}", large.seconds / small.seconds
        memory = (
            f"{small.megabytes:.0f} to {large.megabytes:.0f}",
            large.megabytes / small.megabytes,
        )
        print_row([title, *seconds, *memory, f"{small.answer}; {large.answer}"])


def first_plan(instance: Path, cap: float) -> FirstPlan | None:
    """None if no plan came within `cap` seconds."""
    done = measure([sys.executable, "-c", _UNTIL_A_PLAN, instance], cap)
    if done.exit_code != 0 or not done.stdout:
        print(done.stderr, end="", file=sys.stderr)
        return None
    return FirstPlan(done.seconds, float(done.stdout), done.peak_bytes / 1e6)


def first_plans(scratch: Path, vertices: int, cap: float) -> None:
    """The cities of the tier `large`, with this many vertices and with ten times as many."""
    warm_caches()
    print_header("first plan", "seconds", "ratio", "once loaded", "ratio", "MB", "ratio")
    for name, city in CITIES.items():
        plans = []
        for size in vertices, 10 * vertices:
            city_instance(_resized(city, size), random.Random(name)).save(scratch / "city.json")
            plans.append(first_plan(scratch / "city.json", cap))
        small, large = plans
        if small is None or large is None:
            print_row([name, f"no plan at {10 * vertices if small else vertices:,}", *[""] * 5])
            continue
        cells: list[object] = [name]
        for before, after, places in zip(small, large, (1, 2, 0), strict=True):
            cells += [f"{before:.{places}f} to {after:.{places}f}", after / before]
        print_row(cells)


def _resized(city: City, vertices: int) -> City:
    if city.paths:  # At the tier's reach, 50,000 junctions would have 10 million links.
        city = city._replace(reach=3, paths=4, tokens=city.junctions // 10)
    return city.scaled(vertices / city.junctions)


def main() -> None:
    tables = {
        "start-up": start_up,
        "growth": growth,
        "first-plans": lambda scratch: first_plans(scratch, options.vertices, options.cap),
    }
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "tables", nargs="*", metavar="TABLE", help=f"{', '.join(tables)}; default all"
    )
    parser.add_argument("--vertices", type=int, default=5000, metavar="N", help="the smaller size")
    parser.add_argument("--cap", type=float, default=60, metavar="S", help="for a first plan")
    options = parser.parse_intermixed_args()
    for name in options.tables:
        if name not in tables:
            parser.error(f"there is no table {name!r}; choose from {', '.join(tables)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.tables or tables:
            tables[name](Path(folder))
            print()


if __name__ == "__main__":
    main()
