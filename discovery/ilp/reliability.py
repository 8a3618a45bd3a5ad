"""Reliability branching (Achterberg, Koch and Martin): pseudo-costs, begun by strong branching."""

from collections.abc import Callable

import numpy as np

from discovery.core.digraph import Floats, Ints

_RELIABLE = 2
"""The observations of each side after which a variable's pseudo-costs are trusted."""
_LOOKAHEAD = 4
"""Strong branching ends after this many candidates in a row that are no better than the best."""
_TINY = 1e-4
"""The least gain in a score, as a share of the mean gain."""


class PseudoCosts:
    """What fixing each variable to 0 and to 1 has gained, for each unit that it moved."""

    def __init__(self, variables: int) -> None:
        self._totals = np.zeros((variables, 2))
        self._counts = np.zeros((variables, 2))
        self._all_totals, self._all_counts = np.full(2, 1e-9), np.full(2, 1e-9)

    def note(self, variable: int, side: int, value: float, gain: float) -> None:
        """The variable was moved from this value to `side`."""
        rate = max(gain, 0) / max(abs(side - value), 1e-3)
        self._totals[variable, side] += rate
        self._counts[variable, side] += 1
        self._all_totals[side] += rate
        self._all_counts[side] += 1

    def choose(
        self,
        candidates: Ints,
        values: Floats,
        weights: Floats,
        probe: Callable[[int], tuple[float, float] | None],
    ) -> int:
        """The candidate whose two sides promise the greatest product of gains.

        One that is not known yet is expected to gain in proportion to its weight. `probe` gives the
        gains of a variable by trying both sides, or None if there is no time for that.
        """
        mean = self._all_totals / self._all_counts
        least = _TINY * mean.max() + 1e-12
        prior = np.outer(weights / weights.mean(), mean + least)
        counts = self._counts[candidates]
        rates = np.where(counts > 0, self._totals[candidates] / np.maximum(counts, 1), prior)
        scores = np.maximum(rates * np.c_[values, 1 - values], least).prod(axis=1)
        best, best_score, in_vain = -1, -1.0, 0
        for i in np.argsort(-scores, kind="stable").tolist():
            variable, score = int(candidates[i]), scores[i]
            if counts[i].min() < _RELIABLE and (gains := probe(variable)) is not None:
                for side, gain in enumerate(gains):
                    self.note(variable, side, values[i], gain)
                score = max(gains[0], least) * max(gains[1], least)
            in_vain += 1
            if score > best_score:
                best, best_score, in_vain = variable, score, 0
            if in_vain == _LOOKAHEAD:
                break
        return best
