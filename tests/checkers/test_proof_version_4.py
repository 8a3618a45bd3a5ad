"""Proofs by lemmas: some that must fail, and random ones beside their page and brute force."""

import json
import random
import re
from collections import Counter
from itertools import pairwise, product
from math import inf

import pytest

from checkers.by_hand import ABSENT, bounded, changed, graph, unsolved
from checkers.by_the_page import Question, distances
from checkers.knots import any_document, claim, with_options
from discovery_checkers import check
from discovery_checkers.proofs.lemmas import LemmaProof, clause, rule_out
from discovery_checkers.proofs.price_rows import PriceRows
from discovery_checkers.rows import Row
from everyday import ROOT

PAGE = (ROOT / "docs/internals/lemmas.md").read_text(encoding="utf-8")
DEPOTS, PROOF = map(json.loads, re.findall(r"(?s)```json\n(.*?)```", PAGE))
UPPER, LOWER = PROOF["links"]


def lemmas(*pairs):
    return [{"literals": literals, "reasons": reasons} for literals, reasons in pairs]


def errors(instance=DEPOTS, **changes):
    result = unsolved("infeasible", proof=changed(PROOF, **changes))
    return "; ".join(check(instance, result, require_proof=True).errors)


def test_the_example_of_the_manual_holds():
    assert errors() == ""


def test_a_lemma_is_a_row_for_later_ones():
    assert errors(lemmas=lemmas(([1, 3, 3], [8]), ([], [0, 10, 9, 3]))) == ""
    assert "lemmas[1] does not follow" in errors(lemmas=lemmas(([1, 4], [8]), ([], [0, 10, 9, 3])))


def test_a_lemma_forces_nothing_until_all_but_one_of_its_literals_are_true():
    weak = ([1, 3, 4], [8])
    assert errors(lemmas=lemmas(weak, ([], [0, 6, 10, 9, 3]))) == ""
    assert "lemmas[1] does not follow" in errors(lemmas=lemmas(weak, ([], [0, 10, 9, 3])))


def test_a_link_need_not_be_in_the_graph():
    extra = {"links": [UPPER, LOWER, list("sxyt")], "lemmas": lemmas(([], [8, 9, 0, 3]))}
    assert "lemmas[0] does not follow" in errors(**extra)


def test_any_well_formed_proof_holds_for_a_bound_of_0():
    assert check(DEPOTS, bounded(0, changed(PROOF, lemmas=[])))
    assert not check(DEPOTS, bounded(1e-6, changed(PROOF, lemmas=[])))
    assert not check(DEPOTS, bounded(0, changed(PROOF, lemmas=None)))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"format": "path-discovery-proof/6"}, "must be an object with the format"),
        ({"limit": ABSENT}, "proof.limit must be an integer"),
        ({"limit": -1}, "proof.limit must be at least 0"),
        ({"limit": 1}, "lemmas[0] does not follow"),
        ({"links": None}, "proof.links must be a list"),
        ({"links": [UPPER, "sct"]}, "proof.links[1] must be a list"),
        ({"links": [UPPER, LOWER, ["s"]]}, "proof.links[2] needs two vertices"),
        ({"links": [UPPER, ["s", "z", "t"]]}, "proof.links[1][1] is 'z', not a vertex"),
        ({"links": [UPPER]}, "proof.links lack the arc"),
        ({"links": [UPPER, list("sdct")]}, "proof.links lack the arc"),
        ({"links": [UPPER, list("scdat")]}, "has 'a' inside a link and elsewhere"),
        ({"links": [UPPER, list("scdcdt")]}, "has 'c' inside a link and elsewhere"),
        ({"links": [UPPER, LOWER, list("ad")]}, "has 'a' inside a link and elsewhere"),
        ({"links": [UPPER, list("scdty")]}, "has 't' inside a link and elsewhere"),
        ({"links": [UPPER, LOWER, list("xt")]}, "do not lead from the source to 'x'"),
        ({"sites": [2, 2]}, "proof.sites has a site twice"),
        ({"sites": [2, 4]}, "not an index in tokens"),
        ({"prices": [0]}, "proof.prices needs one price for each site"),
        ({"prices": [0, -1]}, "proof.prices must be at least 0"),
        ({"prices": [0, 0.5]}, "proof.prices must be an integer"),
        ({"rows": ABSENT}, "proof.rows must be a list"),
        ({"rows": [[1, 0], 1]}, "proof.rows[1] must be a list"),
        ({"rows": [[1, 0], [0, 1, 0]]}, "proof.rows[1] needs one price for each site"),
        ({"rows": [[1, 0], [-1, 0]]}, "proof.rows[1] must be at least 0"),
        ({"rows": [[1, 0], [1, 1]]}, "lemmas[0] does not follow"),
        ({"lemmas": []}, "must end in one with no literals"),
        ({"lemmas": [[]]}, "proof.lemmas[0] must be an object"),
        ({"lemmas": lemmas(([1], [8]))}, "must end in one with no literals"),
        ({"lemmas": lemmas(([True], [8]))}, "literals[0] must be an integer"),
        ({"lemmas": lemmas(([0], [8, 9, 0, 3]), ([], [8, 9, 0, 3]))}, "names no variable"),
        ({"lemmas": lemmas(([5], [8, 9, 0, 3]), ([], [8, 9, 0, 3]))}, "names no variable"),
        ({"lemmas": lemmas(([-5], [8, 9, 0, 3]), ([], [8, 9, 0, 3]))}, "names no variable"),
        ({"lemmas": lemmas(([], [0, 10]))}, "not an earlier row"),
        ({"lemmas": lemmas(([], ["8"]))}, "reasons[0] must be an integer"),
        ({"lemmas": lemmas(([], []))}, "lemmas[0] does not follow"),
        ({"lemmas": lemmas(([], [8, 9, 3]))}, "lemmas[0] does not follow"),
        ({"lemmas": lemmas(([], [3, 8, 9, 0]))}, "lemmas[0] does not follow"),
        ({"lemmas": lemmas(([], [10]))}, "not an earlier row"),
        ({"lemmas": lemmas(([], [8, -1, 0, 3]))}, "not an earlier row"),
    ],
)
def test_a_faulty_proof_fails(changes, fault):
    assert fault in errors(**changes)


