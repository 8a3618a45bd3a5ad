"""The shape of a proof of version 3. A missing list is empty, and a missing number is 0."""

from collections.abc import Callable
from typing import Any, TypeVar

from ...documents import DocumentError, Object, Vertex, as_list, list_of, show
from ...goals import RootedGoal, SetGoal
from ...instance import Instance
from ...stopping import paced
from ..numbers import Vectors
from ..prices import Prices
from ..programs import ProgramProof, RowName, Sum
from ..sets import SetProof, Step
from ..tree import Entry
from .parts import (
    flat_prices,
    from_dense,
    from_pairs,
    multipliers,
    objects,
    row_name,
    sites_and_flat,
)
from .version_5 import VERSION_5

VERSION_3 = "path-discovery-proof/3"
_KINDS_OF_ROW = ("around", "path", "clique", "cycle", "least", "most")
_ONLY_WITH_A_ROOT = ("fields", "sparse", "potentials", "shares")

_Step = TypeVar("_Step")


def read_set_proof(given: object, instance: Instance, goal: SetGoal) -> SetProof | ProgramProof:
    """Without a root, the records are those of version 5, and each step is a sum with prices."""
    if not isinstance(given, dict) or given.get("format") != VERSION_3:
        raise DocumentError(
            f"for this goal, proof must be an object with the format {VERSION_3!r} or {VERSION_5!r}"
        )
    listed = paced(list_of(list, given.get("rows", []), "proof.rows"))
    rows = [_row(row, f"proof.rows[{i}]", instance) for i, row in enumerate(listed)]
    reader = _Reader(instance, len(rows))
    scale, cases = given.get("scale"), objects(given.get("cases"), "proof.cases")
    if not isinstance(goal, RootedGoal):
        return ProgramProof(
            goal,
            scale,
            rows,
            [Entry(_steps(reader.sum, *case), reader.visit(*case)) for case in cases],
        )
    if rows:
        raise _not_implied(rows[0], "proof.rows[0]")
    return SetProof(
        goal, scale, [Entry(_steps(reader.step, *case), reader.visit(*case)) for case in cases]
    )


def _steps(read: Callable[[Object, str], _Step], case: Object, where: str) -> list[_Step]:
    return [read(*step) for step in objects(case.get("steps", []), f"{where}.steps")]


def _row(given: list[object], where: str, instance: Instance) -> RowName:
    name = row_name(given, where, instance.vertices)
    if len(set(name.vertices)) != len(name.vertices):
        raise DocumentError(f"{where} has a vertex twice")
    if name.kind not in _KINDS_OF_ROW:
        raise _not_implied(name, where)
    return name


def _not_implied(name: RowName, where: str) -> DocumentError:
    return DocumentError(f"{where} is no {show(name.kind)} that follows from the goal")


class _Reader:
    def __init__(self, instance: Instance, rows: int) -> None:
        self._tokens = instance.tokens
        self._vertices = instance.vertices
        self._rows = rows

    def visit(self, given: Object, where: str) -> set[Vertex] | None:
        if "visit" not in given:
            return None
        where += ".visit"
        vertices = self._vertices.each(as_list(given["visit"], where), where + "[{}]")
        if not vertices or len(set(vertices)) != len(vertices):
            raise DocumentError(f"{where} must list different vertices, and at least one")
        return set(vertices)

    def sum(self, given: Object, where: str) -> Sum:
        """A step without a root."""
        for key in _ONLY_WITH_A_ROOT:
            if given.get(key, []) != []:
                raise DocumentError(f"{where}.{key} must be empty, since the goal has no root")
        prices = flat_prices(given, where, self._tokens)
        return Sum(where, *multipliers(given, where, self._rows), prices)

    def step(self, given: Object, where: str) -> Step:
        """A step with a root."""
        prices = self._prices(given, where)
        multipliers(given, where, self._rows)  # There are no rows, so this refuses any.
        listed, place = self._by_vertex(given, "potentials", where), f"{where}.potentials"
        width = max((len(row) - 1 for row in listed.values()), default=0)
        potentials = Vectors(from_dense(listed, 1, place), width, place)
        shares = self._by_vertex(given, "shares", where)
        if any(len(row) != 2 for row in shares.values()):
            raise DocumentError(f"{where}.shares must list pairs, each [vertex, share]")
        return Step(where, prices, potentials, dict(shares.values()))

    def _prices(self, given: Object, where: str) -> Prices[Vertex]:
        quantum = given.get("quantum", 0)
        sites, flat = sites_and_flat(given, where, self._tokens)
        dense, sparse = (self._by_vertex(given, key, where) for key in ("fields", "sparse"))
        if any(len(row) - 1 > len(sites) for row in dense.values()):
            raise DocumentError(f"{where} has more prices than sites")
        if not sparse:
            return Prices(where, quantum, sites, flat, from_dense(dense, 1, f"{where}.fields"))
        if dense:
            raise DocumentError(f"{where} has both fields and sparse")
        return Prices(where, quantum, sites, flat, from_pairs(sparse, skip=1))

    def _by_vertex(self, step: Object, key: str, where: str) -> dict[Vertex, list[Any]]:
        """Lists `[vertex, ...]` for different vertices."""
        where = f"{where}.{key}"
        listed: list[list[object]] = list_of(list, step.get(key, []), where)
        if not all(listed):
            raise DocumentError(f"each list of {where} must start with a vertex")
        vertices = self._vertices.each([row[0] for row in listed], where + "[{}][0]")
        rows = dict(zip(vertices, listed))
        if len(rows) != len(listed):
            raise DocumentError(f"{where} has a vertex twice")
        return rows
