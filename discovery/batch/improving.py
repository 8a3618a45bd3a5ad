"""The best of several results for one question: the cheapest plan, with the best bound."""

import math
from decimal import Decimal

from discovery.documents.json_text import Document


def cost_of(result: Document) -> Decimal | float:
    """Infinite without a plan."""
    cost: Decimal | None = result["cost"]
    return math.inf if cost is None else cost


def is_proved(result: Document) -> bool:
    return result.get("proof") is not None


def is_no_worse(result: Document, other: Document) -> bool:
    return cost_of(result) <= cost_of(other) and _bounds_no_worse(result, other)


def best_of(results: list[Document], in_place: Document | None, *, needs_proof: bool) -> Document:
    """One of these, the first among equals, or else a mixture that is yet to be checked.

    It is no worse than the one `in_place`. A file holds one bound, and where that leaves a choice,
    `needs_proof` puts a proved one before a higher one.
    """
    bound = max(
        (each for each in results if in_place is None or _bounds_no_worse(each, in_place)),
        key=lambda each: (needs_proof and is_proved(each), _bound_of(each), is_proved(each)),
    )
    plan = min([bound, *results], key=lambda each: (cost_of(each), each.get("moves") is None))
    if plan is bound:
        return plan
    return plan | {
        "status": "optimal" if plan["cost"] == bound["lower_bound"] else "feasible",
        "lower_bound": bound["lower_bound"],
        # Only a plan can say yes, and only a bound can say no.
        "within_budget": plan["within_budget"] or bound["within_budget"],
        "proof": bound.get("proof"),
    }


def _bound_of(result: Document) -> Decimal | float:
    """Infinite if there is no solution."""
    bound: Decimal | None = result["lower_bound"]
    return math.inf if bound is None else bound


def _bounds_no_worse(result: Document, other: Document) -> bool:
    return _bound_of(result) >= _bound_of(other) and is_proved(result) >= is_proved(other)
