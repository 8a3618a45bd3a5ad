"""What is asked of the graphs: goals, places, ranges and what a map hands on."""

import json
from pathlib import Path

import networkx as nx
import pytest

import discovery
from discovery import InputError, Token, import_instance
from discovery.cli import run
from discovery.documents.goal_keys import keys_of
from discovery.goals import GOALS

# One road to the north, with a node every 11 m and a bend.
STREET = "".join(
    [
        '<?xml version="1.0"?><osm version="0.6">',
        *(
            f'<node id="{n}" lat="{60 + n / 10**4}" lon="{25 + n % 2 / 10**5}"/>'
            for n in range(1, 31)
        ),
        '<way id="1">',
        *(f'<nd ref="{n}"/>' for n in range(1, 31)),
        '<tag k="highway" v="residential"/></way></osm>',
    ]
)
VALUES = {"source": 0, "target": 3, "terminals": [0, 2], "count": 2}


def on_a_ring(**flags):
    usual = {"problem": nx.cycle_graph(6), "movement": "sliding", "tokens": [0] * 6}
    return import_instance(**usual | flags)


@pytest.fixture
def on_the_street(write, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write(STREET, "street.osm")

    def on_the_street(*words):
        code = run(
            ["import", "--movement=street.osm", "--radio-range=200", *words, "-o", "job.json"]
        )
        said = "".join(capsys.readouterr())
        return json.loads(Path("job.json").read_text("utf-8")) if code == 0 else None, said

    return on_the_street


@pytest.mark.parametrize("goal", GOALS)
def test_each_goal_takes_its_keys_and_no_other(goal):
    own = {key: VALUES[key] for key in keys_of(goal)}
    expected = discovery.Instance(nx.cycle_graph(6), "sliding", tokens=[0] * 6, goal=goal, **own)
    assert on_a_ring(goal=goal, **own) == expected
    for key in VALUES.keys() - own.keys():
        with pytest.raises(InputError, match=f"the goal '{goal}' does not use .*--{key}"):
            on_a_ring(goal=goal, **own, **{key: VALUES[key]})
    for key in (key for key, is_required in keys_of(goal).items() if is_required):
        with pytest.raises(InputError, match=f"the goal '{goal}' needs .*--{key}"):
            on_a_ring(goal=goal, **own | {key: None})


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"goal": "independent", "count": 0}, "count: 0 must be a whole number, at least 1"),
        ({"goal": "connected", "terminal": [0, 9]}, "--terminal: '9' is not a vertex"),
        ({"goal": "vertex-cover", "avoid": "3"}, "avoid must be a list of places"),
        ({"goal": "vertex-cover", "objective": "fastest"}, "--objective: 'fastest' is unknown"),
        ({"goal": "vertex-cover", "range": "2 km"}, "--range: .* name their unit with --unit"),
        ({"source": "60.17,24.94", "target": 1}, "--source: .* has no positions; [^;]*$"),
    ],
)
def test_faulty_questions(flags, message):
    with pytest.raises(InputError, match=message):
        on_a_ring(**flags)


def test_tokens_objective_and_avoid_in_python():
    flags = {"goal": "vertex-cover", "objective": "moved", "avoid": [4], "unit": "litres"}
    instance = on_a_ring(tokens=[Token(0, "Van", 1.5), 1], range=3, **flags)
    assert instance.fleet == (Token(0, "Van", 1.5), Token(1, None, 3))
    assert (instance.objective, instance.avoid, instance.unit) == ("moved", (4,), "litres")


def test_a_graph_and_two_sets_of_tokens(write):
    graph = write("p edge 3 2\ne 1 2\ne 2 3\n", "line.col")
    said = []
    instance = import_instance(
        problem=graph,
        movement="jumping",
        tokens=write("s 1 2\nt 1 3\n", "line_01.dat"),
        goal="independent",
        explain=said.append,
    )
    assert instance.tokens == (1, 2)
    assert any("`t` line is not used" in line for line in said)
    assert discovery.solve(instance, solver="brute-force").cost == 1


def test_from_a_map_and_coordinates(on_the_street):
    job, said = on_the_street(
        *("--source", "59.9999, 25.0", "--target", "60°0'11\"N 25°E", "--avoid", "60.0001,25"),
        *("--tokens", "60.003,25.0001; 7", "--range", "0.2 km", "--objective", "longest"),
    )
    assert (job["source"], job["target"], job["avoid"]) == (1, 30, [1])
    assert job["tokens"] == [{"at": 30, "range": 200}, {"at": 7, "range": 200}]
    assert (job["objective"], job["unit"], job["coordinates"]) == ("longest", "m", "geographic")
    assert "OpenStreetMap" in job["credit"]
    assert len(job["vertices"]) + sum(len(shape) // 2 - 1 for shape in job["shapes"]) == 30
    assert "source: moved 22 m to vertex 1\n" in said
    assert "each may go 200 m" in said


def test_nodes_that_are_named_are_not_thinned_out(on_the_street, write):
    write("Name,Node\nVan,12.0\n", "fleet.csv")
    write("Camp;Lat;Lon;Node;Count\nA;60,0001;25;;0\nB;;;13;40\n", "camps.csv")
    job, _ = on_the_street(
        "--goal=connected", "--terminal=14", "--terminals=camps.csv", "--tokens=fleet.csv"
    )
    assert (job["terminals"], job["tokens"]) == ([14, 1, 13], [{"at": 12, "name": "Van"}])


@pytest.mark.parametrize("written", ['"1,000,012"', "1.000.012", "1\u00a0000\u00a0012"])
def test_an_id_may_be_written_in_groups(on_the_street, write, written):
    write(STREET.replace('"12"', '"1000012"'), "street.osm")
    write(f"Name;Node\nVan;{written}\n", "fleet.csv")
    job, _ = on_the_street("--goal=dominating", "--tokens=fleet.csv")
    assert job["tokens"] == [{"at": 1000012, "name": "Van"}]


def test_a_large_fleet_is_told_in_short(on_the_street, write):
    rows = [f"Van {n},60.0001,{25 - n / 10**5:.5f}" for n in range(40)]
    write("\n".join(["Name,Lat,Lon", *rows]), "fleet.csv")
    job, said = on_the_street("--goal=dominating", "--tokens=fleet.csv", "--spacing=1")
    assert len(job["vertices"]) == 30
    assert "moved 40 places to a vertex, half of them by 11 m or less" in said
    assert said.count("Van") == 5
    assert "Van 39: moved 22 m" in said


def test_the_unit_of_a_map_is_not_renamed(on_the_street):
    job, said = on_the_street("--goal=dominating", "--tokens=1", "--unit=km")
    assert job is None
    assert "--unit: the move costs are in 'm'" in said


def test_the_manual_s_example_runs(tmp_path, monkeypatch):
    from docs.test_walkthroughs import ROOT, follow

    monkeypatch.chdir(tmp_path)
    assert follow((ROOT / "docs/importing/places.md").read_text(encoding="utf-8"))
