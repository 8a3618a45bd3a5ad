"""A result for people to read, as plain text and for notebooks."""

import html
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size

from discovery.documents.decimals import Number
from discovery.documents.labels import printable
from discovery.summaries.answer import Answer, Trip
from discovery.summaries.headline import headline as headline
from discovery.summaries.headline import is_bare as is_bare
from discovery.summaries.wording import called, chain, chain_within, roughly, short, unit_of_cost

_MOST_TRIPS = 25
_MOST_NAMED_TRIPS = 50
_MOST_LISTED = 25
_MOST_PATHS = 10
_MOST_PATH_VERTICES = 40
_MOST_ROUTE_VERTICES = 6
_PATH_WIDTH = 160
_ROUTE_WIDTH = 40
_LINE_WIDTH = 100


@dataclass(frozen=True)
class Setting:
    """What the instance adds to a report, since a result does not hold it."""

    ranges: Mapping[int | None, Number | None] = field(default_factory=dict)
    """By token."""
    coordinates: Mapping[Hashable, str] = field(default_factory=dict)
    """Latitude and longitude by vertex, which tell a driver more than an id does."""


class _Plan(NamedTuple):
    """The parts of a report that lie between the headline and the verdict."""

    paths: list[str]
    table: list[tuple[str, ...]]
    """A header, and a row for each token that moves."""
    most_rows: int
    lists: list[tuple[str, list[str]]]
    """The tokens that do not move, under headings."""


def report(result: Answer, setting: Setting | None = None) -> str:
    """The answer, the plan and the checker's verdict."""
    lines = [headline(result)]
    if result.assignment is not None:
        plan = _plan(result, setting or Setting())
        moving = len(plan.table) - 1
        if plan.paths:
            lines += ["", *plan.paths]
        lines += ["", f"Tokens that move: {moving}"]
        if moving:
            lines += _aligned(plan.table[: plan.most_rows + 1])
        if moving > plan.most_rows:
            lines.append(f"  ... and {moving - plan.most_rows} more; the result file has all")
        for heading, entries in plan.lists:
            lines += ["", heading, *_wrapped(entries)]
    if result.moves:
        lines += ["", f"Moves, in order: {len(result.moves)}"]
        for i, (u, v) in enumerate(result.moves, 1):
            lines.append(f"  {i:>3}. {printable(u)} -> {printable(v)}")
    return "\n".join([*lines, "", str(result.verdict)])


def report_html(result: Answer, setting: Setting | None = None) -> str:
    parts = [f"<p><strong>{html.escape(headline(result))}</strong></p>"]
    if result.assignment is not None:
        plan = _plan(result, setting or Setting())
        header, *rows = plan.table
        parts += [f"<p>{html.escape(line)}</p>" for line in plan.paths]
        if rows:
            cells = _row("th", header) + "".join(_row("td", row) for row in rows)
            parts.append(f"<table>{cells}</table>")
        for heading, entries in plan.lists:
            parts.append(f"<p>{html.escape(heading)}<br>{html.escape('; '.join(entries))}</p>")
    parts.append(f"<pre>{html.escape(str(result.verdict))}</pre>")
    # These classes keep notebooks from reading a label between dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def paths_of(result: Answer) -> tuple[tuple[Hashable, ...], ...]:
    """The paths that a result shows: one, several, or none if its goal is of another kind."""
    return (result.path,) if result.path else result.paths or ()


def _plan(result: Answer, setting: Setting) -> _Plan:
    trips = result.assignment or ()
    moving = [trip for trip in trips if len(trip.route) > 1]
    if is_bare(result):
        return _bare_plan(result.path or (), moving)
    staying = [trip for trip in trips if len(trip.route) == 1]
    groups = {
        "Tokens that are in place, and stay": staying,
        "Tokens that are not needed, and stay": result.unused or (),
    }
    are_named = any(trip.token is not None for trip in trips)
    table = [("token", "from", "to", "cost", "route")]
    table += [_cells(trip, result, setting) for trip in moving]
    return _Plan(
        paths=_path_lines(result),
        table=[row if are_named else row[1:] for row in table],
        most_rows=_MOST_NAMED_TRIPS if are_named else _MOST_TRIPS,
        lists=[
            (f"{heading}: {len(group)}", _standing(group, setting))
            for heading, group in groups.items()
            if group
        ],
    )


