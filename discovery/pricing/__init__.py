"""Branch and bound on the price bound. docs/internals/method.md explains it.

`paths` does it for the goals path and shortest, and `sets` for all others. Both take price fields
from the linear program in `fields`, and share the modules here.
"""
