"""The flow model on CP-SAT.

This talks to `cp_model_helper`, the layer below `cp_model`, because `cp_model` imports pandas,
which takes longer than solving a small instance.
"""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from ortools.sat.python import cp_model_helper

from discovery_encodings.flows import FlowModel
from discovery_encodings.monitor import Monitor, interrupting

_sat: Any = cp_model_helper  # its type stubs lack much of what it has

_BATCH = 5_000
"""Parsing holds the interpreter's lock, so the model is handed over in pieces of this many."""
_PORTFOLIO = 8
"""With fewer workers than this, CP-SAT's own choice of searches leaves out the strongest LP."""


def minimize(
    model: FlowModel,
    monitor: Monitor,
    cutoff: int,
    *,
    seed: int = 0,
    workers: int = 1,
    effort: float = math.inf,
) -> None:
    """Look for the cheapest solution below `cutoff`; the bound `cutoff` says that there is none.

    `effort` limits CP-SAT's deterministic time, whose unit is of the order of a second.
    """
    # No cost is between two multiples of this, and small coefficients are safer and faster.
    unit = int(np.gcd.reduce(model.costs)) or 1
    dearest = int((model.costs // unit) @ model.upper)
    proto = _sat.CpModelProto()
    pieces = _text(model, unit, min(dearest, (cutoff - 1) // unit))
    while batch := "".join(islice(pieces, _BATCH)):
        if monitor.should_stop():
            return
        if not proto.merge_text_format(batch):
            raise RuntimeError("CP-SAT cannot read the model")

    solver = _sat.SolveWrapper()
    solver.set_parameters(_parameters(seed, workers, effort))
    listener = _Listener(model, monitor, solver, cutoff, unit, dearest)
    solver.add_solution_callback(listener)
    solver.add_best_bound_callback(listener.on_bound)
    with interrupting(monitor, solver.stop_search):
        response = solver.solve(proto)
    # The two hold each other, and the garbage collector cannot see through the native one.
    listener.solver = None
    if listener.failure:
        raise listener.failure
    if response.status == _sat.CpSolverStatus.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT rejects the model: {response.solution_info}")
    if response.status == _sat.CpSolverStatus.INFEASIBLE:
        monitor.bounded(cutoff)
    elif response.status == _sat.CpSolverStatus.OPTIMAL:
        listener.report(response)
        monitor.bounded(min(listener.cutoff, response.inner_objective_lower_bound * unit))


def _text(model: FlowModel, unit: int, most: int) -> Iterator[str]:
    """The model in protobuf's text format, in pieces that each parse alone."""
    for upper in model.upper.tolist():
        yield f"variables{{domain:[0,{upper}]}}"
    for columns, signs, low, high in model.rows():
        yield f"constraints{{linear{{vars:{columns} coeffs:{signs} domain:[{low},{high}]}}}}"
    # The first column stands in when all moves are free: an objective needs one.
    paid = np.flatnonzero(model.costs) if model.costs.any() else np.zeros(1, np.int64)
    yield f"objective{{domain:[0,{most}]}}"
    for start in range(0, len(paid), 20):
        columns = paid[start : start + 20].tolist()
        yield f"objective{{vars:{columns} coeffs:{(model.costs[columns] // unit).tolist()}}}"


def _parameters(seed: int, workers: int, effort: float) -> Any:
    parameters = _sat.SatParameters()
    parameters.random_seed = seed
    parameters.num_workers = workers
    parameters.max_deterministic_time = effort
    # By default a solve takes away Python's Ctrl-C handler for good.
    parameters.catch_sigint_signal = False
    # The gap is measured in doubles, where 2^53 + 1 equals 2^53.
    parameters.absolute_gap_limit = 0
    # This step of presolve overflows 32 bits and loses the optimum (google/or-tools#5293).
    parameters.presolve_inclusion_work_limit = 0
    # The whole LP from the start, and little probing, make one worker several times faster.
    parameters.linearization_level = 2
    parameters.add_lp_constraints_lazily = False
    parameters.root_lp_iterations = 100_000
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    if 1 < workers < _PORTFOLIO:
        parameters.subsolvers.append("max_lp")
    return parameters


class _Listener(_sat.SolutionCallback):  # type: ignore[misc]
    """Passes on solutions and bounds. An exception must not unwind CP-SAT's threads."""

    def __init__(
        self, model: FlowModel, monitor: Monitor, solver: Any, cutoff: int, unit: int, dearest: int
    ) -> None:
        super().__init__()
        self.model, self.monitor, self.solver = model, monitor, solver
        self.cutoff, self.unit = cutoff, unit
        # A bound on the way comes as a double. This is thousands of times its rounding error.
        self.margin = dearest >> 40
        self.failure: Exception | None = None

    def report(self, response: Any) -> None:
        solution = self.model.solution(np.array(list(response.solution), np.int64))
        if solution.cost < self.cutoff:
            self.cutoff = solution.cost
            self.monitor.found(solution)

    def OnSolutionCallback(self) -> None:
        try:
            self.report(self.Response())
        except Exception as failure:
            self.failure = failure
        if self.failure or self.monitor.should_stop():
            self.solver.stop_search()

    def on_bound(self, bound: float) -> None:
        if math.isfinite(bound):
            self.monitor.bounded(min(self.cutoff, (round(bound) - self.margin) * self.unit))
