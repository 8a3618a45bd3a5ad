"""Certificates pass a checker of their own, and their model is the instance's."""

import json
import random
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from discovery import CheckFailed, InputError, Instance, NotApplicable, export, solve
from discovery.cli import run
from discovery.crosscheck import random_instances
from discovery.exporting.vipr import certificate, model
from discovery.goals import GOALS
from discovery.instance import from_document
from everyday import arcs, depot, depot_file, edges
from exporting.test_every_question import cost_of_trips, fits_doubles, trips_in
from exporting.vipr_faults import FAULTS, spoilt
from exporting.vipr_reader import Rejected, Vipr

OBJECTIVES = ["total", "longest", "moved"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.vipr"


def proved(instance, **options):
    return solve(instance, "ilp", proof=True, **options)


def document(instance, **changes):
    return json.loads(proved(instance, optimize=True).to_json()) | changes


def certified(instance, result, path):
    export(instance, path, result=result)
    return Vipr(path.read_text())


def optimum(read):
    """Of the certificate's model, as the reader has it."""
    table = np.zeros((1 + len(read.model), len(read.variables)))
    for row, form in zip(table, [read.objective, *(c.form for c in read.model)], strict=True):
        row[list(form)] = list(form.values())
    low = [c.constant if c.sense >= 0 else -np.inf for c in read.model]
    high = [c.constant if c.sense <= 0 else np.inf for c in read.model]
    found = milp(
        table[0],
        constraints=LinearConstraint(table[1:], low, high),
        integrality=[v in read.integers for v in range(len(read.variables))],
        bounds=Bounds(-np.inf, np.inf),
        options={"mip_rel_gap": 0},
    )
    assert found.status in (0, 2)
    return None if found.status == 2 else round(found.fun)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("goal", GOALS)
def test_the_certificate_holds_and_its_model_has_the_optimum_of_brute_force(goal, objective, path):
    chance, spoilt_ones = random.Random(0), 0
    for instance in random_instances(8, goals=goal, objectives=objective, ranges=True):
        cost = solve(instance, "brute-force", optimize=True).cost
        meaning = export(instance, path, result=proved(instance, optimize=True))
        read = Vipr(text := path.read_text())
        scaled = None if cost is None else cost * meaning["cost_scale"]
        assert read.claim == (None if cost is None else (scaled, scaled)), instance.name
        assert not fits_doubles(instance) or optimum(read) == scaled, instance.name
        if cost is not None:
            _, trips = trips_in(meaning, {read.variables[v] for v in read.solutions[0]})
            assert cost_of_trips(instance, trips) == cost, instance.name
        if cost and spoilt_ones < 2:
            spoilt_ones += 1
            for fault in FAULTS:
                with pytest.raises(Rejected):
                    Vipr(spoilt(text, fault, chance))
    assert spoilt_ones


def test_the_model_is_the_one_in_the_manual(path):
    read = certified(depot(), proved(depot(), optimize=True), path)

    def spelt(form):
        return {read.variables[v]: factor for v, factor in form.items()}

    rows = {c.name: (spelt(c.form), c.sense, c.constant) for c in read.model}
    assert spelt(read.objective) == {"x_1_1": 25, "x_1_2": 65}
    assert rows["cover_2"] == ({"x_1_2": 1, "y_2": -1}, 0, 0)
    assert rows["supply_1"] == ({"x_1_1": 1, "x_1_2": 1, "x_1_3": 1}, -1, 2)
    assert rows["balance_2_1"] == ({"flow_2_0_1": 1, "flow_2_1_2": -1}, 1, 0)
    assert rows["capacity_2_1"] == ({"y_1": 1, "flow_2_0_1": -1}, 1, 0)
    assert read.claim == (90, 90)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_search_that_needs_rounding(objective, path):
    derived = Counter()
    for seed in range(3):
        graph = nx.random_regular_graph(5, 30, seed)
        instance = Instance(
            graph, "sliding", tokens=list(range(11)), goal="independent", objective=objective
        )
        result = proved(instance)
        read = certified(instance, result, path)
        assert read.claim == (None if result.cost is None else (result.cost, result.cost))
        derived.update(read.rules)
    assert derived["rnd"]


def by_hand(keys, rows, *cases):
    """An instance with jumping tokens, and a result with a proof that it has no solution."""
    instance = from_document({"format": "path-discovery/1", "movement": "jumping"} | keys)
    proof = {"format": "path-discovery-proof/5", "scale": 1, "rows": rows, "cases": list(cases)}
    return instance, {"format": "path-discovery-result/1", "status": "infeasible", "proof": proof}


def counting(*rows):
    """The step that adds some rows to the one that counts the tokens of a single site."""
    return {"multipliers": [[i, 1] for i in rows], "quantum": 2**90, "sites": [0], "flat": [1]}


def leaf(*steps):
    return {"steps": list(steps)}


CLIQUE, RING = edges(*combinations(range(5), 2)), edges(*nx.cycle_graph(5).edges)
TWO_WAYS = {"problem": edges((0, 1), (1, 2), (2, 4), (0, 3), (3, 4)), "source": 0, "target": 4}
RING_EDGES = [["clique", *edge] for edge in RING["edges"]]
HAND_MADE = {
    "a clique to cover": (
        {"problem": CLIQUE, "goal": "vertex-cover", "tokens": [0] * 3},
        [["clique", 4, 0, 3, 1, 2]],
        leaf(counting(0)),
    ),
    "a clique to leave": (
        {"problem": CLIQUE, "goal": "independent", "tokens": [0] * 2},
        [["clique", 4, 0, 3, 1, 2], ["least"]],
        leaf({"multipliers": [[0, 1], [1, 1]]}),
    ),
    "an odd cycle to cover": (
        {"problem": RING, "goal": "vertex-cover", "tokens": [0] * 2},
        [["cycle", 2, 1, 0, 4, 3]],
        leaf(counting(0)),
    ),
    "an odd cycle to leave": (
        {"problem": RING, "goal": "independent", "tokens": [0] * 3},
        [["cycle", 2, 1, 0, 4, 3], ["least"]],
        leaf({"multipliers": [[0, 1], [1, 1]]}),
    ),
    "paths": (
        TWO_WAYS | {"goal": "cut", "tokens": [0]},
        [["path", 0, 1, 2, 4], ["path", 0, 3, 4]],
        leaf(counting(0, 1)),
    ),
    "a rounded sum": (
        {"problem": RING, "goal": "vertex-cover", "tokens": [0] * 2},
        [*RING_EDGES, {"multipliers": [[i, 1] for i in range(5)], "divisor": 2}],
        leaf(counting(5)),
    ),
    "splits, of which the second and third decide nothing": (
        TWO_WAYS | {"goal": "cut", "tokens": [0]},
        [["source"], ["target"], ["arc", 0, 1], ["path", 0, 1, 2, 4], ["path", 0, 3, 4]],
        {"steps": [{"propagate": [0, 1, 4]}], "visit": [["side", 1]]},
        leaf({"propagate": [2]}, counting()),
        {"steps": [], "visit": [3]},
        leaf(),
        {"steps": [], "visit": [["flow", 4, 0, 1]]},
        leaf(counting(3)),
        leaf(counting(3)),
    ),
}


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("name", HAND_MADE)
def test_each_rule_of_a_proof_is_derived(name, objective, path):
    keys, *proof = HAND_MADE[name]
    read = certified(*by_hand(keys | {"objective": objective}, *proof), path)
    assert read.claim is None
    assert ("uns" in read.rules) == name.startswith("splits")


def test_only_what_the_refutation_needs_is_written(path):
    keys, rows, case = HAND_MADE["an odd cycle to leave"]
    certified(*by_hand(keys, rows, case), path)
    lean = path.read_text()
    unused = {"multipliers": [[0, 3]], "at_most_one": [1], "divisor": 2}
    certified(*by_hand(keys, [*rows, unused], leaf(counting(2), *case["steps"])), path)
    assert path.read_text() == lean


NO_SOLUTION = dict.fromkeys(["cost", "path", "assignment", "moves", "movers"])


@pytest.mark.parametrize(
    "changes, claim",
    [
        ({"status": "feasible", "lower_bound": 7}, (70, 90)),
        ({"status": "feasible", "lower_bound": 8.51}, (86, 90)),
        ({"status": "feasible", "lower_bound": 0, "proof": None}, (0, 90)),
        ({"status": "unknown", "lower_bound": 0} | NO_SOLUTION, (0, np.inf)),
        ({"status": "unknown", "lower_bound": 8} | NO_SOLUTION, (80, np.inf)),
    ],
)
def test_a_stopped_run_gives_a_range(changes, claim, path):
    assert certified(depot(), document(depot(), **changes), path).claim == claim


def test_a_result_over_its_budget_has_a_bound_above_that(path):
    result = proved(depot(), budget=8.9)
    assert result.within_budget is False
    assert export(depot(), path, result=result)["scaled_budget"] == 89
    assert Vipr(path.read_text()).claim[0] == 90


@pytest.mark.parametrize("objective, scale, cost", [("longest", 10, 65), ("moved", 1, 2)])
def test_a_result_may_have_its_own_objective(objective, scale, cost, path):
    instance = depot(budget=10)
    with pytest.warns(UserWarning, match="lapses"):
        result = proved(instance, objective=objective)
    meaning = export(instance, path, result=result)
    assert meaning["objective"] == objective
    assert (meaning["cost_scale"], meaning["scaled_budget"]) == (scale, None)
    assert Vipr(path.read_text()).claim == (cost, cost)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize(
    "keys, claim",
    [
        ({"goal": "vertex-cover"}, (0, 0)),
        ({"goal": "independent", "count": 1}, None),
        ({"goal": "dominating"}, None),
        ({"goal": "cut", "source": 0, "target": 1}, (0, 0)),
        ({"goal": "connected", "terminals": [0]}, None),
        ({"goal": "disjoint", "source": 0, "target": 1, "count": 9}, None),
        ({"source": 0, "target": 1}, None),
    ],
)
def test_with_no_edge_and_no_token(keys, claim, objective, path):
    bare = {"format": "path-discovery/1", "vertices": [0, 1, 2], "tokens": [], "problem": arcs()}
    instance = from_document(bare | keys | {"movement": "sliding", "objective": objective})
    assert certified(instance, proved(instance), path).claim == claim


def test_labels_are_only_in_the_map(path):
    labels = ["\nRTP infeas\n", "é {}", "% OBJ", "y_0"]
    instance = Instance(nx.path_graph(labels), "jumping", labels[0], "y_0", ["y_0"] * 4, name="\n")
    meaning = export(instance, path, result=proved(instance))
    assert Vipr(path.read_text()).claim == (3, 3)
    assert meaning["vertices"] == list(meaning["path_vertices"].values()) == labels
    assert (meaning["sites"], meaning["assignments"]["x_0_1"]) == (["y_0"], ["y_0", "é {}"])


def test_what_cannot_be_certified_is_refused_and_nothing_is_written(path):
    for result in (solve(depot(), "ilp"), solve(depot(), "pricing", proof=True), None):
        with pytest.raises((InputError, NotApplicable), match="--solver ilp --proof"):
            export(depot(), path, result=result)
    with pytest.raises(CheckFailed):
        export(depot(), path, result=document(depot(), cost=8, lower_bound=8))
    with pytest.raises(CheckFailed):
        export(depot(tokens=["s", "a", "t"]), path, result=proved(depot()))
    with pytest.raises(InputError, match="no budget"):
        export(depot(), path, result=proved(depot()), budget=3)
    with pytest.raises(InputError, match="holds no result"):
        export(depot(), path, "lp", result=proved(depot()))
    assert not list(path.parent.iterdir())


def test_a_proof_that_needs_a_row_beyond_the_model_is_refused(path):
    keys = {"problem": RING, "goal": "independent", "tokens": [0] * 3}
    rows = [["cycle", 0, 1, 2, 3, 4], ["least"], ["most"]]
    instance, result = by_hand(keys, rows, leaf({"multipliers": [[0, 1], [1, 2], [2, 1]]}))
    with pytest.raises(NotApplicable, match="model does not have"):
        export(instance, path, result=result)


@pytest.mark.parametrize("module, limit", [(model, "MOST_VARIABLES"), (certificate, "MOST_TERMS")])
def test_what_would_be_too_large_is_refused(module, limit, path, monkeypatch):
    monkeypatch.setattr(module, limit, 7)
    with pytest.raises(NotApplicable, match=r"over 7 .* can still verify"):
        export(depot(), path, result=proved(depot()))
    assert not list(path.parent.iterdir())


def test_too_many_flows_are_refused(path, monkeypatch):
    instance = Instance(nx.cycle_graph(4), "jumping", 0, 2, [0] * 3)
    monkeypatch.setattr(model, "MOST_VARIABLES", 4)
    with pytest.raises(NotApplicable, match="8 variables for the goal"):
        export(instance, path, result=proved(instance))


def test_the_command(path, capsys):
    job, plan = str(depot_file(path.parent)), str(path.parent / "plan.json")
    assert run(["solve", job, "--solver", "ilp", "--proof", "-o", plan]) == 0
    assert run(["export", job, "--result", plan, "-o", str(path)]) == 0
    assert "plan.vipr.map.json; its costs are the result's times 10" in capsys.readouterr().err
    assert Vipr(path.read_text()).claim == (90, 90)
    assert run(["export", job, "--result", plan, "-o", str(path), "--map", plan]) == 2
    assert run(["export", job, "--result", plan, "-o", plan, "--format", "vipr"]) == 2
