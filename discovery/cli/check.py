"""`discovery check`"""

from pathlib import Path
from typing import Annotated

import typer

from discovery.cli.exits import Exit
from discovery.cli.options import InstanceFile


def command(
    instance: InstanceFile,
    result: Annotated[Path, typer.Argument(metavar="RESULT", help="Anyone's result file.")],
    require_proof: Annotated[
        bool, typer.Option("--require-proof", help="Fail unless every claim is proved.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail if the result answers another question.")
    ] = False,
) -> None:
    """Verify a result against its instance.

    \b
    Example:
      discovery check data/examples/small.json result.json --require-proof --strict
    """
    from discovery.checking import check_files

    verdict = check_files(instance, result, require_proof=require_proof, strict=strict)
    print(verdict)
    raise typer.Exit(Exit.SETTLED if verdict.ok else Exit.FAILED)
