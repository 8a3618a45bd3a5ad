"""What the tokens must cover. A goal is one file in this folder, and one line below."""

from .connected import Connected
from .cut import Cut
from .disjoint import Disjoint
from .dominating import Dominating
from .goal import Goal, RootedGoal, RootedPaths, SetGoal
from .independent import Independent
from .path import Path
from .shortest import ShortestPath
from .vertex_cover import VertexCover

GOALS: dict[str, type[Goal]] = {
    "path": Path,
    "shortest": ShortestPath,
    "disjoint": Disjoint,
    "connected": Connected,
    "dominating": Dominating,
    "vertex-cover": VertexCover,
    "independent": Independent,
    "cut": Cut,
}

__all__ = ["GOALS", "Goal", "Path", "RootedGoal", "RootedPaths", "SetGoal"]
