"""The examples of the README, the tutorial and other guides run, and print what the pages say.

A page's blocks run in order, in an empty folder that has a copy of data/:

- `sh` or `bash`: a script, every command of which must succeed.
- `console`: each `$ command` must succeed and print the lines below it, where `...` is any text.
- `python`: a script, or a doctest if it starts with `>>>`. A page's blocks share their names.

A block right after the line `<!-- not run -->` is left out; that is for installing and `make`.
"""

import doctest
import os
import re
import runpy
import shutil
import subprocess
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

import pytest

import discovery
from discovery.goals import GOALS

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"(?ms)^(<!-- not run -->\s+)?```(\w*)\n(.*?)^```$")
PROMPT = re.compile(r"(?m)^\$ ((?:.*\\\n)*.*)\n")
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def shell(script):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script],
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        timeout=240,
    )
    assert done.returncode == 0, f"{script}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def follow(page):
    """Run the blocks of a page, and return how many there were."""
    names, count = {}, 0
    for left_out, language, code in BLOCK.findall(page):
        if left_out or language not in ("sh", "bash", "console", "python"):
            continue
        count += 1
        if language == "console":
            _, *parts = PROMPT.split(code)
            assert parts, f"no line starts with $ in\n{code}"
            for command, shown in zip(parts[::2], parts[1::2], strict=True):
                printed = shell(command)
                assert doctest.OutputChecker().check_output(shown, printed, LOOSELY), printed
        elif language != "python":
            shell(code)
        elif code.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(code, names, "example", None, 0)
            assert (
                not doctest.DocTestRunner(optionflags=LOOSELY).run(test, clear_globs=False).failed
            )
            names.update(test.globs)
        else:
            exec(code, names)
    return count


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_readme(folder):
    assert follow((ROOT / "README.md").read_text(encoding="utf-8"))
    assert "Optimal: cost 924.2 m" in Path("plan.html").read_text(encoding="utf-8")


def heading(picture):
    """A picture's title and answer. The rest may change where several plans are best."""
    return [text.text for text in ElementTree.parse(picture).iterfind(".//{*}text")][:2]


def test_the_tutorial_leads_to_its_picture(folder):
    follow((ROOT / "docs/guides/tutorial.md").read_text(encoding="utf-8"))
    assert heading("plan.svg") == heading(ROOT / "docs/images/town.svg")


def test_the_page_on_goals_shows_each_as_its_script_draws_it(folder):
    page = (ROOT / "docs/reference/goals.md").read_text(encoding="utf-8")
    assert follow(page)
    runpy.run_path(str(ROOT / "docs/images/make_goals.py"))["main"](folder)
    for name in (f"goal-{goal}.svg" for goal in GOALS):
        assert f"images/{name}" in page
        assert heading(name) == heading(ROOT / "docs/images" / name)


@pytest.mark.parametrize(("name", "optimum"), [("small", 9), ("town", 6637)])
def test_the_example_instances_have_their_stated_optima(name, optimum):
    instance = discovery.load(ROOT / f"data/examples/{name}.json")
    assert discovery.solve(instance, optimize=True).cost == optimum


def test_the_page_on_drawing(folder):
    assert follow((ROOT / "docs/guides/draw.md").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "block", ["sh\nfalse\ntrue", "console\n$ echo 1\n2", "python\n>>> 1\n2", "python\nassert 0"]
)
def test_a_wrong_example_is_noticed(block):
    with pytest.raises(AssertionError):
        follow(f"```{block}\n```\n")
    assert follow(f"<!-- not run -->\n```{block}\n```\n") == 0
