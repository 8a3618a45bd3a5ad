"""Where the tokens start: a list, or a file with one vertex a line or a table of counts."""

import csv
import re
from collections.abc import Callable, Container
from dataclasses import replace

from discovery.errors import InputError, quoted
from discovery.exact_json import parse_json
from discovery.files import FilePath
from discovery.importing import dimacs, moving_ai
from discovery.importing.listing import require_room
from discovery.importing.node_link import label_of
from discovery.importing.numerals import parse_numbers
from discovery.importing.options import Options
from discovery.importing.table import Table, find_column, plain_name
from discovery.importing.text import TextFile, reading

Find = Callable[[str, str], str]
"""From a label and its place to the vertex that it names."""

_VERTEX = (
    *("vertex", "vertexid", "vertices", "node", "nodeid", "nodes", "osmid", "start", "location"),
    *("position", "depot", "cell"),
)
_ALONE = (*_VERTEX, "id", "name", "label", "token", "tokens")
_COUNT = ("count", "tokens", "quantity", "qty", "amount", "n", "vehicles")


def split_list(text: str) -> list[str]:
    """Labels between commas; one that holds a comma stands in double quotes."""
    try:
        cells = next(csv.reader([text.replace("\n", ",")], skipinitialspace=True), [])
    except csv.Error:
        raise InputError(f"{quoted(text)} is not a list; write V,V,...") from None
    return [cell.strip() for cell in cells if cell.strip()]


def read(
    path: FilePath, options: Options, known: Container[str], find: Find
) -> tuple[list[str], str]:
    """One vertex for each token, and the form that the file had."""
    with reading(path, options.encoding) as file:
        uncommented = re.sub(r"(?m)^c(?: .*)?\n", "", file.text).lstrip()
        start = re.match(dimacs.TOKENS, uncommented)
        if start and "s" not in known:
            labels, form = start[1].split(), "its `s` line"
        elif re.match(moving_ai.SCENARIO, uncommented):
            labels, form = moving_ai.starts(file.text), "the starts of the scenario"
        elif re.fullmatch(r"(?s)\[[^]]*[,\"].*\]|\[\d*\]", uncommented.rstrip()):
            labels, form = list(map(label_of, parse_json(file.text))), "a JSON list"
        else:
            return _lines(file, options, known, find)
        return [find(label, f"token {i}") for i, label in enumerate(labels, 1)], form


def _lines(
    file: TextFile, options: Options, known: Container[str], find: Find
) -> tuple[list[str], str]:
    lines = [
        (f"line {number}", text)
        for number, line in enumerate(file.text.split("\n"), 1)
        if (text := line.strip()) in known or (text and not text.startswith(("#", "%", "//")))
    ]
    if lines and (options.header or lines[0][1] not in known):
        body = lines[1:] if plain_name(lines[0][1]) in _ALONE or options.header else lines
    else:
        body = lines
    if not body:
        raise InputError("there are no tokens in it; write one vertex a line")
    # A label may hold commas or spaces, so whole lines are tried before any is split.
    if 2 * sum(text in known for _, text in body) > len(body) and all(
        plain_name(text) not in _ALONE or text in known for _, text in body
    ):
        return [find(_unquoted(text, known), at) for at, text in body], "one vertex a line"
    if len(lines) == 1 and len(cells := split_list(lines[0][1])) > 1:
        if len(cells) > 2 or not cells[1].isdigit():
            return [find(cell, lines[0][0]) for cell in cells], "one list"
        if cells[1] in known:
            file.warn(
                f"read as {cells[1]} tokens on {quoted(cells[0])}; "
                "for two tokens, write one vertex a line"
            )
    return _table(file, options, known, find)


def _unquoted(text: str, known: Container[str]) -> str:
    cells = [text] if text in known else split_list(text)
    return cells[0] if len(cells) == 1 else text


def _table(
    file: TextFile, options: Options, known: Container[str], find: Find
) -> tuple[list[str], str]:
    def is_header(cells: list[str]) -> bool:
        usual = find_column(cells, (*_ALONE, "count")) is not None
        return usual and not any(cell in known for cell in cells)

    # --header and --no-header are meant for edge lists; here the vertices tell.
    table = Table(file, replace(options, header=None), is_header)
    filled = [column for column in range(table.width) if any(table.sampled(column))]
    if not filled:
        raise InputError("there are no tokens in it; write one vertex a line")
    vertex, count = _columns(table, filled, file)
    labels, *counts = table.read(vertex, *([] if count is None else [count]))
    vertices = [find(label, table.place(row)) for row, label in enumerate(labels)]
    if not counts:
        return vertices, f"column {quoted(table.title(vertex))}"
    values = parse_numbers(counts[0], table.place, options.decimal_mark)
    for text, value in values.items():
        if value < 0 or value != int(value) or re.fullmatch(r"[1-9]\d*\.000", text):
            place = table.place(counts[0].index(text))
            raise InputError(f"{place}: {quoted(text)} is not a count; write a whole number")
    require_room(sum(int(values[text]) for text in counts[0]), "tokens")
    pairs = zip(vertices, counts[0], strict=True)
    return [v for v, text in pairs for _ in range(int(values[text]))], "a table of counts"


def _columns(table: Table, filled: list[int], file: TextFile) -> tuple[int, int | None]:
    """The column of vertices, and that of counts if there is one."""
    if len(filled) == 1 and file.notes and not table.names:
        raise InputError("a line above the vertices is no vertex; start it with # or remove it")
    if len(filled) == 1:
        if table.names and plain_name(table.title(filled[0])) not in _ALONE:
            file.warn(f"{quoted(table.title(filled[0]))} is read as a header, not as a token")
        return filled[0], None
    if not table.names and len(filled) == 2:
        return filled[0], filled[1]
    vertex, count = find_column(table.names, _VERTEX), find_column(table.names, _COUNT)
    if vertex is None and count in filled and len(filled) == 2:
        [vertex] = set(filled) - {count}
    if vertex is None:
        raise InputError(
            "cannot tell which column holds the vertices; head it `vertex`, and any counts `count`"
        )
    others = [c for c in filled if c != vertex and all(map(str.isdigit, table.sampled(c)))]
    if count is None and others:
        file.warn(
            f"each row is read as one token; if column {quoted(table.title(others[0]))} "
            "holds counts, head it `count`"
        )
    return vertex, count
