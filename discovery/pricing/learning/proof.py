"""The proofs of this search. docs/internals/proofs.md and lemmas.md have the formats."""

from typing import Any

from discovery.core.digraph import Ints
from discovery.core.search import Spelling
from discovery.pricing.learning.lemmas import Lemma, Row


def proof_by_prices(prices: Ints, spelling: Spelling) -> dict[str, Any]:
    """The simple bound needs no new rule: it is one step with flat prices."""
    step = {"quantum": 1, "sites": list(spelling.sites), "flat": prices.tolist(), "fields": []}
    return {"format": spelling.format, "scale": 1, "cases": [{"steps": [step]}]}


def proof_by_lemmas(
    limit: int,
    links: list[Ints],
    prices: Ints,
    price_lists: list[Ints],
    rules: list[Row | Lemma],
    spelling: Spelling,
) -> dict[str, Any]:
    """`rules` end in the empty lemma. Their rows are the path's, then one for each list."""
    rows = [index for index, rule in enumerate(rules) if isinstance(rule, Row)]
    lemmas = _needed_lemmas(rules)
    number = {index: i for i, index in enumerate([*rows, *lemmas])}
    return {
        "format": "path-discovery-proof/4",
        "limit": limit,
        "links": [[spelling.vertices[v] for v in link.tolist()] for link in links],
        "sites": list(spelling.tokens),
        "prices": prices.tolist(),
        "rows": [each.tolist() for each in price_lists],
        "lemmas": [
            {"literals": sorted(literals, key=abs), "reasons": [number[i] for i in reasons]}
            for literals, reasons in lemmas.values()
        ],
    }


def _needed_lemmas(rules: list[Row | Lemma]) -> dict[int, Lemma]:
    """The lemmas on which the last one rests, by their index and in their order."""
    needed = {len(rules) - 1}
    lemmas = []
    for index, rule in reversed(list(enumerate(rules))):
        if index in needed and isinstance(rule, Lemma):
            needed.update(rule.reasons)
            lemmas.append((index, rule))
    return dict(reversed(lemmas))
