"""Clause learning agrees with brute force, proves what it says, and steps aside in good order."""

import random
import threading
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import count, product
from math import inf

import pytest

import discovery
from checkers.by_the_page import Question
from checkers.knots import accepted, any_document, bound_of, knotty_document, with_options
from discovery import generators
from discovery.core.search import Search
from discovery.generators.reductions import REDUCTIONS
from discovery.instance import document_of, from_document, indexed_of
from discovery.pricing.learning import search as learning
from discovery.pricing.learning.lemmas import KnapsackRow, Learner, Lemma
from discovery.pricing.learning.limits import Limits
from discovery.result import checked_document
from discovery.solvers import SOLVERS, Solver, auto
from discovery_checkers.proofs.lemmas import clause, rule_out
from discovery_checkers.rows import Row as CheckedRow

EVERYWHERE = Limits(least_arcs=0, most_slack=10**30, most_links_per_arc=1, most_overlap=inf)
VERSION_4 = "path-discovery-proof/4"
BALANCED = [(0, 1, 1), (0, 2, 3), (0, 4, 4), (1, 2, 3), (1, 2, 4), (1, 4, 4), (1, 4, 4), (2, 4, 4)]
UNBALANCED = [
    (0, 2, 1),
    (0, 3, 2),
    (0, 4, 1),
    (1, 3, 1),
    (1, 4, 1),
    (2, 3, 6),
    (2, 4, 7),
    (3, 4, 5),
]
"""Each of its vertices could be in balance, but not all at once."""


@pytest.fixture
def prove(monkeypatch):
    def prove(document, limits=EVERYWHERE, **options):
        monkeypatch.setattr(auto, "try_learning", partial(learning.try_learning, limits=limits))
        result = discovery.solve(from_document(document), proof=True, workers=1, **options)
        assert not result.verdict.claimed
        return checked_document(result)

    return prove


@pytest.fixture
def without_prices(monkeypatch):
    """The price search must not be needed."""
    monkeypatch.setitem(SOLVERS, "pricing", Solver("pricing", "absent"))


def knot(seed):
    document = knotty_document(seed) if seed % 5 else any_document(seed)
    if seed % 3 == 0 and isinstance(
        document["movement"], dict
    ):  # Only the cheapest moves, for free.
        edges = [[u, v, 0] for u, v, cost in document["movement"]["edges"] if cost == 0]
        document["movement"] = document["movement"] | {"edges": edges}
    return with_options(document, seed) if seed % 2 else document


def budget_near_the_optimum(question, seed):
    near = min(question.optimum, question.dearest)
    return max(0, near + random.Random(seed).choice([0, -1, -1, -question.unit, question.unit]))


def random_rows(rng, variables):
    """Pairs of rows that make equations, which take some search."""
    rows = []
    for _ in range(4):
        chosen = rng.sample(range(1, variables + 1), 6)
        weights = {rng.choice([v, -v]): rng.randint(1, 4) for v in chosen}
        half = (sum(weights.values()) + 1) // 2
        rows += [KnapsackRow(weights, half), KnapsackRow({-v: w for v, w in weights.items()}, half)]
    return rows


def meets(true, rows):
    return all(sum(w for v, w in row.weights.items() if v in true) <= row.most for row in rows)


def test_the_learner_agrees_with_trying_all_values(monkeypatch):
    monkeypatch.setattr("discovery.pricing.learning.lemmas._RESTART", 3)
    seen = Counter()
    for seed in range(150):
        rows, learner = random_rows(random.Random(seed), 10), Learner(10)
        for i, row in enumerate(rows):  # Half of the rows come between searches.
            if i >= 4:
                learner.solve(lambda: None)
            if not learner.refuted:
                learner.add(row)
        true = learner.solve(lambda: None)
        if true is None:
            assert not any(meets(set(v), rows) for v in product(*((v, -v) for v in range(1, 11))))
            assert learner.rules[-1].literals == []
        else:
            assert meets(true, rows) and sorted(map(abs, true)) == list(range(1, 11))
        checked = []
        for rule in learner.rules:
            if isinstance(rule, Lemma):
                assert rule_out(set(rule.literals), [checked[i] for i in rule.reasons]), seed
                checked.append(clause(set(rule.literals)))
            else:
                weights, most = rule
                terms = {abs(n): weights.get(-abs(n), 0) - weights.get(abs(n), 0) for n in weights}
                checked.append(CheckedRow(terms, sum(weights[n] for n in weights if n < 0) - most))
        seen[true is None] += 1
    assert min(seen[True], seen[False]) > 30


