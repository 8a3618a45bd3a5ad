"""Proofs that nothing costs less than a bound. docs/internals/proofs.md has the argument.

Read `tree`, `table`, `prices` and `reading`, which all proofs share. Then read `paths` for the
goals whose solution is one path, and `sets` for the others. `lemmas` is a second kind of proof
for one path.
"""

from ..amounts import Bound
from ..goals import Path, SetGoal
from ..instance import Instance
from ..objectives import Objective
from .lemmas import check_lemma_proof, is_lemma_proof
from .paths import check_path_proof
from .sets import check_set_proof


def check_proof(instance: Instance, objective: Objective, given: object, bound: Bound) -> None:
    """Raise `DocumentError` unless the proof shows that nothing costs less than `bound`."""
    goal = instance.goal
    if isinstance(goal, Path) and is_lemma_proof(given):
        check_lemma_proof(instance, goal, objective, given, bound)
    elif isinstance(goal, Path):
        check_path_proof(instance, goal, objective, given, bound)
    else:
        assert isinstance(goal, SetGoal)
        check_set_proof(instance, goal, objective, given, bound)
