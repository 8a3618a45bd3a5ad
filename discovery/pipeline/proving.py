"""The lower bound of a result, and a proof of it that can be checked within the time limit."""

import time
from collections.abc import Callable
from math import inf
from typing import NamedTuple

from discovery.core.search import Bound, Search
from discovery.documents.json_text import Document
from discovery.documents.validation import Indexed
from discovery.errors import warn
from discovery.pipeline.clock import Clock
from discovery.proofs.check_time import seconds_for_proof
from discovery.proofs.outline import Outline, outline_of
from discovery.proofs.writing import proof_of
from discovery.result import Result

_SHARE_FOR_LATEST = 0.3
"""The largest share of a time limit that is taken from the search for the sake of its latest
proof. A good one gets whatever it needs."""
_GOOD = 0.95
"""A proof is good if it shows this share of the best bound whose check still fits."""
_SAFETY = 2.5
"""The factor on an estimate when time is set aside, as the machine may be slow or busy."""
_LEAST_SAFETY = 1.5
"""The factor that a good proof must keep if a weak one is to be checked before it."""
_HOPELESS = 5
"""A proof is not even written if its estimate is this many times the time that is left."""
_GRACE = 1.5
"""Seconds after the time limit or a signal at which the check of a proof is broken off."""
_CHEAPER = 0.7
"""An earlier proof is kept if it takes at most this share of the time of the next that is kept."""
_SHARE_FOR_FALLBACK = 0.3
"""The largest share of the remaining time that is spent first on a proof to fall back on."""
_PAUSE = 30
"""After a look at the search, the next waits this many times as long as the look took."""

Checkpoint = Callable[[], None]


class Proved(NamedTuple):
    bound: int
    proof: Document | None


class _Candidate(NamedTuple):
    bound: int
    outline: Outline
    seconds: float
    """The estimate for writing and checking its proof."""


class _Overdue(Exception):
    """Breaks a check off."""


class Prover:
    """Watches a search, ends it early enough to check a proof, and keeps cheaper ones in reserve.

    An estimate of a check's time can be wrong several times over. So estimates only decide what is
    tried first, and the clock decides what is kept.
    """

    def __init__(self, indexed: Indexed, search: Search, clock: Clock) -> None:
        self._indexed, self._search, self._clock = indexed, search, clock
        self._allowance = _SHARE_FOR_LATEST * search.seconds_left
        self._set_aside = 0.0
        self._next_look = -inf
        self._candidates = [_Candidate(0, outline_of(None), 0.0)]
        """Their bounds rise, and so do their times."""

    def watch(self) -> None:
        """To be called every so often while the search runs."""
        began = time.monotonic()
        if self._search.proving and began >= self._next_look:
            self._note(self._search.best_bound)
            seconds = min(_SAFETY * self._candidates[-1].seconds, self._allowance)
            seconds = max(seconds, _SAFETY * self._good().seconds - _GRACE)
            self._search.set_aside(seconds - self._set_aside)
            self._set_aside = seconds
            self._next_look = began + _PAUSE * (time.monotonic() - began)

    def best_in_time(
        self,
        bound: Bound,
        write: Callable[[Proved], Document],
        check: Callable[[Document, Checkpoint], Result],
    ) -> Result:
        """The checked result with this bound, or else with a weaker one, at worst 0."""
        if not self._search.proving:
            return check(write(Proved(bound.value, None)), lambda: None)

        def checked(value: int, outline: Outline, checkpoint: Checkpoint) -> Result:
            return check(write(Proved(value, proof_of(outline, self._indexed))), checkpoint)

        self._note(bound)
        result, reached = None, 0
        while (candidate := self._next_to_try(reached)) is not None:
            try:
                result = checked(candidate.bound, candidate.outline, self._checkpoint(candidate))
                reached = candidate.bound
            except _Overdue:
                self._candidates = [c for c in self._candidates if c.bound < candidate.bound]
        if reached < bound.value:
            warn(
                "there was no time left to check the whole proof, so the lower bound is weaker "
                "than the search found; a longer time limit would give it"
            )
        return result or checked(0, outline_of(None), lambda: None)

    def _note(self, bound: Bound) -> None:
        """Add a candidate, and drop those that would save too little time."""
        if bound.value <= self._candidates[-1].bound:
            return
        outline = outline_of(bound.record)
        new = _Candidate(bound.value, outline, seconds_for_proof(outline, self._indexed.problem))
        trivial, *earlier = self._candidates
        kept = [candidate for candidate in earlier if candidate.seconds < new.seconds]
        if len(kept) >= 2 and kept[-2].seconds > _CHEAPER * new.seconds:
            kept.pop()
        self._candidates = [trivial, *kept, new]

    def _next_to_try(self, reached: int) -> _Candidate | None:
        """A quick proof to fall back on, then a good one, then the best that may still fit."""
        left, good = self._seconds_left, self._good()
        quick, best = self._best_within(_SHARE_FOR_FALLBACK * left), self._best_within(left)
        spares_the_good = quick.seconds + _LEAST_SAFETY * good.seconds <= left
        worth_having = quick.bound >= good.bound or (reached == 0 and spares_the_good)
        long_shots = [each for each in self._candidates if each.seconds <= _HOPELESS * left]
        in_turn = [quick] * worth_having + [good, best, *long_shots]
        return next((candidate for candidate in in_turn if candidate.bound > reached), None)

    def _good(self) -> _Candidate:
        """The quickest proof that is good."""
        enough = _GOOD * self._best_within(self._seconds_left).bound
        return next(candidate for candidate in self._candidates if candidate.bound >= enough)

    def _best_within(self, seconds: float) -> _Candidate:
        return [candidate for candidate in self._candidates if candidate.seconds <= seconds][-1]

    @property
    def _seconds_left(self) -> float:
        return self._clock.seconds_left(_GRACE)

    def _checkpoint(self, candidate: _Candidate) -> Checkpoint:
        """If a signal comes during a long check, the time that is left goes to a shorter one."""
        end, expected = self._clock.end, time.monotonic() + candidate.seconds

        def checkpoint() -> None:
            overtaken = self._clock.end < end and self._clock.end + _GRACE < expected
            if overtaken or self._seconds_left == 0:
                raise _Overdue

        return checkpoint
