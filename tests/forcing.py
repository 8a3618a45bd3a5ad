"""Settings and instances that make each technique of the engines act on a small scale.

Run as a script, it cross-checks them: `python tests/forcing.py FIRST_SEED LAST_SEED`.
"""

import random
import sys
from collections import Counter
from contextlib import ExitStack
from decimal import Decimal
from functools import partial
from itertools import combinations
from pkgutil import resolve_name
from typing import NamedTuple
from unittest.mock import patch

import discovery
from discovery.goals import GOALS
from discovery.goals.rooted import RootedProblem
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
    "near the ends": Settings(largest_table=40, first_radius=1, **HASTY),
    "large": Settings(
        least_for_margins=0,
        few_spare_tokens=-1,
        least_for_johnson=0,
        least_for_dives=0,
        least_for_fields=0,
        **HASTY,
    ),
}
FORCED_FOR_ROOTS = {
    "programs": Settings(least_for_programs=0, **HASTY),
    "two threads": Settings(least_for_programs=0, least_for_two_threads=0, flat_steps=0),
    "subgradients": Settings(least_for_programs=0, few_sites=0, flat_steps=3),
    "no programs": Settings(least_for_programs=10**9),
}
SPARSE = ("large", "programs")
"""The settings under which even a small step is written without its zeros."""
KINDS_OF_PRICE = ("fields", "sparse", "margin", "lifts", "tolls", "potentials", "multipliers")
SET_GOALS = [goal for goal, kind in GOALS.items() if issubclass(kind, SetProblem)]
ROOTED_GOALS = [goal for goal, kind in GOALS.items() if issubclass(kind, RootedProblem)]


class Forcing(NamedTuple):
    """Names below `discovery`: values to put in their place, and a function that then gets work."""

    changes: dict
    acts: str
    solver: str = "ilp"
    goals: tuple = tuple(GOALS)
    workers: int = 1


NO_CUTS = {"ilp.branch.SimplexBranch._add_cuts": lambda *_: False}
NO_LOCAL_SEARCH = {"ilp.heuristics.Heuristics.search_locally": lambda _: None}
BRANCHING = NO_CUTS | NO_LOCAL_SEARCH
SHORT_TURNS = {
    "solvers.portfolio._TURN": 0,
    "solvers.auto._HEAD_START": 0,
    "solvers.auto._PER_VARIABLE": 0,
    "solvers.auto._FIRST_EFFORT": 1e-5,
    "solvers.auto._sure_choice": lambda *_: None,
}
NEAR_TABLES = {"branching.task.LARGEST_WHOLE_TABLE": 0, "branching.task._TRIPS_PER_VERTEX": 2}
LAZY_COVERS = {"core.covers._FEW_SEARCHES": 0, "core.covers._SMALL_SEARCHES": 0}
FIRST_ORDER = {"solvers.ilp._LARGE": 0, "solvers.ilp._HEAD_START": -0.03}
ON_VERTICES = ("dominating", "vertex-cover", "independent")
FORCINGS = {
    "stand-ins": Forcing(NEAR_TABLES | LAZY_COVERS, "branching.task.Task.near_table"),
    "stand-ins with prices": Forcing(
        NEAR_TABLES | LAZY_COVERS,
        "branching.task.Task.near_table",
        "pricing",
        ("connected", "disjoint", "cut"),
    ),
    "greedy covers": Forcing(
        LAZY_COVERS | {"core.covers._MODEST_TRIPS": 0, "core.covers._MODEST_PER_VERTEX": 0},
        "core.covers.greedy_routes",
    ),
    "first-order method": Forcing(
        FIRST_ORDER | {"ilp.cooling._SMALL_TABLE": 0},
        "ilp.first_order.FirstOrder.round",
        goals=ON_VERTICES,
    ),
    "first-order method beside annealing": Forcing(
        FIRST_ORDER | NEAR_TABLES,
        "ilp.annealing.Annealing.sweep",
        goals=ON_VERTICES,
        workers=2,
    ),
    "three series of thresholds": Forcing(
        SHORT_TURNS | {"solvers.thresholds._HEAD_START": 0}, "solvers.thresholds._narrow", "auto"
    ),
    "flow of tokens": Forcing({"ilp.tokens._LEAST_SITES": 0}, "ilp.tokens._MoveFlow.build"),
    "trips as columns": Forcing(
        {"ilp.tokens._LEAST_SITES": 10**9, "ilp.tokens._TRIPS_AT_ONCE": 1},
        "ilp.tokens._TripColumns.add_better_trips",
    ),
    "lazy rows": Forcing(
        {"ilp.relaxation._ROWS_PER_VARIABLE": 0, "ilp.relaxation._IDLE_SOLVES": 1} | BRANCHING,
        "ilp.simplex.Simplex.delete_rows",
    ),
    "interior point": Forcing(
        {"ilp.relaxation._STRETCH": 0, "ilp.relaxation._SHORTEST_STRETCH": 3},
        "ilp.simplex.Simplex.run_interior_point",
    ),
    "rounded sums": Forcing(
        {"ilp.branch._ZERO_HALF_DEPTH": 10**9} | NO_LOCAL_SEARCH, "ilp.program.Program._rounded"
    ),
    "local search": Forcing(
        NO_CUTS,
        "ilp.local_search.LocalSearch.run",
        goals=ON_VERTICES,
    ),
    "strong branching": Forcing(BRANCHING, "ilp.relaxation.Relaxation.probe"),
    "two threads": Forcing(BRANCHING, "ilp.node.ProgramBranch._split", workers=2),
    "decomposition": Forcing({}, "pricing.master.Master.next_prices", "pricing", ("cut",)),
    "sides": Forcing(
        {"pricing.cuts._MOST_FLOWS": 2}, "ilp.node.ProgramBranch._split", "pricing", ("cut",), 2
    ),
    "turns": Forcing(SHORT_TURNS, "solvers.pricing.improve", "auto"),
    "turns of two threads": Forcing(SHORT_TURNS, "solvers.pricing.improve", "auto", workers=2),
}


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


