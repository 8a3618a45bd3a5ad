"""`auto` beside the textbook model on general solvers, on every instance file in a folder.

A *loss* is an instance that a general solver settles, and `auto` does not in twice that time and
2 s; with --proof, in five times that time and 2 s. `auto` runs first, and the general solvers then
get only as long as could still make a loss. With --full they get the whole cap, and the totals are
compared too.

All times are those of whole processes, with compiled kernels cached. Only the best general solver
for an instance counts, so each is stopped once it is slower than the best before it. SCIP and HiGHS
use one core each and run side by side; CP-SAT and `auto` each have the machine to themselves.
If none settles an instance, the best is the one with the narrowest gap. The exit code is 1 if a
general solver's answer or a known value contradicts ours.
"""

import argparse
import csv
import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from measure import measure
from runs import Run, contradicts, instance_files, print_header, print_row, solve, warm_caches

ROUNDS = (("scip", "highs"), ("cpsat",))
"""The general solvers of one round run side by side."""
_GRACE = 30
"""Seconds beyond the cap in which a general solver may still say how far it got."""
_FACTOR = 2
"""How many times a general solver's time we may take without a loss."""
_FACTOR_WITH_PROOF = 5
"""The same when we also write and check a proof, which they do not."""
_ALLOWANCE = 2
"""Further seconds that we may take, for starting up and checking the answer."""


class Rival(NamedTuple):
    name: str
    run: Run


def run_rival(script: Path, name: str, instance: Path, cap: float, grace: float) -> Rival:
    """A run that takes longer than `cap` counts as unsettled, and as taking just that long."""
    done = measure([sys.executable, script, name, instance, str(cap)], cap + grace)
    if done.exit_code:
        raise RuntimeError(f"{name} failed on {instance}: {done.stderr}")
    megabytes = done.peak_bytes / 1e6
    if done.exit_code is None:
        return Rival(name, Run(cap, megabytes, "unknown", None, Decimal(0)))
    answer = json.loads(done.stdout.splitlines()[-1], parse_float=Decimal)
    status = answer["status"]
    cost = None if answer["cost"] is None else Decimal(answer["cost"])
    settled = status in ("optimal", "infeasible")
    bound = cost if settled else Decimal(answer.get("lower_bound") or 0)
    if settled and done.seconds <= cap:
        return Rival(name, Run(done.seconds, megabytes, status, cost, bound))
    return Rival(name, Run(cap, megabytes, "unknown" if cost is None else "feasible", cost, bound))


def run_rivals(
    script: Path, names: list[str], instance: Path, cap: float, grace: float = _GRACE
) -> list[Rival]:
    """The general solvers' answers, the best first."""
    rivals: list[Rival] = []
    for together in ROUNDS:
        times = [rival.run.seconds for rival in rivals if rival.run.settled]
        limits = (min(times), 0) if times else (cap, grace)
        with ThreadPoolExecutor() as pool:
            runs = [
                pool.submit(run_rival, script, name, instance, *limits)
                for name in together
                if name in names
            ]
        rivals += [run.result() for run in runs]
    return sorted(rivals, key=lambda r: (not r.run.settled, r.run.gap, r.run.seconds))


def run_with_proof(instance: Path, cap: float) -> Run:
    """An answer without a proof settles nothing. The second check, by itself, is not timed."""
    with tempfile.TemporaryDirectory() as scratch:
        result = Path(scratch, "result.json")
        run = solve(instance, cap, "--proof", "-o", result)
        checker = [sys.executable, "-m", "discovery_checkers", "--require-proof"]
        if run.settled and measure([*checker, instance, result], 10 * cap).exit_code != 0:
            return run._replace(status="unproved")
    return run


def time_to_beat(ours: Run, factor: int, cap: float) -> float:
    """A general solver that settles the instance sooner than this makes it a loss."""
    return (ours.seconds - _ALLOWANCE) / factor if ours.settled else cap


def read_known(path: Path | None) -> dict[str, tuple[Decimal | None, Decimal | None]]:
    """The best cost and bound that are known for each instance. None is infinite."""
    if path is None:
        return {}
    known = {}
    for row in csv.DictReader(path.read_text().splitlines()):
        cost = Decimal(row["best_cost"]) if row["best_cost"] else None
        bound = None if row.get("status") == "infeasible" else Decimal(row["best_bound"] or 0)
        known[row["instance"]] = cost, bound
    return known


