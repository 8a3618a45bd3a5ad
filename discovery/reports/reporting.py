"""`report`, and the report that it returns."""

import os
from collections.abc import Callable
from pathlib import Path

from discovery.checking import checked, load_result, require_instance
from discovery.documents.extras import require_extra
from discovery.documents.files import FilePath, require_writable
from discovery.documents.geography import is_geographic
from discovery.documents.json_text import Document
from discovery.documents.shapes import require_choice
from discovery.errors import InputError, warn
from discovery.instance import Instance, indexed_of
from discovery.reports.geojson import write_geojson
from discovery.reports.plan import Plan
from discovery.reports.table import write_table
from discovery.result import Result, checked_document
from discovery.summaries import text


class Report:
    """A checked result in a planner's terms. Print it, show it in a notebook, or `save` it."""

    def __init__(self, instance: Instance, result: Result, coordinates: str | None = None) -> None:
        self._instance = instance
        self._result = result
        self._coordinates = coordinates or indexed_of(instance).document.get("coordinates")

    def save(self, path: FilePath) -> None:
        """Write the orders as a .csv or .xlsx table, or as a .geojson layer."""
        write = writer_for(path)
        answer = text.headline(self._result)
        if self._result.assignment is None:
            raise InputError(f"{path}: not written, as the result has no plan ({answer})")
        if self._result.within_budget is False:
            warn(f"the plan costs more than the budget ({answer})")
        geographic = is_geographic(indexed_of(self._instance).positions, self._coordinates)
        if geographic and self._coordinates is None:
            warn("the positions are taken as longitude and latitude; --coordinates settles that")
        write(Plan(self._instance, self._result, geographic), path)

    def _setting(self) -> text.Setting:
        if self._result.assignment is None or text.is_bare(self._result):
            return text.Setting()
        # Labels give way to coordinates only where those are stated, not guessed, to be on a map.
        plan = Plan(self._instance, self._result, self._coordinates == "geographic")
        labels = self._instance.vertices
        ends = {order.route[end] for order in plan.orders for end in (0, -1)}
        located = {v: plan.positions[v] for v in ends if plan.geographic and v in plan.positions}
        return text.Setting(
            ranges={order.token: order.range for order in plan.orders},
            coordinates={labels[v]: f"{y:.5f},{x:.5f}" for v, (x, y) in located.items()},
        )

    def __str__(self) -> str:
        return text.report(self._result, self._setting())

    def _repr_html_(self) -> str:
        return text.report_html(self._result, self._setting())

    def __repr__(self) -> str:
        return f"<Report: {text.headline(self._result)}>"


def report(
    instance: Instance,
    result: Result | Document | FilePath,
    output: FilePath | None = None,
    *,
    coordinates: str | None = None,
) -> Report:
    """Say what each token is to do, and save that to `output`: .csv, .xlsx or .geojson.

    `result` is a Result, a parsed result file or the path of one; if it fails the check against
    this instance, CheckFailed is raised. `coordinates` says whether positions are "planar" or
    "geographic" (longitude and latitude); by default the instance says so, or their values decide.

    >>> import networkx as nx
    >>> from discovery import Token, solve
    >>> job = Instance(nx.path_graph("st"), "sliding", "s", "t", ["s", Token("s", "Van")], unit="m")
    >>> report(job, solve(job, objective="longest"))
    <Report: optimal: cost 1 m (the longest route is 1 m)>
    """
    require_instance(instance)
    if coordinates is not None:
        require_choice(coordinates, "coordinates", ("geographic", "planar"))
    if output is not None:
        writer_for(output)
    if isinstance(result, str | os.PathLike):
        result = load_result(instance, result)
    else:  # Even a Result may be that of some other instance.
        result = checked(
            instance, checked_document(result) if isinstance(result, Result) else result
        )
    made = Report(instance, result, coordinates)
    if output is not None:
        made.save(output)
    return made


def writer_for(path: FilePath) -> Callable[[Plan, FilePath], None]:
    """What writes the format that a file name asks for, if that file can be written here."""
    require_writable(path)
    suffix = Path(path).suffix.lower()
    if suffix == ".csv":
        return write_table
    if suffix == ".geojson":
        return write_geojson
    if suffix == ".xlsx":
        require_extra("openpyxl", "gis", f"writing {path}")
        from discovery.reports.workbook import write_workbook

        return write_workbook
    raise InputError(f"{path}: the name must end in .csv, .xlsx or .geojson")
