"""The shape of a proof of version 1 or 2."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...documents import DocumentError, Object, Vertex, as_integer, list_of, list_of_labels
from ...goals import Path
from ...instance import Instance
from ...objectives import Objective
from ...stopping import paced
from ..numbers import natural
from ..path_cases import Node, Numbering
from ..paths import STAGES, Follow, PathProof, Split, Step, Visit
from ..prices import Prices
from ..tree import Entry
from .parts import from_dense, from_pairs, objects, sites_by_index

VERSION_1 = "path-discovery-proof/1"
VERSION_2 = "path-discovery-proof/2"
_NEW_IN_VERSION_2 = ("sparse", "margin", "lifts", "tolls")


def read_path_proof(
    given: object, instance: Instance, goal: Path, objective: Objective
) -> PathProof:
    if not isinstance(given, dict) or given.get("format") not in (VERSION_1, VERSION_2):
        raise DocumentError(
            f"proof must be an object with the format {VERSION_1!r} or {VERSION_2!r}"
        )
    is_version_1 = given["format"] == VERSION_1
    if is_version_1 and not instance.tokens_are_alike(objective):
        raise DocumentError(
            f"with ranges or an objective other than total, proof needs the format {VERSION_2!r}"
        )
    reader = _Reader(instance, goal, is_version_1)
    entries = [reader.entry(*case) for case in objects(given.get("cases"), "proof.cases")]
    groups = [] if is_version_1 else _groups(given.get("merged", []), instance)
    return PathProof(goal, given.get("scale"), groups, entries)


def _groups(given: object, instance: Instance) -> list[list[Vertex]]:
    groups = []
    for i, listed in enumerate(paced(list_of(list, given, "proof.merged"))):
        if not listed:
            raise DocumentError(f"proof.merged[{i}] is empty")
        groups.append(instance.vertices.each(listed, f"proof.merged[{i}][{{}}]"))
    return groups


class _Reader:
    def __init__(self, instance: Instance, goal: Path, is_version_1: bool) -> None:
        self._tokens = instance.tokens
        self._numbers = Numbering(instance.vertices.labels, goal.source, goal.target).numbers
        self._is_version_1 = is_version_1
        self._token_on = {instance.tokens.site(i).at: i for i in range(len(instance.tokens))}

    def entry(self, given: Object, where: str) -> Entry[Step, Split]:
        steps = objects(given.get("steps"), f"{where}.steps")
        if self._is_version_1:
            steps = ((self._in_version_2(step, place), place) for step, place in steps)
        return Entry([self._step(*step) for step in steps], self._split(given, where))

    def _in_version_2(self, step: Object, where: str) -> Object:
        """Version 1 names a site by its vertex, and ignores the newer keys."""
        vertices = list_of_labels(step.get("sites"), f"{where}.sites")
        if not all(vertex in self._token_on for vertex in vertices):
            raise DocumentError(f"{where}.sites has a vertex with no token")
        known = {key: value for key, value in step.items() if key not in _NEW_IN_VERSION_2}
        return known | {"sites": [self._token_on[vertex] for vertex in vertices]}

    def _split(self, given: Object, where: str) -> Split | None:
        if "visit" in given and "follow" in given:
            raise DocumentError(f"{where} has two splits")
        if "visit" in given:
            return Visit(set(self._nodes(given["visit"], f"{where}.visit")))
        if "follow" in given:
            nodes = self._nodes(given["follow"], f"{where}.follow")
            if len(nodes) != 2:
                raise DocumentError(f"{where}.follow must be two nodes")
            return Follow(*nodes)
        return None

    def _step(self, given: Object, where: str) -> Step:
        sites = sites_by_index(given.get("sites"), f"{where}.sites", self._tokens)
        flat = list_of(int, given.get("flat"), f"{where}.flat")
        if len(flat) != len(sites):
            raise DocumentError(f"{where} needs one flat price for each site")
        fields = self._fields(given, where, len(sites))
        margin = as_integer(given["margin"], f"{where}.margin") if "margin" in given else None
        prices = Prices(where, given.get("quantum"), sites, flat, fields, margin)
        lifts = self._amounts(given["lifts"], f"{where}.lifts") if "lifts" in given else None
        return Step(where, prices, lifts, self._amounts(given.get("tolls", []), f"{where}.tolls"))

    def _fields(
        self, step: Object, where: str, sites: int
    ) -> Mapping[Node, tuple[Sequence[Any], Sequence[Any]]]:
        dense = self._by_node(step.get("fields"), f"{where}.fields")
        if "sparse" in step:
            if dense:
                raise DocumentError(f"{where} has both fields and sparse")
            return from_pairs(self._by_node(step["sparse"], f"{where}.sparse"), skip=2)
        widths = {len(row) - 2 for row in dense.values()}
        if len(widths) > 1:
            raise DocumentError(f"{where}.fields must be equally long")
        if any(width > sites for width in widths):
            raise DocumentError(f"{where}.fields has more prices than sites")
        return from_dense(dense, 2, f"{where}.fields")

    def _nodes(self, given: object, where: str) -> list[Node]:
        rows = self._by_node(given, where)
        if any(len(row) != 2 for row in rows.values()):
            raise DocumentError(f"{where} must list nodes, each [vertex, stage]")
        return list(rows)

    def _amounts(self, given: object, where: str) -> dict[Node, object]:
        rows = self._by_node(given, where)
        if any(len(row) != 3 for row in rows.values()):
            raise DocumentError(f"each list of {where} must be [vertex, stage, number]")
        return {node: row[2] for node, row in rows.items()}

    def _by_node(self, given: object, where: str) -> dict[Node, list[object]]:
        """Lists `[vertex, stage, ...]` for different nodes."""
        numbers = self._numbers
        rows: dict[Node, list[object]] = {}
        for i, row in enumerate(paced(list_of(list, given, where))):
            if len(row) < 2 or type(row[0]) not in (int, str) or row[0] not in numbers:
                raise DocumentError(f"{where}[{i}] must start with a vertex and a stage")
            stage = row[1]
            if type(stage) is not int or not 0 <= stage < STAGES:
                natural(stage, f"each number of {where}[{i}]")
                raise DocumentError(f"{where}[{i}] has a stage of 2^64 or more")
            node = numbers[row[0]] + len(numbers) * stage
            if node in rows:
                raise DocumentError(f"{where}[{i}] repeats a node")
            rows[node] = row
        return rows
