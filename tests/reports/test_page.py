"""The page on orders and what-ifs."""

import typer

from discovery import cli
from docs import test_walkthroughs
from everyday import ROOT

folder = test_walkthroughs.folder
PAGE = (ROOT / "docs/guides/report.md").read_text(encoding="utf-8")


def test_the_examples_run(folder):
    assert test_walkthroughs.follow(PAGE)


def test_every_flag_is_documented():
    commands = typer.main.get_command(cli.app).commands
    flags = [o for c in ("report", "edit") for p in commands[c].params for o in p.opts if "-" in o]
    assert [flag for flag in flags if f"`{flag}" not in PAGE] == []
