import random
import re
from decimal import Decimal
from itertools import pairwise, product
from math import inf

import pytest

from checkers.by_hand import ABSENT, graph, instance, token
from discovery_checkers import DocumentError
from discovery_checkers.amounts import ONE
from discovery_checkers.graph import Columns
from discovery_checkers.instance import Instance


def weighing(weight):
    return instance(problem=graph(("s", "a", 1), ("a", "t", weight)))


INVALID = [
    ([], "must be an object with the format"),
    (instance(format="path-discovery/2"), "must be an object with the format"),
    (instance(buget=3), "unknown key 'buget'"),
    (instance(tokens=ABSENT), "lacks the key 'tokens'"),
    (instance(name=3), "name must be text"),
    (instance(positions="here"), "positions must be an object or a list"),
    (instance(goal="longest"), "goal must be"),
    (instance(goal=["path"]), "goal must be one of path, shortest, disjoint"),
    (instance(objective="mean"), "objective must be one of total, longest, moved, not 'mean'"),
    (instance(objective=None), "objective must be one of"),
    (instance(unit=1), "unit must be text"),
    (instance(credit=None), "credit must be text"),
    (instance(coordinates="polar"), "coordinates must be 'geographic' or 'planar'"),
    (instance(shapes={}), "shapes must be a list"),
    (instance(avoid=None), "avoid must be a list"),
    (instance(avoid=["a", "x"]), "avoid[1] is 'x', not a vertex"),
    (instance(tokens={"at": "s"}), "tokens must be a list"),
    (instance(tokens=["s", ["d"]]), "tokens[1] must be an integer or a string"),
    (instance(tokens=[{"name": "Van"}]), "tokens[0] lacks the key 'at'"),
    (instance(tokens=[{"at": "s", "fuel": 1}]), "unknown key 'fuel'; use at, name, range"),
    (instance(tokens=["s", {"at": "x"}]), "tokens[1].at is 'x', not a vertex"),
    (instance(tokens=[{"at": {"at": "s"}}]), "tokens[0].at must be an integer or a string"),
    (instance(tokens=[{"at": "s", "name": None}]), "tokens[0].name must be text"),
    (instance(tokens=[token("s", None)]), "tokens[0].range must be a number, not null"),
    (instance(tokens=[token("s", -1e-6)]), "tokens[0].range must be at least 0"),
    (instance(tokens=[token("s", 1e-7)]), "tokens[0].range has more than six decimal places"),
    (instance(budget=True), "budget must be a number, not true"),
    (instance(vertices="sabtd"), "vertices must be a list"),
    (instance(vertices=["s", 1.0]), "vertices[1] must be an integer or a string, not 1.0"),
    (instance(vertices=[]), "problem.edges[0][0] is 's', not a vertex"),
    (instance(vertices=list("sabd")), "problem.edges[1][1] is 't', not a vertex"),
    (instance(vertices=list("sabt")), "movement.edges[0][0] is 'd', not a vertex"),
    (instance(problem=[]), "problem must be an object"),
    (instance(problem={"edges": []}), "problem lacks the key 'directed'"),
    (instance(problem=graph() | {"nodes": []}), "problem has the unknown key 'nodes'"),
    (instance(problem=graph(directed=1)), "problem.directed must be true or false"),
    (instance(problem=graph() | {"edges": {}}), "problem.edges must be a list"),
    (instance(problem=graph() | {"edges": ["st"]}), "problem.edges[0] must be a list"),
    (instance(problem=graph("st", "s")), "problem.edges[1] must be [u, v] or [u, v, weight]"),
    (instance(problem=graph(("s", "t", 1, 1))), "problem.edges[0] must be [u, v] or"),
    (instance(problem=graph((1, "t"), (True, "s"))), "problem.edges[1][0] must be an integer or"),
    (weighing(True), "problem.edges[1][2] must be a number"),
    (instance(problem=graph(("s", "a", 1.0), ("a", "t", True))), "edges[1][2] must be a number"),
    (weighing([1]), "problem.edges[1][2] must be a number"),
    (weighing(float("nan")), "must be a number, not nan"),
    (weighing(Decimal("sNaN")), "must be a number, not sNaN"),
    (weighing(10**19 + 1), "beyond 10^19"),
    (weighing(-(10**5000)), "beyond 10^19"),
    (weighing(Decimal("1e999999999")), "beyond 10^19"),
    (weighing(Decimal("1e-999999999")), "more than six decimal places"),
    (weighing(0.1 + 0.2), "more than six decimal places"),
    (instance(movement="flying"), "movement must be 'sliding', 'jumping' or a graph"),
    (instance(movement=graph("da", ("d", "d", -1))), "movement.edges[1] is a negative move cost"),
    (weighing(-1) | {"movement": "sliding"}, "problem.edges[1] is a negative move cost"),
    (instance(source="x"), "source is 'x', not a vertex"),
    (instance(target=10**5000), "target is <int>, not a vertex"),
    (instance(target="s"), "source and target must differ"),
    (instance(tokens=["s", "x"]), "tokens[1] is 'x', not a vertex"),
    (instance(problem=graph("st", ("a", "a", -1))), "negative cycle 'a' -> 'a'"),
    (instance(problem=graph(("s", "t", -1), directed=False)), "negative cycle 's' -> 't' -> 's'"),
    (instance(problem=graph("st", (1, 2, -3), (2, 3), (3, 1))), "negative cycle 1 -> 2 -> 3 -> 1"),
]


