"""`discovery solve` as a measured process, and the tables that the benchmarks print."""

import json
import sys
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from measure import DISCOVERY, measure

Python = tuple[str, ...]
"""An interpreter and its flags."""

_OTHER_GOALS = ("disjoint", "connected", "dominating", "vertex-cover", "independent", "cut")
_WARM_UPS = (
    ("grid --width 32", "--solver pricing --proof"),
    ("relay --size 40 --distance 12 --tokens 16", "--solver pricing"),
    ("relay --size 20 --distance 8 --tokens 14", "--solver token-subsets"),
    ("feedback-edges --vertices 20000", "--solver feedback-edges"),
    ("relay --size 20 --objective longest", "--proof"),
    *((f"relay --size 20 --goal {goal}", "--time-limit 5") for goal in _OTHER_GOALS),
)
"""Arguments of `generate` and `solve`. A kernel is compiled only once an instance is large."""


class Refused(RuntimeError):
    """`solve` took the instance or a flag for bad input."""


class Run(NamedTuple):
    """A cost of None means that no solution was found, and a bound of None that there is none."""

    seconds: float
    megabytes: float
    status: str
    cost: Decimal | None
    bound: Decimal | None

    @property
    def settled(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def gap(self) -> Decimal:
        """The share of the cost by which it may be too high; infinite without a solution."""
        if self.settled or self.cost == 0:
            return Decimal(0)
        return Decimal("Infinity") if self.cost is None else 1 - self.bound / self.cost

    @property
    def answer(self) -> str:
        if self.cost is None:
            return self.status
        if self.settled:
            return f"optimal {self.cost}"
        return f"{self.bound} to {self.cost}, gap {self.gap:.2%}"


def solve(
    instance: Path, limit: float, *flags: str | Path, python: Python = (sys.executable,)
) -> Run:
    """Look for the optimum for `limit` seconds."""
    command = [*python, "-m", "discovery", "solve", instance, "--optimize", "--json"]
    command += ["--time-limit", str(limit), *flags]
    done = measure(command, limit + 30)
    if done.exit_code not in (0, 3):  # settled, or stopped at the limit
        failure = Refused if done.exit_code == 2 else RuntimeError
        raise failure(f"{instance}: exit {done.exit_code}: {done.stderr}")
    result = json.loads(done.stdout, parse_float=Decimal, parse_int=Decimal)
    megabytes = done.peak_bytes / 1e6
    return Run(done.seconds, megabytes, result["status"], result["cost"], result["lower_bound"])


def contradicts(ours: Run, cost: Decimal | None, bound: Decimal | None) -> bool:
    """Whether another's cost is below our bound, or its bound above our cost. None is infinite."""
    below_our_bound = cost is not None and (ours.bound is None or cost < ours.bound)
    above_our_cost = ours.cost is not None and (bound is None or bound > ours.cost)
    return below_our_bound or above_our_cost


def instance_files(folder: Path) -> list[Path]:
    files = sorted(folder.glob("*.json"))
    if not files:
        sys.exit(f"error: {folder} holds no .json file; name one tier that tiers.py has written")
    return files


def generate(path: Path, *arguments: object) -> Path:
    done = measure([*DISCOVERY, "generate", *map(str, arguments), "-o", path], 600)
    if done.exit_code:
        raise RuntimeError(done.stderr)
    return path


def warm_caches(python: Python = (sys.executable,)) -> None:
    """Have the kernels that `auto` can reach compiled and cached, so that no timed run does it."""
    if measure([*python, "-m", "discovery", "compile"], 600).exit_code == 0:
        return
    with tempfile.TemporaryDirectory() as folder:  # An earlier version lacks that command.
        for family, flags in _WARM_UPS:
            instance = generate(Path(folder, "warm.json"), *family.split())
            with suppress(Refused):  # An earlier version does not know every goal and objective.
                solve(instance, 120, *flags.split(), python=python)


def print_header(*titles: str) -> None:
    print_row(titles)
    print_row(["---"] * len(titles))


def print_row(cells: Iterable[object]) -> None:
    texts = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print(f"| {' | '.join(texts)} |", flush=True)
