"""The shape of a proof of version 4."""

from ...documents import DocumentError, Object, as_list, list_of
from ...goals import Path
from ...instance import Instance
from ...stopping import paced
from ..lemmas import Lemma, LemmaProof
from ..numbers import naturals
from ..prices import Prices
from .parts import objects, sites_by_index

VERSION_4 = "path-discovery-proof/4"


def read_lemma_proof(given: Object, instance: Instance, goal: Path) -> LemmaProof:
    links = [
        instance.vertices.each(link, f"proof.links[{i}][{{}}]")
        for i, link in enumerate(paced(list_of(list, given.get("links"), "proof.links")))
    ]
    sites = sites_by_index(given.get("sites"), "proof.sites", instance.tokens)
    first = _prices(given.get("prices"), "proof.prices", sites)
    rows = [
        _prices(row, f"proof.rows[{i}]", sites)
        for i, row in enumerate(paced(as_list(given.get("rows"), "proof.rows")))
    ]
    lemmas = [_lemma(*lemma) for lemma in objects(given.get("lemmas"), "proof.lemmas")]
    return LemmaProof(goal, given.get("limit"), links, first, rows, lemmas)


def _prices(given: object, where: str, sites: list[int]) -> Prices[int]:
    numbers = naturals(as_list(given, where), f"each number of {where}")
    if len(numbers) != len(sites):
        raise DocumentError(f"{where} needs one price for each site")
    return Prices("proof", 1, sites, numbers, {})


def _lemma(given: Object, where: str) -> Lemma:
    literals = list_of(int, given.get("literals"), f"{where}.literals")
    return Lemma(set(literals), list_of(int, given.get("reasons"), f"{where}.reasons"))
