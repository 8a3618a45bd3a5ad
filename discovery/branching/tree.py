"""Best-first branch and bound, in one thread or several."""

import threading
from collections.abc import Callable, Sequence
from operator import attrgetter

from discovery.branching.branch import Branch, Shared
from discovery.branching.incumbent import Incumbent
from discovery.branching.task import Task
from discovery.core.digraph import INFINITE, Ints
from discovery.core.records import ProgramRecord, TreeRecord
from discovery.core.threads import Partner, in_parallel

_MOST_LOAD = 30_000_000
"""The numbers that waiting cases hold, from which the search goes depth first to save memory."""
_MOST_CASES = 2000
"""The waiting cases from which it does so too."""


class Tree:
    """The open cases of one search, which its threads share."""

    def __init__(
        self,
        task: Task,
        make_root: Callable[[Shared], Branch],
        merged: Sequence[Ints] = (),
        program: ProgramRecord | None = None,
    ) -> None:
        """`merged` has the groups of vertices that the root has contracted, for the record."""
        self.task = task
        self._partner = Partner()
        partner = self._partner if task.search.workers > 1 else None
        root = make_root(Shared(Incumbent(task), partner, self._publish))
        self._record = TreeRecord(root.case, 0, task.scale, task.magnification, merged, program)
        self._waiting = [root]
        self._running: list[Branch] = []
        self._change = threading.Condition()
        self._abandoned = False

    def search(self) -> None:
        """Close every case, unless the search is stopped first."""
        workers = self.task.search.workers
        with self._partner:
            in_parallel(lambda _: self._work(), range(workers), workers)

    def _work(self) -> None:
        try:
            own: list[Branch] = []
            branch = self._next(own)
            while branch is not None:
                children = branch.work() if branch.bound < self.task.cutoff else []
                with self._change:
                    self._running.remove(branch)
                    self._waiting += children
                    self._publish()
                    self._change.notify_all()
                    own = own + children if branch.plunges else []
                    branch = self._next(own)
        except BaseException:
            with self._change:
                self._abandoned = True
                self._change.notify_all()
            raise

    def _next(self, own: list[Branch]) -> Branch | None:
        """Wait for a case: the newest of `own` still there, or else the best. None at the end."""
        with self._change:
            self._change.wait_for(lambda: self._waiting or not self._running or self._abandoned)
            if self._abandoned or not self._waiting:
                return None
            while own and own[-1] not in self._waiting:
                own.pop()
            branch = own.pop() if own else self._choice()
            self._waiting.remove(branch)
            self._running.append(branch)
            return branch

    def _choice(self) -> Branch:
        many = len(self._waiting) >= _MOST_CASES
        if many or sum(branch.load for branch in self._waiting) >= _MOST_LOAD:
            return self._waiting[-1]
        return min(reversed(self._waiting), key=attrgetter("estimate"))

    def _publish(self) -> None:
        """Report the least bound of the open cases, which holds for the whole problem."""
        with self._change:
            bounds = map(attrgetter("bound"), self._waiting + self._running)
            bound = min(self.task.cutoff, min(bounds, default=INFINITE))
            self.task.raise_bound(bound, self._record._replace(bound=bound))
