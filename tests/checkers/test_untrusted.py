"""A malformed proof is refused before any work, and untrusted code cannot pass a false claim."""

from pathlib import Path
from unittest.mock import Mock

import pytest

from checkers.by_hand import bounded, graph, instance, strands
from discovery_checkers import DocumentError, check, proofs, read
from discovery_checkers.instance import Instance
from discovery_checkers.proofs import lemmas, paths, programs
from discovery_checkers.proofs.numbers import Vectors
from discovery_checkers.proofs.price_rows import PriceRows
from discovery_checkers.proofs.prices import Prices
from discovery_checkers.proofs.tree import Entry
from discovery_checkers.rows import Row
from discovery_checkers.untrusted import bellman_ford

SAVED = Path(__file__).parent / "saved"
NO_PRICES = Prices("", 1, [], [], {})


def by_lemmas(rows, last):
    return {
        "format": "path-discovery-proof/4",
        "limit": 5,
        "links": [list("sabt"), list("scdt")],
        "sites": [],
        "prices": [],
        "rows": [[]] * rows,
        "lemmas": last,
    }


@pytest.mark.parametrize(
    ("last", "fault"),
    [
        ([], "must end in one with no literals"),
        ([{"literals": [1], "reasons": []}], "must end in one with no literals"),
        ([{"literals": [0], "reasons": []}], "names no variable"),
        ([{"literals": [], "reasons": [99]}], "not an earlier row"),
    ],
)
def test_faulty_lemmas_are_refused_before_any_work(last, fault, monkeypatch):
    monkeypatch.delattr(proofs, "Trips")
    assert fault in check(strands(), bounded(6, by_lemmas(1, last))).errors[0]


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.result.json")), ids=lambda path: path.name)
@pytest.mark.parametrize("last", [{"quantum": -1}, {"sites": [-1]}, {"flat": None}, {"fields": 0}])
def test_a_faulty_last_step_is_refused_before_any_work(path, last, monkeypatch):
    monkeypatch.delattr(proofs, "Trips")
    result = read(path)
    idle = {"quantum": 0, "sites": [], "flat": [], "fields": []}
    result["proof"]["cases"][-1]["steps"].append(idle | last)
    [error] = check(read(str(path).replace(".result", "")), result).errors
    assert next(iter(last)) in error


@pytest.mark.parametrize(("room", "made"), [(4, 2), (3, 4)])
def test_only_named_rows_are_made_and_they_are_kept_while_there_is_room(room, made, monkeypatch):
    monkeypatch.setattr(lemmas, "ROOM", room)
    monkeypatch.setattr(PriceRows, "row", row := Mock(return_value=Row({}, 0)))
    proof = by_lemmas(50, [{"literals": [], "reasons": [8, 9, 8, 9]}])
    assert "does not follow" in check(strands(), bounded(6, proof)).errors[0]
    assert row.call_count == made


def test_a_long_row_that_is_named_often_is_made_once():
    goal = Mock(problem=Mock(size=0), row=Mock(return_value=Row({}, 0)))
    programs.ProgramProof(goal, 1, [programs.RowName("least", ())] * 50, [Entry([], None)])
    assert goal.row.call_count == 1


@pytest.mark.parametrize("bad", [-1, 0.5, True, None])
@pytest.mark.parametrize(
    "record",
    [
        lambda bad: Prices("", bad, [0], [0], {}),
        lambda bad: Prices("", 1, [bad], [0], {}),
        lambda bad: Prices("", 1, [0], [bad], {}),
        lambda bad: Prices("", 1, [0, 1], [], {0: ([bad], [1])}),
        lambda bad: Prices("", 1, [0, 1], [], {0: ([0], [bad])}),
        lambda bad: Prices("", 1, [0, 1], [], {0: ([0], [1, bad])}),
        lambda bad: Prices("", 1, [0, 1], [], {0: ([0, bad], [1, 2])}),
        lambda bad: Prices("", 1, [0, 1], [], {0: ([0, 1], [1, bad])}),
        lambda bad: Prices("", 1, [0, 1], [], {0: ([bad], [bad])}),
        lambda bad: paths.Step("", NO_PRICES, {0: bad}, {}),
        lambda bad: paths.Step("", NO_PRICES, {}, {0: bad}),
        lambda bad: programs.Sum("", [0], [bad], None),
        lambda bad: programs.RoundedSum("", programs.Sum("", [], [], None), [], bad),
    ],
)
def test_a_record_refuses_the_numbers_that_a_faulty_reader_lets_through(record, bad):
    with pytest.raises(DocumentError):
        record(bad)


def test_a_field_is_below_the_limit_number_by_number():
    assert Vectors({0: ([0, 1], [2**256 - 1] * 2)}, 2, "").at(0) == dict.fromkeys(
        [0, 1], 2**256 - 1
    )
    with pytest.raises(DocumentError, match="below 2"):
        Vectors({0: ([0], [2**256])}, 2, "")


def test_fields_are_refused_where_there_is_no_root(monkeypatch):
    with_a_field = Prices("", 1, [0], [], {"s": ([0], [1])})
    path = Instance(strands())
    links, last = [list("sabt"), list("scdt")], [lemmas.Lemma(set(), [8])]
    record = lemmas.LemmaProof(path.goal, 5, links, NO_PRICES, [with_a_field], last)
    monkeypatch.setattr(proofs, "read_proof", lambda *_: record)
    assert "no fields" in check(path, bounded(6, {})).errors[0]


def test_a_sum_takes_no_notice_of_fields(monkeypatch):
    """Raising serve at a and at c without paying for it would show 10. The optimum is 2."""
    cut = Instance(strands(goal="cut"))
    fields = Prices("", 1, range(4), [], dict.fromkeys("abcd", (range(4), [4] * 4)))
    rows = [programs.RowName("path", tuple(path)) for path in ("sabt", "scdt")]
    step = programs.Sum("", [0, 1], [5, 5], fields)
    record = programs.ProgramProof(cut.goal, 1, rows, [Entry([step], None)])
    monkeypatch.setattr(proofs, "read_proof", lambda *_: record)
    assert not check(cut, bounded(3, {}))


@pytest.mark.parametrize("number", [0, -5])
def test_wrong_potentials_cannot_hide_a_negative_cycle(number, monkeypatch):
    monkeypatch.setattr(bellman_ford, "potentials", lambda arcs, _: dict.fromkeys(arcs, number))
    problem = graph("st", ("s", "a", 0), ("a", "s", -1e-6))
    with pytest.raises(DocumentError, match="negative cycle"):
        Instance(instance(problem=problem, movement="jumping", tokens=[]))
