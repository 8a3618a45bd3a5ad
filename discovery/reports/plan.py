"""All that the files of a report are made from."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from discovery.documents.labels import printable
from discovery.documents.positions import Positions
from discovery.instance import Instance, indexed_of
from discovery.reports.orders import Link, Order, links_of, orders_of
from discovery.result import Result
from discovery.summaries.headline import headline


@dataclass(frozen=True, eq=False)
class Plan:
    """A result that has passed the check against this instance."""

    instance: Instance
    result: Result
    geographic: bool
    """Whether the positions are longitude and latitude."""

    @cached_property
    def orders(self) -> list[Order]:
        return orders_of(self.instance, self.result)

    @cached_property
    def links(self) -> list[Link]:
        return links_of(self.instance, self.result, self.orders)

    @cached_property
    def positions(self) -> Positions:
        return indexed_of(self.instance).positions

    @property
    def credit(self) -> str | None:
        return indexed_of(self.instance).document.get("credit")

    def label(self, vertex: int) -> str:
        """A vertex as the instance file names it."""
        return str(indexed_of(self.instance).names[vertex])

    def summary(self) -> dict[str, list[str]]:
        """What the reader of a file must know besides the orders, as lines under headings."""
        verdict = self.result.verdict
        facts: dict[str, Iterable[str | None]] = {
            "name": [self.instance.name],
            "answer": [headline(self.result)],
            "verified": verdict.verified,
            "claimed, not proved": verdict.claimed,
            "credit": [self.credit],
        }
        shown = {key: [printable(line) for line in lines if line] for key, lines in facts.items()}
        return {key: lines for key, lines in shown.items() if lines}
