"""The heading of a picture, and which labels are worth writing in it."""

import re

from discovery.documents.labels import printable
from discovery.drawing.positions import Placement
from discovery.instance import Instance, indexed_of
from discovery.result import Result, Status
from discovery.summaries.headline import headline
from discovery.summaries.wording import counted

MOST_LABELS = 60
"""Up to so many vertices, a picture has room to name them all."""

_SERIAL_NUMBER = re.compile(r"\d{5}")
_WORD = re.compile(r"[^\W\d_]{2}")
_AIMS = {
    "total": "with the least travel in all",
    "longest": "keeping the longest route as short as possible",
    "moved": "moving as few {token}s as possible",
}


def shortened(text: str, most: int = 28) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def captions_of(labels: list[str], on_a_map: bool) -> list[str]:
    """The labels, without the ids on a map: long numbers and, among many, all that has no word."""
    if not on_a_map:
        return labels
    are_few = len(labels) <= MOST_LABELS
    return [
        label if (are_few or _WORD.search(label)) and not _SERIAL_NUMBER.search(label) else ""
        for label in labels
    ]


def heading(
    instance: Instance,
    result: Result | None,
    placement: Placement,
    captions: list[str],
    on_roads: bool,
) -> tuple[str, list[str]]:
    """The title, and below it the answer and what a reader must know to trust the picture."""
    token = "vehicle" if on_roads else "token"
    question = _sentence(_task(instance, captions, token)) + _aim(instance, result, token)
    facts = _facts(instance, placement, token, on_roads)
    if instance.name:
        facts.insert(0, f"{question}.")
    title = shortened(printable(instance.name), 90) if instance.name else question
    if result is None:
        return title, [" ".join(facts)]
    if result.assignment is not None:
        facts.append("The plan is verified.")
    if result.status is Status.OPTIMAL:
        standing = "claimed, not proved" if result.verdict.claimed else "proved"
        facts.append(f"That none is better is {standing}.")
    elif result.verdict.claimed:
        claim = "Infeasibility" if result.status is Status.INFEASIBLE else "The lower bound"
        facts.append(f"{claim} is claimed, not proved.")
    return title, [_sentence(shortened(headline(result), 300)), " ".join(facts)]


def _task(instance: Instance, captions: list[str], token: str) -> str:
    """The goal's own words, with its keys filled in."""
    problem = indexed_of(instance).problem
    document = indexed_of(instance).document
    keys = {"terminals": "every vertex", "count": f"{problem.fleet.tokens:,}"}
    for end in ("source", "target"):
        if end in document:
            keys[end] = shortened(captions[getattr(problem, end)]) or f"the {end}"
    if "count" in document:
        keys["count"] = f"{document['count']:,}"
    if "terminals" in document:
        names = [shortened(captions[v]) for v in vars(problem)["terminals"]]
        are_listed = 0 < len(names) <= 4 and all(names)
        keys["terminals"] = ", ".join(names) if are_listed else counted(len(names), "terminal")
    task = problem.task.replace("the terminals {terminals}", "{terminals}")
    return task.replace("token", token).format(**keys)


def _aim(instance: Instance, result: Result | None, token: str) -> str:
    """What the objective means. A plain sum of costs goes without saying."""
    objective = result.objective if result else instance.objective
    if objective == "total" and not instance.unit:
        return ""
    if objective == "longest" and instance.unit == "s":
        return ", as soon as possible"
    return ", " + _AIMS[objective].format(token=token)


def _facts(instance: Instance, placement: Placement, token: str, on_roads: bool) -> list[str]:
    order = len(instance.vertices)
    fleet = indexed_of(instance).problem.fleet
    tokens = counted(fleet.tokens, token)
    facts = [f"{tokens}." if on_roads else f"{order:,} vertices, {tokens}."]
    if fleet.jumping:
        facts.append("Tokens jump from any vertex to any other.")
    if placement.guessed:
        facts.append("Positions are taken as longitude and latitude.")
    if placement.invented == order:
        facts.append("Positions are laid out from the graphs.")
    elif placement.invented:
        facts.append(f"Positions missing and estimated: {placement.invented:,}.")
    return facts


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:]
