"""The command line. Each command is a module that imports nothing heavy until it runs."""

import gc
import os
import sys
from typing import Annotated, NoReturn

import typer

from discovery.cli import batch, check, crosscheck, draw, export, generate, import_, info, solve
from discovery.cli.exits import Exit
from discovery.cli.streams import prepare_stdout
from discovery.errors import CheckFailed, DiscoveryError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
app.command("solve")(solve.command)
app.command("check")(check.command)
app.command("info")(info.command)
app.command("import")(import_.command)
app.command("export")(export.command)
app.command("draw")(draw.command)
app.add_typer(generate.app, name="generate")
app.command("batch")(batch.command)
app.command("crosscheck")(crosscheck.command)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(version("path-discovery"))
        raise typer.Exit


@app.callback()
def _discovery(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Move tokens at least cost until they cover a path, with answers that can be checked."""


def run(arguments: list[str]) -> int:
    """Run one command and return its exit code."""
    try:
        try:
            app(arguments, prog_name="discovery")
        finally:
            print(end="", flush=True)
    except SystemExit as end:
        return Exit.STOPPED if end.code == 130 else int(end.code or 0)  # 130 is typer's Ctrl-C
    except DiscoveryError as error:
        print(f"error: {error}", file=sys.stderr)
        return Exit.FAILED if isinstance(error, CheckFailed) else Exit.BAD_INPUT
    except MemoryError:
        print("error: out of memory; cut out the area that matters", file=sys.stderr)
        return Exit.STOPPED
    return Exit.SETTLED


def main() -> NoReturn:
    # No command does linear algebra, and idle BLAS threads would compete for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000, 50, 50)
    prepare_stdout()
    code = run(sys.argv[1:])
    try:
        sys.stderr.flush()
    finally:
        # This waits neither for a solver that was left behind nor for freeing millions of objects.
        os._exit(code)
