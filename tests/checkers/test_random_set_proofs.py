"""Proofs of version 3 that nobody designed. They do what the page says, and lose no solution."""

import random
from collections import Counter
from itertools import permutations
from math import inf

import pytest

from checkers.by_the_page import sparse
from checkers.knots import accepted, goal_document, prepared
from checkers.sets_by_the_page import ROOTED, SET_GOALS, SetQuestion, is_closed
from discovery_checkers.instance import Instance

every_goal = pytest.mark.parametrize("goal", SET_GOALS)


def random_rows(rng, question):
    by_kind = {}
    for row in question.all_rows:
        by_kind.setdefault((row[0], min(3, len(row))), []).append(row)
    return [row for rows in by_kind.values() for row in rng.sample(rows, min(4, len(rows)))]


def random_step(rng, question, proof):
    """Few numbers, each about as large as a short trip, so that the bound stays near the limit."""
    often = rng.choice([0, 0.2, 0.5])

    def numbers(count):
        return [rng.randint(1, 3) * (rng.random() < often) for _ in range(count)]

    def columns(most):
        listed = [v for v in question.vertices if rng.random() < 0.8]
        return [[v, *numbers(rng.choice([most, most, most // 2]))] for v in listed]

    sites = list({site: i for i, site in enumerate(question.sites)}.values())
    sites = rng.sample(sites, rng.randint(0, len(sites)))
    step = {
        "quantum": rng.choice([proof["scale"]] * 6 + [1, 1, 2, 2**200]),
        "sites": sites,
        "flat": numbers(rng.choice([len(sites), len(sites), len(sites) // 2])),
    }
    if question.root is None:
        rows = rng.choices(range(len(proof["rows"])), k=rng.randint(0, 3)) if proof["rows"] else []
        step["multipliers"] = [[i, rng.randint(1, 3)] for i in rows]
    else:
        step["fields"] = columns(rng.randint(0, len(sites)))
        if rng.random() < 0.5:
            step["sparse"] = [[v, *sparse(rng, row)] for v, *row in step.pop("fields")]
        step["potentials"] = rng.choice([columns(4), by_hops(rng, question)])
        step["shares"] = [[v, rng.randint(-3, 3)] for v in question.vertices if rng.random() < 0.5]
    return {key: value for key, value in step.items() if rng.random() < 0.97 or key == "sites"}


def by_hops(rng, question):
    """Potentials that grow away from the root, as useful ones do."""
    weights = [rng.randint(0, 2) for _ in range(rng.randint(1, 4))]
    rows = []
    for v in question.vertices:
        hops = min(map(len, question.paths(question.root, v, question.vertices)), default=1)
        rows.append([v, *(hops * weight for weight in weights)])
    return rows


def random_visit(rng, question):
    return rng.sample(question.vertices, rng.choice([1, 1, 2]))


def empty_proof(rng, question):
    rows = random_rows(rng, question)
    return {"format": "path-discovery-proof/3", "scale": rng.choice([1, 1, 2, 6]), "rows": rows}


def some_bound(rng, question):
    """Mostly at or just above the optimum, where the rules have most to decide."""
    base = question.optimum if question.optimum < inf else 3 * question.unit
    return rng.choice([inf, *[max(1, base + rng.randint(0, 2) * question.unit)] * 9])


def as_on_the_page(case, rooted):
    if case.is_closed():
        return None
    if not rooted:
        return case.possible, case.forced, set(), []
    arcs = {(u, v) for v, tails in case.tails.items() for u in tails}
    return case.possible, case.forced, arcs, list(case.demands)


def held(question, case, bound):
    """The solutions below the bound that the case holds."""
    if is_closed(case):
        return set()
    possible, forced, arcs, demands = case
    return {
        i
        for i, (cost, covered, used) in enumerate(question.lean_solutions)
        if cost < bound and forced <= covered <= possible and used <= arcs
        if all(members & covered for members, _ in demands)
    }


def descend(rng, question, seen):
    """Go down one branch of a random proof, with the checker and the page side by side."""
    instance, rooted = Instance(question.document), question.root is not None
    proof, bound = empty_proof(rng, question), some_bound(rng, question)
    rules, table = prepared(instance, proof | {"cases": [{}]}, bound)
    ours, theirs = rules.first_case(table), question.first_case(bound)
    cheaper = {i for i, (cost, *_) in enumerate(question.lean_solutions) if cost < bound}
    assert held(question, theirs, bound) == cheaper
    assert bool(cheaper) == (question.optimum < bound)

    for _ in range(6):
        assert as_on_the_page(ours, rooted) == (None if is_closed(theirs) else theirs)
        if is_closed(theirs):
            return
        before = held(question, theirs, bound)
        if rng.random() < 0.25:
            visit, side = random_visit(rng, question), rng.choice([0, 1, 1])
            parts = question.split(theirs, visit)
            assert held(question, parts[0], bound) | held(question, parts[1], bound) == before
            ours, theirs = rules.split(ours, set(visit), "")[side], parts[side]
            continue
        step = random_step(rng, question, proof)
        rules, table = prepared(instance, proof | {"cases": [{"steps": [step]}]}, bound)
        old = theirs
        rules.first_case(table)  # It derives the rows.
        ours = rules.step(ours, rules.entries[0].steps[0], table)
        theirs = question.step(theirs, step, proof, bound)
        assert held(question, theirs, bound) == before
        if theirs is None:
            seen["closed"] += 1
        elif before:
            for name, was, now in zip(("possible", "forced", "arcs"), old, theirs, strict=False):
                seen[name] += was != now


@every_goal
def test_each_step_and_split_does_what_the_page_says_and_keeps_every_cheaper_solution(goal):
    seen = Counter()
    for seed in range(150):
        question, rng = SetQuestion(goal_document(goal, seed)), random.Random(seed)
        for _ in range((12 if goal in ROOTED else 7) if question.optimum < inf else 2):
            descend(rng, question, seen)
    assert min(seen["closed"], seen["possible"], seen["forced"]) > 5, seen
    assert goal not in ROOTED or seen["arcs"] > 50


def random_cases(rng, question, proof, splits):
    steps = [random_step(rng, question, proof) for _ in range(rng.randint(0, 2 if splits else 4))]
    if not splits:
        return [{"steps": steps}]
    left = rng.randrange(splits)
    one, other = (random_cases(rng, question, proof, n) for n in (left, splits - 1 - left))
    return [{"steps": steps, "visit": random_visit(rng, question)}, *one, *other]


@every_goal
def test_whole_proofs_hold_where_the_page_says_so_and_never_above_the_optimum(goal):
    seen = Counter()
    for seed in range(200, 280):
        question, rng = SetQuestion(goal_document(goal, seed)), random.Random(seed)
        proof = empty_proof(rng, question)
        proof["cases"] = random_cases(rng, question, proof, rng.randint(0, 5))
        assert question.optimum == inf or not accepted(question.document, proof, inf), seed
        if question.optimum < inf:
            assert not accepted(question.document, proof, question.optimum + 1), seed
        holds = accepted(question.document, proof, question.optimum)
        assert holds == question.proves(proof, question.optimum), seed
        seen[holds] += question.optimum > 0
    assert seen[True] > 3 and seen[False] > 0, seen


@every_goal
def test_a_row_is_accepted_just_when_the_page_lists_it(goal):
    kinds = ["around", "path", "clique", "cycle", "least", "most"]
    for seed in range(25):
        question = SetQuestion(goal_document(goal, seed))
        implied = Instance(question.document).goal.row
        lists = [list(c) for n in range(6) for c in permutations(question.vertices, n)]
        found = [[kind, *listed] for kind in kinds for listed in lists if implied(kind, listed)]
        assert sorted(found) == sorted(row for row in question.all_rows if len(row) <= 6), seed
        for row in found:
            members, sign, at_least = question.inequality(row)
            assert implied(row[0], row[1:]) == (dict.fromkeys(members, sign), at_least)
            assert all(sign * len(members & covered) >= at_least for covered in question.solutions)


@every_goal
def test_a_smaller_case_stays_smaller_if_no_stated_share_is_above_the_true_one(goal):
    compared = 0
    for seed in range(300, 450):
        question, rng = SetQuestion(goal_document(goal, seed)), random.Random(seed)
        proof, bound = empty_proof(rng, question), some_bound(rng, question)
        large = question.first_case(bound)
        if is_closed(large):
            continue
        step = random_step(rng, question, proof)
        *_, w = question.terms(large, step, proof, bound)
        shares = {v: w[v] if v in large[1] else min(0, w[v]) for v in w}
        step["shares"] = [[v, x // question.unit] for v, x in shares.items() if x < inf]
        after = question.step(large, step, proof, bound)
        for v in question.vertices:
            part = question.split(large, [v])[rng.randrange(2)]
            small = *part[:2], {arc for arc in part[2] if rng.random() < 0.8}, large[3]
            if not is_closed(small) and (small := question.step(small, step, proof, bound)):
                assert after[0] >= small[0] and after[1] <= small[1] and after[2] >= small[2], seed
                compared += 1
    assert compared > 50
