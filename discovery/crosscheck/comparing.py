"""What several solvers say about one instance, and whether it can all be true.

Every solution has passed the checker, so costs are facts. Lower bounds are claims, and one that
exceeds anybody's cost is refuted. That covers a false "optimal", a false "infeasible" and a false
"no" to a budget, and it says whose the fault is.
"""

import time
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from discovery.batch.pool import Pool
from discovery.batch.worker import Crash, describe
from discovery.crosscheck.contenders import CannotStart, Contender, OutOfTime
from discovery.errors import CheckFailed, NotApplicable
from discovery.instance import Instance

CRASHED, REJECTED, REFUTED = "crashed", "failed the check", "was refuted"
NOT_APPLICABLE, OUT_OF_TIME = "not applicable", "out of time"

_NO_SOLUTION = Decimal("Infinity")


class Attempt(NamedTuple):
    """One solver's run. The outcome is the status of its result, or says why there is none."""

    solver: str
    outcome: str
    seconds: float = 0
    message: str = ""
    cost: Decimal | None = None
    bound: Decimal | None = None
    settled: bool = False


class Fault(NamedTuple):
    solver: str
    kind: str
    message: str
    witness: str | None = None
    """The solver whose solution refutes it."""


class Comparison(NamedTuple):
    instance: Instance
    attempts: list[Attempt]

    @property
    def faults(self) -> list[Fault]:
        solutions = [a for a in self.attempts if a.cost is not None]
        best = min(solutions, key=lambda a: (a.cost, a.seconds), default=None)
        faults = []
        for solver, outcome, _, message, _, bound, _ in self.attempts:
            if outcome in (CRASHED, REJECTED):
                faults.append(Fault(solver, outcome, message))
            elif best and best.cost is not None and bound is not None and bound > best.cost:
                claim = (
                    "there is no solution" if bound == _NO_SOLUTION else f"none is under {bound}"
                )
                text = f"it says {claim}, but {best.solver} has a solution that costs {best.cost}"
                faults.append(Fault(solver, REFUTED, text, best.solver))
        return faults


class Panel(NamedTuple):
    """Some solvers, the seconds that each gets for an instance, and where they run."""

    contenders: Sequence[Contender]
    time_limit: float
    pool: Pool

    def compare(self, instances: Iterable[Instance]) -> Iterator[Comparison]:
        """In the order of the instances, so that the first disagreement is always the same."""
        calls = (
            ((number, instance), (instance, self.contenders, self.time_limit))
            for number, instance in enumerate(instances)
        )
        early, due = {}, 0
        for (number, instance), attempts in self.pool.each(_attempt_all, calls):
            if isinstance(attempts, Crash):
                attempts = self._one_by_one(instance, attempts)
            early[number] = Comparison(instance, attempts)
            while due in early:
                yield early.pop(due)
                due += 1

    def _one_by_one(self, instance: Instance, crash: Crash) -> list[Attempt]:
        """Find out which solver ended the process."""
        if len(self.contenders) == 1:
            return [Attempt(self.contenders[0].name, CRASHED, message=crash.cause)]
        calls = [(c.name, (instance, [c], self.time_limit)) for c in self.contenders]
        alone = dict(self.pool.each(_attempt_all, calls))
        attempts = [
            Attempt(name, CRASHED, message=end.cause) if isinstance(end, Crash) else end[0]
            for name, end in ((c.name, alone[c.name]) for c in self.contenders)
        ]
        if not any(isinstance(end, Crash) for end in alone.values()):
            cause = f"{crash.cause}, though not when each ran alone"
            attempts.append(Attempt("one of the solvers", CRASHED, message=cause))
        return attempts


def _attempt_all(call: tuple[Instance, Sequence[Contender], float]) -> list[Attempt]:
    instance, contenders, time_limit = call
    attempts = []
    for contender in contenders:
        began = time.perf_counter()
        attempt = _attempt(contender, instance, time_limit)
        attempts.append(attempt._replace(seconds=time.perf_counter() - began))
    return attempts


def _attempt(contender: Contender, instance: Instance, time_limit: float) -> Attempt:
    name = contender.name
    try:
        result = contender.answer(instance, time_limit)
    except CannotStart:
        raise
    except OutOfTime:
        return Attempt(name, OUT_OF_TIME)
    except NotApplicable as error:
        return Attempt(name, NOT_APPLICABLE, message=str(error))
    except CheckFailed as error:
        return Attempt(name, REJECTED, message=str(error))
    except (Exception, SystemExit) as error:
        return Attempt(name, CRASHED, message=describe(error))
    # A function may answer in floats. The checker reads those as they print, and so must we.
    cost = None if result.cost is None else Decimal(str(result.cost))
    bound = _NO_SOLUTION if result.lower_bound is None else Decimal(str(result.lower_bound))
    return Attempt(name, result.status.value, cost=cost, bound=bound, settled=result.settled)
