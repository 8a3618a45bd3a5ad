"""`discovery solve` as a measured process, and the tables that the benchmarks print."""

import json
import tempfile
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from measure import DISCOVERY, measure


class Run(NamedTuple):
    seconds: float
    megabytes: float
    status: str
    cost: Decimal | None
    bound: Decimal | None

    @property
    def settled(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def answer(self) -> str:
        if self.cost is None:
            return self.status
        if self.settled:
            return f"optimal {self.cost}"
        return f"{self.bound} to {self.cost}, gap {1 - self.bound / self.cost:.2%}"


def solve(instance: Path, limit: float, *flags: str | Path) -> Run:
    command = [*DISCOVERY, "solve", instance, "--optimize", "--time-limit", str(limit), "--json"]
    done = measure([*command, *flags], limit + 30)
    if done.exit_code not in (0, 3):
        raise RuntimeError(f"{instance}: exit {done.exit_code}: {done.stderr}")
    result = json.loads(done.stdout, parse_float=Decimal)
    numbers = (result[key] for key in ("cost", "lower_bound"))
    cost, bound = (None if number is None else Decimal(number) for number in numbers)
    return Run(done.seconds, done.peak_bytes / 1e6, result["status"], cost, bound)


def generate(path: Path, *arguments: object) -> Path:
    done = measure([*DISCOVERY, "generate", *map(str, arguments), "-o", path], 600)
    if done.exit_code:
        raise RuntimeError(done.stderr)
    return path


def warm_caches() -> None:
    with tempfile.TemporaryDirectory() as folder:
        solve(
            generate(Path(folder, "warm.json"), "grid", "--width", 32), 120, "--solver", "pricing"
        )


def print_header(*titles: str) -> None:
    print_row(titles)
    print_row(["---"] * len(titles))


def print_row(cells: Iterable[object]) -> None:
    texts = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print(f"| {' | '.join(texts)} |", flush=True)
