"""Made-up hills, roads through their valleys, and the radio links between the roads' points.

Points lie some tens of metres apart and links reach for kilometres, so neighbouring points have
nearly the same links, and those in one valley form a clique.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, sparse
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from array_instances import Integers

Floats = NDArray[np.float64]

CELL = 40
"""Metres between two heights of the terrain. A road passes from one to one of the eight around."""
_CELLS_PER_POINT = 36
"""Makes 10,000 road points lie in a square of 24 km."""
_HILLS = ((1400, 150), (500, 42), (150, 7))
"""Each layer of the terrain: the width and the typical height of its bumps, in metres."""
_EASY_SLOPE = 0.05
"""A road builder takes twice the way to avoid this slope."""
_TOWNS = 4
"""Each has roads to villages of its own, and where those of two towns cross there are loops."""
_RADIO_RANGE = 5000
"""In metres."""
_LINKS_PER_POINT = 200
"""Where the land is so open that there would be more, the range is shortened."""
_ANTENNA = 3
"""Metres above the ground."""
_HALVINGS = 5
"""A line of sight is tested at its middle, then at its quarters, and so on: at 31 places."""


class Valleys(NamedTuple):
    positions: Integers
    """A row for each point: x and y in metres."""
    roads: Integers
    """A row for each stretch: its two points and its length in metres. All points are connected."""
    links: Integers
    """A row for each two points that are in range and see each other."""


@lru_cache(maxsize=1)
def valleys(points: int, seed: str) -> Valleys:
    """A landscape with a few more road points than `points`."""
    rng = np.random.default_rng(list(seed.encode()))
    heights = _hills(math.isqrt(points * _CELLS_PER_POINT), rng)
    cells, ends = np.unique(_roads(heights, points, rng), return_inverse=True)
    places = np.column_stack(np.divmod(cells, len(heights)))
    lengths = CELL * np.linalg.norm(places[ends[:, 0]] - places[ends[:, 1]], axis=1)
    roads = np.column_stack([ends, lengths.round().astype(np.int64)])
    links = lines_of_sight(heights, places)
    spans = np.linalg.norm(places[links[:, 0]] - places[links[:, 1]], axis=1)
    reach = np.quantile(spans, min(1, _LINKS_PER_POINT * points / len(links)))
    return Valleys(CELL * places, roads, links[spans <= reach])


def _hills(side: int, rng: np.random.Generator) -> Floats:
    heights = np.zeros((side, side))
    for width, height in _HILLS:
        bumps = ndimage.gaussian_filter(rng.normal(size=heights.shape), width / CELL, mode="wrap")
        heights += height * bumps / bumps.std()
    return heights


def _roads(heights: Floats, points: int, rng: np.random.Generator) -> Integers:
    """Pairs of cells: the easiest ways from towns to villages, until they pass `points` cells."""
    effort = _building_effort(heights)
    lowland = np.flatnonzero(heights < np.quantile(heights, 0.7))
    town = int(rng.choice(lowland))
    paved = {town}
    stretches: set[tuple[int, int]] = set()
    for towns in range(1, _TOWNS + 1):
        _, towards_town = dijkstra(effort, directed=False, indices=town, return_predecessors=True)
        while len(paved) < points * towns / _TOWNS:
            cell = int(rng.choice(lowland))
            while cell != town:
                paved.add(cell)
                step = int(towards_town[cell])
                stretches.add((min(cell, step), max(cell, step)))
                cell = step
        town = int(rng.choice(sorted(paved)))
    return np.array(sorted(stretches))


def _building_effort(heights: Floats) -> sparse.csr_array:
    """The graph of neighbouring cells, in which low and level ground is cheap."""
    cells = np.arange(heights.size).reshape(heights.shape)
    tails, heads, efforts = [], [], []
    level = heights.ravel()
    altitude = (level - level.min()) / level.std()
    for first, second, length in (
        (cells[:-1], cells[1:], CELL),
        (cells[:, :-1], cells[:, 1:], CELL),
        (cells[:-1, :-1], cells[1:, 1:], CELL * math.sqrt(2)),
        (cells[:-1, 1:], cells[1:, :-1], CELL * math.sqrt(2)),
    ):
        tail, head = first.ravel(), second.ravel()
        slope = (level[tail] - level[head]) / length
        tails.append(tail)
        heads.append(head)
        efforts.append(length * (1 + (slope / _EASY_SLOPE) ** 2 + altitude[tail] ** 2))
    arcs = np.concatenate(tails), np.concatenate(heads)
    return sparse.csr_array((np.concatenate(efforts), arcs), shape=(heights.size, heights.size))


def lines_of_sight(heights: Floats, places: Integers) -> Integers:
    """The pairs of these cells that have a link, in ascending order."""
    pairs = KDTree(places).query_pairs(_RADIO_RANGE / CELL, output_type="ndarray")
    antennas = np.vstack([places.T, heights[places[:, 0], places[:, 1]] + _ANTENNA])
    shares = [odd / 2**n for n in range(1, _HALVINGS + 1) for odd in range(1, 2**n, 2)]
    links = []
    for block in np.array_split(pairs, len(pairs) // 50_000 + 1):  # small enough for the cache
        start = antennas[:, block[:, 0]]
        way = antennas[:, block[:, 1]] - start
        for share in shares:
            line = start + share * way
            clear = line[2] >= ndimage.map_coordinates(heights, line[:2], order=1)
            block, start, way = block[clear], start[:, clear], way[:, clear]
        links.append(block)
    found: Integers = np.concatenate(links)
    return found[np.argsort(found[:, 0] * len(places) + found[:, 1])]
