"""Where a car may drive, by OpenStreetMap's tags. docs/importing/maps.md states the rules."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import NamedTuple, TypeVar

from discovery.importing.graphs.listing import BACKWARD, BOTH, CLOSED, FORWARD

Tags = Mapping[str, str]
Answer = TypeVar("Answer")

ROADS = {
    "motorway": 110,
    "motorway_link": 60,
    "trunk": 90,
    "trunk_link": 50,
    "primary": 60,
    "primary_link": 40,
    "secondary": 50,
    "secondary_link": 40,
    "tertiary": 40,
    "tertiary_link": 30,
    "unclassified": 40,
    "residential": 30,
    "road": 30,
    "service": 20,
    "living_street": 10,
}
"""The classes that are open to cars, with the km/h of one that has no speed limit on the map."""
PATHS = ("track", "path", "pedestrian", "footway", "cycleway", "bridleway", "busway")
"""The classes that are open to cars only where a tag says so."""

SIDES = {FORWARD: "forward", BACKWARD: "backward"}
# In each of these, the first key that is present decides.
ACCESS = ("motorcar", "motor_vehicle", "vehicle", "access")
_ONE_WAY = ("oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway")

KEYS = (
    *("highway", "junction", "area", "service", "construction", "impassable", "smoothness"),
    *_ONE_WAY,
    *ACCESS,
    *(f"{key}:{side}" for key in ACCESS for side in SIDES.values()),
)
"""All that `passage` looks at."""

_WELCOME = {"yes", "designated", "permissive"}
_ALLOWED = {*_WELCOME, "destination", "discouraged", "public", "unknown"}
_DIRECTIONS = {
    **dict.fromkeys(("yes", "true", "1"), FORWARD),
    **dict.fromkeys(("-1", "reverse"), BACKWARD),
    **dict.fromkeys(("no", "false", "0", "alternating"), BOTH),
}
_PASSABLE_BARRIERS = {
    *("no", "entrance", "arch", "sally_port", "height_restrictor", "cattle_grid"),
    *("toll_booth", "border_control", "checkpoint"),
    *("gate", "lift_gate", "swing_gate", "sliding_gate"),
}


class Passage(NamedTuple):
    """The ways in which a car may drive a road and, if there is none, the reason."""

    ways: int
    obstacle: str = ""


def passage(tags: Tags) -> Passage:
    if obstacle := _obstacle(tags):
        return Passage(CLOSED, obstacle)
    allowed = sum(way for way, side in SIDES.items() if _has_access(tags, side))
    direction = _direction(tags)
    if allowed & direction:
        return Passage(allowed & direction)
    if allowed and not direction:
        return Passage(CLOSED, "reversible or of unclear direction")
    is_road = _class_among(tags, ROADS)
    return Passage(CLOSED, "private or closed to cars" if is_road else "not for cars")


def blocks(tags: Tags) -> bool:
    """Whether a node with these tags stops a car."""
    if access := _first(tags, ACCESS):
        return _ALLOWED.isdisjoint(access)
    barrier = tags.get("barrier", "no")
    if barrier == "kerb":
        return tags.get("kerb") == "raised" and tags.get("highway") != "crossing"
    return barrier not in _PASSABLE_BARRIERS or tags.get("locked") == "yes"


def left_out(passages: Iterable[Passage]) -> list[str]:
    """A note on the roads that no car may drive, if there are any."""
    obstacles = Counter(each.obstacle for each in passages if each.obstacle)
    counts = ", ".join(f"{count:,} {obstacle}" for obstacle, count in obstacles.most_common())
    return [f"left out: {counts}"] if counts else []


def remembering(rule: Callable[[Tags], Answer]) -> Callable[[Tags], Answer]:
    """The same rule, but quick for tags that it has seen: a map has few kinds of road."""
    by_items = cache(lambda items: rule(dict(items)))
    return lambda tags: by_items(tuple(tags.items()))


def values_of(text: str) -> list[str]:
    """A tag may hold several values, as `a;b` or, from OSMnx, as `['a', 'b']`."""
    separator = "," if text.startswith("[") else ";"
    values = (re.sub(r"""[\[\]'"]""", "", value).strip() for value in text.split(separator))
    return [value.lower() for value in values if value]


def _obstacle(tags: Tags) -> str:
    is_open = tags.get("construction", "no") in ("no", "minor", "widening")
    if tags.get("highway") in ("construction", "proposed") or not is_open:
        return "being built"
    if tags.get("area") == "yes" or not _class_among(tags, (*ROADS, *PATHS)):
        return "not for cars"
    if tags.get("impassable") == "yes" or tags.get("smoothness") == "impassable":
        return "impassable"
    return ""


def _class_among(tags: Tags, classes: Iterable[str]) -> bool:
    values = set(values_of(tags.get("highway", "")))
    return bool(values) and values.issubset(classes)


def _has_access(tags: Tags, side: str) -> bool:
    keys = [name for key in ACCESS for name in (f"{key}:{side}", key)]
    if _class_among(tags, ROADS) and tags.get("service") != "emergency_access":
        return not _ALLOWED.isdisjoint(_first(tags, keys) or ["yes"])
    # On a footway, `access=yes` speaks of walkers and `vehicle=yes` perhaps of bicycles.
    if not _class_among(tags, ["track"]):
        keys = [key for key in keys if key.startswith("motor")]
    return not _WELCOME.isdisjoint(_first(tags, keys))


def _direction(tags: Tags) -> int:
    if values := _first(tags, _ONE_WAY):
        ways = BOTH
        for value in values:
            ways &= _DIRECTIONS.get(value, CLOSED)
        return ways
    is_implied = tags.get("junction") in ("roundabout", "circular")
    return FORWARD if is_implied or tags.get("highway") == "motorway" else BOTH


def _first(tags: Tags, keys: Iterable[str]) -> list[str]:
    return next((values_of(tags[key]) for key in keys if tags.get(key)), [])
