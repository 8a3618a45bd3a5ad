"""`discovery export`"""

import sys
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from discovery.cli.options import InstanceFile
from discovery.cli.streams import plain_warnings


def command(
    instance: InstanceFile,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE", help="The model.")],
    format: Annotated[
        str | None,
        typer.Option(metavar="cnf|wcnf|lp|mps|vipr", help="By default the extension of FILE."),
    ] = None,
    budget: Annotated[
        str | None, typer.Option(metavar="B", help="Ask about this budget, not the instance's.")
    ] = None,
    result: Annotated[
        Path | None,
        typer.Option("--result", metavar="RESULT", help="For vipr: from --solver ilp --proof."),
    ] = None,
    map_path: Annotated[
        Path | None,
        typer.Option("--map", metavar="MAP", help="What the variables mean; else FILE.map.json."),
    ] = None,
) -> None:
    """Write a model for a SAT, MaxSAT or integer programming solver, or a VIPR certificate.

    \b
    Examples:
      discovery export data/examples/small.json -o model.wcnf
      discovery export data/examples/small.json -o model.lp --map variables.json
      discovery export data/examples/small.json -o question.cnf --budget 8.5
      discovery export data/examples/small.json --result result.json -o result.vipr
    """
    from discovery import load
    from discovery.documents.decimals import parse_number
    from discovery.documents.files import require_writable
    from discovery.exporting.model_files import chosen_format, default_map_path, export

    format = chosen_format(output, format)
    asked = None if budget is None else parse_number(budget, "--budget")
    map_path = map_path or default_map_path(output)
    written = [output, map_path] if map_path else [output]
    for path in written:
        require_writable(path, instance, *([result] if result else []))
    with plain_warnings():
        job = load(instance)
        mapped = export(job, output, format, map_path=map_path, budget=asked, result=result)
    meaning = _meaning(format, mapped["cost_scale"], job.budget if asked is None else asked)
    print(f"wrote {' and '.join(map(str, written))}; {meaning}", file=sys.stderr)


def _meaning(format: str, scale: int, budget: int | Decimal | None) -> str:
    times = f" times {scale}" if scale > 1 else ""
    if format == "vipr":
        return f"its costs are the result's{times}"
    if format != "cnf":
        return f"the optimum is the least cost{times}"
    if budget is None:
        return "there is no budget, so it is satisfiable just if there is any solution"
    return f"it is satisfiable just if some solution costs at most {Decimal(budget):f}"
