"""What a result says, and how much of that is established.

Whatever its status, a result says at most two things: that a solution costs `cost`, and that
nothing costs less than `bound`, which is infinite for `infeasible`. The status and the answer to
the budget must follow from these two.
"""

from dataclasses import dataclass
from math import inf
from typing import Any

from .documents import DocumentError, amount, collector_paused, millionths, show
from .instance import Instance
from .solution import check_assignment, check_moves, check_path

FORMAT = "path-discovery-result/1"
STATUSES = ("optimal", "feasible", "infeasible", "over_budget", "unknown")


@dataclass(frozen=True)
class Verdict:
    """What is verified, what is only claimed, and what is wrong. True if nothing is wrong."""

    verified: tuple[str, ...] = ()
    claimed: tuple[str, ...] = ()
    errors: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return not self.errors

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        lines = ["The check holds." if self.ok else "The check fails."]
        titles = ("Verified:", "Claimed, not proved:", "Errors:")
        for title, part in zip(titles, (self.verified, self.claimed, self.errors), strict=True):
            if part:
                lines += [title, *(f"  - {sentence}" for sentence in part)]
        return "\n".join(lines)


@collector_paused()
def check(instance: object, result: object, *, require_proof: bool = False) -> Verdict:
    """Judge a result by its instance, both parsed JSON, stopping at the result's first fault.

    With `require_proof`, a claim that is not proved is an error. Raises `DocumentError` if the
    instance is not valid, or the result is no result document at all.
    """
    question = Instance(instance)
    if not isinstance(result, dict) or result.get("format") != FORMAT:
        raise DocumentError(f"the result must be an object with the format {FORMAT!r}")
    verified: list[str] = []
    claimed: list[str] = []
    try:
        _judge(question, result, verified, claimed)
        if require_proof and claimed:
            raise DocumentError("a proof is required, but not every claim is proved")
    except DocumentError as error:
        return Verdict(tuple(verified), tuple(claimed), (str(error),))
    return Verdict(tuple(verified), tuple(claimed))


def _judge(
    instance: Instance, result: dict[str, Any], verified: list[str], claimed: list[str]
) -> None:
    status = result.get("status")
    if status not in STATUSES:
        raise DocumentError(f"status must be one of {', '.join(STATUSES)}, not {show(status)}")
    solved = status in ("optimal", "feasible")
    empty = [] if solved else ["cost", "path", "assignment", "moves"]
    for key in empty + ["lower_bound"] * (status == "infeasible"):
        if result.get(key) is not None:
            raise DocumentError(f"{key} must be null when the status is {status}")
    bound = inf if status == "infeasible" else millionths(result.get("lower_bound"), "lower_bound")
    cost = _solution(instance, result, bound, verified) if solved else inf
    if status == "optimal" and bound != cost:
        raise DocumentError("the status is optimal, but lower_bound is not the cost")

    budget = instance.budget
    if result.get("budget") is not None:
        budget = millionths(result["budget"], "budget")
        if budget != instance.budget:
            own = "none" if instance.budget is None else amount(instance.budget)
            verified.append(
                f"the result is for a budget of {amount(budget)}; the instance has {own}"
            )
    answer = (
        None if budget is None else True if cost <= budget else False if bound > budget else None
    )
    if status == "over_budget" and answer is not False:
        raise DocumentError("the status is over_budget, but lower_bound exceeds no budget")
    if (said := result.get("within_budget")) is not answer:
        raise DocumentError(f"within_budget must be {show(answer)}, not {show(said)}")

    # The one claim that a solution cannot show. It is free up to 0, as no move costs less.
    established = verified if bound <= 0 else claimed
    if status == "infeasible":
        established.append("there is no solution at any cost")
    else:
        so = ", so the solution is optimal" * (bound == cost)
        established.append(f"nothing costs less than {amount(int(bound))}{so}")
    if budget is not None and answer is not None:
        who, part = ("the", verified) if answer else ("no", established)
        part.append(f"{who} solution is within the budget of {amount(budget)}")


def _solution(instance: Instance, result: dict[str, Any], bound: float, verified: list[str]) -> int:
    """The cost of the result's solution, which must not undercut the result's own bound."""
    path = check_path(instance, result.get("path"))
    kind = "shortest" if instance.goal == "shortest" else "simple"
    verified.append(f"the path is a {kind} source-target path of {len(path)} vertices")
    cost = check_assignment(instance, path, result.get("assignment"))
    if cost != (said := millionths(result.get("cost"), "cost")):
        raise DocumentError(f"the routes cost {amount(cost)} in all, not {amount(said)}")
    verified.append(f"each path vertex gets its own token, at a total cost of {amount(cost)}")
    if cost < bound:
        raise DocumentError(f"lower_bound exceeds the cost of {amount(cost)}")
    if result.get("moves") is not None:
        spent = check_moves(instance, path, result["moves"])
        if spent > cost:
            raise DocumentError(f"the moves cost {amount(spent)}, more than {amount(cost)}")
        if spent < bound:
            raise DocumentError(f"the moves cost {amount(spent)}, which refutes lower_bound")
        verified.append(f"the moves can be made in order and cover the path, for {amount(spent)}")
    return cost
