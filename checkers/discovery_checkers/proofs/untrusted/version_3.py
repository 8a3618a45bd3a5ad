"""The shape of a proof of version 3. A missing list is empty, and a missing number is 0."""

from typing import Any

from ...documents import DocumentError, Object, Vertex, as_list, list_of
from ...goals import SetGoal
from ...instance import Instance
from ...stopping import paced
from ..numbers import Vectors, naturals
from ..prices import Prices
from ..sets import RowName, SetProof, Split, Step
from ..tree import Entry
from .parts import from_dense, from_pairs, objects, sites_by_index

VERSION_3 = "path-discovery-proof/3"
_ONLY_WITH_A_ROOT = ("fields", "sparse", "potentials", "shares")


def read_set_proof(given: object, instance: Instance, goal: SetGoal) -> SetProof:
    if not isinstance(given, dict) or given.get("format") != VERSION_3:
        raise DocumentError(f"for this goal, proof must be an object with the format {VERSION_3!r}")
    listed = paced(list_of(list, given.get("rows", []), "proof.rows"))
    rows = [_row_name(row, f"proof.rows[{i}]", instance) for i, row in enumerate(listed)]
    reader = _Reader(instance, goal, len(rows))
    entries = [reader.entry(*case) for case in objects(given.get("cases"), "proof.cases")]
    return SetProof(goal, given.get("scale"), rows, entries)


def _row_name(given: list[object], where: str, instance: Instance) -> RowName:
    if not given or type(given[0]) is not str:
        raise DocumentError(f"{where} must start with its kind")
    return given[0], tuple(instance.vertices.each(given[1:], f"a vertex of {where}"))


class _Reader:
    def __init__(self, instance: Instance, goal: SetGoal, rows: int) -> None:
        self._tokens = instance.tokens
        self._vertices = instance.vertices
        self._goal = goal
        self._rows = rows

    def entry(self, given: Object, where: str) -> Entry[Step, Split]:
        steps = [self._step(*step) for step in objects(given.get("steps", []), f"{where}.steps")]
        if "visit" not in given:
            return Entry(steps, None)
        where += ".visit"
        vertices = self._vertices.each(as_list(given["visit"], where), where + "[{}]")
        if not vertices or len(set(vertices)) != len(vertices):
            raise DocumentError(f"{where} must list different vertices, and at least one")
        return Entry(steps, set(vertices))

    def _step(self, given: Object, where: str) -> Step:
        for key in _ONLY_WITH_A_ROOT:
            if self._goal.rooted is None and given.get(key, []) != []:
                raise DocumentError(f"{where}.{key} must be empty, since the goal has no root")
        prices = self._prices(given, where)
        rows, multipliers = self._multipliers(given.get("multipliers", []), f"{where}.multipliers")
        listed, place = self._by_vertex(given, "potentials", where), f"{where}.potentials"
        width = max((len(row) - 1 for row in listed.values()), default=0)
        potentials = Vectors(from_dense(listed, 1, place), width, place)
        shares = self._by_vertex(given, "shares", where)
        if any(len(row) != 2 for row in shares.values()):
            raise DocumentError(f"{where}.shares must list pairs, each [vertex, share]")
        return Step(where, prices, rows, multipliers, potentials, dict(shares.values()))

    def _prices(self, given: Object, where: str) -> Prices[Vertex]:
        quantum = given.get("quantum", 0)
        sites = sites_by_index(given.get("sites", []), f"{where}.sites", self._tokens)
        flat = as_list(given.get("flat", []), f"{where}.flat")
        dense, sparse = (self._by_vertex(given, key, where) for key in ("fields", "sparse"))
        if len(flat) > len(sites) or any(len(row) - 1 > len(sites) for row in dense.values()):
            raise DocumentError(f"{where} has more prices than sites")
        if not sparse:
            return Prices(where, quantum, sites, flat, from_dense(dense, 1, f"{where}.fields"))
        if dense:
            raise DocumentError(f"{where} has both fields and sparse")
        return Prices(where, quantum, sites, flat, from_pairs(sparse, skip=1), "sparse")

    def _multipliers(self, given: object, where: str) -> tuple[list[int], list[object]]:
        pairs: list[list[object]] = list_of(list, given, where)
        if not set(map(len, pairs)) <= {2}:
            raise DocumentError(f"{where} must list pairs, each [index in rows, multiplier]")
        indices = naturals([pair[0] for pair in pairs], f"each number of {where}")
        if indices and max(indices) >= self._rows:
            raise DocumentError(f"{where} has an index that is not one in rows")
        return indices, [pair[1] for pair in pairs]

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
