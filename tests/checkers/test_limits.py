"""The checker and the solver take the same instances, up to each limit and no further."""

import json
from decimal import Decimal

import pytest

import discovery
from checkers.by_hand import ABSENT, graph, instance, result, token
from discovery.documents import limits as solver_limits
from discovery.documents.decimals import LARGEST
from discovery.documents.files import MAX_BYTES
from discovery.documents.json_text import format_json
from discovery_checkers import DocumentError, check, files, limits, read
from discovery_checkers.instance import Instance

MILLIONTH = Decimal("0.000001")


def assert_both_take(document, tmp_path):
    path = tmp_path / "instance.json"
    path.write_text(format_json(document))
    assert set(discovery.load(path).vertices) == Instance(read(path)).vertices.labels


def assert_both_refuse(document, fault, tmp_path):
    path = tmp_path / "instance.json"
    path.write_text(format_json(document))
    with pytest.raises(discovery.InputError):
        discovery.load(path)
    with pytest.raises(DocumentError, match=fault):
        Instance(read(path))


def weighing(*weights, directed=True):
    edges = [(u, v, weight) for (u, v), weight in zip(["sa", "at"], weights, strict=False)]
    return instance(problem=graph(*edges, directed=directed), movement="jumping", tokens=[]) | {
        "vertices": list("sat")
    }


def moving(cost, tokens):
    return instance(movement=graph(("d", "a", cost)), tokens=["d"] * tokens)


def with_vertex(label):
    return instance(vertices=[*"sabtd", label])


def test_the_numbers_are_the_same():
    assert (limits.MAX_ENTRIES, limits.LARGEST) == (solver_limits.MAX_ENTRIES, LARGEST)
    assert files.MAX_BYTES == MAX_BYTES


# Each makes an instance at the limit from 0, and one just beyond it from 1.
BORDERS = {
    "budget": (lambda over: instance(budget=10**18 + over * MILLIONTH), "budget is beyond"),
    "negative budget": (lambda over: instance(budget=-(10**18) - over), "budget is beyond"),
    "range": (lambda over: instance(tokens=[token("d", 10**18 + over)]), "range is beyond"),
    "x": (lambda over: instance(positions={"s": [10**18 + over, 0.1234567]}), "'s' is beyond"),
    "y": (lambda over: instance(positions=[[7, 0, -(10**18) - over]]), "7 is beyond"),
    "one weight": (lambda over: weighing(10**18 + over), "weight of problem"),
    "no signs": (lambda over: weighing(10**18 - 1, -1 - over), "weight of problem"),
    "undirected": (lambda over: weighing(10**18 // 2 + over, directed=False), "weight of problem"),
    "one place": (lambda over: weighing(10**17 - 1, Decimal("0.1") * (9 + 2 * over)), "problem"),
    "six places": (lambda over: weighing(10**12 - 1, 1 + (2 * over - 1) * MILLIONTH), "problem"),
    "trailing zeros": (lambda over: weighing(10**18 - 1, Decimal("1.00") + over), "problem"),
    "round weights": (lambda over: weighing(10**18, 10**6 * over), "weight of problem"),
    "four tokens": (lambda over: moving(10**18 // 4 + over, 4), "times the number of tokens"),
    "no tokens": (lambda over: moving(10**18 + over, 0), "weight of movement"),
    "sliding": (
        lambda over: weighing(10**18 // 2 + over) | {"movement": "sliding", "tokens": ["s", "s"]},
        "times the number of tokens",
    ),
    "jumping": (lambda over: weighing(10**18 + over) | {"tokens": ["s", "s"]}, "of problem"),
    "label": (lambda over: with_vertex(10**99 - 1 + over), "100 digits"),
    "negative label": (lambda over: with_vertex(1 - 10**99 - over), "ordinary size"),
    "no vertices": (
        lambda over: (
            instance(problem=graph(), movement="sliding", source=ABSENT, target=ABSENT, tokens=[])
            | {"goal": "vertex-cover", "vertices": ["s"][over:]}
        ),
        "no vertices",
    ),
}


@pytest.mark.parametrize("name", BORDERS)
def test_the_limits_on_numbers(name, tmp_path):
    make, fault = BORDERS[name]
    assert_both_take(make(0), tmp_path)
    assert_both_refuse(make(1), fault, tmp_path)


def test_a_long_negative_label_in_a_parsed_document():
    with pytest.raises(DocumentError, match="100 digits"):
        Instance(with_vertex(-(10**99)))


def test_a_bound_may_exceed_the_largest_budget():
    over = {"status": "over_budget", "cost": None, "path": None, "assignment": None}
    said = result(**over, within_budget=False)
    assert check(instance(budget=10**18), said | {"lower_bound": 10**19})
    assert not check(instance(budget=10**18), said | {"lower_bound": 10**19 + 1})


LISTS = {
    "problem.edges": lambda count: instance(problem=graph(*["st"] * count)),
    "movement.edges": lambda count: instance(movement=graph(*["da"] * count)),
    "listed vertices": lambda count: instance(vertices=[*"abtd", *["s"] * (count - 4)]),
    "implied vertices": lambda count: instance(
        movement=graph(*(("d", i) for i in range(count - 5)))
    ),
    "tokens": lambda count: instance(tokens=["d"] * count),
    "avoid": lambda count: instance(avoid=["b"] * count),
    "shapes": lambda count: instance(shapes=[["d", "a"]] * count),
    "terminals": lambda count: instance(
        goal="connected", source=ABSENT, target=ABSENT, terminals=["s"] * count
    ),
}


@pytest.mark.parametrize("name", LISTS)
def test_the_limit_on_lists(name, tmp_path, monkeypatch):
    for module in limits, solver_limits:
        monkeypatch.setattr(module, "MAX_ENTRIES", 20)
    assert_both_take(LISTS[name](20), tmp_path)
    assert_both_refuse(LISTS[name](21), f"{name.split()[-1]} has 21 entries", tmp_path)


@pytest.mark.parametrize(
    "positions",
    [
        *({"s": point} for point in (None, "xy", [1], [1, 2, 3], [1, "2"], [True, 2])),
        *([entry] for entry in (None, "sxy", [], ["s", 1], ["s", 1, 2, 3], [1.5, 1, 2])),
        "",
    ],
    ids=str,
)
def test_malformed_positions(positions, tmp_path):
    assert_both_refuse(instance(positions=positions), "position", tmp_path)


def test_both_drop_a_second_byte_order_mark_and_refuse_a_raw_surrogate(tmp_path):
    path, text = tmp_path / "instance.json", json.dumps(instance(name="?"), default=float)
    path.write_text(f"\ufeff\ufeff{text}", encoding="utf-8")
    assert discovery.load(path).name == read(path)["name"] == "?"
    path.write_bytes(text.replace("?", "\ud800").encode(errors="surrogatepass"))
    for reader in discovery.load, read:
        with pytest.raises(ValueError, match="as UTF-8"):
            reader(path)
