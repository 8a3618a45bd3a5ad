"""The reference pages: their examples run, and their tables name all that there is."""

import inspect
import json
import re

import pytest
import typer

import discovery
from discovery import cli
from discovery.core.objectives import OBJECTIVES
from discovery.documents.validation import KEYS
from discovery.solvers import SOLVERS
from docs import test_walkthroughs
from everyday import ROOT

folder = test_walkthroughs.folder


def page(name):
    (path,) = ROOT.glob(f"docs/*/{name}.md")
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["api", "cli", "export", "certificates"])
def test_the_examples_run(name, folder):
    assert test_walkthroughs.follow(page(name))


def test_the_example_result_is_that_of_the_example_instance():
    instance, result = re.findall(r"(?s)```json\n(.*?)```", page("formats"))
    solved = discovery.solve(discovery.Instance.from_json(instance), optimize=True)
    assert json.loads(solved.to_json()) == json.loads(result)


def test_every_command_option_argument_and_solver_is_documented():
    commands = typer.main.get_command(cli.app).commands
    options = [
        o for c in ("solve", "check") for p in commands[c].params for o in p.opts if "-" in o
    ]
    arguments = [
        name
        for function in (discovery.Instance, discovery.solve)
        for name in inspect.signature(function).parameters
    ]
    attributes = [
        name
        for name in [*dir(discovery.Instance), *discovery.Result.__dataclass_fields__]
        if not name.startswith("_") and name not in ("document", "from_json")
    ]
    for name, words in [
        ("cli", [*commands, *options]),
        ("api", [*arguments, *attributes, *discovery.__all__]),
        ("concepts", [*SOLVERS, *OBJECTIVES]),
        ("formats", KEYS),
    ]:
        assert [word for word in words if not re.search(f"`{word}[` ]", page(name))] == []


def prose(path):
    return re.sub(r"(?ms)^```.*?^```$", "", path.read_text(encoding="utf-8"))


def anchors(path):
    headings = re.findall(r"(?m)^#+ (.*)", prose(path))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_relative_link_leads_somewhere():
    pages = [ROOT / "README.md", ROOT / "benchmarks" / "README.md", *ROOT.glob("docs/*/*.md")]
    links = [
        (path, link)
        for path in pages
        for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"\s]+)', prose(path))
    ]
    broken = []
    for path, link in links:
        file, _, anchor = link.partition("#")
        target = path.parent / file if file else path
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path.name}: {link}")
    assert len(links) > 100
    assert broken == []
