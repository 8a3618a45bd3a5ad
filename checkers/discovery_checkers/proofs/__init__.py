"""Proofs that nothing costs less than a bound. docs/internals/proofs.md has the rules and argument.

Read the modules in this order:

    numbers, rises, table, prices      the Lagrangian bound
    walks                              keeping the arcs of the cheap walks
    tree                               branch and bound
    path_cases, paths                  the rules for one path
    program_cases, programs            the rules for any goal, by its rows
    set_cases, sets                    the rules for paths from a root
    links, price_rows, lemmas          the rules for one path, by lemmas
    untrusted/                         turns a document of any version into their records
"""

from ..amounts import Bound
from ..instance import Instance
from ..objectives import Objective
from ..trips import Trips
from .lemmas import LemmaProof
from .table import TripTable
from .untrusted import cutoffs_for, read_proof


def check_proof(instance: Instance, objective: Objective, given: object, bound: Bound) -> None:
    """Raise `DocumentError` unless the proof shows that nothing costs less than `bound`."""
    proof = read_proof(given, instance, objective)
    if bound <= 0:
        return
    if isinstance(proof, LemmaProof):
        proof.check_ending()
        proof.check(Trips(instance, objective, bound, scale=1))
    else:
        trips = Trips(instance, objective, bound, proof.scale)
        proof.check(TripTable(trips, cutoffs_for(proof, trips, instance, objective)))
