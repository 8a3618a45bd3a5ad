"""The proof that nothing costs less than a bound. docs/proofs.md has the argument in full.

Suppose that a cheaper solution exists. Its path lies in the first case. A step removes only arcs
that it cannot use, and after a split it lies in one of the two parts. So if every case that is not
split ends with no arcs, there is no such solution. This holds whatever the prices and splits are.
"""

from .documents import require
from .instance import Instance
from .prices import Pricing
from .proof_format import read_proof
from .walks import SOURCE, Case

ROOM = 10**7  # Waiting cases may hold this many arcs, and a hundred times those of the instance.


def check_proof(instance: Instance, proof: object, bound: float) -> None:
    """Raise `DocumentError` unless the proof shows that nothing costs less than `bound`."""
    scale, entries = read_proof(instance, proof)
    if bound <= 0:
        return
    pricing, usable = Pricing(instance, scale, bound), instance.usable_arcs
    target, arcs = pricing.order - 1, sum(map(len, usable.values()))
    # A path has a token on each vertex, and neither leaves the target nor enters the source.
    tails = {v: i for v, i in instance.numbers.items() if i in pricing.reached and i != target}
    heads = {v: i for v, i in instance.numbers.items() if i in pricing.reached and i != SOURCE}
    first = {tails[u]: [heads[v] for v in usable[u] if v in heads] for u in tails}
    root = Case({}, target, instance.tokens.total()).on(first)
    waiting, pricing.scope = [(root, 0)], [*root.heads, target]

    for i, (steps, split, nodes) in enumerate(entries):
        case, load = waiting.pop()  # The load is the number of arcs in the cases left waiting.
        for prices in steps:
            case = pricing.step(case, prices) if case.heads else case
        if split is None:
            require(not case.heads, "proof.cases[{}] leaves a path that could be cheaper", i)
            continue
        # These limits only keep a proof from filling the memory.
        small = split == "follow" or (case.size() <= arcs and case.target < pricing.order << 63)
        require(small, "proof.cases[{}] doubles a graph that is too large or too deep", i)
        require(load <= ROOM + 100 * arcs, "proof.cases[{}] is nested too deeply", i)
        one, other = case.follow(*nodes) if split == "follow" else case.visit(set(nodes))
        waiting += (other, load), (one, load + other.size())
