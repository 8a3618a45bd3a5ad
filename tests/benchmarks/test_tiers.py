import json
import random
import sys
from collections import Counter
from itertools import product

import networkx as nx
import pytest

import discovery
import published
import tiers
from graph_kinds import KINDS, UNSEEN_KINDS
from league import QUESTIONS, Setting
from multigraphs import multigraph, random_cycles
from tier_instances import Floor, Maker, Map, Roads

ROADS = Roads("town_net.tntp", "town_node.tntp", 1, 6)
AREA = Map("hall.map", 7, 7, 0.1)


@pytest.fixture
def data(tmp_path):
    """Two-way streets with one dead end, vertex 37, and a map with a walled-off corner."""
    folder = tmp_path / "data" / "deep" / "down"
    folder.mkdir(parents=True)
    streets = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6), 1).to_directed()
    streets.add_edge(36, 37)
    (folder / ROADS.links).write_text(
        f"<NUMBER OF NODES> 37\n<NUMBER OF LINKS> {streets.size()}\n<END OF METADATA>\n"
        "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;\n"
        + "".join(f"\t{u}\t{v}\t100\t2.54\t7\t;\n" for u, v in streets.edges)
    )
    rows = (f"{v}\t{(v - 1) // 6 * 1000}\t{(v - 1) % 6 * 1000}\t;\n" for v in streets)
    (folder / ROADS.nodes).write_text("node\tX\tY\t;\n" + "".join(rows))
    (folder / AREA.file).write_text(
        "type octile\nheight 4\nwidth 8\nmap\n..@.....\n@@@.....\n........\n........\n"
    )
    return tmp_path / "data"


def hops(instance):
    edges = json.loads(instance.to_json())["problem"]["edges"]
    graph = nx.Graph(edge[:2] for edge in edges)
    return nx.shortest_path_length(graph, instance.source, instance.target)


@pytest.mark.parametrize("public", [True, False])
@pytest.mark.parametrize("seed", "abc")
def test_instances_have_the_sizes_asked_for_and_a_solution(data, public, seed):
    make = Maker(tiers.files_below(data) if public else {}, seed)
    for instance in make.relay(ROADS, 0.15, 4, 6, depots=2), make.slide(AREA, 4, 6, depots=2):
        assert hops(instance) == 4
        assert list(Counter(instance.tokens).values()) == [3, 3]
        assert discovery.solve(instance, "token-subsets").status == "optimal"
    assert make.origin == ("from hall.map" if public else "generated")


def test_roads_cost_their_rounded_length_and_have_no_dead_end(data):
    instance = Maker(tiers.files_below(data), "").relay(ROADS, 0.15, 4, 6)
    movement = json.loads(instance.to_json())["movement"]
    assert {weight for _, _, weight in movement["edges"]} == {2.5}
    assert sorted(instance.vertices) == list(range(1, 37))


def test_a_planted_orientation_costs_nothing():
    assert discovery.solve(Maker({}, "").orientation(4, 2), "maxsat").cost == 0


@pytest.mark.parametrize("public", [True, False])
def test_a_scale_gives_other_sizes(data, public):
    make = Maker(tiers.files_below(data) if public else {}, "", scale=1.5)
    for instance in make.relay(ROADS, 0.15, 4, 6), make.slide(AREA, 4, 6):
        assert (hops(instance), len(instance.tokens)) == (6, 9)


