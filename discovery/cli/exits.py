"""The exit codes."""

from enum import IntEnum


class Exit(IntEnum):
    SETTLED = 0
    FAILED = 1
    BAD_INPUT = 2
    STOPPED = 3
