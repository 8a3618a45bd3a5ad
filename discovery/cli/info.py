"""`discovery info`"""

from typing import Annotated

import typer

from discovery.cli.options import InstanceFile


def command(
    instance: InstanceFile,
    json: Annotated[bool, typer.Option("--json", help="Print JSON, not the report.")] = False,
) -> None:
    """Show an instance's parameters and the solvers that apply.

    \b
    Example:
      discovery info data/examples/small.json
    """
    from discovery import info, load
    from discovery.documents.json_text import format_json
    from discovery.summaries.info_text import describe

    document = info(load(instance))
    print(format_json(document, spread=("solvers",)).rstrip() if json else describe(document))