def moves_and(*edges):
    return graph(*DEPOTS["movement"]["edges"], *edges)


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"tokens": list("stxyy")}, "lemmas[0] does not follow"),
        ({"movement": moves_and(("x", "d", 0))}, "lemmas[0] does not follow"),
        ({"movement": moves_and(("x", "d", 1))}, "proof.limit is too low"),
        ({"problem": graph(*DEPOTS["problem"]["edges"], "ad")}, "lack the arc 'a' -> 'd'"),
        ({"avoid": ["a"]}, "need 'a', to which no token has a trip"),
        ({"goal": "cut"}, "the format 'path-discovery-proof/3'"),
    ],
)
def test_a_proof_fails_for_another_instance(changes, fault):
    assert fault in errors(changed(DEPOTS, **changes))


def test_a_proof_that_is_no_object_fails():
    assert not check(DEPOTS, unsolved("infeasible", proof=[PROOF]))


def meets(true, row):
    return sum(c for variable, c in row.coefficients.items() if variable in true) >= row.at_least


def capacity_row(weights, capacity):
    """The page's row of weights on literals, over the variables."""
    coefficients = {abs(n): weights.get(-abs(n), 0) - weights.get(abs(n), 0) for n in weights}
    return Row(coefficients, sum(weight for n, weight in weights.items() if n < 0) - capacity)


def test_a_lemma_is_the_row_of_the_page():
    for literals in [], [1], [-1], [1, -2, 3], [1, -1, -2]:
        assert clause(set(literals)) == capacity_row(dict.fromkeys(literals, 1), len(literals) - 1)


def test_opposite_literals_need_no_reason():
    assert errors(lemmas=lemmas(([4, -4], []), ([], [10, 8, 9, 0, 3]))) == ""


def test_only_what_no_values_allow_is_ruled_out():
    seen = Counter()
    for seed in range(400):
        rng = random.Random(seed)
        literals = [-3, -2, -1, 1, 2, 3]
        rows = [
            capacity_row({v: rng.randint(1, 3) for v in rng.sample(literals, 3)}, rng.randint(1, 5))
            for _ in range(3)
        ]
        supposed = set(rng.sample(literals, rng.randint(0, 2)))
        if ruled_out := rule_out(supposed, rows):
            for true in map(set, product((1, -1), (2, -2), (3, -3))):
                assert not (supposed <= true and all(meets(true, row) for row in rows)), seed
        seen[ruled_out] += 1
    assert min(seen[True], seen[False]) > 50


