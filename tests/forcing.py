"""Settings and instances that make each technique of `pricing` act on a small scale.

Run as a script, it cross-checks them: `python tests/forcing.py FIRST_SEED LAST_SEED`.
"""

import random
import sys
from collections import Counter
from functools import partial

import discovery
from discovery.goals import GOALS
from discovery.goals.sets import SetProblem
from discovery.instance import from_document
from discovery.pricing.settings import Settings
from discovery.proofs import writing
from discovery.solvers import pricing
from goals.definitions import goal_document
from sampling import tiny_instance

HASTY = {"flat_steps": 1, "iterations": 1, "patience": 0}
FORCED = {
    "fields": Settings(least_for_fields=0, **HASTY),
    "two threads": Settings(least_for_fields=0, least_for_two_threads=0, flat_steps=1),
    "flat prices": Settings(least_for_fields=10**9, **HASTY),
    "no room for a table": Settings(largest_table=0, **HASTY),
    "large": Settings(
        least_for_margins=0,
        few_spare_tokens=-1,
        least_for_johnson=0,
        least_for_dives=0,
        least_for_fields=0,
        **HASTY,
    ),
}
FORCED_FOR_SETS = {
    "programs": Settings(least_for_programs=0, **HASTY),
    "two threads": Settings(least_for_programs=0, least_for_two_threads=0),
    "no programs": Settings(least_for_programs=10**9),
}
SPARSE = ("large", "programs")
"""The settings under which even a small step is written without its zeros."""
KINDS_OF_PRICE = ("fields", "sparse", "margin", "lifts", "tolls", "potentials", "multipliers")
SET_GOALS = [goal for goal, kind in GOALS.items() if issubclass(kind, SetProblem)]


def crowded(seed):
    """Many paths of nearly equal cost, so that one round of prices seldom settles it."""
    rng = random.Random(seed)
    width, depth = rng.randint(2, 4), rng.randint(3, 6)
    order, unit = width * depth + 2, rng.choice([1, 1, 1, 2**33 + 1])
    layers = [[0], *(range(1 + i * width, 1 + (i + 1) * width) for i in range(depth)), [order - 1]]
    links = [
        [u, v, rng.randint(0, 1)]
        for i, layer in enumerate(layers[:-1])
        for u in layer
        for v in rng.sample(layers[i + 1], min(2, len(layers[i + 1])))
    ]
    moves = [
        [rng.randrange(order), rng.randrange(order), rng.randint(0, 30) * unit + rng.randint(0, 1)]
        for _ in range(rng.choice([2, 3, 4]) * order)
    ]
    return from_document(
        {
            "format": "path-discovery/1",
            "vertices": list(range(order)),
            "problem": {"directed": rng.random() < 0.5, "edges": links},
            "movement": rng.choice([{"directed": True, "edges": moves}] * 4 + ["sliding"]),
            "source": 0,
            "target": order - 1,
            "tokens": rng.choices(range(order), k=depth + rng.randint(2, 4)),
            "goal": rng.choice(["path", "path", "path", "shortest"]),
        }
    )


def tangled(goal, seed):
    """A goal on a graph with many cycles, so that its program seldom settles it at once."""
    rng = random.Random(seed)
    document = goal_document(goal, seed, most_vertices=12, most_tokens=8)
    order = len(document["vertices"])
    links = [[v, (v + step) % order, 1] for v in range(1, order - 1) for step in (1, 2, 5)]
    links += [[0, v % order, 1] for v in (1, 2, 3)]
    document["problem"] = {"directed": False, "edges": rng.sample(links, len(links) * 2 // 3)}
    if seed % 3 == 0:  # Tokens that start together and can all move have the most to decide.
        document |= {"movement": "sliding", "tokens": rng.choices(range(min(3, order)), k=8)}
        if goal == "dominating":
            document.pop("terminals", None)
        if goal == "connected":
            document["terminals"] = [0, order // 2, order - 1]
    return from_document(document)


def techniques(proof):
    """The kinds of split and of price that a proof uses."""
    used = ["merged"] if "merged" in proof else []
    for case in proof["cases"]:
        used += [kind for kind in ("visit", "follow") if kind in case]
        for step in case["steps"]:
            used += [kind for kind in KINDS_OF_PRICE if step.get(kind)]
    return used


def cross_check(seeds):
    seen, solve = Counter(), pricing.solve
    for seed in seeds:
        if seed % 2:
            instance = tangled(SET_GOALS[seed // 2 % len(SET_GOALS)], seed)
            expected, forced = discovery.solve(instance, "cpsat", workers=1), FORCED_FOR_SETS
        else:
            instance = crowded(seed) if seed % 8 else tiny_instance(seed, most_vertices=12)
            if seed % 3 == 0:
                instance = instance.replace(objective=["longest", "moved"][seed // 6 % 2])
            expected, forced = discovery.solve(instance, "token-subsets"), FORCED
        for name, settings in forced.items():
            pricing.solve = partial(solve, settings=settings)
            writing.LARGEST_DENSE_STEP = 0 if name in SPARSE else 10**9
            workers = 2 if name == "two threads" else 1
            result = discovery.solve(instance, "pricing", proof=True, workers=workers)
            assert (result.status, result.cost) == (expected.status, expected.cost), (seed, name)
            seen.update(techniques(result.proof))
        seen[expected.status] += 1
    return seen


if __name__ == "__main__":
    print(cross_check(range(int(sys.argv[1]), int(sys.argv[2]))))
