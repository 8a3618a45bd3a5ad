"""The trusted base: an instance document and a result document in, a verdict out.

To audit it, read the modules in this order. None imports one that comes later.

    documents, amounts, files          JSON values, exact numbers, and reading a file
    limits, stopping                   how large an instance may be, and breaking a check off
    distances, graph, rows             shortest walks, the instance's graphs, and inequalities
    goals/                             what the tokens must cover, one file a goal
    movement, tokens, objectives       what each token may do, and what counts as cheap
    instance                           the whole question
    assignment, moves                  that a cost can be reached
    trips, proofs/                     that nothing costs less
    claims                             what a result says, and the verdict on it

Skip the two folders named `untrusted`: whatever comes out of them is verified.
docs/internals/proofs.md lists the trusted rules, and argues that they are sound.
"""

from .claims import Verdict, check
from .documents import DocumentError
from .files import read

__all__ = ["DocumentError", "Verdict", "check", "read"]
