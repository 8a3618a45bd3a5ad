"""Instances from networkx, `solve` and results, as a Python user meets them."""

import copy
import dataclasses
import doctest
import importlib.metadata
import pickle
import signal
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from importlib import import_module

import networkx as nx
import numpy as np
import pytest

import discovery
from discovery import CheckFailed, InputError, Instance, NotApplicable, check, solve
from discovery.core.fleet import Cover
from discovery.instance import indexed_of
from discovery.solvers.general import brute_force
from everyday import arcs, depot


def line(weights=(1, 1), kind=nx.Graph, attribute="weight", **changes):
    """Three tokens on vertex 0 of a line: the optimum is twice the first weight plus the second."""
    graph = kind()
    graph.add_weighted_edges_from([(i, i + 1, w) for i, w in enumerate(weights)], attribute)
    given = {"problem": graph, "movement": graph, "source": 0, "target": 2, "tokens": [0] * 3}
    return Instance(**given | changes)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_each_kind_of_graph_is_read_and_left_alone(kind):
    graph = kind([(0, 1, {"weight": 2.5}), (1, 2, {"weight": 0})])
    before = copy.deepcopy(graph)
    forwards, backwards = (Instance(graph, "sliding", 0, 2, [v] * 3) for v in (0, 2))
    assert nx.utils.graphs_equal(graph, before)
    graph.clear()
    assert solve(forwards).cost == 5
    assert solve(backwards).cost == (None if before.is_directed() else 2.5)


@pytest.mark.parametrize("weights", [(3, 1, 2), (1, 2, 3), (3, 2, 1)])
def test_of_parallel_edges_the_lightest_counts(weights):
    graph = nx.MultiDiGraph([(0, 1, {"weight": weight}) for weight in weights])
    assert solve(Instance(graph, graph, 0, 1, {0: 2})).cost == 1


@pytest.mark.filterwarnings("ignore:1 and '1' look alike")
def test_any_label_comes_back_as_it_was():
    labels = [(0, 0), "(0, 0)", 1, "1", 2.5, frozenset("a"), b"b", np.int64(7), np.str_("n"), ""]
    instance = Instance(nx.path_graph(labels), "sliding", (0, 0), "", [*labels[:-1], 1])
    result = solve(instance, moves=True)
    assert result.path == instance.vertices == tuple(labels)
    assert {v for _, v in result.moves} == set(labels[3:])
    assert check(Instance.from_json(instance.to_json()), result).ok


@pytest.mark.parametrize(
    "tenth", [0.1, np.float64(0.1), np.float32(0.1), Decimal("0.10"), Fraction(1, 10)]
)
def test_numbers_are_exact_decimals(tenth):
    assert solve(line([tenth, tenth])).cost == Decimal("0.3")


def test_decimal_lengths_tie_exactly():
    problem = arcs(("s", "a", 0.1), ("a", "t", 0.2), ("s", "t", 0.3))
    assert indexed_of(depot(problem=problem, goal="shortest")).problem.eligible.size == 3


def test_rounding_is_announced():
    with pytest.warns(UserWarning, match="2 (problem|movement) weights were rounded to 1 decimal"):
        assert solve(line([1 / 3, 1 / 3], decimals=1)).cost == Decimal("0.9")


def test_each_graph_has_its_own_weight_attribute():
    assert solve(line([5, 7], attribute="time", movement_weight="time")).cost == 17
    with pytest.warns(UserWarning, match="movement_weight='time'"):
        assert solve(line([5, 7], attribute="time", problem_weight="time")).cost == 3


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"movement_weight": "wieght"},
            "lacks the weight attribute 'wieght'; the nearest is 'weig",
        ),
        ({"movement": nx.Graph([(0, 1, {"weight": 1}), (1, 2, {})])}, r"edge \(1, 2\) lacks"),
        ({"movement": "sliding", "movement_weight": "weight"}, "needs a movement graph"),
        ({"movement": "walking"}, "'sliding' or 'jumping'"),
        ({"problem": [(0, 1)]}, "must be a networkx graph"),
        ({"weights": [1, "2"]}, "'2' is not a number but text.*read_graph"),
        ({"weights": [1, None]}, "None is not a number"),
        ({"weights": [1.0, True]}, "True is not a number"),
        ({"weights": [1, float("nan")]}, "not a finite number"),
        ({"weights": [1, -float("inf")]}, "not a finite number"),
        ({"source": "0"}, "source: '0' is not a vertex; the nearest is 0"),
        ({"target": [2]}, "is not a vertex"),
        ({"tokens": 3}, "must be a list"),
        ({"tokens": {0: -1}}, "not a count"),
        ({"tokens": {0: 10**15}}, "over the limit"),
        ({"budget": "9"}, "budget"),
        ({"decimals": 7}, "decimals"),
        ({"positions": [(0, 0)]}, "positions must map"),
        ({"positions": {0: 1}}, "positions must map"),
    ],
)
def test_a_bad_argument_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        line(**changes)