@pytest.mark.parametrize("orientable", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_a_multigraph_has_the_answer_asked_for(orientable, seed):
    rng = random.Random(seed)
    edges = multigraph(rng, lambda: random_cycles(rng, 6, 10), orientable=orientable)

    def balances(signs):
        entering = Counter()
        for sign, (u, v, weight) in zip(signs, edges, strict=True):
            entering.update({u: -sign * weight, v: sign * weight})
        return not any(entering.values())

    assert any(map(balances, product([1, -1], repeat=len(edges)))) == orientable


def test_other_questions_are_asked_on_the_same_kinds():
    make = Maker({}, "")
    ranged = make.ranged(make.slide(AREA, 4, 20), 2, 3)
    assert {token.range for token in ranged.fleet} == {2, 3}
    connected = make.connected(make.robots(Floor("steps", "links", 6), 4, 20), 4)
    assert len(set(connected.terminals)) == 4
    disjoint = make.disjoint(lambda: make.slide(AREA, 3, 20), 2)
    for instance in connected, disjoint, make.sparse(12, 2, 4, "independent"):
        assert discovery.solve(instance).status == "optimal"


def test_a_steiner_tree_and_a_set_cover_keep_their_optimum(tmp_path):
    star, cover = tmp_path / "star.gr", tmp_path / "cover.txt"
    star.write_text(
        "SECTION Graph\nNodes 4\nEdges 5\nE 1 2 5\nE 2 3 5\nE 1 4 3\nE 2 4 3\nE 3 4 3\nEND\n\n"
        "SECTION Terminals\nTerminals 3\nT 1\nT 2\nT 3\nEND\n\nEOF\n"
    )
    cover.write_text(" 3 3\n 9 4 3\n 2\n 1 2\n 2\n 1 2\n 2\n 1 3\n")
    assert discovery.solve(published.steiner_tree(star)).cost == 3 + 3 + 3
    assert discovery.solve(published.set_cover(cover)).cost == 4 + 3


def test_p_center_has_a_solution_just_from_its_radius_on(tmp_path):
    line = tmp_path / "line.txt"
    line.write_text(" 4 4 1\n 1 2 1\n 2 3 2\n 3 4 3\n 2 1 4\n\n")
    assert [discovery.solve(published.p_center(line, r)).cost for r in (4, 5)] == [None, 1]


@pytest.mark.parametrize("goal", QUESTIONS)
def test_the_league_has_enough_tokens_for_every_goal(goal):
    for name in "near-tree", "digraph":
        setting = Setting(16, movement="sliding", depots=2, spare=0)
        instance = Maker({}, "").league(KINDS[name], goal, setting)
        assert (instance.goal, len(set(instance.tokens)) <= 2) == (goal, True)
        assert discovery.solve(instance, "maxsat").status == "optimal"


@pytest.mark.parametrize("name", KINDS | UNSEEN_KINDS)
def test_a_seed_decides_an_instance_of_the_league(name):
    kind, setting = (KINDS | UNSEEN_KINDS)[name], Setting(40, "longest", "unrelated", ranged=True)
    first, again, other = (Maker({}, seed).league(kind, "path", setting) for seed in "aab")
    assert first.to_json() == again.to_json() != other.to_json()
    assert 20 <= len(first.vertices) <= 60


def test_nothing_stands_in_for_a_published_instance(tmp_path, capsys):
    tiers.write_tier("published", tmp_path, {}, 0, 1)
    assert "steiner-001.json: left out, for lack of instance001.gr" in capsys.readouterr().out
    assert not list((tmp_path / "published").iterdir())


def test_the_command_says_what_it_lacks_and_a_seed_decides(data, tmp_path, monkeypatch, capsys):
    small = {
        "found": lambda make: make.slide(AREA, 4, 6),
        "lacking": lambda make: make.slide(tiers.RANDOM, 4, 6),
        "layered": lambda make: make.layered(3, 4, 6),
    }
    monkeypatch.setitem(tiers.TIERS, "small", small)

    def written(seed):
        arguments = [str(tmp_path), "--data", str(data), "small", "--seed", seed]
        monkeypatch.setattr(sys, "argv", ["tiers.py", *arguments])
        tiers.main()
        return [(tmp_path / "small" / f"{name}.json").read_text() for name in small]

    first = written("1")
    assert "lacking.json: generated, for lack of random-32-32-20.map" in capsys.readouterr().out
    assert written("1") == first
    assert not set(written("2")) & set(first)