def _bare_plan(path: Sequence[Hashable], moving: list[Trip]) -> _Plan:
    table: list[tuple[str, ...]] = [("from", "to", "cost", "route")]
    for route, cost in moving:
        labels = list(map(printable, route))
        table.append((labels[0], labels[-1], str(cost), chain(labels, _MOST_ROUTE_VERTICES)))
    vertices = chain(list(map(printable, path)), _MOST_PATH_VERTICES)
    return _Plan([f"Path ({len(path)} vertices): {vertices}"], table, _MOST_TRIPS, [])


def _path_lines(result: Answer) -> list[str]:
    """Each path by its vertices and, where tokens have names, by those that hold it."""
    paths = paths_of(result)
    trip_to = {trip.route[-1]: trip for trip in result.assignment or ()}
    if not paths:
        return [f"Vertices covered: {len(trip_to)}"]
    lines = []
    for number, path in enumerate(paths[:_MOST_PATHS], 1):
        title = "Path" if len(paths) == 1 else f"Path {number}"
        vertices = chain_within(list(map(short, path)), _PATH_WIDTH)
        lines.append(f"{title} ({len(path)} vertices): {vertices}")
        holders = [trip_to[vertex] for vertex in path]
        if any(trip.name for trip in holders):
            lines.append(f"  held by {chain_within(list(map(_who, holders)), _PATH_WIDTH)}")
    if len(paths) > _MOST_PATHS:
        lines.append(f"... and {len(paths) - _MOST_PATHS} more; the result file has all")
    return lines


def _cells(trip: Trip, result: Answer, setting: Setting) -> tuple[str, str, str, str, str]:
    limits = [setting.ranges.get(trip.token)]
    if unit_of_cost(result.objective, result.unit):
        limits.append(result.budget)
    return (
        _who(trip),
        _where(trip.route[0], setting),
        _where(trip.route[-1], setting),
        roughly(trip.cost, result.unit, limits),
        chain_within(list(map(short, trip.route)), _ROUTE_WIDTH),
    )


def _standing(trips: Sequence[Trip], setting: Setting) -> list[str]:
    """Who stands where. Tokens that are alike are counted."""
    counts = Counter((_who(trip), trip.route[0]) for trip in trips)
    shown = list(counts.items())[:_MOST_LISTED]
    entries = []
    for (who, vertex), count in shown:
        several = f"{count} x {who}" if count > 1 else who
        entries.append(f"{several if who else count} at {_where(vertex, setting)}")
    if len(counts) > len(shown):
        entries.append(f"and {len(trips) - sum(count for _, count in shown)} more")
    return entries


def _who(trip: Trip) -> str:
    return "" if trip.token is None else short(called(trip.token, trip.name))


def _where(vertex: Hashable, setting: Setting) -> str:
    return setting.coordinates.get(vertex) or short(vertex)


def _aligned(rows: list[tuple[str, ...]]) -> list[str]:
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    return [("  " + "  ".join(map(set_cell_size, row, widths))).rstrip() for row in rows]


def _wrapped(entries: list[str]) -> list[str]:
    """A list on indented lines, which never break inside an entry."""
    lines = [f"  {entries[0]}"]
    for entry in entries[1:]:
        if cell_len(f"{lines[-1]}; {entry};") <= _LINE_WIDTH:
            lines[-1] += f"; {entry}"
        else:
            lines[-1] += ";"
            lines.append(f"  {entry}")
    return lines


def _row(tag: str, cells: Iterable[str]) -> str:
    inside = "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells)
    return f"<tr>{inside}</tr>"
