"""The assignment model in the WCNF format that the MaxSAT Evaluation has used since 2022."""

from collections.abc import Iterable, Iterator

from discovery_encodings.clauses import Formula

MAX_WEIGHT = 2**63 - 1
"""The format's limit on the total weight of the soft clauses."""


def wcnf_lines(formula: Formula, comments: Iterable[str]) -> Iterator[str]:
    yield from (f"c {comment}" for comment in comments)
    for clause in formula.hard_clauses():
        yield f"h {' '.join(map(str, clause))} 0"
    for variable, weight in formula.penalties:
        yield f"{weight} -{variable} 0"
