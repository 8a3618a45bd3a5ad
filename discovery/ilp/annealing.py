"""Simulated annealing on the covered vertices and their tokens together. No bound relies on it.

The energy is the cost of the trips plus the weighted violation of the rows. A move uncovers a
vertex, or brings a token to it. If that token was in use, its vertex takes the nearest spare one or
is uncovered, whichever is cheaper. A row gets heavier for as long as it is violated.
"""

import math
from typing import NamedTuple

import numpy as np

from discovery.core.assignment import STAND_IN
from discovery.core.digraph import Floats, Ints, Mask, ints
from discovery.core.kernels import in_place_kernel, inner
from discovery.core.trips import TripTable
from discovery.ilp.rows import Rows

_UNCOVERED = -2
"""In place of a site."""
_DROP = 0.25
"""The share of the moves at a covered vertex that try to uncover it."""
_FARTHER = 0.45
"""The chance that a move passes over a site for the next nearest."""


class _Model(NamedTuple):
    rows: Rows
    columns: Rows
    """The transposed rows: for each vertex, those that it is in."""
    trips: TripTable
    """Each vertex's in rising order of cost."""
    first_token: Ints
    """The tokens of site x are numbered from `first_token[x]` up to `first_token[x + 1]`."""


class _State(NamedTuple):
    site_of: Ints
    paid: Floats
    token_of: Ints
    """These three are for each vertex."""
    spare: Ints
    """For each site, its first token that is not in use."""
    vertex_of: Ints
    """For each token that is in use."""
    surplus: Ints
    weights: Floats
    """These two are for each row."""
    random: Ints


class Annealing:
    """It keeps its point from call to call."""

    def __init__(self, rows: Rows, order: int, table: TripTable, counts: Ints, seed: int) -> None:
        rank, first_token = np.lexsort((table.costs, table.vertices)), np.r_[0, np.cumsum(counts)]
        trips = table._replace(sites=table.sites[rank], costs=table.costs[rank])
        self._model = _Model(rows, rows.transposed(order), trips, first_token)
        self.weights = np.ones(rows.total)
        """What it costs to violate each row by 1. The caller may change them."""
        self._state = _State(
            site_of=np.full(order, _UNCOVERED),
            paid=np.zeros(order),
            token_of=np.zeros(order, np.int64),
            spare=first_token[:-1].copy(),
            vertex_of=np.zeros(first_token[-1], np.int64),
            surplus=-rows.least,
            weights=self.weights,
            random=ints([1 + seed % 2**30]),
        )

    @property
    def covered(self) -> Mask:
        covered: Mask = self._state.site_of != _UNCOVERED
        return covered

    def sweep(
        self, vertices: Ints, sweeps: int, temperature: float, heavier: float, target: float
    ) -> Mask | None:
        """Try a move at each vertex, and multiply the weights of the violated rows, many times.

        Returns the cheapest point at the end of a sweep that meets the rows below the target.
        """
        best, settings = np.zeros(len(self._state.paid), np.bool_), (temperature, heavier, target)
        return best if _sweep(self._model, self._state, vertices, sweeps, *settings, best) else None


@in_place_kernel
def _sweep(
    model: _Model,
    state: _State,
    vertices: Ints,
    sweeps: int,
    temperature: float,
    heavier: float,
    target: float,
    best: Mask,
) -> bool:
    found = False
    for _ in range(sweeps):
        for v in vertices:
            allowed = -temperature * math.log(_random(state))  # Metropolis's rule
            if state.site_of[v] == _UNCOVERED or _random(state) > _DROP:
                _try_a_token(model, state, v, allowed)
            elif _penalty(model, state, v, -1) - state.paid[v] < allowed:
                _flip(model, state, v, -1)
                _serve(state, v, _UNCOVERED, 0.0)
        cost = 0.0
        for row in range(len(state.surplus)):
            if state.surplus[row] < 0:
                state.weights[row] *= heavier
                cost = np.inf
        for v in vertices:
            cost += state.paid[v]
        if cost < target:
            found, target = True, cost
            for v in vertices:
                best[v] = state.site_of[v] != _UNCOVERED
    return found


