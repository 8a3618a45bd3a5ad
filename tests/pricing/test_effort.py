"""A broken acceleration gives no wrong answer, only a slow one. So these tests count work.

Each limit is 1.7 times what four runs need together, or more, as floats differ between machines.
"""

from collections import Counter
from functools import partial

import pytest

import discovery
from discovery import generators
from discovery.branching.branch import Branch
from discovery.pricing.fields import epochs, rounds
from discovery.pricing.paths import branch, flat
from discovery.pricing.rooted.flat import FlatAscent

FAMILIES = {
    "grid": partial(generators.grid, 32, tokens=90),
    "corridor": partial(generators.grid, 300, 4, tokens=450, obstacles=0),
    "relay": partial(generators.relay, 20, tokens=30),
    "connected": partial(generators.grid, 20, tokens=70, goal="connected"),
    "disjoint": partial(generators.grid, 14, tokens=60, obstacles=0.05, goal="disjoint"),
}
LIMITS = {
    "grid": {"iterations": 11_000, "arcs": 7_000_000, "cases": 24},
    "corridor": {"iterations": 9_500, "arcs": 15_000_000, "cases": 12},
    "relay": {"iterations": 9_000, "arcs": 3_000_000, "cases": 24},
    "connected": {"iterations": 2_100, "arcs": 1_100_000, "cases": 12},
    "disjoint": {"iterations": 11_000, "arcs": 2_700_000, "cases": 12},
}


class OverTheLimit(Exception):
    pass


def solve_within_limits(family, monkeypatch):
    """`arcs` adds up the size of the region over the iterations."""
    used, epoch, work = Counter(), rounds.FieldProgram._epoch, Branch.work

    def count(**amounts):
        used.update(amounts)
        if any(used[key] > most for key, most in LIMITS[family].items()):
            raise OverTheLimit(used)

    def counted_epoch(program, *arguments):
        count(iterations=rounds._EPOCH, arcs=rounds._EPOCH * program.region.graph.size)
        epoch(program, *arguments)

    def counted_work(case):
        count(cases=1)
        return work(case)

    monkeypatch.setattr(rounds.FieldProgram, "_epoch", counted_epoch)
    monkeypatch.setattr(Branch, "work", counted_work)
    for seed in range(4):
        assert discovery.solve(FAMILIES[family](seed=seed), "pricing", workers=1).settled


@pytest.mark.parametrize("family", FAMILIES)
def test_the_work_stays_within_its_limits(family, monkeypatch):
    solve_within_limits(family, monkeypatch)


def no_layer_cuts(layer_of, working, step_ratio, is_path, layer_cuts=epochs.layer_cuts):
    return layer_cuts(layer_of, working, step_ratio, False)


BREAKAGES = {
    "no reduced-cost fixing": ("relay", branch, "_WORTH_REMOVING", 1),
    "no subgradient steps": ("relay", flat, "_FIRST_SHARE", 0),
    "no splits at waypoints": ("grid", branch, "split_at_waypoints", lambda *_: None),
    "no layer cuts": ("corridor", epochs, "layer_cuts", no_layer_cuts),
    "step sizes that ignore a path's flow": ("grid", rounds, "_IDLE_FLOW", 1.0),
    "no flat prices before a tree's fields": ("disjoint", FlatAscent, "run", lambda *_: None),
}


@pytest.mark.parametrize("breakage", BREAKAGES)
def test_a_broken_acceleration_exceeds_them(breakage, monkeypatch):
    family, *patch = BREAKAGES[breakage]
    monkeypatch.setattr(*patch)
    with pytest.raises(OverTheLimit):
        solve_within_limits(family, monkeypatch)
