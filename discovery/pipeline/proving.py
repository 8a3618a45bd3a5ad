"""The lower bound of a result, and a proof of it that can be checked within the time limit."""

import time
from collections.abc import Callable
from math import inf
from typing import NamedTuple

from discovery.core.search import Search, Spelling
from discovery.core.threads import finished_by
from discovery.documents.collector import collector_paused
from discovery.documents.json_text import Document
from discovery.documents.validation import Indexed
from discovery.errors import warn
from discovery.goals.path import PathProblem
from discovery.result import Result

_GRACE = 1.5
"""Seconds after the time limit at which the check of a proof is broken off."""


class Proved(NamedTuple):
    bound: int
    proof: Document | None


class Prover:
    """Keeps an early, cheap proof, in case the search goes on to one that takes too long to check.

    Estimates of a check's time can be wrong several times over. So they only decide what is tried
    first, and the clock decides what is kept.
    """

    def __init__(self, indexed: Indexed, search: Search) -> None:
        self._indexed, self._search = indexed, search
        self._end = search.deadline
        self._early: Proved | None = None
        search.before_dear_proof = self._keep

    def present(self) -> Proved:
        # The bound is read first, so a solver that is still running can only add to its proof.
        return self._proved(self._search.bound)

    def best_in_time(
        self,
        whole: Proved,
        write: Callable[[Proved], Document],
        check: Callable[[Document], Result],
    ) -> Result:
        """The checked result with the whole proof, or else with a weaker bound, at worst 0."""

        def attempt(proved: Proved) -> Result | None:
            document = write(proved)
            # Paused here, since a check that is broken off might not turn the collector on again.
            with collector_paused():
                return finished_by(self._end + _GRACE, lambda: check(document))

        if whole.proof is None or whole.bound == 0 or self._end == inf:
            return check(write(whole))
        fallback = None
        may_not_fit = time.monotonic() + self._search.proof_seconds > self._end
        if may_not_fit and self._early is not None and 0 < self._early.bound < whole.bound:
            fallback = attempt(self._early)
        if (result := attempt(whole)) is not None:
            return result
        warn(
            "the time limit was too short to check the whole proof, so the lower bound is weaker "
            "than the search found; raise the limit to get it"
        )
        return fallback or check(write(self._proved(0)))

    def _keep(self) -> None:
        self._early = self.present()

    def _proved(self, bound: int) -> Proved:
        search = self._search
        return Proved(bound, _proof(self._indexed, search, bound) if search.proving else None)


def _proof(indexed: Indexed, search: Search, bound: int) -> Document:
    """A proof has the earliest format that will do, so that older checkers can read it."""
    fleet, names = indexed.problem.fleet, indexed.names
    tokens = indexed.tokens.firsts.tolist()
    if not isinstance(indexed.problem, PathProblem):
        spelling = Spelling("path-discovery-proof/3", names, tokens, tokens)
    elif fleet.plain:
        places = [names[v] for v in fleet.sites]
        spelling = Spelling("path-discovery-proof/1", names, places, tokens)
    else:
        spelling = Spelling("path-discovery-proof/2", names, tokens, tokens)
    if search.proof is None or bound == 0:
        return {"format": spelling.format, "scale": 1, "cases": [{"steps": []}]}
    return search.proof(bound, spelling)