@pytest.mark.parametrize(("document", "fault"), INVALID, ids=[row[1] for row in INVALID])
def test_an_invalid_instance_is_refused_with_place_and_cause(document, fault):
    with pytest.raises(DocumentError, match=re.escape(fault)):
        Instance(document)


@pytest.mark.parametrize(
    ("weight", "count"),
    [
        (-(10**17), -(10**23)),
        (1e-6, 1),
        (Decimal("2.500000000"), 2_500_000),
        (Decimal("1E+3"), 10**9),
        (Decimal("0e-999999999"), 0),
    ],
)
def test_numbers_are_counts_of_millionths(weight, count):
    assert Instance(weighing(weight)).problem.arcs["a"]["t"] == count


def test_descriptions_carry_no_meaning():
    described = instance(unit="m", credit="", coordinates="geographic", shapes=[None])
    question = Instance(described | {"name": "", "positions": {"x": [0, 0]}, "tokens": []})
    assert question.vertices.labels == set("sabtd")


def floyd_warshall(vertices, edges):
    distance = {(u, v): 0 if u == v else inf for u in vertices for v in vertices}
    for u, v, weight in edges:
        distance[u, v] = min(distance[u, v], weight * ONE)
    for via, u, v in product(vertices, repeat=3):
        distance[u, v] = min(distance[u, v], distance[u, via] + distance[via, v])
    return distance


def test_distances_cycles_and_usable_arcs_agree_with_floyd_warshall():
    rng, vertices, cycles = random.Random(1), ["s", "t", "a", "b", 0, 1, 2], 0
    for _ in range(2000):
        low = rng.choice([0, -1, -3])
        edges = [
            (*rng.choices(vertices, k=2), rng.randint(low, 4)) for _ in range(rng.randint(0, 20))
        ]
        d = floyd_warshall(vertices, edges)
        document = instance(
            vertices=vertices, problem=graph(*edges), movement="jumping", tokens=[], goal="shortest"
        )
        if any(d[v, v] < 0 for v in vertices):
            cycles += 1
            with pytest.raises(DocumentError, match="negative cycle"):
                Instance(document)
            continue
        question = Instance(document)
        assert question.goal.distance == {v: d["s", v] for v in vertices if d["s", v] < inf}
        among = set(rng.sample(vertices, rng.choice([5, 7])))
        usable = question.goal.usable_arcs_into(among)
        assert {(u, v, w) for v, into in usable.items() for u, w in into.items()} == {
            (u, v, w * ONE)
            for u, v, w in edges
            if u != v and {u, v} <= among and d["s", u] + w * ONE == d["s", v] < inf
        }
    assert 200 < cycles < 1500


def test_every_arc_is_usable_for_the_goal_path():
    usable = Instance(instance(problem=graph("st", "ab", "aa"))).goal.usable_arcs_into(set("stabd"))
    assert usable == {"t": {"s": ONE}, "b": {"a": ONE}, "a": {}, "s": {}, "d": {}}


@pytest.mark.parametrize(("arcs", "end"), [(19, "18 -> 0"), (20, "19 -> ...")])
def test_a_long_negative_cycle_is_shown_in_part(arcs, end):
    cycle = [(u, v, -1) for u, v in pairwise([*range(arcs), 0])]
    with pytest.raises(DocumentError) as raised:
        Instance(instance(problem=graph(*cycle, "st")))
    assert str(raised.value).endswith(end)


def test_a_negative_arc_makes_a_vertex_nearer_that_seemed_settled():
    problem = graph("st", ("s", "a", 2), ("a", "t", -2))
    question = Instance(instance(problem=problem, movement="jumping", tokens=[], goal="shortest"))
    assert question.goal.distance["t"] == 0


def test_edges_may_come_as_columns():
    columns = Columns(["s", "a"], ["a", "t"], [1, 5])
    problem = Instance(instance(problem=graph() | {"edges": columns})).problem
    assert (problem.tails, problem.heads) == (["s", "a"], ["a", "t"])
    assert problem.weights == [ONE, 5 * ONE]
