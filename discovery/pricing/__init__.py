"""Lagrangian relaxation inside branch and bound. docs/internals/method.md explains it.

`paths` does it for the goals path and shortest, and `rooted` for connected and disjoint. Both take
their best multipliers, the price fields, from the linear program in `fields`. `cuts` does it for
the goal cut, with flat prices. All take their tree from `branching`.
"""
