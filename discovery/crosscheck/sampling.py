"""Small random instances that are awkward on purpose, and mostly feasible.

They have zero costs and zero-weight cycles; negative, decimal and huge weights; loops and parallel
edges; stacked tokens and too few; vertices that nothing reaches; and budgets on the brink.
On request they have any goal and objective, and ranges, names and vertices to avoid.
"""

import random
import warnings
from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from itertools import cycle, islice, pairwise
from typing import Any, NamedTuple

from discovery.core.covers import cheapest_cover
from discovery.core.objectives import OBJECTIVES
from discovery.crosscheck.planting import (
    FINEST,
    needs_a_move,
    restrictions,
    some_solution,
    with_goal,
)
from discovery.documents.decimals import Number, rounded, unscaled
from discovery.documents.json_text import Document
from discovery.documents.shapes import require_choice
from discovery.documents.validation import FORMAT, validate
from discovery.errors import InputError
from discovery.generators.scatter import require_count
from discovery.goals import GOALS
from discovery.instance import Instance, from_document

TINY = 7
"""Up to this many vertices, with at most five tokens, the solvers are all meant to apply."""
USUAL_GOALS = ("path", "shortest")
"""What a user's solver is asked unless they say otherwise."""

_TINY_FLEET = 5
_UNITS: list[Number] = [1, 1, 1, 1, Decimal("0.1"), Decimal("0.25"), FINEST, 2**33 + 1]


class _Variety(NamedTuple):
    """What the instances may have."""

    goals: tuple[str, ...] = USUAL_GOALS
    objectives: tuple[str, ...] = ("total",)
    ranges: bool = False


def random_instances(
    count: int,
    seed: int = 0,
    size: int = TINY,
    *,
    goals: str | Iterable[str] = USUAL_GOALS,
    objectives: str | Iterable[str] = "total",
    ranges: bool = False,
) -> Iterator[Instance]:
    """Instances of at most `size` vertices. Asking for more of them leaves the first as they are.

    Each has one of the `goals` and one of the `objectives`: a name, several, or "all". With
    `ranges`, most also have tokens with ranges and names, or vertices to avoid.
    """
    require_count(count, "the number of instances", 0, 10**9)
    require_count(seed, "seed", 0, 10**18)
    require_count(size, "size", 2, 1000)
    variety = _Variety(
        _chosen(goals, "goal", GOALS), _chosen(objectives, "objective", OBJECTIVES), ranges
    )
    names = (f"random {n} of seed {seed}, size {size}" for n in range(count))
    return (_instance(name, size, variety) for name in names)


def _chosen(given: str | Iterable[str], place: str, known: Collection[str]) -> tuple[str, ...]:
    names = [given] if isinstance(given, str) else list(given)
    if not names:
        raise InputError(f"{place}s: name at least one, or 'all'")
    for name in names:
        require_choice(name, place, (*known, "all"))
    return tuple(name for name in known if name in names or "all" in names)


def _instance(name: str, size: int, variety: _Variety) -> Instance:
    """Tests and reports name an instance by its seed, so the order of the draws must stay."""
    rng = random.Random(name)
    with warnings.catch_warnings(action="ignore"):  # labels that look alike are on purpose
        if variety == _Variety():
            document, planted = _path_document(rng, name, size)
        else:
            document, planted = _varied_document(rng, name, size, variety)
        if rng.random() < 0.25:
            document["budget"] = _budget(rng, document, planted)
        return from_document(document)


def _varied_document(
    rng: random.Random, name: str, size: int, variety: _Variety
) -> tuple[Document, list[Any]]:
    """A document of any kind, and the vertices of a solution if one is known."""
    goal, objective = rng.choice(variety.goals), rng.choice(variety.objectives)
    # Some are taken as they come: they may be infeasible, solved already, or ask for nothing.
    for _ in range(1 if rng.random() < 0.2 else 30):
        document = with_goal(rng, _path_document(rng, name, size)[0], goal)
        document["objective"] = objective
        if rng.random() < 0.3:  # a small solution is a task only for a small fleet
            document["tokens"] = document["tokens"][: rng.randint(1, _TINY_FLEET)]
        indexed = validate(document)
        solution = some_solution(rng, indexed, _TINY_FLEET if size <= TINY else size)
        if solution is None:
            continue
        if (lacking := len(solution) - len(document["tokens"])) > 0 and rng.random() < 0.9:
            more = rng.choices(document["vertices"], k=lacking + (size > TINY))
            document = document | {"tokens": document["tokens"] + more}
            indexed = validate(document, indexed)
        if needs_a_move(indexed) and cheapest_cover(indexed.problem.fleet, solution):
            break
    if variety.ranges:
        document = document | restrictions(rng, indexed, solution or [])
    return document, [indexed.names[v] for v in solution or []]


