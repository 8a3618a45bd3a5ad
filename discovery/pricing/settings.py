"""When each technique acts. Tests change these to bring all of them to bear on tiny instances."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    largest_table: int = 60_000_000
    """The most trips in a table."""
    least_for_margins: int = 300_000
    """Nodes times sites from which a table keeps only the nearest sites of each vertex."""
    first_radius: int = 12
    """The hops round each end within which a path is first sought, if no table holds all trips."""
    few_spare_tokens: int = 30
    """The most spare tokens with which walks are limited in their hops, whatever the region."""
    least_for_johnson: int = 2_000
    """Arcs from which, with more spare tokens, walks are found with Johnson potentials instead."""
    least_for_dives: int = 1_000
    """Arcs from which it pays to look for solutions in a part of a region."""
    least_for_fields: int = 1_500
    """Arcs times sites below which flat prices and splits are quicker than loading the kernel."""
    least_for_two_threads: int = 10_000
    """Blocks of fields from which an iteration is long enough to be shared."""
    few_sites: int = 100
    """The most for which a rooted goal's flat prices come from a master program."""
    flat_steps: int = 15
    """The fewest subgradient steps in a round, after which arcs are fixed."""
    iterations: int = 100
    """The fewest primal-dual iterations in a round, after which the bound is taken."""
    patience: int = 3
    """The fewest rounds of fields before a split."""
    least_for_programs: int = 11
    """Vertices from which a rooted goal is solved with a linear program, and not by trying all."""


DEFAULT = Settings()
