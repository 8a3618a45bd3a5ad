"""The outline of a branch and cut as a proof of version 5, with only the rows that it uses."""

from typing import Any

import numpy as np

from discovery.core.digraph import Ints
from discovery.core.prices import Prices
from discovery.core.records import AnyStep, ProgramRecord, Propagation, RoundedSum, RowStep
from discovery.documents.json_text import Document
from discovery.documents.validation import Indexed
from discovery.proofs.outline import CaseOutline, TreeOutline

FORMAT = "path-discovery-proof/5"


class ProgramProof:
    def __init__(self, outline: TreeOutline, program: ProgramRecord, indexed: Indexed) -> None:
        self._outline, self._program = outline, program
        self._names, self._tokens = indexed.names, indexed.tokens.firsts
        self._used = self._used_rows()
        self._numbers = np.cumsum(self._used) - 1
        """The number in the proof of each row that is used."""

    def document(self) -> Document:
        return {
            "format": FORMAT,
            "scale": self._outline.scale,
            "rows": [self._row(row) for row in np.flatnonzero(self._used).tolist()],
            "cases": [self._case(case) for case in self._outline.cases],
        }

    def _used_rows(self) -> Any:
        """Those of the steps, and those from which they are derived, which come earlier."""
        rows = self._program.rows
        used = np.zeros(len(rows), np.bool_)
        for step in self._outline.steps:
            assert isinstance(step, RowStep | Propagation)
            used[step.rows] = True
        for number in reversed(range(len(used))):
            if used[number] and isinstance(row := rows[number], RoundedSum):
                used[row.rows] = True
        return used

    def _row(self, number: int) -> list[Any] | Document:
        row = self._program.rows[number]
        if not isinstance(row, RoundedSum):
            return [row.kind, *(self._names[v] for v in row.vertices)]
        written = self._sum(row.rows, row.multipliers, row.prices, magnification=1)
        if len(row.at_most_one):
            written["at_most_one"] = list(map(self._variable, row.at_most_one.tolist()))
        return written | {"divisor": row.divisor}

    def _case(self, case: CaseOutline) -> Document:
        written: Document = {"steps": list(map(self._step, case.steps))}
        if case.split is not None:
            written["visit"] = list(map(self._variable, case.split.nodes.vertices.tolist()))
        return written

    def _step(self, step: AnyStep) -> Document:
        if isinstance(step, Propagation):
            return {"propagate": self._numbers[step.rows].tolist()}
        assert isinstance(step, RowStep)
        return self._sum(*step, self._outline.magnification)

    def _sum(
        self, rows: Ints, multipliers: Ints, prices: Prices | None, magnification: int
    ) -> Document:
        written: Document = {"multipliers": np.c_[self._numbers[rows], multipliers].tolist()}
        if prices is not None:
            sites = np.flatnonzero(prices.flat)
            written["quantum"] = prices.quantum * magnification
            written["sites"] = self._tokens[sites].tolist()
            written["flat"] = prices.flat[sites].tolist()
        return written

    def _variable(self, variable: int) -> Any:
        if variable < len(self._names):
            return self._names[variable]
        kind, vertices = self._program.variables[variable - len(self._names)]
        return [kind, *(self._names[v] for v in vertices)]
