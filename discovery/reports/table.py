"""The orders as a table with a row for each token, and that table as CSV."""

import re
from collections import defaultdict
from decimal import Decimal

from discovery.documents.cells import inert, write_csv
from discovery.documents.files import FilePath
from discovery.reports.orders import Action, Order
from discovery.reports.plan import Plan
from discovery.summaries.wording import roughly

Cell = str | int | Decimal | None
Row = dict[str, Cell]

_KEPT_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")
"""A spreadsheet shows longer numbers with an exponent, and saves them so."""
_MONTH = (
    "(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?"
    "|oct(ober)?|nov(ember)?|dec(ember)?)"
)
_FIGURES = r"[\s(.,$€£]*\d[-+\d\s.,:/%)e$€£]*"
"""The characters of numbers, amounts of money, dates and times."""
_LOOKS_LIKE_A_VALUE = re.compile(
    rf"{_FIGURES}([ap]m)?|({_FIGURES}{_MONTH}|{_MONTH}(?=.*\d))[-/,\s\d]*|true|false",
    re.IGNORECASE,
)


def table_of(plan: Plan) -> list[list[Cell]]:
    """A header, and a row for each token."""
    places = [*_place(plan, "start", None), *_place(plan, "destination", None)]
    trip = ["cost", "unit", "cost_in_words", "range", "linked_to", "route"]
    columns = ["number", "name", "action", *places, *trip]
    return [[*columns], *([row[column] for column in columns] for row in rows_of(plan))]


def rows_of(plan: Plan) -> list[Row]:
    neighbours: defaultdict[int, list[str]] = defaultdict(list)
    for one, other in plan.links:
        neighbours[one.token].append(other.called)
        neighbours[other.token].append(one.called)
    return [_row(plan, order, neighbours[order.token]) for order in plan.orders]


def _row(plan: Plan, order: Order, neighbours: list[str]) -> Row:
    unit = plan.instance.unit
    row: Row = {"number": order.token + 1, "name": order.name, "action": order.action.value}
    row |= _place(plan, "start", order.route[0])
    row |= _place(plan, "destination", order.destination)
    is_moving = order.action is Action.MOVE
    return row | {
        "cost": order.cost,
        "unit": unit,
        "cost_in_words": roughly(order.cost, unit, [order.range]) if unit and is_moving else None,
        "range": order.range,
        "linked_to": ", ".join(neighbours) or None,
        "route": " -> ".join(map(plan.label, order.route)) if is_moving else None,
    }


def _place(plan: Plan, column: str, vertex: int | None) -> Row:
    """A vertex, and its coordinates in the order in which people give them."""
    row: Row = {column: None if vertex is None else plan.label(vertex)}
    if not plan.positions:
        return row
    x = y = None
    if vertex is not None and vertex in plan.positions:
        x, y = (Decimal(repr(coordinate)) for coordinate in plan.positions[vertex])
    if plan.geographic:
        return row | {f"{column}_latitude": y, f"{column}_longitude": x}
    return row | {f"{column}_x": x, f"{column}_y": y}


def write_table(plan: Plan, path: FilePath) -> None:
    write_csv(path, (map(_csv_cell, row) for row in table_of(plan)))


def _csv_cell(value: Cell) -> str:
    """CSV has no types, so an apostrophe marks text that would turn into a number or a date."""
    if value is None:
        return ""
    if not isinstance(value, str):
        return f"{Decimal(value):f}"
    text = inert(value)
    would_change = _LOOKS_LIKE_A_VALUE.fullmatch(text) and not _KEPT_NUMBER.fullmatch(text)
    return f"'{text}" if would_change else text
