"""An outline as a proof document, in the earliest format that will do, for older checkers' sake."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from discovery.core.blocks import Shorts
from discovery.core.digraph import Ints
from discovery.core.records import (
    AnyStep,
    Lemma,
    LemmaRecord,
    Nodes,
    PathStep,
    RootedStep,
    Step,
)
from discovery.documents.collector import collector_paused
from discovery.documents.json_text import Document
from discovery.documents.validation import Indexed
from discovery.goals.path import PathProblem
from discovery.proofs.outline import CaseOutline, Outline, TreeOutline
from discovery.proofs.programs import ProgramProof

LARGEST_DENSE_STEP = 20_000
"""The most numbers in a step's fields that are listed with their zeros, as version 1 needs."""

_FORMAT = "path-discovery-proof/{}"
_BEYOND_VERSION_1 = frozenset({"sparse", "margin", "lifts", "tolls"})


@collector_paused()
def proof_of(outline: Outline, indexed: Indexed) -> Document:
    if isinstance(outline, LemmaRecord):
        return _proof_by_lemmas(outline, indexed)
    if outline.program is not None:
        return ProgramProof(outline, outline.program, indexed).document()
    return _TreeProof(outline, indexed).document()


class _TreeProof:
    """Versions 1 to 3."""

    def __init__(self, outline: TreeOutline, indexed: Indexed) -> None:
        self._outline, self._indexed = outline, indexed

    def document(self) -> Document:
        outline, indexed = self._outline, self._indexed
        cases = [self._case(case) for case in outline.cases]
        steps = [step for case in cases for step in case["steps"]]
        version = self._version(steps)
        # Only now is it known what a site is called.
        sites = indexed.tokens.firsts.tolist()
        if version == 1:
            sites = self._vertices(indexed.problem.fleet.sites.tolist())
        for step in steps:
            step["sites"] = [sites[site] for site in step["sites"]]
        proof = {"format": _FORMAT.format(version), "scale": outline.scale, "cases": cases}
        if outline.merged:
            proof["merged"] = [self._vertices(group) for group in outline.merged]
        return proof

    def _version(self, steps: list[Document]) -> int:
        problem = self._indexed.problem
        if not isinstance(problem, PathProblem):
            return 3
        simple = all(map(_BEYOND_VERSION_1.isdisjoint, steps)) and not self._outline.merged
        return 1 if simple and problem.fleet.plain else 2

    def _case(self, case: CaseOutline) -> Document:
        written: Document = {"steps": [self._step(step) for step in case.steps]}
        if case.split is not None:
            kind, nodes = case.split
            names = self._names(nodes)
            written[kind] = [vertex for (vertex,) in names] if nodes.stages is None else names
        return written

    def _step(self, step: AnyStep) -> Document:
        assert isinstance(step, Step)
        written = self._prices(step)
        if isinstance(step, PathStep):
            if step.margin is not None:
                written["margin"] = step.margin * self._outline.magnification
            if step.potentials is not None:
                written["lifts"] = self._amounts(step.nodes, step.potentials)
            if step.penalties is not None and step.penalties.any():
                written["tolls"] = self._amounts(step.nodes, step.penalties)
        elif isinstance(step, RootedStep):
            table, lanes = step.potentials
            written["potentials"] = self._table(step.nodes, table.table(slice(None), lanes))
            written["shares"] = self._amounts(step.nodes, step.shares)
        return written

    def _prices(self, step: Step) -> Document:
        """The sites with a field come first, and those without any price are left out."""
        prices = step.prices
        nodes, field_sites, values = prices.entries()
        has_field = np.bincount(field_sites, minlength=len(prices.flat)) > 0
        sites = np.r_[np.flatnonzero(has_field), np.flatnonzero(~has_field & (prices.flat > 0))]
        places = (np.cumsum(has_field) - 1)[field_sites]
        return {
            "quantum": prices.quantum * self._outline.magnification,
            "sites": sites.tolist(),
            "flat": prices.flat[sites].tolist(),
        } | self._fields(step.nodes, nodes, places, values)

    def _fields(self, known: Nodes, nodes: Ints, places: Ints, values: Shorts) -> Document:
        """Entries, given node by node: in full, or as pairs of a place in `sites` and a value."""
        begins = np.flatnonzero(np.diff(nodes, prepend=-1))
        named, width = known.taking(nodes[begins]), int(places.max(initial=-1)) + 1
        if len(begins) * width <= LARGEST_DENSE_STEP:
            table = np.zeros((len(begins), width), np.int32)
            table[np.searchsorted(nodes[begins], nodes), places] = values
            return {"fields": self._table(named, table)}
        pairs = np.empty(2 * len(values), object)
        pairs[0::2], pairs[1::2] = _as_objects(places), _as_objects(values)
        rows, spans = self._names(named), pairwise([*(2 * begins).tolist(), len(pairs)])
        for row, (begin, end) in zip(rows, spans, strict=True):
            row += pairs[begin:end].tolist()
        return {"fields": [], "sparse": rows}

    def _table(self, nodes: Nodes, table: Shorts | Ints) -> list[list[Any]]:
        """Each row that is not all zero, after the name of its node."""
        used = np.flatnonzero(table.any(axis=1))
        names = self._names(nodes.taking(used))
        return [name + row for name, row in zip(names, table[used].tolist(), strict=True)]

    def _amounts(self, nodes: Nodes, amounts: Ints) -> list[list[Any]]:
        """As `_table`, for one number a node that does not count in the step's quantum."""
        rows = self._table(nodes, amounts[:, None])
        for row in rows:
            row[-1] *= self._outline.magnification
        return rows

    def _names(self, nodes: Nodes) -> list[list[Any]]:
        vertices = self._vertices(nodes.vertices.tolist())
        if nodes.stages is None:
            return [[vertex] for vertex in vertices]
        return [list(node) for node in zip(vertices, nodes.stages.tolist(), strict=True)]

    def _vertices(self, vertices: Sequence[int]) -> list[Any]:
        names = self._indexed.names
        return [names[v] for v in vertices]


def _as_objects(numbers: Shorts | Ints) -> NDArray[np.object_]:
    """Python's integers for numbers >= 0. Equal ones share an object, to save time and memory."""
    most = int(numbers.max())
    return (
        np.arange(most + 1).astype(object)[numbers]
        if most < len(numbers)
        else numbers.astype(object)
    )


def _proof_by_lemmas(record: LemmaRecord, indexed: Indexed) -> Document:
    """Version 4, which numbers the rows before the lemmas."""
    rows = [index for index, rule in enumerate(record.rules) if rule is None]
    lemmas = _needed_lemmas(record.rules)
    number = {index: i for i, index in enumerate([*rows, *lemmas])}
    return {
        "format": _FORMAT.format(4),
        "limit": record.limit,
        "links": [[indexed.names[v] for v in link.tolist()] for link in record.links],
        "sites": indexed.tokens.firsts.tolist(),
        "prices": record.prices.tolist(),
        "rows": [prices.tolist() for prices in record.price_lists],
        "lemmas": [
            {"literals": sorted(literals, key=abs), "reasons": [number[i] for i in reasons]}
            for literals, reasons in lemmas.values()
        ],
    }


def _needed_lemmas(rules: Sequence[Lemma | None]) -> dict[int, Lemma]:
    """The lemmas on which the last one rests, by their index and in their order."""
    needed = {len(rules) - 1}
    lemmas = []
    for index, rule in reversed(list(enumerate(rules))):
        if index in needed and rule is not None:
            needed.update(rule.reasons)
            lemmas.append((index, rule))
    return dict(reversed(lemmas))