def test_every_answer_to_a_budget_is_right_and_proved(prove):
    seen = Counter()
    for seed in range(300):
        question = Question(document := knot(seed))
        budget = budget_near_the_optimum(question, seed)
        result = prove(document, budget=Decimal(f"{budget}e-6"))
        assert result["within_budget"] == (question.optimum <= budget), seed
        assert bound_of(result) <= question.optimum, seed
        if result["proof"]["format"] == VERSION_4:
            seen[question.objective] += 1
            if question.optimum < inf:
                assert not accepted(document, result["proof"], question.optimum + 1), seed
    assert min(seen[objective] for objective in ("total", "longest", "moved")) >= 3


def test_every_optimum_is_right_and_proved(prove):
    seen = Counter()
    for seed in range(1000, 1150):
        question = Question(document := knot(seed))
        result = prove(document, replace(EVERYWHERE, most_slack=8))
        assert result["status"] in ("optimal", "infeasible"), seed
        assert bound_of(result) == question.optimum, seed
        seen[result["status"], result["proof"]["format"]] += 1
    assert min(seen["optimal", VERSION_4], seen["infeasible", VERSION_4]) >= 3


@pytest.mark.parametrize(
    "limit", ["slack", "links", "trips", "classes", "overlap", "paths", "steps"]
)
def test_the_price_search_takes_over_at_each_limit(limit, prove, caplog):
    caplog.set_level("INFO", "discovery.pricing")
    for seed in range(2000, 2030):
        question = Question(document := knot(seed))
        budget = budget_near_the_optimum(question, seed)
        result = prove(
            document, replace(EVERYWHERE, **{f"most_{limit}": 0}), budget=Decimal(f"{budget}e-6")
        )
        assert result["within_budget"] == (question.optimum <= budget), seed
    assert any(limit in line for line in caplog.messages if "no clause" in line)


def test_the_bound_of_a_stopped_run_is_proved(prove, monkeypatch):
    """The limit falls after a given number of looks at the clock, so that the run repeats."""
    bounds = set()
    document = document_of(generators.orientation(UNBALANCED, "pathwidth"))
    for allowed in 0, 3, 10, 30, 100, 1000:
        looks = count()

        def should_stop(search, looks=looks, allowed=allowed):
            in_solver = threading.current_thread() is not threading.main_thread()
            return search.settled or (in_solver and next(looks) >= allowed)

        monkeypatch.setattr(Search, "should_stop", property(should_stop))
        bounds.add(prove(document, optimize=True)["lower_bound"] - document["budget"])
    assert {0, 1} <= bounds


@pytest.mark.parametrize("reduction", REDUCTIONS)
@pytest.mark.parametrize("edges", [BALANCED, UNBALANCED])
def test_the_reductions_need_no_price_search(reduction, edges, without_prices):
    result = discovery.solve(generators.orientation(edges, reduction), proof=True, workers=1)
    assert result.within_budget == (edges is BALANCED)
    assert not result.verdict.claimed


def test_a_mesh_is_left_to_the_price_search(monkeypatch):
    monkeypatch.setattr(learning, "decide", None)
    mesh = generators.grid(width=10, tokens=19, seed=10).replace(objective="longest")
    assert discovery.solve(mesh, proof=True, workers=1).status == "optimal"


@pytest.mark.parametrize("proving", [False, True])
def test_a_bound_outlasts_giving_up(proving):
    instance, search = generators.orientation(UNBALANCED, "pathwidth"), Search(proving=proving)
    learning.try_learning(indexed_of(instance).problem, search, Limits(most_slack=0))
    assert search.bound == instance.budget + 1
    assert (search.best_bound.record is not None) == proving


def test_a_budget_below_the_simple_bound_gets_a_proof_of_version_1(without_prices):
    instance = generators.orientation(BALANCED, "pathwidth")
    result = discovery.solve(instance, proof=True, budget=instance.budget - 1)
    assert (result.within_budget, result.lower_bound) == (False, instance.budget)
    assert result.proof["format"] == "path-discovery-proof/1"


def test_where_checking_is_slow_only_the_answer_is_given(monkeypatch, without_prices):
    limits = Limits(most_for_extras=0)
    monkeypatch.setattr(auto, "try_learning", partial(learning.try_learning, limits=limits))
    yes = discovery.solve(generators.orientation(BALANCED, "dag"), proof=True)
    assert (yes.status, yes.within_budget, yes.lower_bound) == ("feasible", True, 0)
    no = generators.orientation(UNBALANCED, "dag")
    assert discovery.solve(no, proof=True).status == "over_budget"
