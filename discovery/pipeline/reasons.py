"""Why an instance has no solution, and what would help."""

import numpy as np

from discovery.core.covers import cheapest_cover
from discovery.core.digraph import INFINITE, ints
from discovery.documents.decimals import unscaled
from discovery.documents.tokens import token_of
from discovery.documents.units import in_words
from discovery.documents.validation import Indexed
from discovery.errors import quoted


def reason_for(indexed: Indexed) -> str:
    """A sentence about an instance that is known to be infeasible. No checker verifies it."""
    problem = indexed.problem
    fleet = problem.fleet
    for role, vertex in problem.needed().items():
        if vertex in fleet.avoided:
            return f"{_called(indexed, role, vertex)} has to be covered, and is to be avoided"
    obstacle = problem.obstacle()
    if obstacle:
        return obstacle

    needed = problem.fewest_tokens(np.ones(problem.graph.order, np.bool_))
    if needed > fleet.tokens:
        tokens = "1 token" if needed == 1 else f"{needed} tokens"
        missing = _more(needed - fleet.tokens)
        there = "there is 1" if fleet.tokens == 1 else f"there are {fleet.tokens}"
        return f"{problem.smallest} needs {tokens} and {there}, so {missing}"
    for role, vertex in problem.needed().items():
        if not problem.reachable[vertex]:
            return _out_of_reach(indexed, role, vertex)

    beyond = "out of every token's range" if fleet.ranged else "that no token can reach"
    unreachable = problem.fewest_tokens(~problem.reachable)
    if unreachable > 0:
        vertices = "a vertex" if unreachable == 1 else f"{unreachable} vertices"
        return f"every solution needs {vertices} {beyond}, so {_more(unreachable)} there"
    if cheapest_cover(fleet, set(problem.needed().values())) is None:
        places = " and ".join(_called(indexed, *entry) for entry in problem.needed().items())
        return f"too few tokens can reach {places}, and each needs its own"
    if fleet.ranged:
        return f"the ranges are too short, so {_more(1)}, or more range"
    return f"too few tokens can get to where they are needed, so {_more(1)}"


def _more(count: int) -> str:
    return "at least 1 more token is needed" if count == 1 else f"at least {count} more are needed"


def _called(indexed: Indexed, role: str, vertex: int) -> str:
    return role.format(quoted(indexed.names[vertex]))


def _out_of_reach(indexed: Indexed, role: str, vertex: int) -> str:
    """Name the token that comes closest to having the range for a vertex."""
    fleet, place = indexed.problem.fleet, _called(indexed, role, vertex)
    distances = fleet.unlimited().distances(ints([vertex]))[0]
    if not (distances < INFINITE).any():
        return f"no token can reach {place}"
    site = int(np.where(distances < INFINITE, distances - fleet.ranges, INFINITE).argmin())
    token = token_of(indexed.document["tokens"][indexed.tokens.firsts[site]], "tokens")
    who = f"the token on {quoted(token.at)}" if token.name is None else quoted(token.name)
    lengths = [unscaled(length, indexed.places) for length in (distances[site], fleet.ranges[site])]
    needs, has = (in_words(length, indexed.document.get("unit")) for length in lengths)
    if needs == has:  # Rounding has hidden the difference.
        needs, has = map(str, lengths)
    return f"{place} is out of every token's range; {who} comes closest, with {has} of {needs}"
