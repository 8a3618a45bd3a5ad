"""The keys that make a large step of version 2 quick: `sparse`, `margin`, `lifts` and `tolls`."""

import random
from collections import Counter
from math import inf

import pytest

from checkers.by_hand import bounded, case, graph, proof_of, step, strands
from checkers.by_the_page import Question, sparse
from checkers.knots import any_document, prepared, with_options
from discovery_checkers import check
from discovery_checkers.instance import Instance
from discovery_checkers.proofs import paths
from discovery_checkers.proofs.path_cases import SOURCE, Case, Numbering

X, Y = 2, 3  # The indices of the tokens on x and y in `strands`.
PRICED = step({X: 0, Y: 0}, quantum=4) | {
    "sparse": [["a", 0, 0, 1], ["b", 0, 1, 0, 0, 1], ["c", 0, 1, 1], ["d", 0, 1, 1], ["x", 0]]
}
# The cycle a-b-a costs -2 under these prices, and the path s-a-b-t costs 2.
CIRCLING = strands(
    problem=graph("sa", "ab", "ba", "bt"),
    movement=graph("xa", "xb", "ya", "yb"),
    tokens=list("stxy"),
)
AT_B = step({X: 0}, [("b", 0, 4)])

STRENGTHS = {
    "sparse": (strands(), PRICED, 6),
    "a margin that just reaches": (strands(), PRICED | {"margin": 4}, 6),
    "a margin that falls short": (strands(), PRICED | {"margin": 3}, 4),
    "no margin at all": (strands(), PRICED | {"margin": 0}, 0),
    "the least flat price adds to the cap": (
        strands(),
        PRICED | {"sites": [X, Y, 0, 1], "flat": [1, 1, 1, 1], "margin": 4},
        6,
    ),
    "no lifts": (strands(), PRICED | {"lifts": []}, 6),
    "lifts cancel": (strands(), PRICED | {"lifts": [[v, 0, 9] for v in "sabcdt"]}, 6),
    "a lift at the source gains nothing": (strands(), step() | {"lifts": [["s", 0, 1]]}, 2),
    "nor one at the target": (strands(), step() | {"lifts": [["t", 0, 7]]}, 2),
    "a toll off the path is lost": (strands(), PRICED | {"lifts": [["a", 0, 7]]}, 4),
    "so is a stated one": (strands(), PRICED | {"lifts": [], "tolls": [["a", 0, 1]]}, 5),
    "but not one outside the case": (strands(), PRICED | {"lifts": [], "tolls": [["a", 1, 1]]}, 6),
    "tolls need lifts": (strands(), PRICED | {"tolls": [["a", 0, 1]]}, 6),
    "a negative cycle": (CIRCLING, AT_B | {"lifts": [], "tolls": [["b", 0, 1]]}, 0),
}


@pytest.mark.parametrize("name", STRENGTHS)
def test_a_step_shows_just_so_much(name):
    question, only, most = STRENGTHS[name]
    proof = proof_of(case(only), version=2)
    assert [b for b in range(9) if check(question, bounded(b, proof))] == list(range(most + 1))


FAULTS = [
    ({"sparse": None}, "sparse must be a list"),
    ({"sparse": [["a", 0, 0]]}, "must have pairs, with different indices"),
    ({"sparse": [["a", 0, 0, 1, 0, 1]]}, "must have pairs, with different indices"),
    ({"sparse": [["a", 0, 2, 1]]}, "has an index that is not one in sites"),
    ({"sparse": [["a", 0, 0, 1, 2, 1]]}, "has an index that is not one in sites"),
    ({"sparse": [["a", 0, -1, 1]]}, "must be at least 0"),
    ({"sparse": [["a", 0, 0, -1]]}, "must be at least 0"),
    ({"sparse": [["a", 0, True, 1]]}, "must be an integer"),
    ({"sparse": [["a", 0], ["a", 0]]}, "repeats a node"),
    ({"margin": -1}, "margin must be at least 0"),
    ({"margin": None}, "margin must be an integer"),
    ({"lifts": None}, "lifts must be a list"),
    ({"lifts": [["a", 0]]}, "must be [vertex, stage, number]"),
    ({"lifts": [["a", 0, 1, 1]]}, "must be [vertex, stage, number]"),
    ({"lifts": [["z", 0, 1]]}, "must start with a vertex"),
    ({"tolls": [["a", 0, -1]]}, "must be at least 0"),
    ({"sparse": [], "fields": [["a", 0, 1]]}, "has both fields and sparse"),
]


