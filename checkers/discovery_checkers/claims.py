"""What a result says, and how much of that is established.

Whatever its status, a result says at most two things: that a solution costs `cost`, and that
nothing costs less than `bound`, which is infinite for `infeasible`. The status and the answer to
the budget must follow from these two.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import inf

from .amounts import Bound, amount, millionths
from .assignment import check_assignment
from .documents import DocumentError, Object, Vertex, show
from .files import collector_paused
from .instance import Instance
from .moves import check_any_moves, check_own_moves
from .objectives import TOTAL, Objective, Route, read_objective
from .proofs import check_proof
from .stopping import calling_back, carry_on

FORMAT = "path-discovery-result/1"
_WITH_A_SOLUTION = ("optimal", "feasible")
_STATUSES = (*_WITH_A_SOLUTION, "infeasible", "over_budget", "unknown")


@dataclass(frozen=True)
class Verdict:
    """What is verified, what is only claimed, and what is wrong. True if nothing is wrong."""

    verified: tuple[str, ...] = ()
    claimed: tuple[str, ...] = ()
    errors: tuple[str, ...] = ()
    own_keys: tuple[str, ...] = field(default=(), compare=False)
    """The keys of the question that the result has differently from the instance."""

    @property
    def ok(self) -> bool:
        return not self.errors

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        lines = ["The check holds." if self.ok else "The check fails."]
        if self.ok and self.own_keys:
            lines.append(f"But {_another_question(self.own_keys)}.")
        parts = {
            "Verified:": self.verified,
            "Claimed, not proved:": self.claimed,
            "Errors:": self.errors,
        }
        for title, sentences in parts.items():
            if sentences:
                lines.append(title)
                lines.extend(f"  - {sentence}" for sentence in sentences)
        return "\n".join(lines)


@collector_paused()
def check(
    instance: object,
    result: object,
    *,
    require_proof: bool = False,
    strict: bool = False,
    checkpoint: Callable[[], object] = carry_on,
) -> Verdict:
    """Judge a result by its instance, both parsed JSON, stopping at the result's first fault.

    With `require_proof`, a claim that is not proved is an error. With `strict`, so is an
    `objective`, `budget`, `count` or `excluded` that is not the instance's. Raises `DocumentError`
    if the instance is not valid, or the result is no result document at all. The instance may
    also be an `Instance`, which has been read before.

    `checkpoint` is called several times a second. What it raises breaks the check off and reaches
    the caller; an `Instance` can still be used afterwards.
    """
    question = instance if isinstance(instance, Instance) else Instance(instance)
    if not isinstance(result, dict) or result.get("format") != FORMAT:
        raise DocumentError(f"the result must be an object with the format {FORMAT!r}")
    judge = _Judge(question, result, strict)
    errors = []
    with calling_back(checkpoint):
        try:
            judge.check_all()
        except DocumentError as error:
            errors.append(str(error))
        else:
            if require_proof and judge.claimed:
                errors.append("a proof is required, and a claim has none")
    return Verdict(
        tuple(judge.verified), tuple(judge.claimed), tuple(errors), tuple(judge.own_keys)
    )


class _Judge:
    """Goes through a result, and files a sentence for each thing that it says."""

    def __init__(self, instance: Instance, result: Object, strict: bool) -> None:
        self._instance = instance
        self._result = result
        self._strict = strict
        self.own_keys: list[str] = []
        self.verified: list[str] = []
        self.claimed: list[str] = []

    def check_all(self) -> None:
        """Raise `DocumentError` at the first fault."""
        status = self._status()
        objective = self._objective()
        bound: Bound = inf
        if status != "infeasible":
            bound = millionths(self._result.get("lower_bound"), "lower_bound")
        cost: Bound = inf
        if status in _WITH_A_SOLUTION:
            cost = self._check_solution(objective, bound)
        if status == "optimal" and bound != cost:
            raise DocumentError("optimal needs lower_bound equal to cost")

        budget = self._budget(objective)
        self._note_count_and_excluded()
        if self._strict and self.own_keys:
            raise DocumentError(_another_question(self.own_keys))
        answer = _answer(budget, cost, bound)
        if status == "over_budget" and answer is not False:
            raise DocumentError("over_budget needs a bound above a budget")
        said = self._result.get("within_budget")
        if said is not answer:
            raise DocumentError(f"within_budget must be {show(answer)}, not {show(said)}")

        # The bound is the one claim that no solution can show. A "no" to the budget rests on it.
        rests_on_bound = self.verified if self._is_proved(objective, bound) else self.claimed
        rests_on_bound.append(_describe_bound(bound, cost))
        if budget is not None:
            if answer is True:
                self.verified.append(f"the solution is within the budget of {amount(budget)}")
            if answer is False:
                rests_on_bound.append(f"no solution is within the budget of {amount(budget)}")

    def _status(self) -> object:
        """The status, once the keys that it has no use for are seen to be null."""
        status = self._result.get("status")
        if status not in _STATUSES:
            raise DocumentError(f"status must be one of {', '.join(_STATUSES)}, not {show(status)}")
        unused = []
        if status not in _WITH_A_SOLUTION:
            unused += ["cost", "path", "assignment", "moves", "movers"]
            unused += self._instance.goal.result_keys
        if status == "infeasible":
            unused.append("lower_bound")
        for key in unused:
            if self._result.get(key) is not None:
                raise DocumentError(f"{key} must be null when the status is {status}")
        return status

    def _objective(self) -> Objective:
        """The objective that the result answers: its own, or else the instance's."""
        objective = self._instance.objective
        if self._result.get("objective") is not None:
            objective = read_objective(self._result["objective"])
        named = f"{objective.name} ({objective.meaning})"
        if objective is not self._instance.objective:
            self.own_keys.append("objective")
            self.verified.append(f"the result has its own objective, {named}, not the instance's")
        elif objective is not TOTAL:
            self.verified.append(f"the objective is {named}")
        return objective

    def _check_solution(self, objective: Objective, bound: Bound) -> int:
        """The cost of the result's solution, which must not undercut the result's own bound."""
        goal = self._instance.goal
        covered = goal.check(self._result)
        self.verified.append(goal.describe(covered))

        routes = check_assignment(self._instance, covered, self._result.get("assignment"))
        cost = objective.cost(routes)
        said = millionths(self._result.get("cost"), "cost")
        if said != cost:
            raise DocumentError(f"{objective.correct(cost)}, not {amount(said)}")
        self.verified.append(
            f"each {goal.noun} vertex gets its own token, {objective.describe(cost)}"
        )
        if bound > cost:
            raise DocumentError(f"lower_bound exceeds the cost of {amount(cost)}")

        has_moves = self._result.get("moves") is not None
        if has_moves and not self._instance.tokens_are_alike(objective):
            self._check_own_moves(routes)
        elif self._result.get("movers") is not None:
            raise DocumentError("movers must be null without moves, or where tokens may swap roles")
        elif has_moves:
            self._check_any_moves(covered, cost, bound)
        return cost

    def _check_own_moves(self, routes: list[Route]) -> None:
        moves, movers = self._result["moves"], self._result.get("movers")
        found = check_own_moves(self._instance, routes, moves, movers)
        sentence = "the moves can be made in order and "
        if found.on_own_routes:
            sentence += "keep each token on its own route"
        else:
            sentence += "use each arc as often as the routes do"
            self.claimed.append("the moves keep each token on its own route; movers would show it")
        if found.met:
            sentence += "; two tokens share a vertex on the way"
        self.verified.append(sentence)

    def _check_any_moves(self, covered: list[Vertex], cost: int, bound: Bound) -> None:
        spent = check_any_moves(self._instance, covered, self._result["moves"])
        if spent > cost:
            raise DocumentError(f"the moves cost {amount(spent)}, more than {amount(cost)}")
        if spent < bound:
            raise DocumentError(f"the moves cost {amount(spent)}, which refutes lower_bound")
        noun = self._instance.goal.noun
        self.verified.append(
            f"the moves can be made in order and cover the {noun}, for {amount(spent)}"
        )

    def _budget(self, objective: Objective) -> int | None:
        """The budget that the result answers: its own, or else the instance's.

        The instance's budget is in the unit of the instance's objective, and lapses with it.
        """
        inherited = self._instance.budget if objective is self._instance.objective else None
        if self._result.get("budget") is None:
            return inherited
        budget = millionths(self._result["budget"], "budget")
        if budget != inherited:
            self.own_keys.append("budget")
            self.verified.append(
                f"the result has its own budget, {amount(budget)}, not the instance's"
            )
        return budget

    def _note_count_and_excluded(self) -> None:
        """A result cannot replace these keys: all that is verified goes by the instance."""
        for key, asked in (("count", self._instance.count), ("excluded", [])):
            said = self._result.get(key)
            if said is not None and (type(said) is not type(asked) or said != asked):
                self.own_keys.append(key)
                self.verified.append(f"the result has its own {key}, which this check disregards")

    def _is_proved(self, objective: Objective, bound: Bound) -> bool:
        """Whether the bound is established. A proof that does not hold is a fault."""
        proof = self._result.get("proof")
        if proof is None:
            return bound <= 0  # No move costs less than nothing.
        check_proof(self._instance, objective, proof, bound)
        return True


def _another_question(own_keys: Sequence[str]) -> str:
    keys = " and ".join(own_keys)
    return f"the result answers another question than the instance asks: it has its own {keys}"


def _answer(budget: int | None, cost: Bound, bound: Bound) -> bool | None:
    """Whether a solution is within the budget, or None if the cost and the bound leave it open."""
    if budget is None:
        return None
    if cost <= budget:
        return True
    if bound > budget:
        return False
    return None


def _describe_bound(bound: Bound, cost: Bound) -> str:
    if bound == inf:
        return "there is no solution at any cost"
    sentence = f"nothing costs less than {amount(int(bound))}"
    if bound == cost:
        return f"{sentence}, so the solution is optimal"
    return sentence
