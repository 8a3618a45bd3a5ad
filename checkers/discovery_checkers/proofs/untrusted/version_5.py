"""The shape of a proof of version 5. A missing list is empty."""

from ...documents import DocumentError, Object, as_list, check_types
from ...instance import Instance
from ...rows import Variable
from ...stopping import paced
from ..programs import ProgramProof, RoundedSum, RowName, Split, Step, Sum
from ..tree import Entry
from .parts import flat_prices, multipliers, objects, row_indices, row_name

VERSION_5 = "path-discovery-proof/5"
_KEYS_OF_A_SUM = {"multipliers", "quantum", "sites", "flat"}


def read_program_proof(given: Object, instance: Instance) -> ProgramProof:
    listed = as_list(given.get("rows", []), "proof.rows")
    check_types(listed, "proof.rows[{}]", list, dict)
    reader = _Reader(instance, len(listed))
    rows = [reader.row(row, i) for i, row in enumerate(paced(listed))]
    entries = [reader.entry(*case) for case in objects(given.get("cases"), "proof.cases")]
    return ProgramProof(instance.goal, given.get("scale"), rows, entries)


class _Reader:
    def __init__(self, instance: Instance, rows: int) -> None:
        self._instance = instance
        self._rows = rows

    def row(self, given: object, index: int) -> RowName | RoundedSum:
        where = f"proof.rows[{index}]"
        if not isinstance(given, dict):
            return row_name(as_list(given, where), where, self._instance.vertices)
        of = self._sum(given, where)
        if of.rows and max(of.rows) >= index:
            raise DocumentError(f"{where}.multipliers has a row that is not an earlier one")
        at_most_one = self._variables(given.get("at_most_one", []), f"{where}.at_most_one")
        return RoundedSum(where, of, at_most_one, given.get("divisor"))

    def entry(self, given: Object, where: str) -> Entry[Step, Split]:
        steps = [self._step(*step) for step in objects(given.get("steps", []), f"{where}.steps")]
        if "visit" not in given:
            return Entry(steps, None)
        variables = self._variables(given["visit"], f"{where}.visit")
        if len(variables) != 1:
            raise DocumentError(f"{where}.visit must list one variable")
        return Entry(steps, set(variables))

    def _step(self, given: Object, where: str) -> Step:
        if "propagate" not in given:
            return self._sum(given, where)
        if not _KEYS_OF_A_SUM.isdisjoint(given):
            raise DocumentError(f"{where} has both propagate and a sum")
        where += ".propagate"
        return row_indices(as_list(given["propagate"], where), where, self._rows)

    def _sum(self, given: Object, where: str) -> Sum:
        prices = None
        if "quantum" in given:
            prices = flat_prices(given, where, self._instance.tokens)
        elif "sites" in given or "flat" in given:
            raise DocumentError(f"{where} has prices without a quantum")
        return Sum(where, *multipliers(given, where, self._rows), prices)

    def _variables(self, given: object, where: str) -> list[Variable]:
        vertices = self._instance.vertices
        variables: list[Variable] = []
        for i, each in enumerate(paced(as_list(given, where))):
            if isinstance(each, list):
                kind, listed = row_name(each, f"{where}[{i}]", vertices)
                variables.append((kind, *listed))
            else:
                variables.append(vertices.one(each, f"{where}[{i}]"))
        return variables
