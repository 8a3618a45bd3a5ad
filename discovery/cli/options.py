"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from discovery.solvers import SOLVERS

InstanceFile = Annotated[Path, typer.Argument(metavar="INSTANCE", help="An instance file.")]
SolverName = Annotated[
    str, typer.Option("--solver", metavar="NAME", help=f"One of {', '.join(SOLVERS)}.")
]
TimeLimit = Annotated[
    float | None,
    typer.Option("--time-limit", metavar="S", min=0, help="Stop after this many seconds."),
]
Optimize = Annotated[bool, typer.Option("--optimize", help="With a budget, go on to the optimum.")]
_PROVERS = ", ".join(name for name, solver in SOLVERS.items() if solver.proves)
Proof = Annotated[
    bool, typer.Option("--proof", help=f"Add a proof of the lower bound (solvers {_PROVERS}).")
]
Moves = Annotated[
    bool, typer.Option("--moves", help="List single moves in an order that can be carried out.")
]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="The seed of random choices.")]
# Spelt out, since the registry of goals would load numpy for `--help`.
GOAL_HELP = (
    "What the tokens must cover: path, shortest, disjoint, connected, dominating, vertex-cover, "
    "independent or cut."
)
Objective = Annotated[
    str | None,
    typer.Option(
        "--objective",
        metavar="total|longest|moved",
        help="What to minimise: the sum of the routes, the longest one, or the tokens that move.",
    ),
]
Coordinates = Annotated[
    str | None,
    typer.Option(metavar="geographic|planar", help="Whether positions are longitude and latitude."),
]
