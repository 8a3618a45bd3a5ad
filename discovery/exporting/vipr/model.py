"""The textbook integer program: the goal's rows, and an assignment of sites to covered vertices.

Names hold the numbers of vertices and sites, and never a label.
"""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from discovery.core.digraph import INFINITE, Ints, ints
from discovery.core.records import Name
from discovery.errors import NotApplicable
from discovery.exporting.vipr.certificate import Certificate, Line, Vector
from discovery.goals.problem import Problem
from discovery_checkers.rows import Row
from discovery_encodings.linear import Inequalities, LinearModel, Names

MOST_VARIABLES = 1_000_000
"""For trips, and again for the goal. Each takes 80 to 200 bytes of text, and far more memory."""

_PLAINER = {"clique": "edge", "least": "count"}
"""In the model, the rows that a proof calls cliques have just two vertices."""


def require_few_pairs(problem: Problem) -> None:
    _require_few(len(problem.fleet.sites) * problem.graph.order, "pairs of a site and a vertex")


def _require_few(count: int, what: str) -> None:
    if count > MOST_VARIABLES:
        raise NotApplicable(
            f"the certificate's model would have {count:,} {what}, and over {MOST_VARIABLES:,} are "
            "too many; `discovery check` can still verify the result"
        )


class Model:
    """The variables are y for each vertex, the goal's own, x for each trip, and perhaps `longest`.

    Trip i takes a token of `sites[i]` to `ends[i]` for `costs[i]`, and is the variable `trips[i]`.
    Trips are in the order of their ends.
    """

    def __init__(self, problem: Problem) -> None:
        self.fleet, self.order = problem.fleet, problem.graph.order
        goal = LinearModel()
        problem.constrain(goal)
        _require_few(len(goal.costs), "variables for the goal")
        own = [name for block in goal.blocks if block.in_proofs for name in _each(block.in_proofs)]
        self.own_variables = {name: variable for variable, name in enumerate(own, self.order)}
        self._binaries = len(goal.costs)

        table = self.fleet.trip_costs(np.arange(self.order))
        self.ends, self.sites = np.nonzero(table < INFINITE)
        self.costs: Ints = table[self.ends, self.sites]
        self.trips = np.arange(len(self.costs)) + self._binaries

        names = [f"y_{v}" for v in range(self.order)] + list(map(_spelt, own))
        names += map("x_{}_{}".format, self.sites.tolist(), self.ends.tolist())
        if self.fleet.objective.adds_up:
            objective = self.form(self.costs)
        else:
            objective = {len(names): 1}
            names.append("longest")
        self.certificate = Certificate(names, self._binaries, objective)
        self.goal_rows = {
            name: self.certificate.constrain(_spelt(name), row)
            for block in goal.inequalities()
            for name, row in zip(_each(block.names), _rows(block), strict=True)
        }
        self._add_assignment()

    def _add_assignment(self) -> None:
        constrain, ones = self.certificate.constrain, np.ones_like(self.costs)
        self.cover = [
            constrain(f"cover_{v}", Row(arrivals | {v: -1}, 0), equation=True)
            for v, arrivals in enumerate(self.by_vertex(ones))
        ]
        self.supply = [
            constrain(f"supply_{site}", Row(departures, -int(self.fleet.counts[site])))
            for site, departures in enumerate(self.by_site(-ones))
        ]
        self.longest: list[Line] = []
        if not self.fleet.objective.adds_up:
            self.longest = [
                constrain(f"longest_{v}", Row({**self.certificate.objective, **lengths}, 0))
                for v, lengths in enumerate(self.by_vertex(-self.costs))
            ]

    def form(self, factors: Ints) -> dict[int, int]:
        """The linear form that has these factors on the trips."""
        used = np.flatnonzero(factors)
        return dict(zip(self.trips[used].tolist(), factors[used].tolist(), strict=True))

    def by_vertex(self, factors: Ints) -> list[dict[int, int]]:
        """As `form`, for the trips to each vertex."""
        return self._grouped(factors, self.ends, self.order)

    def by_site(self, factors: Ints) -> list[dict[int, int]]:
        """As `form`, for the trips from each site."""
        return self._grouped(factors, self.sites, len(self.fleet.sites))

    def _grouped(self, factors: Ints, groups: Ints, count: int) -> list[dict[int, int]]:
        forms: list[dict[int, int]] = [{} for _ in range(count)]
        in_use = groups[np.flatnonzero(factors)].tolist()
        for group, (trip, factor) in zip(in_use, self.form(factors).items(), strict=True):
            forms[group][trip] = factor
        return forms

    def solution(self, site_of: dict[int, int]) -> Vector:
        """The variables that are not 0, if each covered vertex gets a token of its site."""
        serving = np.full(self.order, -1)
        serving[list(site_of)] = list(site_of.values())
        taken = serving[self.ends] == self.sites
        values = dict.fromkeys([*self._completed(site_of), *self.trips[taken].tolist()], 1)
        if self.longest and (length := int(self.costs[taken].max(initial=0))):
            values |= dict.fromkeys(self.certificate.objective, length)
        return values

    def _completed(self, covered: Iterable[int]) -> list[int]:
        """The covered vertices, and those of the goal's own variables that must then be 1.

        The goal's rows are solved for them, which takes no search: they ask for a flow or a cut.
        """
        if not self.own_variables:
            return sorted(covered)
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import csr_array

        rows = [line.row for line in self.goal_rows.values()]
        terms = [(a, i, v) for i, row in enumerate(rows) for v, a in row.coefficients.items()]
        factors, numbers, columns = ints(terms).T
        matrix = csr_array((factors, (numbers, columns)), (len(rows), self._binaries), np.int64)
        least = np.array([row.at_least for row in rows])
        low = np.isin(np.arange(self._binaries), list(covered))
        high = low | (np.arange(self._binaries) >= self.order)
        ones = np.ones(self._binaries, np.int64)
        found = milp(
            ones,
            constraints=LinearConstraint(matrix, least),
            integrality=ones,
            bounds=Bounds(low, high),
        )
        assert found.x is not None
        values = np.rint(found.x).astype(np.int64)
        assert (matrix @ values >= least).all()
        return list(np.flatnonzero(values).tolist())


def _each(names: Names) -> list[Name]:
    return [Name(names.kind, tuple(vertices)) for vertices in names.vertices.tolist()]


def _spelt(name: Name) -> str:
    return "_".join([_PLAINER.get(name.kind, name.kind), *map(str, name.vertices)])


def _rows(block: Inequalities) -> Iterable[Row[int]]:
    columns, coefficients = block.columns.tolist(), block.coefficients.tolist()
    for (begin, end), least in zip(
        pairwise(block.first.tolist()), block.least.tolist(), strict=True
    ):
        yield Row(dict(zip(columns[begin:end], coefficients[begin:end], strict=True)), least)