@pytest.mark.parametrize(
    "option",
    [
        {"solver": "simplex"},
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"budget": float("inf")},
        {"seed": -1},
        {"workers": 0},
        {"workers": 1.5},
    ],
)
def test_a_bad_option_is_named(option):
    with pytest.raises(InputError, match=next(iter(option)).replace("_", " ")):
        solve(depot(), **option)


def test_a_solver_that_does_not_apply_says_why():
    with pytest.raises(NotApplicable, match="tiny instances"):
        solve(line([1] * 300), "brute-force")
    with pytest.raises(NotApplicable, match="proof"):
        solve(depot(), "cpsat", proof=True)


def test_instances_and_results_are_values():
    instance = Instance(nx.grid_2d_graph(2, 2), "jumping", (0, 0), (1, 1), {(0, 0): 3}, budget=2)
    result = solve(instance, moves=True)
    for value, attribute in [(instance, "source"), (result, "cost")]:
        twin = pickle.loads(pickle.dumps(value))
        assert (twin, hash(twin), twin.to_json()) == (value, hash(value), value.to_json())
        with pytest.raises(AttributeError):
            setattr(value, attribute, 0)
        with pytest.raises(AttributeError):
            delattr(value, attribute)
    with pytest.raises((ValueError, TypeError)):
        dataclasses.replace(result, cost=0)


def test_files_hold_all_of_an_instance_and_a_result(tmp_path):
    instance = line([0.000001, 10**9], budget=0.5, name="é", positions={0: (1.5, 2)})
    result = solve(instance, optimize=True, moves=True)
    instance.save(tmp_path / "instance.json")
    result.save(tmp_path / "result.json")
    assert discovery.load(tmp_path / "instance.json") == instance
    assert discovery.load_result(instance, tmp_path / "result.json") == result
    with pytest.raises(CheckFailed, match=r"result\.json"):
        discovery.load_result(line(), tmp_path / "result.json")


@pytest.mark.parametrize(
    "cover",
    [
        Cover((0, 1, 2), (0, 1, 1), 80),
        Cover((0, 2), (0, 1), 65),
        Cover((0, 1, 2), (0, 0, 0), 0),
        Cover((0, 1, 2), (1, 1, 0), 90),
    ],
)
def test_a_wrong_answer_is_never_returned(cover, monkeypatch):
    monkeypatch.setattr(brute_force, "solve", lambda problem, search: search.offer(cover))
    with pytest.raises(CheckFailed):
        solve(depot(), "brute-force")


def test_solve_works_in_any_thread_and_restores_the_signal_handlers():
    before = signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM)
    with ThreadPoolExecutor(2) as pool:
        assert [result.cost for result in pool.map(solve, [depot(), line()])] == [9, 3]
    assert solve(depot()).cost == 9
    assert before == (signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM))


def test_progress_is_in_the_users_unit():
    seen = []
    solve(depot(), "cpsat", progress=seen.append)
    assert seen[-1][1:] == (9, 9)


def test_every_public_name_exists_and_every_error_has_one_root():
    public = [getattr(discovery, name) for name in discovery.__all__]
    errors = [kind for kind in public if isinstance(kind, type) and issubclass(kind, Exception)]
    assert len(errors) >= 4
    assert all(issubclass(kind, discovery.DiscoveryError) for kind in errors)


@pytest.mark.parametrize("module", ["instance", "pipeline.run", "pipeline.info"])
def test_the_examples_in_docstrings(module):
    failed, attempted = doctest.testmod(import_module(f"discovery.{module}"))
    assert attempted and not failed


def test_the_version_is_that_of_the_distribution():
    assert discovery.__version__ == importlib.metadata.version("path-discovery")
