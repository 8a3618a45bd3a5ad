"""The trusted base: an instance document and a result document in, a verdict out.

To audit it, read `documents`, `graph`, `instance`, `solution` and `claims`, in that order, and then
for proofs `proof_format`, `walks`, `prices` and `proof`.
"""

from .claims import Verdict, check
from .documents import DocumentError, read

__all__ = ["DocumentError", "Verdict", "check", "read"]
