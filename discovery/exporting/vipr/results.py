"""What a checked result claims, as a certificate: its solution, and its bound by contradiction."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from discovery.documents.json_text import Document
from discovery.documents.validation import Indexed
from discovery.errors import NotApplicable
from discovery.exporting.vipr.certificate import Line
from discovery.exporting.vipr.model import Model
from discovery.exporting.vipr.refutation import Refutation
from discovery.proofs.programs import FORMAT


def require_proof_by_ilp(result: Document) -> None:
    """The bound 0 needs no proof, since no trip costs less."""
    proof, bound = result.get("proof"), result.get("lower_bound")
    if (bound is None or bound > 0) and (proof is None or proof["format"] != FORMAT):
        fault = "no proof" if proof is None else "a proof of another kind"
        raise NotApplicable(
            f"the result has {fault}; for a certificate, solve with `--solver ilp --proof`"
        )


def certificate_lines(
    model: Model, indexed: Indexed, result: Document, comments: list[str]
) -> Iterator[str]:
    bound, cost = (_whole(result.get(key), indexed) for key in ("lower_bound", "cost"))
    claim = "infeas" if bound is None else f"range {bound} {'inf' if cost is None else cost}"
    conclusion = _conclusion(model, indexed, result.get("proof"), bound)
    solution = None if cost is None else model.solution(_sites(indexed, result["assignment"]))
    return model.certificate.lines(comments, claim, solution, conclusion)


def _whole(amount: object, indexed: Indexed) -> int | None:
    """All costs are whole in the model's unit, so a bound can be rounded up."""
    if amount is None:
        return None
    return max(0, ceil(Fraction(str(amount)) * 10**indexed.cost_places))


def _conclusion(model: Model, indexed: Indexed, proof: Document | None, bound: int | None) -> Line:
    certificate = model.certificate
    if bound == 0:
        return certificate.combine("bound", [], certificate.objective)
    assert proof is not None
    if bound is None:
        contradiction = Refutation(model, indexed, proof, None, None).contradiction()
        return certificate.combine("infeasible", [(1, contradiction)])
    below, above = sides = certificate.assume("objective", certificate.objective, bound - 1)
    contradiction = Refutation(model, indexed, proof, bound, below).contradiction()
    return certificate.unsplit("bound", sides, contradiction, above)


def _sites(indexed: Indexed, assignment: list[Document]) -> dict[int, int]:
    """The site that serves each covered vertex."""
    vertex = {name: v for v, name in enumerate(indexed.names)}
    if indexed.tokens.described:
        sites = indexed.tokens.site_of[[trip["token"] for trip in assignment]].tolist()
    else:
        sites = indexed.problem.fleet.sites_on([vertex[trip["route"][0]] for trip in assignment])
    return {vertex[trip["route"][-1]]: site for trip, site in zip(assignment, sites, strict=True)}
