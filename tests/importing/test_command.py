import json
import re
from decimal import Decimal
from pathlib import Path

import pytest

import discovery
import everyday
from discovery.cli import run

ROADS = "from,to,km\n1,2,0.1\n2,3,0.2\n3,007,1.2345678\n2,1,0.1\n3,2,0.2\n007,3,1.2345678\n"
LINKS = """{"directed": false, "nodes": [{"id": "1"}, {"id": "2"}, {"id": "3"}],
"edges": [{"source": "1", "target": "2"}, {"source": "2", "target": "3"}]}"""
GML = """graph [ node [ id 1 label "Bern" ] node [ id 2 label "None" ] node [ id 3 label "None" ]
edge [ source 1 target 2 ] ]"""


@pytest.fixture
def imported(write, tmp_path, monkeypatch, capsys):
    """Run the command; give the instance file if it was written, and all that was printed."""
    monkeypatch.chdir(tmp_path)
    write(ROADS, "roads.csv")
    write(LINKS, "links.json")

    def imported(*extra, **flags):
        usual = {"problem": "links.json", "movement": "roads.csv", "source": "1", "target": "3"}
        flags = usual | {"tokens": "1,1,007", "output": "out.json"} | flags
        words = [f"--{key.replace('_', '-')}={value}" for key, value in flags.items() if value]
        code = run(["import", *words, *extra])
        said = "".join(capsys.readouterr())
        output = tmp_path / "out.json"
        assert code in (0, 2)
        assert output.exists() or code == 2
        return json.loads(output.read_text()) if code == 0 else None, said

    return imported


def test_from_two_files_to_a_checked_answer(imported):
    document, said = imported(goal="shortest", budget="2.5", name="demo")
    assert document == {
        "format": "path-discovery/1",
        "name": "demo",
        "vertices": [1, 2, 3, "007"],
        "problem": {"directed": False, "edges": [[1, 2], [2, 3]]},
        "movement": {"directed": False, "edges": [[1, 2, 0.1], [2, 3, 0.2], [3, "007", 1.234568]]},
        "source": 1,
        "target": 3,
        "tokens": [1, 1, "007"],
        "goal": "shortest",
        "budget": 2.5,
    }
    for fact in ("4 vertices, 6 edges, undirected", "column 'km'", "rounded 2", "merged 3"):
        assert fact in said
    result = discovery.solve(discovery.load("out.json"), "brute-force", optimize=True)
    assert result.cost == Decimal("1.334568")


def test_python_gives_the_same_instance(imported):
    imported(decimals="2")
    lines = []
    instance = discovery.import_instance(
        problem="links.json",
        movement="roads.csv",
        source="1",
        target=3,
        tokens={1: 2, "007": 1},
        decimals=2,
        explain=lines.append,
    )
    assert instance == discovery.load("out.json")
    assert "  rounded 2 weights to 2 decimal places" in lines


def test_a_flag_for_one_file_overrides_that_for_both(imported, write):
    write("1,2\n2,3\n", "plain.csv")
    document, _ = imported("--directed", "--movement-undirected", problem="plain.csv")
    assert (document["problem"]["directed"], document["movement"]["directed"]) == (True, False)


def test_labels_with_commas_and_spaces(imported, write):
    write('"Doe, Jo",New York\nNew York,a/b.c\n', "people.csv")
    flags = {"problem": "people.csv", "movement": "sliding", "source": "Doe, Jo", "target": "a/b.c"}
    assert imported(tokens='"Doe, Jo", New York', **flags)[0]["tokens"] == ["Doe, Jo", "New York"]
    assert imported(tokens="Doe, Jo", **flags)[0]["tokens"] == ["Doe, Jo"]
    assert imported(tokens="a/b.c", **flags)[0]["tokens"] == ["a/b.c"]


def test_a_label_may_stand_for_its_id_if_it_is_the_only_one(imported, write):
    write(GML, "zoo.gml")
    assert imported(problem="zoo.gml", source="Bern")[0]["source"] == 1
    assert "label of the vertices '2' and '3'" in imported(problem="zoo.gml", source="None")[1]


def test_the_node_file_beside_a_network_is_found(imported, write):
    write("<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 1\n1 2 9 5 ;\n", "town_net.tntp")
    write("node x y\n1 0 0\n2 0 1\n3 2.5 1\n", "town_node.tntp")
    document, said = imported(movement="town_net.tntp", tokens="1")
    assert document["positions"] == {"1": [0, 0], "2": [0, 1], "3": [2.5, 1]}
    assert "positions: town_node.tntp" in said
    assert "is also an input" in imported(movement="town_net.tntp", output="town_node.tntp")[1]


def test_labels_that_look_alike_are_pointed_out(imported, write):
    write("1,3\n3,7\n", "seven.csv")
    assert "warning: roads.csv: '007' and the other file's '7'" in imported(problem="seven.csv")[1]
    write("1,3\n3,007\n3,7\n", "both.csv")
    assert "'007' and '7' are read as two" in imported(problem="both.csv")[1]


