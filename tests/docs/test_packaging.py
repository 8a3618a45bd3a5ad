"""What the project says about installing it is safe, and the same everywhere."""

import re
import tomllib

from everyday import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
BY_NAME = re.compile(r"path[-_]discovery\[|(install|add)\s+(-\S+\s+)*[\"']?path[-_]discovery")


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_nothing_advises_installing_by_name():
    """The project is on no index, so that could fetch a stranger's package."""
    assert BY_NAME.search('pip install "path-discovery[gis]"')
    assert BY_NAME.search("pip install -U path_discovery")
    folders = "discovery", "encodings", "checkers", "benchmarks", "data", "docs"
    files = [file for name in folders for file in (ROOT / name).rglob("*")] + [ROOT / "README.md"]
    worded = [file for file in files if file.suffix in (".py", ".md", ".html", ".js")]
    assert len(worded) > 100
    assert [file for file in worded if BY_NAME.search(text(file))] == []


def test_the_citation_has_the_version():
    assert f"\nversion: {PROJECT['version']}\n" in text("CITATION.cff")


def test_the_stated_versions_of_python_are_those_that_install():
    least, beyond = map(int, re.findall(r"3\.(\d+)", PROJECT["requires-python"]))
    for name in "README.md", "docs/guides/install.md", "Makefile":
        assert f"Python 3.{least} to 3.{beyond - 1}" in text(name)
    assert f"(3, {least}) <= sys.version_info < (3, {beyond})" in text("Makefile")
