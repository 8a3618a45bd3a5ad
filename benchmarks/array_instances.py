"""Instances straight from arrays. With millions of edges, networkx would take most of the time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from discovery import Instance
from discovery.documents.collector import collector_paused
from discovery.documents.validation import FORMAT
from discovery.instance import from_document

Integers = NDArray[np.int64]


@collector_paused()
def radio_instance(links: Integers, roads: Integers, **keys: Any) -> Instance:
    """A row of `links` has two vertices, and one of `roads` also its metres. Both go both ways."""
    graphs = {
        "problem": {"directed": False, "edges": links.tolist()},
        "movement": {"directed": False, "edges": roads.tolist()},
    }
    return from_document({"format": FORMAT, **graphs, "unit": "m", **keys})
