"""Lagrangian relaxation inside branch and bound. docs/internals/method.md explains it.

`paths` does it for the goals path and shortest, and `sets` for all others. Both take their best
multipliers, the price fields, from the linear program in `fields`, and their tree from `branching`.
"""
