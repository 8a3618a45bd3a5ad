"""An instance from graph files, tokens and positions."""

import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from discovery.errors import InputError, quoted
from discovery.exact import PLACES, as_number, exact
from discovery.exact_json import Document, collector_paused
from discovery.files import FilePath
from discovery.importing import positions as position_files
from discovery.importing import tokens as token_files
from discovery.importing.formats import read_network
from discovery.importing.listing import Positions
from discovery.importing.network import Network, name_of
from discovery.importing.options import Options, counted, require_choice
from discovery.importing.vertices import Vertices, lookalikes
from discovery.instance import Instance, _each_token, from_document
from discovery.validation import FORMAT

Explain = Callable[[str], object]


def import_instance(
    *,
    problem: FilePath | None = None,
    movement: FilePath,
    source: Hashable,
    target: Hashable,
    tokens: FilePath | Iterable[Hashable] | Mapping[Any, int],
    goal: str = "path",
    budget: float | Decimal | None = None,
    name: str | None = None,
    positions: FilePath | None = None,
    radio_range: float | Decimal | None = None,
    coordinates: str | None = None,
    problem_weight: str | None = None,
    movement_weight: str | None = None,
    missing_weight: float | Decimal | None = None,
    decimals: int = PLACES,
    problem_directed: bool | None = None,
    movement_directed: bool | None = None,
    problem_format: str | None = None,
    movement_format: str | None = None,
    problem_columns: Sequence[str] | None = None,
    movement_columns: Sequence[str] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal_mark: str | None = None,
    drop_zones: bool = False,
    explain: Explain = lambda line: None,
) -> Instance:
    """What `discovery import` does; each argument is the flag of the same name.

    `explain` is given what was understood, line by line; doubts are raised as warnings.
    """
    if (problem is None) == (radio_range is None):
        raise InputError("give the problem graph by one of --problem FILE and --radio-range R")
    require_choice(goal, "--goal", ("path", "shortest"))
    require_choice(coordinates, "--coordinates", ("geographic", "planar"))
    rule = movement if movement in ("sliding", "jumping") else None
    if rule and movement_weight:
        raise InputError(f"--movement-weight needs a movement file; {rule} has its own costs")
    shared = Options(
        missing_weight=None if missing_weight is None else exact(missing_weight, "missing weight"),
        decimals=decimals,
        header=header,
        encoding=encoding,
        separator=separator,
        decimal_mark=decimal_mark,
        drop_zones=drop_zones,
    )
    options = {
        role: replace(shared, role=role, format=form, weight=weight, directed=way, columns=ends)
        for role, form, weight, way, ends in (
            ("problem", problem_format, problem_weight, problem_directed, problem_columns),
            ("movement", movement_format, movement_weight, movement_directed, movement_columns),
        )
    }
    given = {"problem": problem, "movement": None if rule else movement}
    paths = {role: path for role, path in given.items() if path is not None}

    with collector_paused():
        vertices = Vertices()
        networks = {r: _read_graph(paths[r], options[r], vertices, explain) for r in paths}
        located = _locate(positions, paths, networks, vertices, shared, explain)
        if coordinates:
            located.geographic = coordinates == "geographic"
        if radio_range is not None:
            networks["problem"] = _radio(located, radio_range, options["problem"], explain)
        ends = [vertices.find(source, "--source"), vertices.find(target, "--target")]
        if radio_range is not None:
            _require_positions(ends, located, vertices)
        starts = _tokens(tokens, vertices, shared, explain)
        document: Document = {
            "format": FORMAT,
            "name": name,
            "vertices": list(map(name_of, vertices.labels)),
            "problem": _graph_document(networks.pop("problem")),
            "movement": rule or _graph_document(networks.pop("movement")),
            "source": name_of(ends[0]),
            "target": name_of(ends[1]),
            "tokens": list(map(name_of, starts)),
            "goal": goal,
            "budget": None if budget is None else exact(budget, "--budget"),
            "positions": {label: list(point) for label, point in located.points.items()} or None,
        }
        try:
            return from_document({k: value for k, value in document.items() if value is not None})
        except InputError as error:
            culprit = paths.get(str(error).partition(".")[0])
            raise InputError(f"{culprit}: {error}" if culprit else str(error)) from None


