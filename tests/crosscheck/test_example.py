"""The page on cross-checking, and the solver that it shows."""

from docs import test_walkthroughs
from everyday import ROOT

PAGE = (ROOT / "docs/guides/crosscheck.md").read_text(encoding="utf-8")

folder = test_walkthroughs.folder


def test_the_page_shows_the_example_solver_as_it_is():
    assert (ROOT / "data" / "examples" / "my_solver.py").read_text(encoding="utf-8") in PAGE


def test_the_examples_run_and_the_solver_agrees(folder):
    assert test_walkthroughs.follow(PAGE) == 5
