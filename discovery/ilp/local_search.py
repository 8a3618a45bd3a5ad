"""Local search with constraint weighting, as in feasibility jump. No bound relies on it.

Each step flips a variable of a violated row: the one that most lowers the weighted violation plus
the weighted cost. The cost counts as one more row, which is violated until it is below a target.
Where no flip helps, the violated rows get heavier, until the search leaves that spot.
"""

from typing import NamedTuple

import numpy as np

from discovery.core.digraph import Floats, Ints, Mask, ints
from discovery.core.kernels import in_place_kernel, inner
from discovery.ilp.rows import Rows

_ROWS = 3
"""The violated rows from which a step takes its candidates."""
_CANDIDATES = 30
"""The most that it takes from one row."""
_LOOKS = 300
"""A longer row is sampled this often, and not gone through."""
_COST = -1
"""The number of the row that the cost counts as."""
_VIOLATED, _STEP, _RANDOM, _WORK = range(4)


class _Columns(NamedTuple):
    """Variable v is in the `rows` from `first[v]` up to `first[v + 1]`."""

    first: Ints
    rows: Ints
    coefficients: Ints


class _State(NamedTuple):
    values: Mask
    last_flip: Ints
    """For each variable, the step at which it last changed."""
    surplus: Ints
    weights: Floats
    """For each row, and last for the cost."""
    violated: Ints
    """All rows, the violated ones first."""
    place: Ints
    """For each row, its place in `violated`."""
    counters: Ints
    """The violated rows, the steps so far, a random number, and the work that is left."""


class LocalSearch:
    """It keeps its point and its weights from call to call."""

    def __init__(self, rows: Rows, free: Mask, seed: int) -> None:
        self._rows, self._free = rows, free
        by_variable = np.argsort(rows.variables, kind="stable")
        first = np.searchsorted(rows.variables[by_variable], np.arange(len(free) + 1))
        self._columns = _Columns(first, rows.owners[by_variable], rows.coefficients[by_variable])
        self.restart(np.zeros_like(free), seed)

    def restart(self, values: Mask, seed: int) -> None:
        values = values & self._free
        surplus = ints(self._rows.surpluses(values.astype(np.float64)))
        violated = np.argsort(surplus >= 0, kind="stable")
        self._state = _State(
            values=values,
            last_flip=np.full(len(values), -10),
            surplus=surplus,
            weights=np.ones(len(surplus) + 1),
            violated=violated,
            place=np.argsort(violated),
            counters=ints([int(np.count_nonzero(surplus < 0)), 0, seed, 0]),
        )

    def run(self, costs: Floats, target: float, work: int) -> Mask | None:
        """The cheapest point below the target that it meets, with `work` looks at a term."""
        best = np.zeros_like(self._free)
        self._state.counters[_WORK] = work
        found = _search(self._rows, self._columns, self._state, self._free, costs, target, best)
        return best if found else None


@in_place_kernel
def _search(
    rows: Rows,
    columns: _Columns,
    state: _State,
    free: Mask,
    costs: Floats,
    target: float,
    best: Mask,
) -> bool:
    values, counters = state.values, state.counters
    cost, found = 0.0, False
    for v in range(len(values)):
        cost += costs[v] * values[v]
    while counters[_WORK] > 0:
        counters[_STEP] += 1
        violated = counters[_VIOLATED]
        if violated == 0 and cost < target:
            for v in range(len(values)):
                best[v] = values[v]
            found, target = True, cost - 1e-6
        choice, gain = -1, -np.inf
        for _ in range(min(_ROWS, violated + 1)):
            pick = _random(counters, violated + int(cost >= target))
            row = state.violated[pick] if pick < violated else _COST
            v, score = _best_flip(rows, columns, state, free, costs, row)
            if score > gain:
                choice, gain = v, score
        if gain <= 0:
            counters[_WORK] -= violated
            for i in range(violated):
                state.weights[state.violated[i]] += 1
            state.weights[_COST] += int(violated == 0)
        if choice >= 0:
            cost += -costs[choice] if values[choice] else costs[choice]
            _flip(columns, state, choice)
    return found


@inner
def _best_flip(
    rows: Rows, columns: _Columns, state: _State, free: Mask, costs: Floats, row: int
) -> tuple[int, float]:
    """Among some variables whose flip helps this row, the best and its gain; the older on a tie."""
    values, last_flip, counters = state.values, state.last_flip, state.counters
    begin = 0 if row == _COST else rows.first[row]
    length = len(values) if row == _COST else rows.first[row + 1] - begin
    k = _random(counters, length)
    choice, gain, looks, candidates = -1, -np.inf, 0, 0
    while looks < min(length, _LOOKS) and candidates < _CANDIDATES:
        looks += 1
        k = (
            begin + (k + 1 - begin) % length
            if length <= _LOOKS
            else begin + _random(counters, length)
        )
        v = k if row == _COST else rows.variables[k]
        helps_at_one = costs[v] < 0 if row == _COST else rows.coefficients[k] > 0
        if not free[v] or values[v] == helps_at_one:
            continue
        if counters[_STEP] - last_flip[v] <= 1 + _random(counters, 2):  # It is tabu.
            continue
        candidates += 1
        score = _gain(columns, state, v) + state.weights[_COST] * costs[v] * (2 * values[v] - 1)
        if score > gain or (score == gain and last_flip[v] < last_flip[choice]):
            choice, gain = v, score
    counters[_WORK] -= looks + 5
    return choice, gain


@inner
def _gain(columns: _Columns, state: _State, v: int) -> float:
    """By how much a flip would lower the weighted violation."""
    gain, step = 0.0, -1 if state.values[v] else 1
    for k in range(columns.first[v], columns.first[v + 1]):
        row = columns.rows[k]
        before = state.surplus[row]
        after = before + step * columns.coefficients[k]
        gain += state.weights[row] * (min(after, 0) - min(before, 0))
    state.counters[_WORK] -= columns.first[v + 1] - columns.first[v]
    return gain


@inner
def _flip(columns: _Columns, state: _State, v: int) -> None:
    values, last_flip, surplus, _, violated, place, counters = state
    step = -1 if values[v] else 1
    values[v], last_flip[v] = not values[v], counters[_STEP]
    for k in range(columns.first[v], columns.first[v + 1]):
        row = columns.rows[k]
        was_violated = surplus[row] < 0
        surplus[row] += step * columns.coefficients[k]
        if was_violated != (surplus[row] < 0):
            # It changes places with the row at the border between the two kinds.
            border = counters[_VIOLATED] - int(was_violated)
            other = violated[border]
            violated[border], violated[place[row]] = row, other
            place[other], place[row] = place[row], border
            counters[_VIOLATED] += -1 if was_violated else 1


@inner
def _random(counters: Ints, below: int) -> int:
    """Lehmer's generator, which gives the same numbers compiled or not."""
    counters[_RANDOM] = (counters[_RANDOM] * 48271 + 1) % (2**31 - 1)
    return int(counters[_RANDOM] * below >> 31)
