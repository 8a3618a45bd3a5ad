"""How long a result takes to write and check: the only estimate of that.

It is a linear model, fitted by least squares to proofs of the benchmarks on a slow machine, and
mostly within a third of their times. It only plans for a time limit.
"""

from discovery.core.records import (
    AnyStep,
    LemmaRecord,
    PathStep,
    Propagation,
    RootedStep,
    RowStep,
    Step,
)
from discovery.goals.problem import Problem
from discovery.proofs.outline import Outline

_ARC_FOR_SOLUTION = 5e-8
"""Seconds for each arc of both graphs, to check a solution."""
_MOVE = 1.5e-6
"""Seconds for each move of its routes."""
_PROBLEM_ARC = 6e-7
"""Seconds for each arc of the problem graph, to make a proof's first case."""
_MOVEMENT_ARC = 1.5e-6
"""Seconds for each arc of the movement graph, to find the cheapest trips."""
_TRIP = 8e-7
"""Seconds for each trip in the checker's table, which has about one for each field of a step."""
_NODE = 2.5e-6
"""Seconds for each node of a step."""
_ARC = 1.3e-6
"""Seconds for each arc of a step."""
_LABEL_ALONG_ARC = 2e-7
"""Seconds to extend a label of a hop-limited walk by one arc."""
_MULTIPLIER = 7e-7
"""Seconds for each field of a step that is not zero, and for each potential of a demand."""
_ROW = 4e-6
"""Seconds for each row that a step of an integer program uses. This and the next are guesses."""
_SEARCHED_ARC = 7e-7
"""Seconds for each arc of the movement graph, in such a step with prices."""


def seconds_for_solution(problem: Problem, moves: int) -> float:
    return _ARC_FOR_SOLUTION * (problem.graph.size + problem.fleet.arcs) + _MOVE * moves


def seconds_for_proof(outline: Outline, problem: Problem) -> float:
    seconds = _PROBLEM_ARC * problem.graph.size + _MOVEMENT_ARC * problem.fleet.arcs
    if isinstance(outline, LemmaRecord):  # Its first prices on the whole graph outweigh the lemmas.
        return seconds + _NODE * problem.graph.order + _ARC * problem.graph.size
    steps = outline.steps
    fields = [step.prices.field_count for step in steps if isinstance(step, Step)]
    seconds += _TRIP * max(fields, default=0)
    return seconds + sum(_seconds_for_step(step, problem) for step in steps)


def _seconds_for_step(step: AnyStep, problem: Problem) -> float:
    if isinstance(step, RowStep | Propagation):
        is_priced = isinstance(step, RowStep) and step.prices is not None
        return _ROW * len(step.rows) + is_priced * _SEARCHED_ARC * problem.fleet.arcs
    nodes = len(step.nodes.vertices)
    seconds = _NODE * nodes + _ARC * step.arcs + _MULTIPLIER * step.prices.field_count
    if isinstance(step, PathStep):
        seconds += _LABEL_ALONG_ARC * step.labels * step.arcs / nodes
    elif isinstance(step, RootedStep):
        seconds += _MULTIPLIER * nodes * len(step.potentials.lanes)
    return seconds