@inner
def _try_a_token(model: _Model, state: _State, v: int, allowed: float) -> None:
    """Bring a token to v, if the energy rises by less than is allowed."""
    first, sites, costs, beyond, _ = model.trips
    trip, own = _some_trip(model, state, v), state.site_of[v]
    site, cost = (int(sites[trip]), costs[trip]) if trip < first[v + 1] else (STAND_IN, beyond[v])
    if site == own:
        return
    added = int(own == _UNCOVERED)
    change = cost - state.paid[v] + (_penalty(model, state, v, 1) if added else 0.0)
    if site == STAND_IN or state.spare[site] < model.first_token[site + 1]:
        if change < allowed:
            _flip(model, state, v, added)
            _serve(state, v, site, float(cost))
        return
    tokens = model.first_token[site + 1] - model.first_token[site]
    u = state.vertex_of[model.first_token[site] + int(_random(state) * tokens)]
    other, other_cost = _nearest_spare(model, state, u, own)
    _flip(model, state, v, added)
    penalty = _penalty(model, state, u, -1)
    if change - state.paid[u] + min(other_cost, penalty) >= allowed:
        _flip(model, state, v, -added)
        return
    _serve(state, u, _UNCOVERED, 0.0)
    _serve(state, v, site, float(cost))
    if penalty < other_cost:
        _flip(model, state, u, -1)
    else:
        _serve(state, u, other, other_cost)


@inner
def _some_trip(model: _Model, state: _State, v: int) -> int:
    """That of a vertex in one of v's rows, if the one drawn has a token, or else of a near site.

    The end of v's trips is for its stand-in.
    """
    trip, end = model.trips.first[v], model.trips.first[v + 1]
    site = _UNCOVERED
    if model.columns.first[v] < model.columns.first[v + 1]:
        site = state.site_of[_any_term(model.rows, state, _any_term(model.columns, state, v))]
    if site >= 0 and site != state.site_of[v]:
        while trip < end and model.trips.sites[trip] != site:
            trip += 1
    else:
        while trip < end and _random(state) < _FARTHER:
            trip += 1
    return int(trip)


@inner
def _any_term(rows: Rows, state: _State, row: int) -> int:
    terms = rows.first[row + 1] - rows.first[row]
    return int(rows.variables[rows.first[row] + int(_random(state) * terms)])


@inner
def _nearest_spare(model: _Model, state: _State, v: int, freed: int) -> tuple[int, float]:
    """A site and the cost of its trip to v. The site `freed` is about to have a spare token."""
    first, sites, costs, beyond, _ = model.trips
    for trip in range(first[v], first[v + 1]):
        site = int(sites[trip])
        if site == freed or state.spare[site] < model.first_token[site + 1]:
            return site, float(costs[trip])
    return STAND_IN, float(beyond[v])


@inner
def _serve(state: _State, v: int, site: int, cost: float) -> None:
    """Give v's token back, if it has one, and take a spare one of this site, if it is one."""
    site_of, paid, token_of, spare, vertex_of, _, _, _ = state
    if site_of[v] >= 0:
        spare[site_of[v]] -= 1
        last = vertex_of[spare[site_of[v]]]
        vertex_of[token_of[v]], token_of[last] = last, token_of[v]
    site_of[v], paid[v] = site, cost
    if site >= 0:
        token_of[v], vertex_of[spare[site]] = spare[site], v
        spare[site] += 1


@inner
def _penalty(model: _Model, state: _State, v: int, step: int) -> float:
    """By how much the weighted violation would rise if y(v) changed by this step."""
    first, rows, coefficients, _ = model.columns
    penalty = 0.0
    for k in range(first[v], first[v + 1]):
        row = np.uint64(rows[k])  # An unsigned index spares the test for counting from the end.
        before = state.surplus[row]
        penalty += state.weights[row] * (min(before, 0) - min(before + step * coefficients[k], 0))
    return penalty


@inner
def _flip(model: _Model, state: _State, v: int, step: int) -> None:
    first, rows, coefficients, _ = model.columns
    if step != 0:
        for k in range(first[v], first[v + 1]):
            state.surplus[np.uint64(rows[k])] += step * coefficients[k]


@inner
def _random(state: _State) -> float:
    """Lehmer's generator, which gives the same numbers compiled or not."""
    state.random[0] = state.random[0] * 48271 % (2**31 - 1)
    return float(state.random[0] / 2**31)
