"""The record of a search, and the proof that is written from it (docs/internals/proofs.md)."""

from typing import NamedTuple

from discovery.pricing.finding import Finding
from discovery.pricing.prices import Writer
from discovery.pricing.task import Task


class Witness(NamedTuple):
    """After the first `steps` steps of a case, the step `last` shows `bound`."""

    bound: int
    steps: int
    last: Writer | None


class Case:
    """A node of the search tree. Its steps are kept only if a proof is wanted.

    Checking a proof counts against the time limit, so each step is first charged the time that it
    is expected to cost. If that ends the search, the step is not taken.
    """

    def __init__(self, task: Task, parent: "Case | None" = None) -> None:
        self.task = task
        self.steps: list[Writer] = []
        self.witness = Witness(0, 0, None)
        self.split: tuple[Writer, Case, Case] | None = None
        self._seconds_to_prepare: float = parent._seconds_to_prepare if parent else 0.0
        self._witness_seconds = 0.0

    def eliminate_by(self, found: Finding) -> None:
        """Record prices by which the case is made smaller."""
        if self.task.search.proving:
            self._charge(found.seconds_to_check(), found)
            self.steps.append(found.step())

    def show(self, bound: int, found: Finding) -> None:
        """Record prices that show a bound, in place of the last such."""
        if self.task.search.proving:
            seconds = found.seconds_to_check()
            self._charge(seconds - self._witness_seconds, found)
            self._witness_seconds = seconds
            self.conclude(bound, found.step())

    def conclude(self, bound: int, last: Writer | None) -> None:
        self.witness = Witness(bound, len(self.steps), last)

    def _charge(self, seconds: float, found: Finding) -> None:
        more = max(0.0, found.seconds_to_prepare() - self._seconds_to_prepare)
        self._seconds_to_prepare += more
        self.task.search.charge_to_proof(seconds + more)
        self.task.checkpoint()


def needed_cases(root: Case, bound: int) -> list[tuple[list[Writer], Writer | None]]:
    """The steps and the split of each case that a proof of this bound needs, in preorder."""
    cases: list[tuple[list[Writer], Writer | None]] = []
    stack = [root]
    while stack:
        case = stack.pop()
        shown, count, last = case.witness
        if shown >= bound or case.split is None:
            steps = case.steps[:count]
            if last is not None:
                steps.append(last)
            cases.append((steps, None))
        else:
            split, first, second = case.split
            cases.append((case.steps.copy(), split))
            stack += [second, first]
    return cases