class Page:
    """The rules of docs/internals/lemmas.md for some first prices, in millionths here."""

    def __init__(self, question, bound, limit, prices):
        self.question, self.bound, self.limit, self.prices = question, bound, limit, prices
        vertices, s, t = question.document["vertices"], question.s, question.t
        self.serve = serve = {v: self.least(v, prices, question.tokens) for v in vertices}
        arcs = [(u, v) for u, v in question.usable if u != t and v != s]
        arcs = [(u, v) for u, v in arcs if serve[u] + serve[v] < inf]
        hops = distances(vertices, dict.fromkeys(arcs, 1))
        self.short = sorted((u, v) for u, v in arcs if hops[s, u] + hops[v, t] + 2 <= question.k)
        d = distances(vertices, {(u, v): serve[v] for u, v in self.short})
        most = self.most(prices) - serve[s]
        self.cheap = [(u, v) for u, v in self.short if d[s, u] + serve[v] + d[v, t] <= most]

    def least(self, v, prices, sites):
        return min((self.question.trip(x, v, self.bound) + prices[x] for x in sites), default=inf)

    def most(self, prices):
        return self.limit + sum(n * prices[x] for x, n in self.question.tokens.items())

    def junctions(self, links):
        ends = [end for link in links for end in (link[0], link[-1])]
        return list(dict.fromkeys([self.question.s, self.question.t, *ends]))

    def rows(self, links, price_lists):
        question, rows = self.question, []
        for j, junction in enumerate(self.junctions(links), len(links) + 1):
            for end, terminal in (-1, question.s), (0, question.t):
                some = [i for i, link in enumerate(links, 1) if link[end] == junction]
                g = junction == terminal
                rows.append(capacity_row(dict.fromkeys([*some, -j], 1), 1 - g))
                rows.append(capacity_row(dict.fromkeys([*(-i for i in some), j], 1), len(some) + g))
        slack = max(0, -self.row(links, self.prices, self.serve).at_least) * question.unit
        for prices in price_lists:
            s = {}
            for v, serve in self.serve.items():
                offers = {x: self.least(v, self.prices, [x]) for x in question.tokens}
                s[v] = self.least(v, prices, [x for x in offers if offers[x] <= serve + slack])
            rows.append(self.row(links, prices, s))
        return rows

    def row(self, links, prices, s):
        costs = [(link[0], link[-1], sum(s[v] for v in link[1:])) for link in links]
        least = dict.fromkeys(self.junctions(links), inf) | {self.question.s: 0}
        for u, v, cost in costs * len(least):
            least[v] = min(least[v], least[u] + cost)
        weights = {i: least[u] + cost - least[v] for i, (u, v, cost) in enumerate(costs, 1)}
        capacity = self.most(prices) - s[self.question.s] - least[self.question.t]
        unit = self.question.unit
        return capacity_row({i: w // unit for i, w in weights.items() if w}, capacity // unit)


def random_links(arcs, rng):
    """The arcs, with some of those that make a chain joined."""
    links = [list(arc) for arc in arcs]
    for v in sorted({head for _, head in arcs}):
        into, out = ([link for link in links if link[end] == v] for end in (-1, 0))
        if len(into) == len(out) == 1 and rng.random() < 0.7:
            links.remove(out[0])
            into[0] += out[0][1:]
    return links


def simple_paths(question, path):
    if path[-1] == question.t:
        yield path
    for u, v in question.usable:
        if u == path[-1] != question.t and v not in path:
            yield from simple_paths(question, [*path, v])


def literals_of(path, links, junctions):
    chosen = [set(pairwise(link)) <= set(pairwise(path)) for link in links]
    values = chosen + [junction in path for junction in junctions]
    return {variable if value else -variable for variable, value in enumerate(values, 1)}


@pytest.mark.parametrize("first", range(0, 600, 30))
def test_the_rows_are_those_of_the_page_and_every_cheaper_solution_meets_them(first, monkeypatch):
    found, seen = [], Counter()

    def note_rows(proof, trips):
        rows = PriceRows(proof._goal, proof._links, trips, proof._limit, proof._first_prices)
        found.append([*proof._flow_rows, *map(rows.row, proof._row_prices)])

    monkeypatch.setattr(LemmaProof, "check", note_rows)
    for seed in range(first, first + 30):
        rng, document = random.Random(seed), any_document(seed)
        question = Question(document := with_options(document, seed) if seed % 2 else document)
        near = question.optimum if question.optimum < inf else 3 * question.unit
        bound = near + rng.choice([1, 1, 1 + question.unit, 1 + 4 * question.unit, inf, 0]) or 1
        limit = question.limit(bound) // question.unit + rng.choice([0, 0, 0, 1])
        sites = [site for site in question.tokens if rng.random() < 0.9]
        numbers = [[rng.choice([0, 0, 0, 1, 2, 5]) for _ in sites] for _ in range(3)]
        prices, *price_lists = (
            Counter({x: number * question.unit for x, number in zip(sites, each, strict=True)})
            for each in numbers
        )
        page = Page(question, bound, limit * question.unit, prices)
        if not page.short:
            continue
        arcs = page.cheap if page.cheap and rng.random() < 0.7 else page.short
        links = random_links(arcs, rng)
        proof = PROOF | {"limit": limit, "sites": list(map(question.sites.index, sites))}
        proof |= {"links": links, "prices": numbers[0], "rows": numbers[1:]}
        proof["lemmas"] = lemmas(([], []))
        assert check(document, claim(bound, proof)).errors == (), seed
        rows = found.pop()
        assert rows == page.rows(links, price_lists), seed
        for path in simple_paths(question, [question.s]):
            if len(path) <= question.k and question.cover(path) < bound:
                assert set(pairwise(path)) <= set(page.cheap), seed
                true = literals_of(path, links, page.junctions(links))
                assert all(meets(true, row) for row in rows), seed
                seen["solutions"] += 1
        for lost in rng.sample(page.cheap, min(2, len(page.cheap))):
            fewer = [list(arc) for arc in arcs if arc != lost]
            [error] = check(document, claim(bound, proof | {"links": fewer})).errors
            assert "lack the arc" in error or "do not lead" in error, seed
            seen["lost arcs"] += "lack the arc" in error
    assert min(seen["solutions"], seen["lost arcs"]) > 3
