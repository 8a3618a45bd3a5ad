"""The search for the goals with a root, with each technique forced to act, against `cpsat`."""

from collections import Counter
from functools import partial

import networkx as nx
import pytest

import discovery
from discovery.pricing.fields import rounds
from discovery.pricing.rooted.program import RootedProgram
from discovery.proofs import writing
from discovery.solvers import pricing
from forcing import FORCED_FOR_ROOTS, ROOTED_GOALS, SET_GOALS, SPARSE, tangled, techniques


def proved(instance, settings, monkeypatch, workers=1):
    with monkeypatch.context() as patch:
        patch.setattr(pricing, "solve", partial(pricing.solve, settings=settings))
        result = discovery.solve(instance, "pricing", proof=True, workers=workers)
    expected = discovery.solve(instance, "cpsat", workers=1)
    assert (result.status, result.cost) == (expected.status, expected.cost)
    return result


@pytest.mark.parametrize("goal", ROOTED_GOALS)
def test_each_setting_gives_proved_optima(goal, monkeypatch):
    seen = Counter()
    for seed in range(24):
        for name, settings in FORCED_FOR_ROOTS.items():
            monkeypatch.setattr(writing, "LARGEST_DENSE_STEP", 0 if name in SPARSE else 10**9)
            workers = 2 if name == "two threads" else 1
            seen.update(
                techniques(proved(tangled(goal, seed), settings, monkeypatch, workers).proof)
            )
    assert all(seen[technique] for technique in ("visit", "fields", "potentials")), seen


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("step", [float("nan"), 1e30, 1e-30])
def test_a_diverging_program_costs_time_but_never_the_optimum(step, monkeypatch):
    for limit in ("_STEP_RATIO_TIMES_GAP", "_LEAST_STEP_RATIO", "_MOST_STEP_RATIO"):
        monkeypatch.setattr(rounds, limit, step)
    for seed, goal in enumerate(ROOTED_GOALS * 4):
        proved(tangled(goal, seed), FORCED_FOR_ROOTS["programs"], monkeypatch)


@pytest.mark.parametrize(
    ("goal", "keys"),
    [
        ("connected", {"terminals": [(0, 0), (8, 1), (3, 4)]}),
        ("disjoint", {"source": (1, 1), "target": (7, 6), "count": 2}),
        ("dominating", {}),
        ("independent", {"count": 30}),
        ("cut", {"source": (2, 2), "target": (6, 6)}),
    ],
)
def test_a_map_is_solved_with_a_proof_and_a_stopped_run_proves_its_bound(goal, keys):
    grid = nx.grid_2d_graph(9, 9)
    tokens = [(x % 3 * 4, 4) for x in range(12)] + [(x % 9, x // 9 * 2) for x in range(22)]
    instance = discovery.Instance(grid, "sliding", tokens=tokens, goal=goal, **keys)
    result = discovery.solve(instance, "pricing", proof=True)
    assert result.status == "optimal" and not result.verdict.claimed
    stopped = discovery.solve(instance, "pricing", proof=True, time_limit=0.05)
    assert stopped.lower_bound <= result.cost and not stopped.verdict.claimed


def test_the_dual_ascent_alone_settles_a_chain_with_tokens_to_spare(monkeypatch):
    def never(*arguments):
        raise AssertionError("the program was needed")

    monkeypatch.setattr(RootedProgram, "propose", never)
    grid, keys = nx.grid_2d_graph(6, 6), {"goal": "connected", "terminals": [(0, 0), (0, 5)]}
    instance = discovery.Instance(grid, "sliding", tokens=[(2, 2)] * 12, **keys)
    result = discovery.solve(instance, "pricing", proof=True)
    assert (result.status, result.cost) == ("optimal", 4 + 3 + 2 + 3 + 4 + 5)


def test_costs_at_the_limit_overflow_nothing(monkeypatch):
    for goal in SET_GOALS:
        instance = tangled(goal, 3)
        ring = nx.cycle_graph(instance.vertices)
        heavy = 10**18 // (2 * len(ring) * max(1, len(instance.tokens)))
        nx.set_edge_attributes(ring, {e: heavy - i for i, e in enumerate(ring.edges)}, "weight")
        proved(instance.replace(movement=ring), FORCED_FOR_ROOTS["programs"], monkeypatch)
