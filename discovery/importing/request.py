"""All that the user asks of one import."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, TypeGuard

from discovery.core.objectives import OBJECTIVES
from discovery.documents.decimals import PLACES, as_number
from discovery.documents.files import FilePath
from discovery.documents.goal_keys import GOAL_KEYS, keys_of
from discovery.errors import InputError
from discovery.goals import GOALS
from discovery.importing.formats import Source
from discovery.importing.graphs.coordinates import GEOGRAPHIC, PLANAR, WEB_MERCATOR
from discovery.importing.options import Options, given_no_edge, given_number, require_choice
from discovery.importing.wording import listed

Tokens = FilePath | Iterable[Hashable] | Mapping[Any, int]

LATITUDE_FIRST = "lat-lon"
_RULES = ("sliding", "jumping")


@dataclass(frozen=True, kw_only=True)
class Request:
    """The flags of `discovery import`. docs/importing/import.md explains each."""

    problem: "Source | None" = None
    movement: Source
    source: Hashable = None
    target: Hashable = None
    terminal: Iterable[Hashable] | None = None
    terminals: FilePath | Iterable[Hashable] | None = None
    terminals_sheet: str | None = None
    count: int | None = None
    tokens: Tokens
    tokens_sheet: str | None = None
    range: float | Decimal | str | None = None
    avoid: Iterable[Hashable] | None = None
    agents: int | None = None
    goal: str = "path"
    objective: str | None = None
    unit: str | None = None
    budget: float | Decimal | None = None
    name: str | None = None
    positions: FilePath | Mapping[Any, Any] | Iterable[Any] | None = None
    radio_range: float | Decimal | None = None
    spacing: float | Decimal | None = None
    coordinates: str | None = None
    vertices_by: str | None = None
    problem_weight: str | None = None
    movement_weight: str | None = None
    missing_weight: float | Decimal | None = None
    no_edge: float | Decimal | str | None = None
    decimals: int = PLACES
    problem_directed: bool | None = None
    movement_directed: bool | None = None
    problem_direction: str | None = None
    movement_direction: str | None = None
    direction_codes: Mapping[str, str] | None = None
    problem_format: str | None = None
    movement_format: str | None = None
    problem_columns: Sequence[str] | None = None
    movement_columns: Sequence[str] | None = None
    header: bool | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal_mark: str | None = None
    drop_zones: bool = False

    def __post_init__(self) -> None:
        if (self.problem is None) == (self.radio_range is None):
            raise InputError("give the problem graph by one of --problem FILE and --radio-range R")
        require_choice(self.goal, "--goal", GOALS)
        self._require_keys_of_goal()
        require_choice(self.objective, "--objective", OBJECTIVES)
        if self.terminals_sheet is not None and not is_path(self.terminals):
            raise InputError("--terminals-sheet is for a workbook; give one to --terminals")
        if self.spacing is not None and as_number(self.spacing, "--spacing") <= 0:
            raise InputError(f"--spacing: {self.spacing} must be more than 0")
        require_choice(self.vertices_by, "--vertices-by", ("id", "label"))
        systems = (GEOGRAPHIC, LATITUDE_FIRST, PLANAR, WEB_MERCATOR)
        require_choice(self.coordinates, "--coordinates", systems)
        if self.rule and self.movement_weight:
            raise InputError(
                f"--movement-weight needs a movement file; {self.rule} has its own costs"
            )
        if not self.rule and is_path(self.movement) and not os.path.exists(self.movement):
            raise InputError(f"{self.movement}: no such file; give a file, sliding or jumping")

    def _require_keys_of_goal(self) -> None:
        """Validation would refuse the same, but only after the graphs have been read."""
        keys = keys_of(self.goal)
        for key in GOAL_KEYS:
            flag = "--terminal or --terminals" if key == "terminals" else f"--{key}"
            if self.gives(key) and key not in keys:
                takers = [goal for goal in GOALS if key in keys_of(goal)]
                raise InputError(
                    f"the goal {self.goal!r} does not use {flag}; leave it out, "
                    f"or set --goal to {listed(takers, 'or')}"
                )
            if keys.get(key) and not self.gives(key):
                raise InputError(f"the goal {self.goal!r} needs {flag}")

    def gives(self, key: str) -> bool:
        """Whether there is a value for this key of a goal."""
        return getattr(self, key) is not None or (key == "terminals" and self.terminal is not None)

    @property
    def rule(self) -> str | None:
        """Sliding or jumping, if tokens move by a rule and not in a graph of their own."""
        if isinstance(self.movement, str) and self.movement in _RULES:
            return self.movement
        return None

    def graphs(self) -> dict[str, Source]:
        """Those that are to be read, by their roles: problem and movement."""
        sources: dict[str, Source] = {}
        if self.problem is not None:
            sources["problem"] = self.problem
        if not self.rule:
            sources["movement"] = self.movement
        return sources

    def text_options(self) -> Options:
        """How to read tokens and positions."""
        return Options(
            encoding=self.encoding, separator=self.separator, decimal_mark=self.decimal_mark
        )

    def graph_options(self, role: str) -> Options:
        return replace(
            self.text_options(),
            role=role,
            format=getattr(self, f"{role}_format"),
            weight=getattr(self, f"{role}_weight"),
            directed=getattr(self, f"{role}_directed"),
            direction=getattr(self, f"{role}_direction"),
            columns=getattr(self, f"{role}_columns"),
            direction_codes=self.direction_codes,
            missing_weight=given_number(self.missing_weight, "--missing-weight"),
            no_edge=given_no_edge(self.no_edge),
            decimals=self.decimals,
            header=self.header,
            drop_zones=self.drop_zones,
        )


def is_path(value: object) -> TypeGuard[FilePath]:
    return isinstance(value, str | os.PathLike)