def contested(goal, seed, order=14):
    """Barely enough tokens on a random graph, so that the linear relaxation is often fractional."""
    rng = random.Random(f"{goal} {seed}")
    vertices, last = list(range(order)), order - 1
    pairs = [pair for pair in combinations(vertices, 2) if pair != (0, last)]
    keys, tokens = {
        "disjoint": ({"source": 0, "target": last, "count": 2}, order // 2),
        "connected": ({"terminals": [0, 1, 2, 3, last]}, order // 2 + 1),
        "cut": ({"source": 0, "target": last}, order // 2),
        "dominating": ({}, order // 3),
        "vertex-cover": ({}, order * 2 // 3),
        "independent": ({}, order * 2 // 5),
    }.get(goal, ({"source": 0, "target": last}, order // 3 + 1))
    links = rng.sample(pairs, order * (order // 4 if goal == "cut" else 2))
    unit = rng.choice([1, 1, 1, Decimal("0.001"), 2**33 + 1])
    moves = [[v, rng.randrange(v), rng.randint(0, 9) * unit] for v in vertices[1:] * 2]
    return from_document(
        {
            "format": "path-discovery/1",
            "vertices": vertices,
            "problem": {"directed": False, "edges": list(map(list, links))},
            "movement": rng.choice([{"directed": False, "edges": moves}] * 3 + ["jumping"]),
            "tokens": rng.choices(vertices, k=tokens),
            "goal": goal,
            "objective": rng.choice(["total"] * 4 + ["longest", "moved"]),
        }
        | keys
    )


def solve_forced(instance, forcing, proof=True):
    """The result, and whether the technique acted."""
    calls, function = [], resolve_name(f"discovery.{forcing.acts}")

    def noted(*arguments):
        calls.append(arguments)
        return function(*arguments)

    with ExitStack() as stack:
        for name, value in (forcing.changes | {forcing.acts: noted}).items():
            stack.enter_context(patch(f"discovery.{name}", value))
        options = {"proof": proof, "workers": forcing.workers, "time_limit": 60}
        result = discovery.solve(instance, forcing.solver, **options)
    return result, bool(calls)


def techniques(proof):
    """The kinds of split and of price that a proof uses."""
    used = ["merged"] if "merged" in proof else []
    for case in proof["cases"]:
        used += [kind for kind in ("visit", "follow") if kind in case]
        for step in case["steps"]:
            used += [kind for kind in KINDS_OF_PRICE if step.get(kind)]
    return used


def cross_check_pricing(seeds):
    seen, solve = Counter(), pricing.solve
    for seed in seeds:
        if seed % 2:
            instance = tangled(ROOTED_GOALS[seed // 2 % len(ROOTED_GOALS)], seed)
            expected, forced = discovery.solve(instance, "cpsat", workers=1), FORCED_FOR_ROOTS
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
    pricing.solve = solve
    return seen


def cross_check_forcings(seeds):
    seen = Counter()
    for seed in seeds:
        goal, number = list(GOALS)[seed % len(GOALS)], seed // len(GOALS)
        instance = contested(goal, number) if number % 3 else tangled(goal, number // 3)
        expected = discovery.solve(instance, "cpsat", workers=1)
        for name, forcing in FORCINGS.items():
            if goal in forcing.goals:
                result, acted = solve_forced(instance, forcing, proof=number % 4 > 0)
                assert (result.status, result.cost) == (expected.status, expected.cost), (
                    seed,
                    name,
                )
                seen[name] += acted
    return seen


if __name__ == "__main__":
    for cross_check in (cross_check_forcings, cross_check_pricing):
        print(cross_check(range(int(sys.argv[1]), int(sys.argv[2]))))
