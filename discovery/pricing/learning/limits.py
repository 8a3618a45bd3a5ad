"""Where clause learning acts, and when it gives up. Tests change these to have it act anywhere."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    least_arcs: int = 60
    """Below this, the price search is as quick, and older checkers can read its proofs."""
    most_arcs: int = 100_000
    """Above this, the simple bound alone takes too long for a mere try."""
    most_for_extras: int = 140_000
    """Vertices and arcs up to which a proved answer to a budget has a bound and a solution."""
    most_slack: int = 1
    """How far above the simple bound a solution is sought, in the unit of the costs."""
    most_links: int = 2_000
    """The variables that a learner in plain Python can handle."""
    most_links_per_arc: float = 0.6
    """Where few arcs form chains, the graph is a mesh, and prices find a way through it sooner."""
    most_trips: int = 10_000_000
    """The entries in the table of nodes by sites."""
    most_classes: int = 1_000
    """Classes of nodes with the same trips."""
    most_overlap: float = 2
    """The groups that a site is in, on average. If groups are disjoint, their rows say it all."""
    most_paths: int = 100
    """Paths that meet all rows and cannot be covered. Many show that the rows miss the point."""
    most_steps: int = 3_000_000
    """With no token to spare. Each spare one weakens the rows, so they get a part of this."""


LIMITS = Limits()


class GivenUp(Exception):
    """The search is over one of its limits."""


def require_within(amount: float, most: float, what: str) -> None:
    if amount > most:
        raise GivenUp(f"more than {most:,} {what}")
