"""The answer to an instance."""

import copy
from collections.abc import Hashable
from dataclasses import InitVar, dataclass, field
from enum import StrEnum
from typing import NamedTuple

from discovery.exact import Number
from discovery.exact_json import Document, format_json
from discovery.files import FilePath, write_text
from discovery_checkers import Verdict

FORMAT = "path-discovery-result/1"


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    OVER_BUDGET = "over_budget"
    UNKNOWN = "unknown"

    def __repr__(self) -> str:
        return repr(self.value)


class Trip(NamedTuple):
    """One token's route, from where it starts to the path vertex that it covers."""

    route: tuple[Hashable, ...]
    cost: Number


@dataclass(frozen=True, kw_only=True)
class Result:
    """What `solve` found, in the instance's labels and units, and the checker's verdict on it."""

    status: Status
    cost: Number | None
    lower_bound: Number | None
    budget: Number | None = field(repr=False)
    within_budget: bool | None
    path: tuple[Hashable, ...] | None
    assignment: tuple[Trip, ...] | None = field(repr=False)
    moves: tuple[tuple[Hashable, Hashable], ...] | None = field(repr=False)
    reason: str | None = field(repr=False)
    solver: str
    verdict: Verdict = field(repr=False)
    interrupted: bool = field(repr=False)
    # `dataclasses.replace` refuses this, so no copy can show other values than were checked.
    document: InitVar[Document]
    _document: Document = field(init=False, repr=False, hash=False)

    def __post_init__(self, document: Document) -> None:
        object.__setattr__(self, "_document", document)

    @property
    def settled(self) -> bool:
        """Whether the optimum, infeasibility, or the yes or no to the budget is known."""
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE) or self.within_budget is not None

    @property
    def proof(self) -> Document | None:
        """A copy of the proof of the lower bound, if one was asked for."""
        return copy.deepcopy(self._document.get("proof"))

    def to_json(self) -> str:
        """The text of a result file."""
        return format_json(self._document, spread=("assignment",))

    def save(self, path: FilePath) -> None:
        write_text(path, self.to_json())

    def __str__(self) -> str:
        from discovery.report import report

        return report(self)

    def _repr_html_(self) -> str:
        from discovery.report import report_html

        return report_html(self)
