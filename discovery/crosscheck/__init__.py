"""Running solvers against each other, and shrinking an instance on which they disagree."""

from discovery.crosscheck.asserting import assert_agrees
from discovery.crosscheck.sampling import random_instances

__all__ = ["assert_agrees", "random_instances"]
