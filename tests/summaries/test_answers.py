"""What a result tells: reasons, single moves and the report."""

import random
from collections import Counter

import networkx as nx
import pytest

from discovery import Instance, solve
from discovery.core.fleet import Cover
from discovery.solvers.general import brute_force
from everyday import arcs, depot

TO_ALL = [("depot", "s"), ("depot", "a"), ("depot", "t")]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"problem": arcs("sa", "ta")}, "no path from the source to the target"),
        ({"tokens": ["s", "depot"]}, "the shortest path needs 3 tokens and there are 2"),
        ({"tokens": ["s"]}, "needs 3 tokens and there is 1"),
        ({"tokens": []}, "needs 3 tokens and there are 0"),
        ({"movement": arcs(TO_ALL[1])}, "no token can reach the target"),
        ({"tokens": ["depot"] * 3}, "no token can reach the source"),
        ({"movement": arcs(TO_ALL[2])}, "a vertex that no token can reach"),
        ({"movement": arcs("st", TO_ALL[1])}, "too few tokens can reach the target and the source"),
        ({"movement": arcs("sa", TO_ALL[2])}, "at least 1 more token is needed"),
        ({"tokens": ["s"]}, "at least 2 more are needed"),
        ({"avoid": ["t"]}, "the target has to be covered, and is to be avoided"),
        ({"avoid": ["a"]}, "every path has a vertex that is to be avoided"),
        (
            {"tokens": ["s", *({"at": "depot", "name": f"Van {r}", "range": r} for r in (5, 6))]},
            "the target is out of every token's range; 'Van 6' comes closest, with 6 of 6.5",
        ),
        (
            {"tokens": ["s", "t", {"at": "depot", "range": 2}]},
            "needs a vertex out of every token's range, so at least 1 more token is needed there",
        ),
    ],
)
def test_infeasibility_comes_with_its_reason(changes, reason):
    result = solve(depot(**changes))
    assert result.status == "infeasible"
    assert reason in str(result).splitlines()[0]


def test_moves_keep_tokens_apart_at_no_extra_cost():
    handovers = 0
    for seed in range(40):
        rng = random.Random(seed)
        movement = nx.random_labeled_tree(12, seed=seed)
        nx.set_edge_attributes(movement, {e: rng.randint(0, 2) for e in movement.edges}, "weight")
        tokens = rng.sample(range(12), 8)
        instance = Instance(nx.path_graph(6), movement, 0, 5, tokens)
        result = solve(instance, "cpsat", moves=True, workers=1)
        standing = Counter(tokens)
        for u, v in result.moves:
            assert (standing[u], standing[v]) == (1, 0), seed
            standing.update({u: -1, v: 1})
        assert all(standing[v] for v in result.path)
        assert sum(movement.edges[move]["weight"] for move in result.moves) == result.cost
        handovers += any(set(trip.route[1:-1]) & set(tokens) for trip in result.assignment)
    assert handovers > 10


def test_the_report_says_what_is_verified_and_what_is_claimed():
    report = str(solve(depot(budget=10), "cpsat", optimize=True, moves=True))
    assert report.startswith("optimal: cost 9; within the budget of 10: yes\n")
    for part in ("s -> a -> t", "depot  t   6.5   depot -> a -> t", "3. depot -> a"):
        assert part in report
    verified, claimed = report.split("Claimed")
    assert "its own token" in verified
    assert "nothing costs less than 9" in claimed


@pytest.mark.parametrize(
    ("cover", "budget", "headline"),
    [
        (Cover((0, 1, 2), (0, 1, 1), 90), None, "feasible: cost 9, lower bound 4.5, gap 50.0%"),
        (
            None,
            5,
            "unknown: stopped with no solution, lower bound 4.5; within the budget of 5: not",
        ),
        (None, 4, "over budget: every solution costs at least 4.5; within the budget of 4: no"),
    ],
)
def test_the_headline_of_an_unfinished_search(cover, budget, headline, monkeypatch):
    def halfway(problem, search):
        search.offer(cover)
        search.raise_bound(45)

    monkeypatch.setattr(brute_force, "solve", halfway)
    assert str(solve(depot(), "brute-force", budget=budget)).startswith(headline)


def test_a_long_answer_makes_a_short_report():
    result = solve(Instance(nx.path_graph(100), "jumping", 0, 99, {0: 100}))
    assert len(str(result).splitlines()) < 45
    assert "(61 more)" in str(result)
    assert "and 74 more" in str(result)


def test_labels_stay_text_and_columns_stay_aligned():
    labels = ["<script>", "\x1b[2J\n", "東京", "e\u0301"]
    result = solve(
        Instance(nx.path_graph(labels), "jumping", "<script>", labels[3], {labels[0]: 4})
    )
    assert "\x1b" not in str(result)
    assert "<script>  東京       1" in str(result)
    assert "<script>  e\u0301          1" in str(result)
    assert "<script>" not in result._repr_html_()
