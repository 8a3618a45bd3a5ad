"""Checking the options of a run."""

import os

from discovery.documents.decimals import as_number
from discovery.errors import InputError, quoted

LARGEST_SEED = 2**31 - 1


def seconds_allowed(time_limit: float | None) -> float:
    if time_limit is None or time_limit == float("inf"):
        return float("inf")
    if as_number(time_limit, "time limit") < 0:
        raise InputError(f"time limit: {time_limit} is negative; give zero or more seconds")
    return float(time_limit)


def whole_number(value: int, place: str, least: int, most: int) -> int:
    if not isinstance(as_number(value, place), int) or not least <= value <= most:
        raise InputError(f"{place}: {quoted(value)} must be a whole number from {least} to {most}")
    return int(value)


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