@pytest.mark.parametrize(("keys", "fault"), FAULTS)
def test_version_2_refuses_what_version_1_ignores(keys, fault):
    proof = proof_of(case(step({X: 0, Y: 0}) | keys), version=2)
    assert fault in check(strands(), bounded(0, proof)).errors[0]
    assert check(strands(), bounded(1, proof_of(case(step({"x": 0, "y": 0}) | keys))))


def random_step(rng, question):
    sites = list({site: i for i, site in enumerate(question.sites)}.values())
    sites = rng.sample(sites, rng.choice([len(sites), rng.randint(0, len(sites))]))
    vertices, often = question.document["vertices"], rng.choice([0.1, 0.4])

    def numbers():
        return [rng.randint(1, 6) * (rng.random() < often) for _ in sites]

    def amounts():
        return [[v, 0, rng.randint(0, 4)] for v in vertices if rng.random() < often]

    floor = rng.choice([0, 0, 1])
    made = step(zip(sites, [floor + n for n in numbers()], strict=True), [], rng.randint(1, 2))
    made["sparse"] = [[v, 0, *sparse(rng, numbers())] for v in vertices]
    optional = {"margin": rng.randint(0, 8), "lifts": amounts(), "tolls": amounts()}
    return made | {key: value for key, value in optional.items() if rng.random() < 0.7}


def test_each_step_leaves_the_arcs_that_the_page_says():
    seen = Counter()
    for seed in range(400):
        rng, document = random.Random(seed), any_document(seed)
        question = Question(with_options(document, seed) if seed % 2 else document)
        instance, scale = Instance(question.document), rng.randint(1, 3)
        bound = question.optimum + rng.randint(0, 3) * question.unit
        if not 0 < bound < inf:
            continue
        steps = [random_step(rng, question) for _ in range(6)]
        numbering = Numbering(instance.vertices.labels, question.s, question.t)
        proof = proof_of(case(*steps), scale=scale, version=2)
        checker, table = prepared(instance, proof, bound)

        def arcs_of(found, name=numbering.vertex):
            return {((name(u), 0), (name(v), 0)) for v in found.tails for u in found.tails[v]}

        met = [checker.first_case(table)]
        for given, read in zip(steps, checker.entries[0].steps, strict=True):
            before = rng.choice(met)  # Back and forth, as in a tree of cases.
            if before.is_closed():
                continue
            named = given | {"sites": [question.sites[x] for x in given["sites"]]}
            expected = question.after(arcs_of(before), (question.t, 0), named, scale, bound, {})
            met.append(checker.step(before, read, table))
            assert arcs_of(met[-1]) == expected, seed
            if set() < expected < arcs_of(before):
                seen.update(given.keys())
    assert min(seen["margin"], seen["lifts"], seen["tolls"]) > 50, seen


def test_only_stated_tolls_make_a_smaller_case_lose_what_a_larger_one_does():
    """The arc 3 -> 1 makes the toll at 1. Without that toll, the round 1-2-1 is free."""
    small = {SOURCE: {1: 0}, 1: {2: 0, 4: 0, 5: 0}, 2: {1: 0}, 4: {5: 0}, 5: {}}
    large = small | {SOURCE: {1: 0, 3: 9}, 3: {1: -5}}

    def nodes_left(costs, tolls):
        tails = {v: [u for u in costs if v in costs[u]] for v in costs}
        rises = {v: [-costs[u][v] for u in tails[v]] for v in costs}
        serve = dict.fromkeys(costs, 0)
        return set(
            paths._by_lifts(Case(tails, target=5, tokens=9), serve, rises.items(), 0, {}, tolls)
        )

    assert 2 not in nodes_left(large, {})
    assert 2 in nodes_left(small, {})
    assert 2 not in nodes_left(small, {1: 5})
