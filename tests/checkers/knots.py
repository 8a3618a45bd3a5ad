"""Seeded tiny instances on which proofs have work to do, and claims about them."""

import random
from decimal import Decimal
from itertools import pairwise, permutations, product
from math import inf

from checkers.by_the_page import Fleet
from discovery_checkers import check
from discovery_checkers.proofs.table import TripTable
from discovery_checkers.proofs.untrusted import cutoffs_for, read_proof
from discovery_checkers.trips import Trips
from sampling import tiny_document

OBJECTIVES = ["total", "longest", "moved"]


def knotty_document(seed, depths=(2, 2, 3, 4)):
    """Strands from source to target, a few crossings, and tokens that tempt a whole strand each."""
    rng = random.Random(seed)
    width, depth = rng.choice([2, 2, 3]), rng.choice(depths)
    strands = [list(range(1 + i * depth, 1 + (i + 1) * depth)) for i in range(width)]
    vertices = list(range((target := width * depth + 1) + 1))
    unit = rng.choice([1, 1, 3, Decimal("0.25"), Decimal("0.000001"), 2**33 + 1])
    kind = rng.choice(["graph"] * 6 + ["sliding", "jumping"])
    goal = rng.choice(["path", "path", "shortest"])

    weights, crossing = [1, 1, 2] if goal == "path" else [1], rng.choice([0, 0.1, 0.3])
    pairs = [pair for strand in strands for pair in pairwise([0, *strand, target])]
    crossings = [(a[i], b[i + 1]) for a, b in permutations(strands, 2) for i in range(depth - 1)]
    pairs += [pair for pair in crossings if rng.random() < crossing]
    edges = [[u, v, rng.choice(weights)] for u, v in pairs]
    if rng.random() < 0.3:
        u, v = rng.choice(list(zip(*strands[:2], strict=True)))
        edges += [[u, v, 0], [v, u, 0]]
    if rng.random() < 0.3:
        edges.append([*sorted(rng.sample(vertices, 2), reverse=True), 3])
    directed = kind != "sliding" and rng.random() < 0.8
    height = [rng.randrange(5) * directed for _ in vertices]
    edges = [[u, v, (w + height[u] - height[v]) * unit] for u, v, w in edges]

    movement, count = kind, depth + rng.choice([0, 0, 1])
    tokens = [0, target, *rng.choices(vertices, k=count)]
    if kind == "graph":
        depots, moves = list(range(target + 1, target + 1 + max(count, width))), []
        far = rng.choice([[5], [4, 6, 9], [1], [5, None], [None]])
        for i, x in enumerate(depots):
            near = rng.choice([strands[i % width]] * 3 + [rng.sample(vertices[1:-1], depth)])
            costs = {v: rng.choice([0, 1] if v in near else far) for v in vertices[:-1]}
            moves += [[x, v, cost * unit] for v, cost in costs.items() if cost is not None]
        movement = {"directed": True, "edges": moves}
        tokens = [rng.choice([0, 0, 0, depots[0]]), target]
        tokens += [x if rng.random() < 0.85 else depots[0] for x in depots]
        vertices += depots
    return {
        "format": "path-discovery/1",
        "vertices": vertices,
        "problem": {"directed": directed, "edges": edges},
        "movement": movement,
        "source": 0,
        "target": target,
        "tokens": tokens,
        "goal": goal,
    }


def any_document(seed):
    return tiny_document(seed) if seed % 3 == 0 else knotty_document(seed)


def with_options(document, seed):
    """The document with some of: another objective, ranges, names and a vertex to avoid."""
    rng = random.Random(seed)
    objective = rng.choice(OBJECTIVES)
    if objective == "moved":
        document = with_depots_on_the_paths(document, rng)
    return with_restrictions(document | {"objective": objective}, rng)


