"""The trusted base: an instance document and a result document in, a verdict out.

To audit it, read `documents`, `graph`, `instance`, `solution` and `claims`, in that order.
"""

from .claims import Verdict, check
from .documents import DocumentError, read

__all__ = ["DocumentError", "Verdict", "check", "read"]
