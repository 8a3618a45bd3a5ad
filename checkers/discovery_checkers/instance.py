"""The question that an instance document asks."""

from .amounts import millionths
from .documents import DocumentError, Object, as_list, check_keys, check_type, show
from .goals import GOALS, Goal
from .graph import Graph, Vertices
from .limits import check_count, check_number, check_total, check_vertices
from .movement import read_movement
from .objectives import TOTAL, Objective, read_objective
from .tokens import Tokens

FORMAT = "path-discovery/1"
_OPTIONAL = ("vertices", "goal", "objective", "avoid", "budget")
_DESCRIPTIONS = ("name", "positions", "unit", "credit", "coordinates", "shapes")
_LISTS = ("vertices", "tokens", "terminals", "avoid", "shapes")


class Instance:
    """A valid instance: the constructor raises `DocumentError` for anything else."""

    def __init__(self, given: object) -> None:
        if not isinstance(given, dict) or given.get("format") != FORMAT:
            raise DocumentError(f"the instance must be an object with the format {FORMAT!r}")
        goal = _kind_of_goal(given.get("goal", "path"))
        needed = ("format", "problem", "movement", *goal.keys, "tokens")
        check_keys(given, "the instance", needed, goal.optional_keys + _OPTIONAL + _DESCRIPTIONS)
        for key in _LISTS:
            check_count(len(as_list(given.get(key, []), key)), key)
        _check_descriptions(given)
        self.objective = read_objective(given.get("objective", "total"))
        self.budget = _read_budget(given.get("budget"))
        self.count = given.get("count")

        # The graphs come first, because their edges may bring in vertices.
        self.vertices = Vertices(given)
        self.problem = Graph(given["problem"], "problem", self.vertices)
        self.movement = read_movement(given["movement"], self.problem)
        self.goal = goal(given, self.problem)
        self.tokens = Tokens(given["tokens"], self.vertices)
        self.avoid = set(self.vertices.each(as_list(given.get("avoid", []), "avoid"), "avoid[{}]"))
        check_vertices(self.vertices.labels)
        all_moves = self.movement.total_weight * len(self.tokens)
        check_total(all_moves, "the total of the move costs, times the number of tokens,")
        _ = self.problem.johnson_potentials  # There are none if a cycle is negative.

    def tokens_are_alike(self, objective: Objective) -> bool:
        """Whether only the total counts, so that it does not matter which token travels how far."""
        return objective is TOTAL and not self.tokens.any_has_a_range


def _kind_of_goal(name: object) -> type[Goal]:
    if not isinstance(name, str) or name not in GOALS:
        raise DocumentError(f"goal must be one of {', '.join(GOALS)}, not {show(name)}")
    return GOALS[name]


def _read_budget(given: object) -> int | None:
    if given is None:
        return None
    check_number(given, "budget")
    return millionths(given, "budget")


def _check_descriptions(given: Object) -> None:
    """These keys bear only on reports and pictures, so only their form is checked."""
    for key in ("name", "unit", "credit"):
        if not isinstance(given.get(key, ""), str):
            raise DocumentError(f"{key} must be text")
    _check_positions(given.get("positions", []))
    if given.get("coordinates", "planar") not in ("geographic", "planar"):
        raise DocumentError("coordinates must be 'geographic' or 'planar'")


def _check_positions(given: object) -> None:
    if isinstance(given, dict):
        given = [[v, *as_list(point, f"positions of {show(v)}")] for v, point in given.items()]
    if not isinstance(given, list):
        raise DocumentError("positions must be an object or a list")
    for entry in given:
        if not isinstance(entry, list) or len(entry) != 3:
            raise DocumentError("positions must give each of their vertices an x and a y")
        vertex, x, y = entry
        check_type(vertex, "a vertex in positions", int, str)
        where = f"the position of {show(vertex)}"
        check_number(x, where)
        check_number(y, where)
