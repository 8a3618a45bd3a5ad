"""From an instance to a checked result: running a solver, and all that comes before and after."""

from discovery.pipeline.run import Progress, solve

__all__ = ["Progress", "solve"]
