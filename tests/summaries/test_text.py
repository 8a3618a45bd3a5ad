"""The report for a planner."""

import json
from decimal import Decimal

import networkx as nx
import pytest

from convoy import convoy, named, solved
from discovery import Instance, Token, report, solve
from discovery.checking import checked
from everyday import arcs, depot


def first_line(result):
    return str(result).splitlines()[0]


def test_every_vehicle_is_told_what_to_do():
    assert str(report(*solved())).split("\nThe check holds")[0] == (
        "optimal: cost 250.3 s (all in place after 4 min 10 s)\n"
        "\n"
        "Path (3 vertices): s -> a -> t\n"
        "  held by Mast -> Van 1 -> Van 2\n"
        "\n"
        "Tokens that move: 2\n"
        "  token  from                 to                   cost        route\n"
        "  Van 1  -33.42500,-70.60000  -33.42000,-70.62000  1 min 10 s  depot -> a\n"
        "  Van 2  -33.42500,-70.60000  -33.43000,-70.63000  4 min 10 s  depot -> a -> t\n"
        "\n"
        "Tokens that are in place, and stay: 1\n"
        "  Mast at -33.41000,-70.61000\n"
        "\n"
        "Tokens that are not needed, and stay: 1\n"
        "  Spare at -33.42500,-70.60000\n"
    )


def test_a_result_by_itself_names_the_vehicles():
    _, result = solved()
    assert "  Van 2  depot  t   4 min 10 s  depot -> a -> t\n" in str(result)
    assert "Mast at s" in result._repr_html_()
    assert "Tokens that are not needed, and stay: 1\n  Spare at depot\n" in str(result)


def test_unused_tokens_that_are_alike_are_counted():
    result = solve(depot(tokens=["s", *["depot"] * 5]), "brute-force", objective="longest")
    assert result.unused == ((("depot",), 0),) * 3
    assert "Tokens that are not needed, and stay: 3\n  3 at depot\n" in str(result)


def test_without_new_keys_the_report_is_the_released_one():
    instance = depot(tokens=["s", "depot", "depot", "depot"], positions={"s": [24.9, 60.1]})
    result = solve(instance, "brute-force")
    assert str(report(instance, result)) == str(result)
    assert str(result).startswith(
        "optimal: cost 9\n\nPath (3 vertices): s -> a -> t\n\nTokens that move: 2\n"
        "  from   to  cost  route\n  depot  a   2.5   depot -> a\n"
        "  depot  t   6.5   depot -> a -> t\n\nThe check holds."
    )


@pytest.mark.parametrize(
    ("changes", "line"),
    [
        ({"objective": "total"}, "320.3 s (5 min 20 s of travel in all)"),
        ({"unit": "m"}, "250.3 m (the longest route is 250 m)"),
        ({"unit": "litres"}, "250.3 litres (the longest route is 250.3 litres)"),
        ({"unit": None}, "250.3 (the longest route is 250.3)"),
        ({"unit": None, "objective": "total"}, "320.3"),
        ({"objective": "moved", "budget": 2}, "2 (2 tokens move); within the budget of 2: yes"),
        (
            {"budget": 300},
            "250.3 s (all in place after 4 min 10 s); within the budget of 300 s: yes",
        ),
        ({"budget": 250}, "250.3 s (all in place after 250.3 s); within the budget of 250 s: no"),
    ],
)
def test_the_headline_is_exact_and_says_what_the_cost_means(changes, line):
    assert first_line(solved(**changes)[1]) == f"optimal: cost {line}"


def test_positions_that_fit_no_map_do_not_cost_the_answer():
    assert "Van 2" in str(report(*solved(positions={"s": [385000, 6672000]})))


def test_a_gap_is_not_rounded_away():
    instance, result = solved()
    document = json.loads(result.to_json(), parse_float=Decimal)
    document |= {"status": "feasible", "lower_bound": Decimal("250.29")}
    assert first_line(checked(instance, document)) == (
        "feasible: cost 250.3 s (all in place after 250.3 s), lower bound 250.29 s, gap under 0.1%"
    )


def test_rounding_takes_no_route_past_its_range_or_down_to_nothing():
    movement = arcs(("depot", "a", 0.2), ("a", "t", 1250))
    tokens = ["s", {"at": "depot", "range": 1}, {"at": "depot", "range": 1260}]
    text = str(report(*solved(movement=movement, tokens=tokens, unit="m", coordinates=None)))
    assert "  #2     depot  a   0.2 m     depot -> a\n  #3     depot  t   1250.2 m  " in text


def test_a_bound_without_a_plan_says_what_it_counts():
    result = solve(convoy(), "cpsat", time_limit=0)
    assert first_line(result).endswith(" s (the cost of the longest route)")


def test_long_ids_long_routes_and_large_fleets_make_a_short_report():
    ids = [f"{'node/' * 40}{i}" for i in range(200)]
    tokens = [Token(ids[-1], f"{'Van ' * 50}{i}") for i in range(120)]
    instance = Instance(nx.path_graph(ids), "sliding", ids[0], ids[59], tokens, unit="m")
    lines = str(report(instance, solve(instance, workers=1))).splitlines()
    assert len(lines) < 100
    assert max(map(len, lines)) < 200
    assert "  ... and 10 more; the result file has all" in lines


def test_names_stay_text():
    instance, result = solved(tokens=named("<i>", "\x1b[2J", "<b>", "$x$\n"), unit="<u>\x07")
    made = report(instance, result)
    assert not {"\x1b", "\x07"} & set(str(made))
    assert [tag for tag in ("<i>", "<b>", "<u>") if tag in made._repr_html_()] == []
    assert "&lt;i&gt;" in made._repr_html_()
