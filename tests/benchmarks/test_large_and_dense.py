"""The large and the dense instances, and the scripts for them, at small sizes."""

import random
import signal
import sys

import networkx as nx
import numpy as np
import pytest

import lateness
import scaling
from cities import CITIES, city_instance
from discovery.goals import GOALS
from everyday import depot_file
from measure import measure
from tier_instances import Maker
from valley_questions import TOKENS, valley_instance
from valleys import lines_of_sight, valleys


def test_the_cities_have_every_goal_and_objective():
    assert sorted(city.goal for city in CITIES.values()) == sorted(GOALS)
    assert {city.objective for city in CITIES.values()} == {"total", "longest", "moved"}


@pytest.mark.parametrize("name", CITIES)
def test_a_seed_and_a_scale_decide_a_city(name):
    city = CITIES[name].scaled(100 / CITIES[name].junctions)
    first, again, other = (Maker({}, seed, scale=4).city(city) for seed in "aab")
    assert first.to_json() == again.to_json() != other.to_json()
    assert 400 <= len(first.vertices) <= 441 and len(first.tokens) == 4 * city.tokens
    assert f"{first.goal}-{first.objective}" == name


def test_a_ridge_blocks_the_links_across_it():
    heights = np.zeros((41, 200))
    heights[20] = 50
    places = np.array([[0, 0], [10, 0], [40, 0], [20, 0], [0, 199]])
    assert lines_of_sight(heights, places).tolist() == [[0, 1], [0, 3], [1, 3], [2, 3]]


@pytest.mark.parametrize("goal", ["path", "connected", "disjoint"])
def test_questions_on_valleys_have_far_ends_and_a_solution(goal):
    land = valleys(1000, "a")
    near = np.linalg.norm(np.subtract(*land.positions[land.links.T]), axis=1) < 500
    land = land._replace(links=land.links[near])  # so that this small land is many hops wide
    instance = valley_instance(land, goal, "longest", random.Random(0))
    links, ends = instance.problem, instance.terminals or (instance.source, instance.target)
    assert nx.is_connected(instance.movement) and len(instance.tokens) == TOKENS
    assert nx.shortest_path_length(links, *ends[:2]) == 7
    if goal == "connected":
        assert len(set(ends)) == 4
        assert (
            len(
                nx.approximation.steiner_tree(
                    links.subgraph(nx.node_connected_component(links, ends[0])), ends
                )
            )
            <= TOKENS
        )
    if goal == "disjoint":
        assert nx.node_connectivity(links, *ends) >= 2


def test_a_measured_command_can_be_told_to_stop():
    done = measure([sys.executable, "-c", "import time; time.sleep(100)"], 60, stop_after=0.01)
    assert done.exit_code == -signal.SIGTERM


def test_the_first_plan_is_measured(tmp_path):
    city = CITIES["vertex-cover-total"]._replace(junctions=9, tokens=6)
    city_instance(city, random.Random(0)).save(tmp_path / "city.json")
    first = scaling.first_plan(tmp_path / "city.json", 60)
    assert 0 < first.solving_seconds < first.seconds and first.megabytes > 0
    assert scaling.first_plan(depot_file(tmp_path, tokens=["s"]), 60) is None


def test_a_run_that_ends_early_is_not_late(tmp_path, capsys):
    lateness.table([depot_file(tmp_path)], ["longest"], 100)
    assert capsys.readouterr().out.splitlines()[2:] == [
        f"| {title} |{' 0.0 |' * 5}" for title in ("instance | longest", "worst | ")
    ]
