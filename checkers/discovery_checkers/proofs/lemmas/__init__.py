"""Proofs of version 4, about one path. docs/internals/lemmas.md has the rules and the argument.

Read `rows`, `links`, `demands`, `reading` and `rules` in that order.
"""

from .reading import is_lemma_proof
from .rules import check_lemma_proof

__all__ = ["check_lemma_proof", "is_lemma_proof"]
