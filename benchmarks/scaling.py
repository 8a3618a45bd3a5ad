"""Start-up, growth at ten times the size, and a grid of a million cells.

python benchmarks/scaling.py
"""

import os
import statistics
import sys
import tempfile
from pathlib import Path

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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        start_up(Path(folder))
        print()
        growth(Path(folder))
