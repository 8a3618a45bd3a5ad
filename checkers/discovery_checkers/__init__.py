"""The trusted base: an instance document and a result document in, a verdict out.

It uses the standard library only and computes in integers. To audit it, read `documents` (values),
`graph` (distances), `instance` (the question), `solution` (a cost can be reached) and `claims`
(what follows), in that order.
"""

from .claims import Verdict, check
from .documents import DocumentError, read

__all__ = ["DocumentError", "Verdict", "check", "read"]
