"""The table of commands, and running one."""

import gc
import os
import sys
from typing import Annotated, NoReturn

import typer

import discovery
from discovery.cli import (
    batch,
    check,
    compile_,
    crosscheck,
    draw,
    edit,
    export,
    generate,
    import_,
    info,
    report,
    solve,
)
from discovery.cli.exits import Exit
from discovery.cli.flags import Commands
from discovery.cli.streams import plain_warnings, prepare_stdout
from discovery.documents.drafts import discard_drafts
from discovery.errors import CheckFailed, DiscoveryError

_TYPERS_CTRL_C = 130

app = typer.Typer(
    cls=Commands,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
app.command("solve")(solve.command)
app.command("check")(check.command)
app.command("report")(report.command)
app.command("edit")(edit.command)
app.command("info")(info.command)
app.command("import")(import_.command)
app.command("export")(export.command)
app.command("draw")(draw.command)
app.add_typer(generate.app, name="generate")
app.command("batch")(batch.command)
app.command("crosscheck")(crosscheck.command)
app.command("compile")(compile_.command)


def _show_version(asked: bool) -> None:
    if asked:
        print(discovery.__version__)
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
            with plain_warnings():
                app(arguments, prog_name="discovery")
        finally:
            print(end="", flush=True)  # output that cannot be written is an error too
    except SystemExit as end:
        return Exit.STOPPED if end.code == _TYPERS_CTRL_C else int(end.code or 0)
    except DiscoveryError as error:
        print(f"error: {error}", file=sys.stderr)
        return Exit.FAILED if isinstance(error, CheckFailed) else Exit.BAD_INPUT
    except MemoryError:
        print("error: out of memory; cut out the area that matters", file=sys.stderr)
        return Exit.STOPPED
    return Exit.SETTLED


def run_as_process() -> NoReturn:
    # No command does linear algebra, and idle BLAS threads would compete for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Documents are millions of objects without cycles, in which the collector finds nothing.
    gc.set_threshold(200_000, 50, 50)
    prepare_stdout()
    code = run(sys.argv[1:])
    try:
        discard_drafts()  # a second signal to a batch can break off the cleaning up
        sys.stderr.flush()
    finally:
        # This waits neither for a solver that was left behind nor for freeing millions of objects.
        os._exit(code)
