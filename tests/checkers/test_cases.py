"""The operations on cases, against a list of all walks."""

import random
from itertools import pairwise

from checkers.by_the_page import distances
from discovery_checkers.distances import Digraph
from discovery_checkers.proofs.path_cases import SOURCE, Case
from discovery_checkers.proofs.walks import cheap_arcs, cheap_arcs_within_hops


def arcs_of(case):
    return {(u, v) for v in case.tails for u in case.tails[v]}


def short_walks(arcs, target, tokens):
    most = min(tokens - 1, len({u for u, _ in arcs}))
    for walk in (walks := [(SOURCE,)]):
        walks += [(*walk, v) for u, v in arcs if u == walk[-1] and len(walk) <= most]
    return [walk for walk in walks if walk[-1] == target]


def arcs_on(walks):
    return {arc for walk in walks for arc in pairwise(walk)}


def random_cases(count):
    for seed in range(count):
        rng = random.Random(seed)
        target = rng.randint(2, 6)
        heads = {
            u: [v for v in range(1, target + 1) if v != u and rng.random() < 0.45]
            for u in range(target)
        }
        tails = {v: [u for u in heads if v in heads[u]] for v in range(target + 1)}
        yield rng, Case(tails, target, rng.randint(2, 8))


def paths_of(case, order):
    """The simple paths that the case has copies of."""
    walks = short_walks(arcs_of(case), case.target, case.tokens)
    copied = (tuple(node % order for node in walk) for walk in walks)
    return {path for path in copied if len(set(path)) == len(path)}


def test_trimming_keeps_the_arcs_of_short_walks():
    for _, case in random_cases(500):
        trimmed = case.trimmed()
        assert arcs_of(trimmed) == arcs_on(short_walks(arcs_of(case), case.target, case.tokens))
        assert trimmed.size() == len(arcs_of(trimmed))
        assert set(trimmed.tails) == {node for arc in arcs_of(trimmed) for node in arc}


def with_lengths(case, costs):
    return Digraph(case.tails, {v: [costs[u, v] for u in case.tails[v]] for v in case.tails})


def test_a_limit_keeps_the_arcs_of_cheap_walks_even_among_negative_cycles():
    partly = 0
    for rng, case in random_cases(1500):
        costs = {arc: rng.randint(-3, 5) for arc in sorted(arcs_of(case))}
        walks, limit = short_walks(arcs_of(case), case.target, case.tokens), rng.randint(-3, 6)
        cheap = arcs_on(w for w in walks if sum(map(costs.get, pairwise(w))) <= limit)
        graph, most = with_lengths(case, costs), case.most_hops()
        kept = cheap_arcs_within_hops(graph, case.target, SOURCE, limit, most)
        assert arcs_of(Case(kept, case.target, 0)) == cheap
        partly += set() < cheap < arcs_on(walks)
    assert partly > 200


def test_without_negative_lengths_any_number_of_arcs_will_do():
    partly = 0
    for rng, case in random_cases(500):
        costs = {arc: rng.randint(0, 3) for arc in sorted(arcs_of(case))}
        d, limit = distances(case.tails, costs), rng.randint(-1, 6)
        cheap = {
            (u, v) for u, v in costs if d[SOURCE, u] + costs[u, v] + d[v, case.target] <= limit
        }
        kept = cheap_arcs(with_lengths(case, costs), [case.target], [SOURCE], limit)
        assert arcs_of(Case(kept, case.target, 0)) == cheap
        assert set(kept) == {node for arc in cheap for node in arc}
        partly += set() < cheap < set(costs)
    assert partly > 100


def test_each_path_lies_in_the_part_that_the_split_names():
    divided = 0
    for rng, case in random_cases(400):
        order = case.target + 1
        for _ in range(3):
            paths, nodes = paths_of(case, order), sorted({*case.tails, case.target})
            if rng.random() < 0.5:
                parts = case.visit(set(rng.choices(nodes, k=rng.randint(0, 2))))
            else:
                parts = case.follow(*rng.choice([*sorted(arcs_of(case)), rng.choices(nodes, k=2)]))
            one, other = (paths_of(part, order) for part in parts)
            assert one | other == paths
            divided += bool(one - other and other - one)
            case = rng.choice(parts)
    assert divided > 60
