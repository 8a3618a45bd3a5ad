"""The answer in one line. Its figures are exact, and what the cost means stands in brackets."""

from discovery.documents.decimals import Number
from discovery.documents.labels import printable
from discovery.summaries.answer import Answer, Status
from discovery.summaries.wording import counted, exactly, roughly, unit_of_cost

_MEASURES = {
    "total": "the cost of all routes together",
    "longest": "the cost of the longest route",
    "moved": "the number of tokens that move",
}


def headline(result: Answer) -> str:
    unit = unit_of_cost(result.objective, result.unit)
    cost = exactly(result.cost, unit) + _meaning(result)
    bound = exactly(result.lower_bound, unit)
    counting = "" if result.objective == "total" else f" ({measure(result.objective)})"
    line = {
        Status.OPTIMAL: f"optimal: cost {cost}",
        Status.FEASIBLE: f"feasible: cost {cost}, lower bound {bound}",
        Status.INFEASIBLE: f"infeasible: {printable(result.reason or 'no path can be covered')}",
        Status.OVER_BUDGET: f"over budget: every solution costs at least {bound}{counting}",
        Status.UNKNOWN: f"unknown: stopped with no solution, lower bound {bound}{counting}",
    }[result.status]
    if result.status is Status.FEASIBLE and result.cost and result.lower_bound is not None:
        share = f"{(result.cost - result.lower_bound) / result.cost:.1%}"
        line += ", gap under 0.1%" if share == "0.0%" and not is_bare(result) else f", gap {share}"
    if result.budget is not None:
        answer = {True: "yes", False: "no", None: "not settled"}[result.within_budget]
        line += f"; within the budget of {exactly(result.budget, unit)}: {answer}"
    return line


def measure(objective: str) -> str:
    """What an objective counts, in words."""
    return _MEASURES[objective]


def is_bare(result: Answer) -> bool:
    """Whether this is just a path of least total cost, with no unit and tokens that are alike.

    Scripts read the report of such an answer, so its form is fixed.
    """
    trips = result.assignment or ()
    is_path = result.path is not None or result.assignment is None
    are_alike = all(trip.token is None for trip in trips)
    return is_path and are_alike and result.objective == "total" and not result.unit


def _meaning(result: Answer) -> str:
    """What the cost is to a planner, unless it is a plain sum."""
    if result.cost is None or (result.objective == "total" and not result.unit):
        return ""
    return f" ({_in_plain_words(result, result.cost)})"


def _in_plain_words(result: Answer, cost: Number) -> str:
    if result.objective == "moved":
        return counted(int(cost), "token moves", "tokens move")
    limits = (
        [result.budget] if result.status is Status.OPTIMAL else [result.budget, result.lower_bound]
    )
    amount = roughly(cost, result.unit, limits)
    if result.objective == "total":
        return f"{amount} of travel in all"
    if result.unit == "s":
        return f"all in place after {amount}"
    return f"the longest route is {amount}"
