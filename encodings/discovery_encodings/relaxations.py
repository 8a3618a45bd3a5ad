"""Relaxations of the assignment model that list only the cheapest trips to each vertex.

No relaxation makes a solution dearer, so a bound for it holds for the whole model.
"""

import numpy as np
from numpy.typing import NDArray

from discovery_encodings.problem import Ints, Quota, Trips


def pooled(trips: Trips, horizons: Ints) -> Trips:
    """The trips that cost a vertex's horizon or more are replaced by one from the *pool*.

    The pool is a further site, the last, that never runs out. Its trip costs as much as the
    cheapest one that it replaces.
    """
    near = trips.table < horizons[:, None]
    from_pool = np.min(trips.table, axis=1, where=~near, initial=trips.cutoff)
    table = np.c_[np.where(near, trips.table, trips.cutoff), from_pool]
    return trips._replace(table=table, counts=np.r_[trips.counts, len(trips.vertices)])


def hall_quota(trips: Trips, sites: NDArray[np.bool_]) -> Quota:
    """Hall's condition: some sites must have a token for each vertex that only they can reach."""
    confined = (trips.table[:, ~sites] >= trips.cutoff).all(axis=1)
    return Quota(trips.vertices[confined].tolist(), int(trips.counts[sites].sum()))
