"""What a result says, and how much of that is established.

Whatever its status, a result says at most two things: that a solution costs `cost`, and that
nothing costs less than `bound`, which is infinite for `infeasible`. The status and the answer to
the budget must follow from these two.
"""

from dataclasses import dataclass
from math import inf
from typing import Any

from .documents import DocumentError, amount, collector_paused, millionths, require
from .instance import Instance
from .proof import check_proof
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
    tagged = isinstance(result, dict) and result.get("format") == FORMAT
    require(tagged, "the result must be an object with the format {}", FORMAT)
    verified: list[str] = []
    claimed: list[str] = []
    try:
        _judge(question, result, verified, claimed)
        require(not (require_proof and claimed), "a proof is required, and a claim has none")
    except DocumentError as error:
        return Verdict(tuple(verified), tuple(claimed), (str(error),))
    return Verdict(tuple(verified), tuple(claimed))


def _judge(instance: Instance, result: Any, verified: list[str], claimed: list[str]) -> None:
    status = result.get("status")
    require(status in STATUSES, f"status must be one of {', '.join(STATUSES)}, not {{}}", status)
    solved = status in ("optimal", "feasible")
    nulls = [] if solved else ["cost", "path", "assignment", "moves"]
    for key in nulls + ["lower_bound"] * (status == "infeasible"):
        require(result.get(key) is None, f"{key} must be null when the status is {status}")
    bound = inf if status == "infeasible" else millionths(result.get("lower_bound"), "lower_bound")
    cost = _solution(instance, result, bound, verified) if solved else inf
    require(status != "optimal" or bound == cost, "optimal needs lower_bound equal to cost")

    asked, answer = result.get("budget"), None
    budget = instance.budget if asked is None else millionths(asked, "budget")
    if budget is not None:
        answer = True if cost <= budget else False if bound > budget else None
        if budget != instance.budget:
            verified.append(f"the result has its own budget, {amount(budget)}, not the instance's")
    require(status != "over_budget" or answer is False, "over_budget needs a bound above a budget")
    said = result.get("within_budget")
    require(said is answer, "within_budget must be {}, not {}", answer, said)

    # The one claim that no solution can show. Up to 0 it is free, as no move costs less.
    if (proof := result.get("proof")) is not None:
        check_proof(instance, proof, bound)
    filed = verified if bound <= 0 or proof is not None else claimed
    if bound == inf:
        filed.append("there is no solution at any cost")
    else:
        so = ", so the solution is optimal" * (bound == cost)
        filed.append(f"nothing costs less than {amount(int(bound))}{so}")
    if budget is not None and answer is not None:
        which, part = ("the", verified) if answer else ("no", filed)
        part.append(f"{which} solution is within the budget of {amount(budget)}")


def _solution(instance: Instance, result: Any, bound: float, verified: list[str]) -> int:
    """The cost of the result's solution, which must not undercut the result's own bound."""
    path = check_path(instance, result.get("path"))
    kind = "shortest" if instance.goal == "shortest" else "simple"
    verified.append(f"the path is a {kind} source-target path of {len(path)} vertices")
    cost = check_assignment(instance, path, result.get("assignment"))
    said = millionths(result.get("cost"), "cost")
    require(said == cost, f"the routes cost {amount(cost)} in all, not {amount(said)}")
    verified.append(f"each path vertex gets its own token, at a total cost of {amount(cost)}")
    require(bound <= cost, f"lower_bound exceeds the cost of {amount(cost)}")
    if result.get("moves") is not None:
        spent = check_moves(instance, path, result["moves"])
        require(spent <= cost, f"the moves cost {amount(spent)}, more than {amount(cost)}")
        require(bound <= spent, f"the moves cost {amount(spent)}, which refutes lower_bound")
        verified.append(f"the moves can be made in order and cover the path, for {amount(spent)}")
    return cost
