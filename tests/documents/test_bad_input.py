"""Each fault in an instance file is named with its place, and odd but valid files are read."""

import json
import random

import pytest

import discovery_checkers
from discovery import InputError, Instance, load, solve
from discovery.cli import run
from discovery.documents import files
from discovery.documents import limits as size_limits
from everyday import DEPOT, arcs, depot, depot_document, depot_file, edges

TEXT = json.dumps(DEPOT, indent=1)


def changed(**changes):
    return json.dumps(depot_document(**changes))


def weighing(number):
    return TEXT.replace("2.5", number)


CYCLE = arcs(("s", "a", 1), ("a", "t", -2), ("t", "s", 0.5))
FAULTS = {
    "empty": (" \n", "empty"),
    "cut off": (TEXT[:-1], "line 44", "ends too early"),
    "not JSON": ("s,a\n", "line 1, column 1", "'s,a'"),
    "binary": ("\x01\x02\x03\x04", "not valid JSON"),
    "comment": ("// mine\n" + TEXT, "line 1", "comments"),
    "last comma": ('{"tokens": [1,\n]}', "comma"),
    "single quotes": ("{'format': 1}", "column 2", "double quotes"),
    "repeated key": ('{"a": {"b": 1}, "b": "}",\n"a": 2}', "line 2, column 1", "'a' appears twice"),
    "deep": ("[" * 200_000, "line 1", "too deep"),
    "a list": ("[]", "must be an object"),
    "later format": (changed(format="path-discovery/2"), "format", "path-discovery/1"),
    "misspelt key": (changed(budjet=1), "'budjet'", "'budget'"),
    "misspelt graph key": (TEXT.replace('"edges"', '"edge"'), "problem", "'edge'", "'edges'"),
    "missing key": (TEXT.replace('"source": "s",', ""), "lacks", "'source'"),
    "null": (changed(vertices=None), "vertices", "leave the key out"),
    "goal": (changed(goal="longest"), "goal", "'shortest'"),
    "name": (changed(name=3), "name", "text"),
    "movement": (changed(movement="slide"), "movement", "'sliding'"),
    "directed": (TEXT.replace("false", "0"), "problem.directed", "true or false"),
    "short edge": (changed(problem=arcs("sa", "s")), "problem.edges[1]", "[u, v]"),
    "unknown end": (changed(problem=arcs("sa", "aT")), "problem.edges[1]", "nearest is 't'"),
    "unknown token": (changed(tokens=["s", "depto"]), "tokens[1]", "nearest is 'depot'"),
    "unknown source": (changed(source="S"), "source", "nearest is 's'"),
    "digits": (changed(vertices=[*DEPOT["vertices"], 1], target="1"), "'1'", "nearest is 1"),
    "accent": (changed(vertices=[*DEPOT["vertices"], "é"], target="e\u0301"), "looks alike"),
    "true as a vertex": (changed(tokens=[True]), "tokens[0]", "a string or an integer"),
    "endless vertex": (changed(vertices=[10**200]), "too many digits"),
    "tokens": (changed(tokens="s"), "tokens must be a list"),
    "same ends": (changed(target="s"), "must differ"),
    "negative move": (weighing("-2.5"), "movement.edges[0]", "negative move cost"),
    "negative slide": (changed(problem=arcs(("s", "t", -1)), movement="sliding"), "move cost"),
    "negative cycle": (changed(problem=CYCLE), "'a' -> 't'", "negative cycle of weight -0.5"),
    "negative loop": (changed(problem=arcs(("a", "a", -1))), "negative cycle 'a' -> 'a'"),
    "negative edge": (changed(problem=edges(("s", "a", -1))), "cycle 's' -> 'a' -> 's'"),
    "NaN": (weighing("NaN"), "movement.edges[0]", "not a finite number"),
    "infinity": (weighing("-Infinity"), "movement.edges[0]", "not a finite number"),
    "text as a weight": (weighing('"2"'), "movement.edges[0]", "not a number"),
    "true as a weight": (weighing("true"), "movement.edges[0]", "not a number"),
    "seven places": (weighing("0.1234567"), "movement.edges[0]", "6 decimal places"),
    "large": (weighing("1e19"), "movement.edges[0]", "10^18"),
    "beyond int64": (weighing(str(2**64)), "movement.edges[0]", "larger unit"),
    "large in total": (weighing(str(10**18 // 2)), "movement.edges[0]", "times 3 tokens"),
    "exponent": (weighing("1e999999999999999999999"), "line 28", "too large"),
    "tiny": (weighing("1e-999999999"), "line 28", "six decimal places"),
    "long": (weighing("9" * 10_000), "line 28", "too large"),
    "budget": (changed(budget="9"), "budget", "not a number"),
    "position": (changed(positions={"s": [1]}), "positions of 's'", "[x, y]"),
    "escape": (changed(source="\x1b[2J"), r"\x1b[2J"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_gets_one_line_and_exit_2(fault, tmp_path, capsys):
    text, *phrases = FAULTS[fault]
    path = tmp_path / "instance.json"
    path.write_text(text)
    assert run(["solve", str(path)]) == 2
    printed, message = capsys.readouterr()
    assert (printed, message.count("\n")) == ("", 1)
    for phrase in [f"error: {path}: ", *phrases]:
        assert phrase in message


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_a_file_reads_alike_however_it_was_saved(encoding, ending, tmp_path):
    text = TEXT.replace("depot", "dépôt 🚚")
    (tmp_path / "saved.json").write_bytes(text.replace("\n", ending).encode(encoding))
    assert load(tmp_path / "saved.json") == Instance.from_json(text)


def test_a_legacy_code_page_is_not_guessed(tmp_path):
    (tmp_path / "old.json").write_bytes(TEXT.replace("depot", "dépôt").encode("cp1252"))
    with pytest.raises(InputError, match=r"line 7 .* save the file as UTF-8"):
        load(tmp_path / "old.json")


@pytest.mark.parametrize("path", ["missing.json", ".", "a\0b", "x" * 5000, None, 0])
def test_what_is_no_readable_file(path):
    with pytest.raises(InputError):
        load(path)


def test_a_huge_file_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 10)
    with pytest.raises(InputError, match="over the limit"):
        load(depot_file(tmp_path))


@pytest.mark.parametrize("layout", [{}, {"indent": 2}, {"separators": (",", ":")}])
@pytest.mark.parametrize(
    "lists",
    [
        lambda count: {"problem": arcs(*["sa"] * count)},
        lambda count: {"tokens": ["s"] * count},
        lambda count: {"tokens": [{"at": "s", "name": "Van", "range": 1}] * count},
        lambda count: {"vertices": DEPOT["vertices"] + [f"({i}, 0)" for i in range(count - 4)]},
    ],
)
def test_a_long_list_is_refused_before_it_is_parsed(lists, layout, monkeypatch):
    monkeypatch.setattr(size_limits, "MAX_ENTRIES", 20)
    assert Instance.from_json(json.dumps(depot_document(**lists(20)), **layout)).source == "s"
    with pytest.raises(InputError, match="21 entries, over the limit of 20"):
        Instance.from_json(json.dumps(depot_document(**lists(21)), **layout) + "not JSON")
    with pytest.raises(InputError, match="21 entries, over the limit of 20"):
        depot(**lists(21))


def places(value):
    """Every (container, key) in a document."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def test_the_solver_and_the_checker_accept_the_same_instances(tmp_path):
    odd = [
        None,
        True,
        0,
        -1,
        1.0,
        0.5,
        1e-7,
        1e30,
        10**18 + 1,
        "",
        "s",
        "t",
        "jumping",
        "sliding",
        [],
        {},
        ["s"],
    ]
    nothing = {"format": "path-discovery-result/1", "status": "unknown", "lower_bound": 0}
    path, outcomes = tmp_path / "instance.json", set()
    for seed in range(600):
        rng = random.Random(seed)
        document = depot_document(name="n", goal="shortest", budget=3)
        document["problem"] = arcs(("s", "a", 1), ("a", "t", 0), ("t", "s", 0), ("a", "a", 0))
        if seed % 2:
            document |= {"goal": "disjoint", "count": 1, "avoid": ["a"], "objective": "moved"}
            document |= {"tokens": [{"at": "s", "name": "Van", "range": 2}], "shapes": []}
            document["positions"] = rng.choice([{"s": [0, 1]}, [["s", 0, 1]]])
        container, key = rng.choice(list(places(document)))
        container[key] = rng.choice(odd)
        if seed % 5 == 0:
            del container[key]
        path.write_text(json.dumps(document))
        try:
            discovery_checkers.check(discovery_checkers.read(path), nothing)
        except discovery_checkers.DocumentError:
            outcomes.add("refused")
            with pytest.raises(InputError):
                load(path)
        else:
            outcomes.add("accepted")
            assert solve(load(path), "brute-force").settled
    assert len(outcomes) == 2