def with_restrictions(document, rng):
    distance = Fleet(document).d
    tokens, ranged = [], rng.choice([0, 0.3, 0.8])
    for at in document["tokens"]:
        # Ranges that are a distance or just short of one, where a mistake would show.
        reached = [d for (x, _), d in distance.items() if x == at and d < inf]
        reach = max(0, max(rng.choices(reached, k=3)) - rng.randrange(2))
        if rng.random() < ranged:
            tokens.append({"at": at, "range": Decimal(f"{reach}e-6")})
        else:
            tokens.append(rng.choice([at, at, {"at": at, "name": "Van"}]))
    avoid = rng.sample(document["vertices"], rng.choice([0, 0, 0, 1]))
    return document | {"tokens": tokens, "avoid": avoid}


def with_depots_on_the_paths(document, rng):
    """Tokens that could stay where they are, but may be needed elsewhere."""
    inner = range(1, document["target"])
    if not isinstance(document["movement"], dict) or not inner:
        return document
    new = {v: v if v <= document["target"] else rng.choice(inner) for v in document["vertices"]}
    edges = [[new[u], new[v], cost] for u, v, cost in document["movement"]["edges"]]
    movement = document["movement"] | {"edges": [edge for edge in edges if rng.random() < 0.7]}
    return document | {"movement": movement, "tokens": [new[v] for v in document["tokens"]]}


def claim(bound, proof):
    """A result that says only that nothing costs less than `bound` millionths."""
    result = {"format": "path-discovery-result/1", "status": "infeasible", "proof": proof}
    if bound < inf:
        result |= {"status": "unknown", "lower_bound": Decimal(f"{bound}e-6")}
    return result


def accepted(document, proof, bound):
    return check(document, claim(bound, proof), require_proof=True).ok


def bound_of(result):
    return inf if result["lower_bound"] is None else int(result["lower_bound"] * 10**6)


def features(proof):
    cases = proof["cases"] if proof else []
    found = {key for case in cases for key in case} - {"steps"}
    return found | {"fields" for case in cases for step in case["steps"] if step["fields"]}


def goal_document(goal, seed):
    """A tiny instance of any goal, often with another objective, ranges or a vertex to avoid."""
    rng = random.Random(f"{goal} {seed}")
    vertices = list(range(rng.choice([2, 4, 5, 5, 6, 6])))
    unit = rng.choice([1, 1, 3, Decimal("0.25"), 2**33 + 1])

    def graph(density, weights):
        directed = rng.random() < 0.5
        pairs = [p for p in product(vertices, repeat=2) if rng.random() < density * (1 + directed)]
        return {"directed": directed, "edges": [[*p, rng.choice(weights) * unit] for p in pairs]}

    document = {
        "format": "path-discovery/1",
        "vertices": vertices,
        "problem": graph(rng.choice([0.15, 0.25, 0.35]), [1, 1, 2]),
        "movement": rng.choice(["sliding", "jumping", *[graph(0.4, [0, 1, 2, 3, 5])] * 4]),
        "tokens": rng.choices(
            rng.sample(vertices, 2) + vertices[:2], k=rng.choice([0, 2, 3, 4, 5, 5])
        ),
        "goal": goal,
    }
    if goal in ("path", "shortest", "disjoint", "cut"):
        document["source"], document["target"] = ends = rng.sample(vertices, 2)
        if rng.random() < 0.7:
            edges = document["problem"]["edges"]
            edges[:] = [edge for edge in edges if set(edge[:2]) != set(ends)]
    if goal == "connected" or (goal == "dominating" and rng.random() < 0.5):
        document["terminals"] = rng.choices(vertices, k=rng.randint(goal == "connected", 4))
    if goal == "disjoint" or (goal == "independent" and rng.random() < 0.8):
        document["count"] = rng.choice([1, 2, 2, 2, 3])
    if rng.random() < 0.5:
        return document
    return with_restrictions(document | {"objective": rng.choice(OBJECTIVES)}, rng)


def prepared(instance, proof, bound):
    """A tree of cases as the checker reads it, and its table of trips."""
    record = read_proof(proof, instance, instance.objective)
    trips = Trips(instance, instance.objective, bound, record.scale)
    return record, TripTable(trips, cutoffs_for(record, trips, instance, instance.objective))
