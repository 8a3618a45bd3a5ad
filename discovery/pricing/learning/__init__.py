"""A search by clause learning, for paths that may cost little more than a simple bound.

Prices have no slope there: every path that is left looks equally cheap, and the question is only
whether the tokens go round. docs/internals/lemmas.md explains the search and its proofs.
"""
