"""Orders as CSV and as a workbook."""

import csv
import json
import sys
from decimal import Decimal

import networkx as nx
import openpyxl
import pytest

from convoy import named, solved
from discovery import CheckFailed, InputError, Instance, Token, report, solve
from everyday import arcs, depot

AWKWARD = ["=1+1", "@SUM(A1)", "#N/A", "007", "12345678901234567890", "1-2", "3:4", "1e5", "Mar 1"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def as_csv(instance, result):
    report(instance, result, "orders.csv")
    with open("orders.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def as_workbook(instance, result):
    report(instance, result, "orders.xlsx")
    header, *rows = openpyxl.load_workbook("orders.xlsx")["Orders"].iter_rows()
    return [{key.value: cell for key, cell in zip(header, row, strict=True)} for row in rows]


def test_a_row_for_each_vehicle(tmp_path):
    as_csv(*solved())
    assert (tmp_path / "orders.csv").read_text().splitlines() == [
        "number,name,action,start,start_latitude,start_longitude,destination,destination_latitude,"
        "destination_longitude,cost,unit,cost_in_words,range,linked_to,route",
        "1,Spare,unused,depot,-33.425,-70.6,,,,0,s,,0,,",
        "2,Mast,stay,s,-33.41,-70.61,s,-33.41,-70.61,0,s,,,Van 1,",
        '3,Van 1,move,depot,-33.425,-70.6,a,-33.42,-70.62,70,s,1 min 10 s,100,"Mast, Van 2",'
        "depot -> a",
        "4,Van 2,move,depot,-33.425,-70.6,t,-33.43,-70.63,250.3,s,4 min 10 s,,Van 1,"
        "depot -> a -> t",
    ]


def test_the_workbook_holds_the_same_with_numbers_as_numbers():
    instance, result = solved()
    rows = as_workbook(instance, result)
    texts = [{k: "" if c.value is None else str(c.value) for k, c in row.items()} for row in rows]
    assert texts == as_csv(instance, result)
    assert (rows[3]["cost"].value, rows[3]["start_latitude"].value) == (250.3, -33.425)
    summary = dict(openpyxl.load_workbook("orders.xlsx")["Summary"].values)
    assert summary["answer"].startswith("optimal: cost 250.3 s")
    assert summary["credit"] == "© The Survey"
    assert "250.3" in summary["claimed, not proved"]


def test_tokens_that_are_alike_each_get_a_row():
    instance = depot(tokens=["depot", "s", "depot", "depot"])
    rows = as_csv(instance, solve(instance, "brute-force"))
    assert [(row["action"], row["destination"], row["linked_to"]) for row in rows] == [
        ("move", "a", "#2, #3"),
        ("stay", "s", "#1"),
        ("move", "t", "#1"),
        ("unused", "", ""),
    ]
    assert "start_x" not in rows[0]


def test_planar_and_missing_positions():
    rows = as_csv(*solved(coordinates=None, positions={"s": [500, -0.0000001]}))
    assert [(row["start_x"], row["start_y"]) for row in rows[:2]] == [
        ("", ""),
        ("500.0", "-0.0000001"),
    ]


@pytest.mark.parametrize("text", AWKWARD)
def test_names_and_labels_survive_a_spreadsheet(text):
    instance = Instance(nx.Graph([(text, "t")]), "sliding", text, "t", [Token(text, text), "t"])
    result = solve(instance, "brute-force")
    [row, _], [cells, _] = as_csv(instance, result), as_workbook(instance, result)
    for column in ("name", "start", "destination"):
        assert row[column] == (text if text == "#N/A" else f"'{text}")
        assert (cells[column].value, cells[column].data_type) == (text, "s")


@pytest.mark.parametrize("text", ["7", "13000000000", "Van 1", "Marta 1", "A-1", "東京"])
def test_ordinary_names_get_no_apostrophe(text):
    assert as_csv(*solved(tokens=named(text, "x", "y", "z")))[0]["name"] == text


def test_characters_that_a_workbook_cannot_hold():
    rows = as_workbook(*solved(tokens=named("a\x00\x0b", "\ufffe\ud800", "_x0041_", "<b>&")))
    names = [openpyxl.utils.escape.unescape(row["name"].value) for row in rows]
    assert names == [r"a\x00\x0b", r"\ufffe\ud800", "_x0041_", "<b>&"]


def test_a_cost_with_more_digits_than_a_sheet_keeps_stays_exact():
    cost = Decimal("12345678901.000001")
    rows = as_workbook(*solved(movement=arcs(("depot", "a", 0), ("a", "t", cost))))
    assert rows[3]["cost"].value == str(cost)


def test_a_route_too_long_for_a_cell_is_cut_aloud():
    ids = [f"{i:0100}" for i in range(400)]
    instance = Instance(nx.path_graph(ids), "sliding", ids[0], ids[1], [ids[0], ids[-1]])
    result = solve(instance, "cpsat", workers=1)
    with pytest.warns(UserWarning, match="too long for a sheet"):
        assert as_workbook(instance, result)[1]["route"].value.endswith("...")
    assert as_csv(instance, result)[1]["route"].count("->") == 398


def test_without_the_extra_the_error_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r'pip install "\.\[gis\]"'):
        report(*solved(), "orders.xlsx")


def test_no_orders_come_from_a_false_result_or_from_no_plan(tmp_path):
    instance, result = solved()
    with pytest.raises(CheckFailed):
        report(instance.replace(avoid=["a"]), result, "orders.csv")
    with pytest.raises(CheckFailed):
        report(instance, json.loads(result.to_json().replace("70", "60")), "orders.csv")
    with pytest.raises(InputError, match=r"has no plan \(infeasible"):
        report(*solved(avoid=["a"]), "orders.csv")
    assert list(tmp_path.iterdir()) == []


def test_orders_that_break_the_budget_come_with_a_warning():
    with pytest.warns(UserWarning, match="more than the budget"):
        assert len(as_csv(*solved(budget=200))) == 4
