"""Reading each version of the format, and choosing how far to search. None of it is trusted.

What it returns are records that check their own numbers, and for which any value is sound. So a
fault here can refuse a good proof, but cannot make a false claim pass.
"""

from ...goals import Path, SetGoal
from ...instance import Instance
from ...objectives import Objective
from ..lemmas import LemmaProof
from ..paths import PathProof
from ..programs import ProgramProof
from ..sets import SetProof
from .cutoffs import cutoffs_for
from .version_3 import read_set_proof
from .version_4 import VERSION_4, read_lemma_proof
from .version_5 import VERSION_5, read_program_proof
from .versions_1_and_2 import read_path_proof

__all__ = ["cutoffs_for", "read_proof"]


def read_proof(
    given: object, instance: Instance, objective: Objective
) -> PathProof | SetProof | LemmaProof | ProgramProof:
    """A whole proof, or a `DocumentError` for a fault in its shape."""
    if isinstance(given, dict) and given.get("format") == VERSION_5:
        return read_program_proof(given, instance)
    goal = instance.goal
    if isinstance(goal, SetGoal):
        return read_set_proof(given, instance, goal)
    assert isinstance(goal, Path)
    if isinstance(given, dict) and given.get("format") == VERSION_4:
        return read_lemma_proof(given, instance, goal)
    return read_path_proof(given, instance, goal, objective)
