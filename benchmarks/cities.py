"""Cities of any size: a square of streets, and radio links between junctions that are near."""

import math
import random
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from array_instances import Integers, radio_instance
from discovery import Instance

_STREET_METRES = range(60, 141)


class City(NamedTuple):
    goal: str
    objective: str
    junctions: int
    tokens: int
    reach: int = 1
    """The radio range in blocks. At 1, the links are the streets."""
    terminals: int = 0
    """For `connected`."""
    paths: int = 0
    """For `disjoint`."""

    def scaled(self, factor: float) -> "City":
        """With `factor` times the junctions, and as many tokens and terminals for each."""
        return self._replace(
            junctions=math.ceil(factor * self.junctions),
            tokens=math.ceil(factor * self.tokens),
            terminals=math.ceil(factor * self.terminals),
        )


CITIES = {
    "path-longest": City("path", "longest", 200_000, 3_000, reach=2),
    "shortest-moved": City("shortest", "moved", 160_000, 3_000, reach=2),
    "disjoint-total": City("disjoint", "total", 10_000, 5_000, reach=12, paths=100),
    "connected-total": City("connected", "total", 50_000, 5_000, reach=3, terminals=400),
    "dominating-total": City("dominating", "total", 50_000, 4_000, reach=3),
    "vertex-cover-total": City("vertex-cover", "total", 50_000, 35_000),
    "independent-longest": City("independent", "longest", 50_000, 1_200),
    "cut-longest": City("cut", "longest", 50_000, 1_200),
}
"""The tier `large`."""


def city_instance(city: City, rng: random.Random) -> Instance:
    side = math.ceil(math.sqrt(city.junctions))
    junctions = range(side * side)
    streets = _pairs_within(side, 1)
    metres = rng.choices(_STREET_METRES, k=len(streets))
    keys: dict[str, Any] = {}
    if city.goal in ("path", "shortest", "disjoint", "cut"):
        # In opposite quarters of the city, and well inside, so that there are ways all around.
        x, y = (rng.randint(side // 5, side // 3) for _ in "xy")
        keys = {"source": x * side + y, "target": junctions[-1 - (y * side + x)]}
    if city.paths:
        keys["count"] = city.paths
    if city.terminals:
        keys["terminals"] = rng.sample(junctions, city.terminals)
    return radio_instance(
        _pairs_within(side, city.reach),
        np.column_stack([streets, metres]),
        name=f"a city of {side} x {side} junctions",
        tokens=rng.choices(junctions, k=city.tokens),
        goal=city.goal,
        objective=city.objective,
        **keys,
    )


def _pairs_within(side: int, blocks: int) -> Integers:
    places = np.column_stack(np.divmod(np.arange(side * side), side))
    pairs: Integers = KDTree(places).query_pairs(blocks, output_type="ndarray")
    return pairs[np.lexsort(pairs.T[::-1])]