def plot(ours: list[float], theirs: list[float], count: int, cap: float, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.4), layout="constrained")
    axes = figure.subplots()
    for label, times in (("discovery solve", ours), ("best general solver for each", theirs)):
        steps = [0, *range(1, len(times) + 1), len(times)]
        axes.step([0.1, *sorted(times), cap], steps, where="post", label=label, linewidth=2)
    axes.set(xscale="log", xlim=(0.1, cap), ylim=(0, count + 1))
    axes.set(xlabel="seconds, whole process", ylabel=f"instances settled, of {count}")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)


def settled_times(runs: dict[str, Run]) -> list[float]:
    return [run.seconds for run in runs.values() if run.settled]


def print_comparison(ours: dict[str, Run], theirs: dict[str, Run]) -> None:
    total = sum(run.seconds for run in ours.values())
    baseline = sum(run.seconds for run in theirs.values())
    lag = max(ours[name].seconds - theirs[name].seconds for name in ours)
    matched = settled_times(theirs)
    print(f"General solvers settled {len(matched)} in {baseline:.1f} s.")
    print(f"Ratio {total / baseline:.3f}; at worst we are {lag:.2f} s slower on an instance.")
    if matched:
        on_those = sum(ours[name].seconds for name in ours if theirs[name].settled)
        print(f"Ratio on those that they settled: {on_those / sum(matched):.3f}.")
    wider = [name for name in ours if ours[name].gap > theirs[name].gap]
    print(f"Our gap is wider on: {', '.join(wider) or 'none'}.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    names = [name for together in ROUNDS for name in together]
    parser.add_argument("--general", nargs="*", default=names, choices=names)
    parser.add_argument(
        "--baseline",
        type=Path,
        default=Path(__file__).with_name("textbook.py"),
        metavar="SCRIPT",
        help="a Python script to run in place of textbook.py, which is called and answers alike",
    )
    parser.add_argument("--cap", type=float, default=60.0, help="seconds for each run")
    parser.add_argument("--proof", action="store_true", help="have `auto` prove its answers")
    parser.add_argument("--full", action="store_true", help="give general solvers the whole cap")
    parser.add_argument("--known", type=Path, help="a CSV: instance, status, best_cost, best_bound")
    parser.add_argument(
        "--plot", type=Path, help="draw instances settled against time; sets --full"
    )
    options = parser.parse_args()
    if not options.baseline.is_file():
        parser.error(f"--baseline: {options.baseline} is not a file")
    known = read_known(options.known)
    full = options.full or options.plot
    run_ours, factor = (run_with_proof, _FACTOR_WITH_PROOF) if options.proof else (solve, _FACTOR)
    our_runs, their_runs, wrong, losses = {}, {}, [], []
    warm_caches()
    theirs = ("best general solver", "its answer", "its seconds", "loss") if options.general else ()
    print_header("instance", "answer", "seconds", "MB", *theirs)
    for instance in instance_files(options.folder):
        ours = our_runs[instance.stem] = run_ours(instance, options.cap)
        to_beat = time_to_beat(ours, factor, options.cap)
        limits = (options.cap, _GRACE) if full or not ours.settled else (to_beat, 0)
        contenders = options.general if limits[0] > 0 else []
        rivals = run_rivals(options.baseline, contenders, instance, *limits)
        claims = [known[instance.stem]] if instance.stem in known else []
        claims += [(rival.run.cost, rival.run.bound) for rival in rivals]
        if any(contradicts(ours, *claim) for claim in claims):
            wrong.append(instance.stem)
        row = [instance.stem, ours.answer, ours.seconds, round(ours.megabytes)]
        if rivals:
            best = their_runs[instance.stem] = rivals[0].run
            lost = best.settled and best.seconds < to_beat
            if lost:
                losses.append(instance.stem)
            row += [rivals[0].name, best.answer, best.seconds, "LOSS" if lost else ""]
        elif options.general:
            row += ["not needed", "", "", ""]
        print_row(row)
    total = sum(run.seconds for run in our_runs.values())
    print(f"\nSettled {len(settled_times(our_runs))} of {len(our_runs)} in {total:.1f} s.")
    if full and their_runs:
        print_comparison(our_runs, their_runs)
        if options.plot:
            times = settled_times(our_runs), settled_times(their_runs)
            plot(*times, len(our_runs), options.cap, options.plot)
    if options.general:
        print(f"Losses: {', '.join(losses) or 'none'}.")
    print(f"Contradictions: {', '.join(wrong) or 'none'}.")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main())
