"""Goals that ask for paths from one root, on covered vertices."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from discovery.core.digraph import Digraph
from discovery.goals.flows import add_flows
from discovery.goals.sets import SetProblem
from discovery_encodings.clauses import Clause, Formula
from discovery_encodings.linear import LinearModel

_MOST_FLOW_COLUMNS = 2_000_000


@dataclass(frozen=True, eq=False)
class RootedProblem(SetProblem):
    @property
    @abstractmethod
    def root(self) -> int: ...

    @property
    @abstractmethod
    def ends(self) -> dict[int, int]:
        """How many paths each end needs. Those to one end share nothing but it and the root."""

    @property
    def eligible(self) -> Digraph:
        """The arcs that the paths could use if tokens could go anywhere."""
        return self.graph.keeping(self.graph.heads != self.root)

    @cached_property
    def arcs(self) -> Digraph:
        """The arcs that the paths can use."""
        return self.eligible.among(self.reachable)

    @property
    def own_variables(self) -> int:
        return self.graph.size * len(self.ends)

    def constrain(self, model: LinearModel) -> None:
        add_flows(model, self.eligible, self.root, self.ends)

    def constrain_briefly(self, model: LinearModel) -> None:
        """A flow for each of many ends would be too large, and so they share some."""
        commodities = max(1, _MOST_FLOW_COLUMNS // (1 + self.arcs.size))
        add_flows(model, self.arcs, self.root, self.ends, commodities)

    def clauses(self, formula: Formula) -> Iterator[Clause]:
        """Each end has its own chosen arcs, and enough of them enter it.

        A chosen arc starts at the root, or at a covered vertex that another enters. No two start at
        one vertex but the root, and none at the end, so followed backwards they reach the root.
        """
        yield [formula.covered(self.root)]
        for end, times in self.ends.items():
            yield [formula.covered(end)]
            arcs = self.arcs.keeping(self.arcs.tails != end)
            into, out_of = defaultdict(list), defaultdict(list)
            ends = zip(arcs.tails.tolist(), arcs.heads.tolist(), strict=True)
            for chosen, (tail, head) in zip(formula.fresh(arcs.size), ends, strict=True):
                out_of[tail].append(chosen)
                into[head].append(chosen)
            yield from formula.at_least(times, into[end])
            for tail, leaving in out_of.items():
                if tail != self.root:
                    [left] = formula.fresh(1)
                    yield from ([-chosen, left] for chosen in leaving)
                    yield [-left, formula.covered(tail)]
                    yield [-left, *into[tail]]
                    yield from formula.at_most(1, leaving)
