"""Draw the pictures of docs/reference/goals.md: `python docs/images/make_goals.py [FOLDER]`.

All eight goals are asked of one small graph, along whose edges the tokens slide.
The other picture here that `draw` made, town.svg, is the tutorial's plan.svg.
"""

import sys
from pathlib import Path

import networkx as nx

import discovery

POSITIONS = {
    "s": (0, 1),
    "a": (1, 2),
    "b": (1, 0),
    "c": (2.2, 2),
    "d": (2, 1),
    "e": (2.6, 0),
    "f": (3.4, 2),
    "g": (4, 0),
    "t": (4.6, 1),
}
EDGES = ["sa", "sb", "ac", "ad", "bd", "be", "cd", "cf", "de", "dt", "eg", "ft", "gt"]
GRAPH = nx.Graph(map(tuple, EDGES))
ENDS = {"source": "s", "target": "t"}
QUESTIONS = {
    "path": {"tokens": "abcft", **ENDS},
    "shortest": {"tokens": "abcft", **ENDS},
    "disjoint": {"tokens": "sacdefgt", "count": 2, **ENDS},
    "connected": {"tokens": "sacef", "terminals": ["a", "b", "t"]},
    "dominating": {"tokens": "ac", "terminals": ["s", "b", "f", "g"]},
    "vertex-cover": {"tokens": "sacde"},
    "independent": {"tokens": "sabd"},
    "cut": {"tokens": "aeg", **ENDS},
}


def main(folder: Path) -> None:
    for goal, keys in QUESTIONS.items():
        keys = keys | {"tokens": list(keys["tokens"])}
        instance = discovery.Instance(GRAPH, "sliding", goal=goal, positions=POSITIONS, **keys)
        result = discovery.solve(instance, proof=True)
        discovery.draw(instance, result, folder / f"goal-{goal}.svg")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
