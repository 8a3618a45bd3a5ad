"""The whole branch and bound, with each technique forced to act, against `token-subsets`."""

from collections import Counter
from functools import partial

import numpy as np
import pytest

import discovery
from discovery import generators
from discovery.branching.task import Task
from discovery.core.digraph import INFINITE
from discovery.core.search import Search
from discovery.instance import from_document, indexed_of
from discovery.pricing.fields import rounds
from discovery.pricing.paths import thinning
from discovery.pricing.paths.flat import SubgradientAscent
from discovery.pricing.paths.program import PathProgram
from discovery.pricing.paths.region import PathRegion
from discovery.proofs import writing
from discovery.solvers import pricing
from forcing import FORCED, SPARSE, crowded, techniques


@pytest.fixture
def use(monkeypatch):
    return lambda settings: monkeypatch.setattr(
        pricing, "solve", partial(pricing.solve, settings=settings)
    )


def assert_agrees(instance, **options):
    expected = discovery.solve(instance, "token-subsets")
    result = discovery.solve(instance, "pricing", proof=True, **options)
    assert (result.status, result.cost) == (expected.status, expected.cost)
    assert not result.verdict.claimed
    return result


@pytest.mark.parametrize("name", FORCED)
def test_each_setting_gives_proved_optima(name, use, monkeypatch):
    use(FORCED[name])
    if name in SPARSE:
        monkeypatch.setattr(writing, "LARGEST_DENSE_STEP", 0)
    seen = Counter()
    for seed in range(60):
        seen.update(techniques(assert_agrees(crowded(seed), workers=1 + seed % 2).proof))
    expected = {
        "fields": ("fields", "visit"),
        "two threads": ("fields",),
        "large": ("sparse", "margin", "lifts", "visit"),
    }.get(name, ("follow",))
    assert all(seen[technique] for technique in expected), seen


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("ratio", [float("nan"), 1e30, 1e-30])
def test_a_diverging_iteration_costs_time_but_never_the_optimum(ratio, use, monkeypatch):
    use(FORCED["fields"])
    for limit in ("_STEP_RATIO_TIMES_GAP", "_LEAST_STEP_RATIO", "_MOST_STEP_RATIO"):
        monkeypatch.setattr(rounds, limit, ratio)
    for seed in range(12):
        assert_agrees(crowded(seed))


def test_fields_close_the_gap_that_flat_prices_leave():
    """Two routes pass a token each, and flat prices let either use its token three times."""
    edges = [["s", "a1"], ["a1", "a2"], ["a2", "a3"], ["a3", "t"]]
    edges += [[u.replace("a", "b"), v.replace("a", "b")] for u, v in edges]
    moves = [[side, f"{side}{i}", 0] for side in "ab" for i in (1, 2, 3)]
    moves += [["depot", f"{side}{i}", 10] for side in "ab" for i in (1, 2, 3)]
    instance = from_document(
        {
            "format": "path-discovery/1",
            "problem": {"directed": True, "edges": edges},
            "movement": {"directed": True, "edges": [*moves, ["s", "depot", 101]]},
            "source": "s",
            "target": "t",
            "tokens": ["s", "t", "a", "b", "depot", "depot", "depot"],
        }
    )
    problem = indexed_of(instance).problem
    task, region = Task(problem.fleet, Search(budget=25)), PathRegion.of(problem)
    region = region.with_trips(task, INFINITE)
    flat, *_ = SubgradientAscent(task, np.zeros(5)).run(region, 100)
    fields = PathProgram(flat, 10.0).round(4000, 0.01, None)
    assert flat.value <= 10
    assert fields.value == 20 == discovery.solve(instance).cost


def test_costs_at_the_limit_overflow_nothing():
    chain = [[v, v + 1] for v in range(2, 40)]
    instance = from_document(
        {
            "format": "path-discovery/1",
            "problem": {"directed": True, "edges": [[0, 2], *chain, [40, 1], [2, 1], [0, 40]]},
            "movement": {
                "directed": True,
                "edges": [["x", "y", 3 * 10**17], *(["y", v, 1] for v in range(41))],
            },
            "source": 0,
            "target": 1,
            "tokens": ["x"] * 3,
        }
    )
    assert assert_agrees(instance).cost == 3 * (3 * 10**17 + 1)


def test_thinning_takes_a_good_part_of_the_fields_out_of_a_proof(monkeypatch):
    def fields():
        result = discovery.solve(generators.grid(40, tokens=150), "pricing", proof=True, workers=1)
        steps = [step for case in result.proof["cases"] for step in case["steps"]]
        return sum(len(row) for step in steps for row in step.get("sparse", ()))

    thinned = fields()
    monkeypatch.setattr(thinning, "_TRIES", 0)
    assert 0 < thinned < 0.8 * fields()