def _path_document(rng: random.Random, name: str, size: int) -> tuple[Document, list[Any]]:
    """A document that asks for a path at the least total cost, and the path planted in it."""
    tiny = size <= TINY
    if tiny:
        order = _rather_large(rng, 2, size)
        most_tokens = longest_path = _TINY_FLEET
    else:
        order = rng.randint(size - size // 4, size)
        most_tokens = 5 + size // 6
        longest_path = most_tokens - 2
    vertices: list[Any] = rng.sample(range(order), order)
    if rng.random() < 0.2:  # the vertices 1 and "1" are not the same
        vertices = [str(v // 2) if v % 2 else v // 2 for v in vertices]
    planted = rng.sample(vertices, _rather_large(rng, 2, min(order, longest_path)))
    kind = rng.choice(["graph", "graph", "graph", "sliding", "sliding", "jumping"])
    goal = rng.choice(USUAL_GOALS)
    problem = _problem_graph(rng, vertices, planted, kind == "sliding")
    if not tiny:
        enough_tokens = longest_path
    elif goal == "shortest":  # the shortest path may well have more vertices than the planted one
        enough_tokens = len(planted) + 1
    else:
        enough_tokens = len(planted)
    count = rng.randint(min(enough_tokens, most_tokens), most_tokens)
    if rng.random() < 0.06:
        count = rng.randrange(len(planted))  # too few
    tokens = _tokens(rng, vertices, planted, count)
    document = {
        "format": FORMAT,
        "name": name,
        "vertices": vertices,
        "problem": problem,
        "movement": _movement_graph(rng, vertices) if kind == "graph" else kind,
        "source": planted[0],
        "target": planted[-1],
        "tokens": tokens,
        "goal": goal,
    }
    return document, planted


def _rather_large(rng: random.Random, least: int, most: int) -> int:
    return max(rng.randint(least, most) for _ in range(3))


def _tokens(rng: random.Random, vertices: list[Any], planted: list[Any], count: int) -> list[Any]:
    order = len(vertices)
    sites = rng.sample(vertices, rng.choice([order, order, order, rng.randint(1, order)]))
    if rng.random() < 0.7:  # with a terminal empty, some token has to move
        empty = rng.choice([planted[0], planted[-1]])
        sites = [v for v in sites if v != empty] or sites
    if rng.random() < 0.7:
        return rng.choices(sites, k=count)
    return list(islice(cycle(sites), count))  # spread evenly


def _problem_graph(
    rng: random.Random, vertices: list[Any], planted: list[Any], sliding: bool
) -> Document:
    """A few routes between the terminals, and stray edges that seldom cut them much shorter."""
    directed = rng.random() < (0.35 if sliding else 0.6)
    source, *_, target = planted
    inner = [v for v in vertices if v not in (source, target)]
    routes = [planted] if rng.random() < 0.97 else []
    for _ in range(rng.randint(1, 2 + len(vertices) // 4)):
        between = min(len(inner), rng.randint(max(1, len(planted) - 3), len(planted) - 1))
        routes.append([source, *rng.sample(inner, between), target])
    pairs = [pair for route in routes for pair in pairwise(route)]
    if sliding and directed and rng.random() < 0.8:
        pairs += _tour(rng, vertices)
    stray = _pairs(rng, vertices, rng.uniform(0, 1.2 if len(vertices) <= TINY else 0.7))
    pairs += [pair for pair in stray if set(pair) != {source, target} or rng.random() < 0.2]
    # Differences of heights make weights negative, and leave the weight of each cycle as it is.
    negative = directed and not sliding and rng.random() < 0.4
    height = {v: rng.randint(0, 9) for v in vertices}
    if not negative:
        height = dict.fromkeys(vertices, 0)
    return _weighted(rng, pairs, directed, height, free=0.03 if sliding else 0.2)


def _movement_graph(rng: random.Random, vertices: list[Any]) -> Document:
    reached = vertices if rng.random() < 0.8 else rng.sample(vertices, len(vertices) - 1)
    pairs = _tour(rng, reached) if rng.random() < 0.9 else _pairs(rng, reached, 1)
    pairs += _pairs(rng, reached, rng.uniform(0, 1.5))
    return _weighted(rng, pairs, rng.random() < 0.6, dict.fromkeys(vertices, 0), free=0.03)


def _tour(rng: random.Random, vertices: list[Any]) -> list[tuple[Any, Any]]:
    order = rng.sample(vertices, len(vertices))
    return list(pairwise([*order, order[0]]))


def _pairs(rng: random.Random, vertices: list[Any], density: float) -> list[tuple[Any, Any]]:
    count = round(density * len(vertices))
    return [(rng.choice(vertices), rng.choice(vertices)) for _ in range(count)]


def _weighted(
    rng: random.Random,
    pairs: list[tuple[Any, Any]],
    directed: bool,
    height: dict[Any, int],
    free: float,
) -> Document:
    """With probability `free` all weights are zero. Few values make for many ties."""
    unit = rng.choice(_UNITS)
    low, high = rng.choice([(1, 1), (0, 1), (1, 2), (0, 4), (1, 3), (0, 20), (1, 20), (1, 1000)])
    if rng.random() < free:
        low = high = 0
    # Huge weights that differ in the last digit only are told apart by no 32-bit arithmetic.
    base = 2**40 if unit == 1 and rng.random() < 0.1 else 0
    edges = [
        [u, v, rounded((base + rng.randint(low, high) + height[u] - height[v]) * unit)]
        for u, v in rng.sample(pairs, len(pairs))
    ]
    return {"directed": directed, "edges": [e[:2] if e[2] == 1 else e for e in edges]}


def _budget(rng: random.Random, document: Document, planted: list[Any]) -> Number:
    """At, just under or well away from the cost of the planted solution, often the optimum."""
    indexed = validate(document)
    cover = cheapest_cover(indexed.problem.fleet, map(indexed.names.index, planted))
    cost = cover.cost if cover else rng.randint(0, 9)
    near = rng.choice([cost, cost, cost - 1, cost - 1, cost // 2, cost // 3, 2 * cost, 0])
    budget = unscaled(max(near, 0), indexed.cost_places)
    if rng.random() < 0.25:  # finer than the weights
        budget += FINEST
    return rounded(budget)