def _read_graph(path: FilePath, options: Options, vertices: Vertices, explain: Explain) -> Network:
    network = read_network(path, options)
    if twins := lookalikes(network.vertices):
        warnings.warn(
            f"{path}: {quoted(twins[0])} and {quoted(twins[1])} are read as two vertices; "
            "if they are one, spell them alike",
            stacklevel=2,
        )
    before = len(vertices.labels)
    new = vertices.add(network.vertices, str(path))
    vertices.captions.update(network.captions)
    lines = list(network.summary)
    if before and (new or before > len(network.vertices)):
        common = len(network.vertices) - new
        lines.append(f"{common:,} of its vertices are among the problem graph's {before:,}")
    _tell(explain, f"{options.role}: {path}", lines)
    return network


def _tell(explain: Explain, title: str, lines: Iterable[str]) -> None:
    explain(title)
    for line in lines:
        explain(f"  {line}")


def _locate(
    path: FilePath | None,
    paths: dict[str, FilePath],
    networks: dict[str, Network],
    vertices: Vertices,
    options: Options,
    explain: Explain,
) -> Positions:
    """Positions come from one file, since two files need not share a coordinate system."""
    origin, found = path, Positions()
    if path is None and networks:
        role = max(networks, key=lambda role: len(networks[role].positions.points))
        origin, found = paths[role], networks[role].positions
        if not found.points:
            origin = path = next(filter(None, map(position_files.beside, paths.values())), None)
    lines = []
    if path is not None:
        found = position_files.read(path, replace(options, header=None))
        if options.drop_zones and networks:
            found.points = {v: point for v, point in found.points.items() if v in vertices.labels}
        if (new := vertices.add(found.points, str(path))) and networks:
            lines.append(f"added {counted(new, 'vertex', 'vertices')} that no edge touches")
    if found.points:
        kind = ", as longitude and latitude" if found.geographic else ""
        count = f"for {len(found.points):,} of {len(vertices.labels):,} vertices{kind}"
        _tell(explain, f"positions: {origin}", [count, *lines])
    return found


def _radio(
    located: Positions, reach: float | Decimal, options: Options, explain: Explain
) -> Network:
    from discovery.importing.radio import radio_network

    if not located.points:
        raise InputError(
            "--radio-range needs positions, and none were found; pass --positions FILE"
        )
    network = radio_network(located, as_number(reach, "--radio-range"), options)
    _tell(explain, "problem: links between positions", network.summary)
    if len(network.tails) == 0:
        warnings.warn(f"no two vertices are within --radio-range {reach}", stacklevel=2)
    return network


def _require_positions(ends: list[str], located: Positions, vertices: Vertices) -> None:
    for flag, end in zip(("--source", "--target"), ends, strict=True):
        if end not in located.points:
            raise InputError(
                f"{flag}: {quoted(end)} has no position, so no radio link; pass --positions FILE"
            )
    if lost := [label for label in vertices.labels if label not in located.points]:
        warnings.warn(
            f"no position, so no radio link, for {counted(len(lost), 'vertex', 'vertices')} such "
            f"as {quoted(lost[0])}; --positions FILE can give them all",
            stacklevel=2,
        )


def _tokens(given: Any, vertices: Vertices, options: Options, explain: Explain) -> list[str]:
    origin = "as listed"
    if isinstance(given, os.PathLike) or (isinstance(given, str) and _is_file(given, vertices)):
        starts, form = token_files.read(given, options, vertices, vertices.find)
        origin = f"{given}, from {form}"
    else:
        if isinstance(given, str):
            given = [given] if given in vertices else token_files.split_list(given)
        starts = [vertices.find(label, "--tokens") for label in _each_token(given)]
    count = f"{counted(len(starts), 'token')} on {counted(len(set(starts)), 'vertex', 'vertices')}"
    _tell(explain, f"tokens: {origin}", [count])
    return starts


def _is_file(text: str, vertices: Vertices) -> bool:
    """Whether --tokens names a file, be it one that is missing."""
    if text in vertices:
        if os.path.isfile(text):
            raise InputError(f"--tokens: {quoted(text)} is a vertex and a file; write ./{text}")
        return False
    suffix = os.path.splitext(text)[1]
    return os.path.exists(text) or ("," not in text and (os.sep in text or suffix[1:2].isalpha()))


def _graph_document(network: Network) -> Document:
    return {"directed": network.directed, "edges": network.edges()}
