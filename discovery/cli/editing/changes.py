"""The changes that the flags ask for, and an account of them."""

from typing import Any

from discovery.cli.editing.places import Places
from discovery.cli.editing.tokens import Roster
from discovery.documents.decimals import parse_number
from discovery.documents.goal_keys import GOAL_KEYS, keys_of
from discovery.documents.labels import printable
from discovery.errors import InputError, quoted
from discovery.instance import Instance, indexed_of
from discovery.summaries.wording import exactly, listed, unit_of_cost

_FLAGS = {"source": "--source", "target": "--target", "terminals": "--terminal", "count": "--count"}


class Changes:
    """Collects the arguments of `Instance.replace`."""

    def __init__(self, instance: Instance) -> None:
        self.arguments: dict[str, Any] = {}
        self._instance = instance
        self._said: list[str] = []
        self._places = Places(instance, self._said.append)

    def set_goal(
        self,
        goal: str | None,
        source: str | None,
        target: str | None,
        terminals: list[str] | None,
        count: str | None,
    ) -> None:
        given = {"source": source, "target": target, "terminals": terminals or None, "count": count}
        self._require_keys_of(self._instance.goal if goal is None else goal, given)
        if goal is not None:
            self.arguments["goal"] = goal
        for key, text in (("source", source), ("target", target)):
            if text is not None:
                self.arguments[key] = self._places.find(text, _FLAGS[key])
        if terminals:
            self.arguments["terminals"] = self._terminals(terminals)
        if count is not None:
            self.arguments["count"] = None if count == "none" else parse_number(count, "--count")

    def _require_keys_of(self, goal: str, given: dict[str, Any]) -> None:
        """Validation would refuse the same, but in the words of files and not of flags."""
        keys = keys_of(goal)
        for key, flag in _FLAGS.items():
            if given[key] is not None and key not in keys:
                raise InputError(f"{flag}: the goal {goal!r} has no {key}; leave the flag out")
            if (
                given[key] is None
                and keys.get(key)
                and key not in indexed_of(self._instance).document
            ):
                raise InputError(f"the goal {goal!r} needs {flag}")

    def _terminals(self, texts: list[str]) -> list[Any]:
        if any(map(self._means_all, texts)):
            return list(self._instance.vertices)
        return list(dict.fromkeys(self._places.find(t, "--terminal") for t in texts))

    def set_tokens(
        self, without: list[str], move: list[str], add: list[str], ranges: list[str]
    ) -> None:
        if not (without or move or add or ranges):
            return
        roster = Roster(self._instance, self._places)
        # One token's range counts over that of all, in whatever order they were given.
        ranges = sorted(ranges, key=lambda text: "=" in text)
        for change, texts in (
            (roster.remove, without),
            (roster.move, move),
            (roster.add, add),
            (roster.set_range, ranges),
        ):
            for text in texts:
                self._said.append(change(text))
        self.arguments["tokens"] = list(roster.tokens.values())

    def set_avoid(self, allow: list[str], avoid: list[str]) -> None:
        if not (allow or avoid):
            return
        avoided = dict.fromkeys(self._instance.avoid)
        for text in allow:
            lifted = list(avoided) if self._means_all(text) else [self._avoided(text)]
            avoided = {vertex: None for vertex in avoided if vertex not in lifted}
            self._said.append(f"no longer avoided: {listed(lifted)}")
        for text in avoid:
            vertex = self._places.find(text, "--avoid")
            self._said.append(f"{'already' if vertex in avoided else 'now'} avoided: {vertex}")
            avoided[vertex] = None
        self.arguments["avoid"] = list(avoided)

    def _avoided(self, text: str) -> Any:
        vertex = self._places.find(text, "--allow")
        if vertex not in self._instance.avoid:
            avoided = listed(self._instance.avoid)
            raise InputError(f"--allow: {quoted(vertex)} is not avoided; these are: {avoided}")
        return vertex

    def _means_all(self, text: str) -> bool:
        return text == "all" and not self._places.is_label(text)

    def set_others(self, objective: str | None, budget: str | None, name: str | None) -> None:
        if objective is not None:
            self.arguments["objective"] = objective
        if budget is not None:
            amount = None if budget == "none" else parse_number(budget, "--budget")
            self.arguments["budget"] = amount
        if name is not None:
            self.arguments["name"] = name or None

    def applied(self) -> Instance:
        return self._instance.replace(**self.arguments)

    def described(self, edited: Instance) -> list[str]:
        """A line for each change, also for those that follow from another."""
        lines = list(self._said)
        before, after = _settings(self._instance), _settings(edited)
        for key in before:
            if before[key] != after[key]:
                lines.append(f"{key}: {after[key]} (was {before[key]})")
            elif key in self.arguments and key != "tokens":
                lines.append(f"{key}: {after[key]}")
        return list(map(printable, lines))


def _settings(instance: Instance) -> dict[str, str]:
    document = indexed_of(instance).document
    unit = unit_of_cost(instance.objective, instance.unit)
    return {
        "tokens": f"{len(instance.tokens):,}",
        "goal": instance.goal,
        **{key: _in_words(document.get(key)) for key in GOAL_KEYS},
        "objective": instance.objective,
        "budget": "none" if instance.budget is None else exactly(instance.budget, unit),
        "name": _in_words(instance.name),
    }


def _in_words(value: Any) -> str:
    if isinstance(value, list):
        return listed(value)
    return "none" if value is None else str(value)
