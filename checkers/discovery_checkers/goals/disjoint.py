"""The goal `disjoint`: cover `count` source-target paths that share only their ends."""

from collections import Counter
from collections.abc import Set

from ..documents import DocumentError, Object, Vertex, as_list, show
from ..graph import Graph
from .goal import RootedGoal, RootedPaths
from .keys import read_count, read_source_and_target
from .path import read_path


class Disjoint(RootedGoal):
    keys = ("source", "target", "count")
    result_keys = ("paths",)

    def __init__(self, instance: Object, problem: Graph) -> None:
        super().__init__(instance, problem)
        self.source, self.target = read_source_and_target(instance, problem.vertices)
        self.count = read_count(instance)
        self.rooted = RootedPaths(self.source, {self.target: self.count}, may_leave_ends=False)

    def check_covered(self, covered: Set[Vertex], result: Object) -> None:
        listed = as_list(result.get("paths"), "paths")
        if len(listed) != self.count:
            raise DocumentError(f"paths must list {show(self.count)} path(s), not {len(listed)}")
        paths = []
        for i, given in enumerate(listed):
            where = f"paths[{i}]"
            path = read_path(given, where, where, self.source, self.target)
            for vertex in path:
                if vertex not in covered:
                    raise DocumentError(f"{where} visits {show(vertex)}, which is not covered")
            paths.append(path)
        self.problem.lengths(paths, "a path", role="problem")
        for vertex, visits in Counter(v for path in paths for v in path[1:-1]).items():
            if visits > 1:
                raise DocumentError(f"{visits} paths pass through {show(vertex)}")
        if paths.count([self.source, self.target]) > 1:
            raise DocumentError("the arc from the source to the target is listed more than once")

    def describe(self, covered: list[Vertex]) -> str:
        return (
            f"the {len(covered)} covered vertices hold {self.count} source-target path(s) "
            "that share only their ends"
        )
