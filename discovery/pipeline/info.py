"""An instance's size and parameters, and what each solver expects of it."""

import math

from discovery.checking import require_instance
from discovery.core.digraph import INFINITE
from discovery.core.distances import hops_from
from discovery.documents.goal_keys import GOAL_KEYS
from discovery.documents.json_text import Document
from discovery.goals.path import PathProblem
from discovery.instance import Instance, indexed_of
from discovery.solvers.paper.bounded_length import MAX_PATH_SIZE
from discovery.solvers.paper.path_size import path_size
from discovery.solvers.paper.tree_decomposition import width_of
from discovery.solvers.paper.treewidth import elimination_of
from discovery.solvers.paper.underlying import feedback_edge_number
from discovery.solvers.predictions import predictions

FORMAT = "path-discovery-info/1"


def info(instance: Instance) -> Document:
    """An instance's size and parameters, and the solvers that apply, without solving it.

    The dictionary is what `discovery info --json` prints.

    >>> import networkx as nx
    >>> info(Instance(nx.cycle_graph(6), "sliding", 0, 2, [0, 0, 0]))["size"]["usable_vertices"]
    3
    """
    require_instance(instance)
    problem, document = indexed_of(instance).problem, indexed_of(instance).document
    fleet, movement = problem.fleet, document["movement"]
    return {
        "format": FORMAT,
        "name": instance.name,
        **{key: document.get(key) for key in GOAL_KEYS},
        "goal": instance.goal,
        "objective": instance.objective,
        "budget": instance.budget,
        "unit": instance.unit,
        "ranges": _ranges(instance),
        "avoid": document.get("avoid", []),
        "movement": movement if isinstance(movement, str) else "graph",
        "size": {
            "vertices": problem.graph.order,
            "problem_arcs": problem.graph.size,
            "movement_arcs": None if fleet.jumping else fleet.arcs,
            "tokens": fleet.tokens,
            "sites": len(fleet.sites),
            "usable_vertices": len(problem.usable_vertices),
            "usable_arcs": problem.candidates.size if isinstance(problem, PathProblem) else None,
        },
        "parameters": _parameters(problem) if isinstance(problem, PathProblem) else {},
        "solvers": [
            {
                "name": solver.name,
                "applies": reason is None,
                "seconds": None if seconds in (None, math.inf) else float(f"{seconds:.2g}"),
                "reason": reason,
            }
            for solver, seconds, reason in predictions(problem)
        ],
    }


def _ranges(instance: Instance) -> Document | None:
    if not indexed_of(instance).tokens.described:
        return None
    ranges = [token.range for token in instance.fleet if token.range is not None]
    return {"tokens": len(ranges), "least": min(ranges), "most": max(ranges)} if ranges else None


def _parameters(problem: PathProblem) -> dict[str, int | None]:
    """All but the first are measured on the usable arcs, as the solvers do."""
    hops = int(hops_from(problem.eligible, problem.source)[problem.target])
    plain_bound = min(problem.fleet.tokens, len(problem.usable_vertices))
    elimination = elimination_of(problem)
    return {
        "fewest_path_vertices": None if hops == INFINITE else hops + 1,
        "path_vertices_bound": path_size(problem, MAX_PATH_SIZE) or plain_bound,
        "feedback_edges": feedback_edge_number(problem.candidates),
        "treewidth_bound": None if elimination is None else width_of(elimination),
    }
