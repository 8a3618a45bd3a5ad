"""Pseudo-Boolean clause learning, for paths that may cost little more than a simple bound.

Lagrangian bounds stall there: every path that is left looks equally cheap, and the question is only
whether the tokens go round. docs/internals/lemmas.md explains the search and its proofs.
"""
