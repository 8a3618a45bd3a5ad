import json

import networkx as nx
import pytest

from discovery import Instance
from discovery.cli import run
from discovery.solvers import SOLVERS
from sampling import tiny_instance


@pytest.fixture
def info(tmp_path, capsys):
    def output(instance, *flags):
        instance.save(tmp_path / "instance.json")
        assert run(["info", str(tmp_path / "instance.json"), *flags]) == 0
        return capsys.readouterr().out

    return output


def test_sizes_and_parameters_of_a_ring(info):
    ring = Instance(nx.cycle_graph(9), "sliding", 0, 4, [0, 0, 1, 2, 3, 5, 6, 7, 8], budget=2.5)
    document = json.loads(info(ring, "--json"))
    assert (document["budget"], document["movement"]) == (2.5, "sliding")
    assert document["size"] == {
        "vertices": 9,
        "problem_arcs": 18,
        "movement_arcs": 18,
        "tokens": 9,
        "sites": 8,
        "usable_vertices": 9,
        "usable_arcs": 14,
    }
    assert document["parameters"] == {
        "fewest_path_vertices": 5,
        "path_vertices_bound": 6,
        "feedback_edges": 1,
        "treewidth_bound": 2,
    }
    solvers = {entry["name"]: entry for entry in document["solvers"]}
    assert set(solvers) == set(SOLVERS) - {"auto"}
    assert solvers["feedback-edges"]["applies"]
    assert solvers["feedback-edges"]["seconds"] > 0
    assert not solvers["color-coding"]["applies"]
    assert solvers["color-coding"]["reason"] in info(ring)


def test_an_instance_without_a_path(info):
    text = info(Instance(nx.empty_graph(3), "jumping", 0, 2, []))
    assert "no path" in text


def test_labels_cannot_act_on_the_terminal(info):
    graph = nx.path_graph(["\x1b[2J{0}", "t"])
    text = info(Instance(graph, "sliding", "\x1b[2J{0}", "t", ["t"], name="two\nlines"))
    assert text.startswith(r"two\nlines: cover a path from \x1b[2J{0} to t")


def test_awkward_instances_give_a_line_for_each_solver(info):
    for seed in range(40):
        lines = info(tiny_instance(seed)).split("Solvers\n")[1].splitlines()
        assert [line.split()[0] for line in lines] == list(SOLVERS)[1:]