def test_the_manual_names_every_flag(capsys):
    assert run(["import", "--help"]) == 0
    flags = set(re.findall(r"--[a-z-]+[a-z]", capsys.readouterr().out)) - {"--help", "--output"}
    pages = (Path(__file__).parents[2] / "docs/importing").glob("import*.md")
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert flags == set(re.findall(r"--[a-z-]+[a-z]", manual))


def test_the_first_agents_of_a_scenario(imported, write):
    write("type octile\nheight 1\nwidth 3\nmap\n...\n", "m.map")
    write("version 1\n" + "".join(f"0 m.map 3 1 {x} 0 0 0 1\n" for x in (2, 0, 1)), "m.scen")
    flags = {"problem": "m.map", "movement": "sliding", "source": "0:0", "target": "1:0"}
    assert imported(tokens="m.scen", agents="2", **flags)[0]["tokens"] == ["2:0", "0:0"]
    assert "give a .scen file" in imported(tokens="0:0", agents="2", **flags)[1]
    assert "off the map, which runs from 0:0 to 2:0" in imported(tokens="0:2", **flags)[1]


def test_codes_and_values_that_the_user_explains(imported, write):
    write("from,to,km,fahrt\n1,2,5,hin\n2,3,6,her\n1,3,-1,hin\n", "own.csv")
    flags = {"movement": "own.csv", "tokens": "1", "movement_direction": "fahrt", "no_edge": "-1"}
    document, _ = imported(direction_codes="hin=forward,her=backward", **flags)
    assert document["movement"] == {"directed": True, "edges": [[1, 2, 5], [3, 2, 6]]}
    assert "must be like T=forward" in imported(direction_codes="hin", **flags)[1]
    assert "'up' is unknown" in imported(direction_codes="hin=up", **flags)[1]


def test_long_weights_stay_exact(imported, write):
    write("1,3,12345678901.234567\n", "long.csv")
    imported(problem="long.csv")
    assert "[1, 3, 12345678901.234567]" in discovery.load("out.json").to_json()


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        ("", {"source": "7"}, "--source: '7' is not a vertex; the nearest is '007'"),
        ("", {"source": "3"}, "must differ"),
        ("", {"tokens": "1,9"}, "--tokens: '9' is not a vertex"),
        ("", {"tokens": "fleet.txt"}, "fleet.txt: cannot be read"),
        ("", {"problem": None}, "one of --problem FILE and --radio-range"),
        ("", {"radio_range": "5"}, "one of --problem FILE and --radio-range"),
        ("", {"movement": "slide"}, "give a file, sliding or jumping"),
        ("", {"movement": "sliding", "movement_weight": "km"}, "needs a movement file"),
        ("", {"movement_weight": "miles"}, "--movement-weight: there is no column 'miles'"),
        ("", {"goal": "short"}, "--goal"),
        ("", {"decimals": "7"}, "--decimals"),
        ("", {"budget": "cheap"}, "--budget"),
        ("", {"output": "roads.csv"}, "is also an input"),
        ("01,03\n", {"movement": "file"}, "file: it shares no vertex"),
        ("1,3,1\n3,007,-1\n", {"movement": "file"}, "file: line 2: -1 is a negative move cost"),
        ("1,3,-1\n", {"problem": "file"}, "negative cycle"),
        ("1,3,1\n3,3,-1\n", {"problem": "file"}, "negative cycle"),
        ("1,3,9e17\n", {"problem": "file"}, "too large"),
    ],
)
def test_bad_input_writes_nothing_and_says_why(imported, write, tmp_path, content, flags, message):
    write(content)
    document, said = imported(**flags)
    assert document is None
    assert message in said
    assert not (tmp_path / "out.json").exists()


@pytest.mark.parametrize("twin", ["Bern.", "\uff22\uff45\uff52\uff4e"])
@pytest.mark.parametrize("problem", ["links.csv", "roads.csv"])
def test_a_trailing_dot_or_wide_letters_get_a_warning(imported, write, twin, problem):
    write("from,to\nBern,Thun\n", "links.csv")
    write(
        f"from,to\n{twin},Thun\n" + ("Bern,Thun\n" if problem == "roads.csv" else ""), "roads.csv"
    )
    _, said = imported(problem=problem, source="Bern", target="Thun", tokens="Thun")
    assert said.count(f"warning: '{twin}' and 'Bern' look alike") == 1


def test_a_plain_graph_loads_nothing_heavy(write):
    ended = everyday.python(
        "import sys, discovery;"
        f"discovery.import_instance(problem={str(write(ROADS))!r}, movement='sliding',"
        "source=1, target=3, tokens=[1]);"
        "print({'scipy', 'numba', 'osmium', 'pyogrio', 'pyproj', 'openpyxl'} & set(sys.modules))"
    )
    assert ended.stdout.endswith("set()\n")
