"""Write streets.graphml, the streets of Larkmouth: `python make_town.py streets.graphml`.

The town is invented, and its coordinates lie in the open Atlantic.
"""

import math
import random
import sys
from itertools import product

import networkx as nx

AVENUES = (
    *("Alder", "Ash", "Aspen", "Beech", "Birch", "Cedar", "Cherry", "Elder", "Elm", "Fir"),
    *("Hazel", "Holly", "Larch", "Lime", "Maple", "Oak", "Olive", "Pear", "Pine", "Plum"),
    *("Rowan", "Spruce", "Willow", "Yew"),
)
STREETS = 16
EAST_BANK = 13
"""The first avenue east of the river."""
BRIDGES = (2, 8, 13)
PARK = set(product(range(5, 8), range(6, 10)))
LANDMARKS = {(2, 11): "Hospital", (20, 3): "Harbour", (10, 2): "Depot"}
METRES_IN_A_DEGREE = 111_195
LONGITUDE, LATITUDE = -20, 48


def name(junction: tuple[int, int]) -> str:
    avenue, street = junction
    return LANDMARKS.get(junction, f"{AVENUES[avenue]}-{street + 1}")


def position(avenue: int, street: int, rng: random.Random) -> complex:
    """In metres. The avenues follow the bends of the river, less so far from it."""
    bend = 130 * math.sin(street / 2.6) * math.exp(-(((avenue - EAST_BANK + 0.5) / 7) ** 2))
    x = 112 * avenue + 110 * (avenue >= EAST_BANK) + bend
    y = 108 * street + 70 * math.sin(avenue / 3.8) + 0.5 * (street - 7) * avenue
    return complex(x + rng.uniform(-12, 12), y + rng.uniform(-12, 12))


def town(rng: random.Random) -> nx.DiGraph:
    at = {
        (avenue, street): position(avenue, street, rng)
        for avenue, street in product(range(len(AVENUES)), range(STREETS))
        if (avenue, street) not in PARK
        and abs(avenue / 11.5 - 1) ** 3 + abs(street / 7.5 - 1) ** 3 < rng.uniform(1.05, 1.3)
    }
    graph = nx.DiGraph(crs="epsg:4326")
    for junction, point in at.items():
        east = point.real / math.cos(math.radians(LATITUDE))
        graph.add_node(
            name(junction),
            x=round(LONGITUDE + east / METRES_IN_A_DEGREE, 6),
            y=round(LATITUDE + point.imag / METRES_IN_A_DEGREE, 6),
        )
    for (avenue, street), (across, up) in product(at, [(1, 0), (0, 1)]):
        ends = [(avenue, street), (avenue + across, street + up)]
        line = street if across else avenue
        river = across and avenue + 1 == EAST_BANK
        main_road = line in (BRIDGES if across else (2, 9, EAST_BANK - 1, EAST_BANK, 19))
        if ends[1] in at and (main_road or (not river and rng.random() > 0.09)):
            length = round(abs(at[ends[0]] - at[ends[1]]) * rng.uniform(1, 1.04))
            # Side streets are one-way, and neighbouring ones run in opposite directions.
            for way in (1, -1) if main_road else ((-1) ** line,):
                graph.add_edge(*map(name, ends[::way]), length=length)
    largest = max(nx.strongly_connected_components(graph), key=len)
    graph.remove_nodes_from(set(graph) - largest)
    return graph


if __name__ == "__main__":
    nx.write_graphml(town(random.Random(1)), sys.argv[1], named_key_ids=True)
