"""The trusted base: an instance document and a result document in, a verdict out.

To audit it, read the modules in this order. None imports one that comes later.

    documents, amounts, files          JSON values, exact numbers, and reading a file
    limits                             how large an instance may be
    graph, distances                   graphs, and shortest walks in them
    goals/                             what the tokens must cover, one file a goal
    movement, tokens, objectives       what each token may do, and what counts as cheap
    instance                           the whole question
    assignment, interleaving, moves    that a cost can be reached
    trips, proofs/                     that nothing costs less (docs/internals/proofs.md)
    claims                             what a result says, and the verdict on it
"""

from .claims import Verdict, check
from .documents import DocumentError
from .files import read

__all__ = ["DocumentError", "Verdict", "check", "read"]
