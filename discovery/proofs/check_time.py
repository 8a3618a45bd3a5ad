"""How long a result takes to write and check: the only estimate of that.

The constants are a fit to the checker on a slow machine. They only plan for a time limit.
"""

from discovery.core.records import AnyStep, LemmaRecord, PathStep, Propagation, RootedStep, RowStep
from discovery.goals.problem import Problem
from discovery.proofs.outline import Outline

_READING_AN_ARC = 5e-8
"""Seconds for each arc of both graphs, to check a solution."""
_FIRST_CASE_AN_ARC = 2e-6
"""Seconds for each arc of the problem graph, once in a proof."""
_SEARCHING_AN_ARC = 7e-7
"""Seconds for each arc of the movement graph, in one search."""
_NODE = 6.5e-6
"""Seconds for each node of a step."""
_ARC = 2e-6
"""Seconds for each arc of a step."""
_ENTRY = 1.5e-6
"""Seconds for each field that is not zero."""
_ENTRY_ALONG_AN_ARC = 3e-8
"""Seconds for each such field and each arc at its node."""
_MULTIPLIER = 4e-6
"""Seconds for each row that a step uses."""


def seconds_for_solution(problem: Problem) -> float:
    return _READING_AN_ARC * (problem.graph.size + problem.fleet.arcs)


def seconds_for_proof(outline: Outline, problem: Problem) -> float:
    search = _SEARCHING_AN_ARC * problem.fleet.arcs
    seconds = _FIRST_CASE_AN_ARC * problem.graph.size + 4 * search
    if isinstance(outline, LemmaRecord):
        return seconds + _NODE * problem.graph.order
    steps = outline.steps
    return seconds + sum(_seconds_for_step(step, search) for step in steps) if steps else 0.0


def _seconds_for_step(step: AnyStep, search: float) -> float:
    if isinstance(step, RowStep | Propagation):
        is_priced = isinstance(step, RowStep) and step.prices is not None
        return _MULTIPLIER * len(step.rows) + is_priced * search
    nodes, passes = len(step.nodes.vertices), 1.0
    entries = step.prices.field_count
    seconds = search if step.prices.are_flat else 0.0
    if isinstance(step, PathStep):
        passes += step.labels / nodes / 8
    elif isinstance(step, RootedStep):
        entries += step.potentials.size
    seconds += _NODE * nodes + _ARC * passes * step.arcs
    return seconds + (_ENTRY + _ENTRY_ALONG_AN_ARC * step.arcs / max(1, nodes)) * entries
