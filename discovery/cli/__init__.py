"""The command line. Each command is a module that imports nothing heavy until it runs.

This module imports nothing at all, as Ctrl-C ends in a traceback until `main` has begun.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

    from discovery.cli.commands import app, run

__all__ = ["app", "main", "run"]


def main() -> "NoReturn":
    try:
        from discovery.cli.stopping import end_on_signals

        end_on_signals()
    except KeyboardInterrupt:
        raise SystemExit(3) from None  # `Exit.STOPPED`, which may not be loaded yet
    from discovery.cli.commands import run_as_process

    run_as_process()


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from discovery.cli import commands

    return getattr(commands, name)
