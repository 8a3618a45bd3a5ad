"""The part of a record that its bound needs. Unlike the record, it no longer changes."""

from typing import NamedTuple

from discovery.core.records import (
    AnyStep,
    LemmaRecord,
    ProgramRecord,
    Record,
    Split,
    TreeRecord,
)


class CaseOutline(NamedTuple):
    steps: list[AnyStep]
    split: Split | None


class TreeOutline(NamedTuple):
    """The fields but `cases` are those of the `TreeRecord`."""

    cases: list[CaseOutline]
    """In preorder."""
    scale: int = 1
    magnification: int = 1
    merged: tuple[tuple[int, ...], ...] = ()
    program: ProgramRecord | None = None

    @property
    def steps(self) -> list[AnyStep]:
        return [step for case in self.cases for step in case.steps]


Outline = TreeOutline | LemmaRecord


def outline_of(record: Record | None) -> Outline:
    """Without a record, the outline of a proof of the bound 0."""
    if record is None:
        return TreeOutline([CaseOutline([], None)])
    if isinstance(record, LemmaRecord):
        return record
    merged = tuple(tuple(group.tolist()) for group in record.merged)
    return TreeOutline(
        _needed_cases(record), record.scale, record.magnification, merged, record.program
    )


def _needed_cases(record: TreeRecord) -> list[CaseOutline]:
    """The tree, cut off at each case whose own bound is high enough."""
    cases, stack = [], [record.root]
    while stack:
        case = stack.pop()
        bound, count, last = case.conclusion
        if bound >= record.bound or case.parts is None:
            cases.append(CaseOutline(case.steps[:count] + ([last] if last else []), None))
        else:
            split, first, second = case.parts
            cases.append(CaseOutline(case.steps.copy(), split))
            stack += [second, first]
    return cases
