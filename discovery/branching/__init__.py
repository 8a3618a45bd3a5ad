"""Branch and bound with Lagrangian bounds: the parts that are the same for every engine.

An engine subclasses `branch.Branch`, and hands its root to `tree.Tree` together with a `task.Task`.
Floats may propose prices. They pass through `rounding` before `bound` decides anything by them.
"""
