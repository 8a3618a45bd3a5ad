"""Whole searches: each technique forced to act, awkward instances, and limits on the effort."""

import random
from collections import Counter
from functools import cache, partial

import networkx as nx
import pytest

import discovery
from discovery.branching.branch import Branch
from discovery.core.threads import in_parallel
from discovery.goals import GOALS
from discovery.ilp.simplex import Simplex
from everyday import ROOT, python
from forcing import FORCINGS, contested, solve_forced


@cache
def judged(goal, seed):
    instance = contested(goal, seed)
    return instance, answer(discovery.solve(instance, "cpsat", workers=1))


def answer(result):
    return result.status, result.cost


@pytest.mark.parametrize("name", FORCINGS)
def test_each_technique_acts_and_gives_proved_optima(name):
    forcing, acts = FORCINGS[name], 0
    for goal in forcing.goals:
        for seed in range(16 // len(forcing.goals)):
            instance, expected = judged(goal, seed)
            proof = forcing.solver != "auto" or seed % 2 == 0  # CP-SAT has no part in a proof.
            result, acted = solve_forced(instance, forcing, proof)
            assert answer(result) == expected, (goal, seed)
            assert not (proof and result.verdict.claimed)
            acts += acted
    assert acts


def test_searches_in_several_threads_do_not_disturb_each_other():
    instances, expected = zip(*(judged(goal, 0) for goal in GOALS), strict=True)
    results = in_parallel(partial(discovery.solve, solver="ilp", workers=1), instances, 4)
    assert tuple(map(answer, results)) == expected


@pytest.mark.parametrize(
    "modules",
    ["highspy, ortools.sat.python.cp_model_helper", "ortools.sat.python.cp_model_helper, highspy"],
)
def test_both_libraries_work_whichever_is_imported_first(modules):
    """Each brings a HiGHS of its own. The host's has threads, and ours has none."""
    ended = python(f"""
import {modules}
import discovery, networkx
host = highspy.Highs()
host.setOptionValue("output_flag", False)
host.setOptionValue("threads", 2)
host.addVar(0, 1)
host.run()
triangle = networkx.cycle_graph(3)
instance = discovery.Instance(triangle, "sliding", tokens=[0, 0], goal="vertex-cover")
print([discovery.solve(instance, solver).cost for solver in ("ilp", "cpsat")], host.run().name)""")
    assert ended.stdout == "[1, 1] kOk\n", ended.stderr


@pytest.fixture
def effort(monkeypatch):
    """The cases, and the iterations of the simplex method."""
    counts, work, run = Counter(), Branch.work, Simplex.run

    def counted_run(simplex, *arguments):
        before, outcome = simplex.iterations, run(simplex, *arguments)
        counts["iterations"] += simplex.iterations - before
        return outcome

    monkeypatch.setattr(Branch, "work", lambda branch: counts.update(["cases"]) or work(branch))
    monkeypatch.setattr(Simplex, "run", counted_run)
    return counts


def stalled(name):
    return discovery.load(ROOT / "tests" / "ilp" / "instances" / f"{name}.json")


def three_to_dominate():
    graph = nx.gnp_random_graph(100, 0.5, seed=1)
    return discovery.Instance(graph, "sliding", tokens=[0, 1, 2], goal="dominating")


def open_ground():
    grid = nx.strong_product(nx.path_graph(12), nx.path_graph(12))
    tokens = random.Random(3).sample(sorted(grid), 5) * 3
    return discovery.Instance(grid, "sliding", (3, 3), (8, 8), tokens, goal="cut")


@pytest.mark.parametrize(
    ("make", "solver", "cost", "cases", "iterations"),
    [
        (partial(stalled, "disjoint"), "ilp", 167, 400, 40_000),
        (partial(stalled, "dominating"), "ilp", None, 10, 1_000),
        (partial(stalled, "vertex-cover-a"), "ilp", 1, 10, 3_000),
        (partial(stalled, "vertex-cover-b"), "ilp", None, 10, 300),
        (three_to_dominate, "ilp", None, 2_500, 60_000),
        (open_ground, "pricing", 21, 60, 3_000),
    ],
)
def test_the_effort_stays_within_a_few_times_what_it_was(
    make, solver, cost, cases, iterations, effort
):
    """A broken technique gives no wrong answer, only a slow one."""
    result = discovery.solve(make(), solver, proof=True, workers=1, time_limit=60)
    assert result.settled and result.cost == cost and not result.verdict.claimed
    assert 0 < effort["cases"] <= cases and effort["iterations"] <= iterations, effort
