"""The assignment model on RC2, the core-guided MaxSAT solver of PySAT."""

import random
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

from discovery_encodings.clauses import Formula
from discovery_encodings.monitor import Monitor, interrupting

_BATCH = 5_000
_NO_LIMIT = 2**62
_ORACLE = "minisat22"
"""CaDiCaL cannot be interrupted, and Glucose only when it restarts."""


def minimize(formula: Formula, monitor: Monitor, *, seed: int = 0, effort: int = _NO_LIMIT) -> bool:
    """Look for the cheapest solution below the cut-off; that bound says that there is none.

    Returns whether that was settled, which it may not be after `effort` propagations.
    """
    with _Solver(formula, monitor, effort) as solver:
        with suppress(_Stop):
            solver.load(seed)
            with interrupting(monitor, solver.oracle.interrupt):
                solver.run()
        return bool(solver.bound >= solver.cutoff)


class _Stop(Exception):
    """Unwinds RC2, which would take an interrupted call for an unsatisfiable one."""


class _Solver(RC2Stratified):  # type: ignore[misc]
    """RC2 with an ear on its SAT calls: each model is a solution, and its cost so far a bound."""

    def __init__(self, formula: Formula, monitor: Monitor, effort: int) -> None:
        self.formula, self.monitor, self.effort = formula, monitor, effort
        self.bound, self.cutoff = 0, formula.trips.cutoff
        # Without clustering, many distinct weights splinter into thousands of tiny cores.
        super().__init__(WCNF(), _ORACLE, blo="cluster", exhaust=True, minz=True, nohard=True)

    def load(self, seed: int) -> None:
        """RC2's constructor would do this, but cannot be stopped and needs all clauses at once."""
        clauses = self.formula.hard_clauses()
        while batch := list(islice(clauses, _BATCH)):
            self._checkpoint()
            self.oracle.append_formula(batch)
        self.pool.top, self.cost = self.formula.top, self.formula.offset
        for variable, weight in self.formula.penalties:
            self.wght[-variable] = weight
        self._checkpoint()
        self.bckp_set = set(self.wght)
        self.init_wstr()
        shuffle = random.Random(seed).shuffle
        for stratum in self.wstr.values():
            self._checkpoint()
            shuffle(stratum)

    def run(self) -> None:
        if not self._call_oracle():
            self.cost = self.cutoff
        elif self.formula.penalties:  # RC2Stratified fails without soft clauses
            self.compute()
        self._checkpoint()

    def _call_oracle(
        self, assumptions: Sequence[int] = (), expect_interrupt: bool = True
    ) -> bool | None:
        self._checkpoint()
        self.oracle.prop_budget(max(1, self._effort_left()))
        # Only a call that expects an interrupt lets other threads run.
        answer: bool | None = self.oracle.solve_limited(assumptions, expect_interrupt=True)
        if answer:
            model = self.oracle.get_model()
            solution = self.formula.solution(lambda v: v <= len(model) and model[v - 1] > 0)
            if solution.cost < self.cutoff:
                self.cutoff = solution.cost
                self.monitor.found(solution)
        self._checkpoint()
        return answer

    def _effort_left(self) -> int:
        return self.effort - int(self.oracle.accum_stats()["propagations"])

    def _checkpoint(self) -> None:
        self.bound = max(0, min(self.cost, self.cutoff))
        self.monitor.bounded(self.bound)
        if self.bound >= self.cutoff or self.monitor.should_stop() or self._effort_left() <= 0:
            raise _Stop
