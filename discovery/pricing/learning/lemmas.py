"""Conflict-driven clause learning on linear rows, which keeps the reasons for each lemma.

Variables are numbered from 1. The literal v says that the variable v is true, and -v that it is
false. A *lemma* is a set of literals that are not all true: a clause, seen from the other side.

The SAT libraries take clauses only, so their proofs would speak of an encoding of the rows, which
the checker would have to repeat and its readers to trust.
"""

from collections import defaultdict
from collections.abc import Callable
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from discovery.core.records import Lemma

_DECAY = 0.95
"""What a conflict counts for in the choice of a variable, next to the conflict that follows it."""
_RESTART = 100
"""Conflicts between two restarts."""


class KnapsackRow(NamedTuple):
    """The weights of the true literals add up to at most `most`. All weights are positive."""

    weights: dict[int, int]
    most: int


class Learner:
    """Finds values that meet all rows, or lemmas that end in the empty one.

    Rows and lemmas are both *rules*, and are known by their index in `rules`.
    """

    def __init__(self, variables: int) -> None:
        self.rules: list[KnapsackRow | Lemma] = []
        self.refuted = False
        """Whether the last rule is the empty lemma."""
        self.steps = 0
        """How often a variable got a value: a measure of the work that is the same in each run."""

        self._trail: list[int] = []
        self._place: dict[int, int] = {}
        """Where each true literal is on the trail."""
        self._decisions: list[int] = []
        """The places of the literals that were chosen, and not forced."""
        self._propagated = 0
        """The literals before this place have been compared with the rules."""
        self._reason: dict[int, int] = {}
        """The rule that forced a literal. Before the first decision, a lemma of one literal."""

        self._room: dict[int, int] = {}
        self._terms: dict[int, list[tuple[int, int]]] = {}
        """The literals of each row with their weights, heaviest first."""
        self._rows_with: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._watching: dict[int, list[tuple[int, list[int]]]] = defaultdict(list)
        """The lemmas that have a literal as one of their first two, which are the last to hold."""

        self._activity = dict.fromkeys(range(1, variables + 1), 0.0)
        self._bump = 1.0
        self._last_value = {variable: -variable for variable in self._activity}
        self._queue = [(0.0, variable) for variable in self._activity]
        self._conflicts = 0

    def add(self, row: KnapsackRow) -> None:
        """Add a row to those that are not yet refuted."""
        self._undo(0)
        index = len(self.rules)
        self.rules.append(row)
        self._terms[index] = sorted(row.weights.items(), key=lambda term: -term[1])
        self._room[index] = row.most
        for literal, weight in row.weights.items():
            self._rows_with[literal].append((index, weight))
            if literal in self._place:
                self._room[index] -= weight
        if not self._propagate_row(index):
            self._learn(index)

    def solve(self, checkpoint: Callable[[], None]) -> set[int] | None:
        """The true literals of a solution, or None if there is none."""
        while not self.refuted:
            failed = self._propagate()
            if failed is not None:
                self._learn(failed)
                checkpoint()
            elif len(self._trail) == len(self._activity):
                return set(self._trail)
            else:
                self._decide()
        return None

    def _decide(self) -> None:
        """VSIDS with phase saving: the most active open variable gets its last value."""
        _, variable = heappop(self._queue)
        while variable in self._place or -variable in self._place:
            _, variable = heappop(self._queue)
        self._decisions.append(len(self._trail))
        self._set(self._last_value[variable])

    def _set(self, literal: int) -> None:
        self.steps += 1
        self._place[literal] = len(self._trail)
        self._trail.append(literal)
        for index, weight in self._rows_with[literal]:
            self._room[index] -= weight

    def _force(self, literal: int, reason: int) -> None:
        self._set(literal)
        if not self._decisions:
            facts = [self._reason[cause] for cause in self._causes(reason, literal)]
            self.rules.append(Lemma([-literal], [*facts, reason]))
            reason = len(self.rules) - 1
        self._reason[literal] = reason

    def _undo(self, level: int) -> None:
        """Backjump: keep the first `level` decisions, and what they force."""
        if level >= len(self._decisions):
            return
        self._propagated = self._decisions[level]
        for literal in self._trail[self._propagated :]:
            del self._place[literal]
            for index, weight in self._rows_with[literal]:
                self._room[index] += weight
            self._last_value[abs(literal)] = literal
            heappush(self._queue, (-self._activity[abs(literal)], abs(literal)))
        del self._trail[self._propagated :]
        del self._decisions[level:]

    def _propagate(self) -> int | None:
        """Unit propagation. Returns a rule that fails, if one does."""
        while self._propagated < len(self._trail):
            literal = self._trail[self._propagated]
            self._propagated += 1
            for index, _ in self._rows_with[literal]:
                if not self._propagate_row(index):
                    return index
            failed = self._propagate_lemmas(literal)
            if failed is not None:
                return failed
        return None

    def _propagate_row(self, index: int) -> bool:
        """Make false each literal for which the row has no room. Returns whether the row holds."""
        room = self._room[index]
        if room < 0:
            return False
        for literal, weight in self._terms[index]:
            if weight <= room:
                break
            if literal not in self._place and -literal not in self._place:
                self._force(-literal, index)
        return True

    def _propagate_lemmas(self, literal: int) -> int | None:
        """Each lemma that watches this true literal watches another, or forces, or fails."""
        true = self._place
        watching = self._watching[literal]
        self._watching[literal] = staying = []
        for i, (index, literals) in enumerate(watching):
            if literals[0] == literal:
                literals[0], literals[1] = literals[1], literal
            other = literals[0]
            if -other not in true and _move_watch(literals, true):
                self._watching[literals[1]].append((index, literals))
            elif other in true:
                staying += watching[i:]
                return index
            else:
                staying.append((index, literals))
                if -other not in true:
                    self._force(-other, index)
        return None

    def _causes(self, index: int, forced: int | None = None) -> list[int]:
        """The true literals by which a rule forced a literal or, if none is given, fails."""
        rule = self.rules[index]
        if isinstance(rule, Lemma):
            return [literal for literal in rule.literals if -literal != forced]
        room, end = rule.most, len(self._trail)
        if forced is not None:
            room, end = room - rule.weights[-forced], self._place[forced]
        causes = []
        for literal, weight in self._terms[index]:
            if room >= 0 and self._place.get(literal, end) < end:
                causes.append(literal)
                room -= weight
        return causes

    def _learn(self, failed: int) -> None:
        """Add a lemma that forestalls this failure, and go back to where it first forces."""
        lemma = self._explain(failed)
        index = len(self.rules)
        self.rules.append(lemma)
        if not lemma.literals:
            self.refuted = True
            return
        latest, *earlier = lemma.literals
        if earlier:
            for literal in latest, earlier[0]:
                self._watching[literal].append((index, lemma.literals))
            self._undo(sum(place <= self._place[earlier[0]] for place in self._decisions))
        else:
            self._undo(0)
        self._force(-latest, index)
        self._bump /= _DECAY
        self._conflicts += 1
        if self._conflicts % _RESTART == 0:
            self._restart()

    def _explain(self, failed: int) -> Lemma:
        """First-UIP analysis: resolve until only one literal is from after the last decision.

        The lemma has its latest literals first.
        """
        first, last = len(self._trail), len(self._trail)
        if self._decisions:
            first, last = self._decisions[0], self._decisions[-1]
        involved = set(self._causes(failed))
        recent = sum(self._place[literal] >= last for literal in involved)
        literals, reasons = [], [failed]
        for place in reversed(range(len(self._trail))):
            literal = self._trail[place]
            if literal not in involved:
                continue
            self._activity[abs(literal)] += self._bump
            if place < first:
                reasons.append(self._reason[literal])
            elif place < last or recent == 1:
                literals.append(literal)
            else:
                reasons.append(self._reason[literal])
                new = set(self._causes(self._reason[literal], literal)) - involved
                involved |= new
                recent += sum(self._place[cause] >= last for cause in new) - 1
        return Lemma(literals, reasons[::-1])

    def _restart(self) -> None:
        """Undo all decisions. It is also the time to keep the activities and the queue small."""
        self._undo(0)
        self._activity = {variable: old / self._bump for variable, old in self._activity.items()}
        self._bump = 1.0
        self._queue = [(-activity, variable) for variable, activity in self._activity.items()]
        heapify(self._queue)


def _move_watch(literals: list[int], true: dict[int, int]) -> bool:
    """Swap a lemma's second literal for a later one that is not true, if there is one."""
    for i in range(2, len(literals)):
        if literals[i] not in true:
            literals[1], literals[i] = literals[i], literals[1]
            return True
    return False
