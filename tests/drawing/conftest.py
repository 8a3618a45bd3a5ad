from pathlib import Path

import networkx as nx
import pytest

import discovery

EXAMPLES = Path(__file__).parents[2] / "data" / "examples"


@pytest.fixture
def small():
    """Both tokens of the depot drive to a, for 2.5 each, and one goes on to t, for 4."""
    instance = discovery.load(EXAMPLES / "small.json")
    return instance, discovery.solve(instance, "brute-force")


@pytest.fixture
def awkward():
    """Labels that mean something to HTML, XML, TeX, templates or terminals, and how they read."""
    plain = ["</script><b>", "<!--<script>", "$x^2$ & $\\no$", "東京駅", "محطة", "${title}]]>\"'"]
    shown = {label: label for label in plain} | {"a\0\x1b\n\ud800": r"a\x00\x1b\n\ud800"}
    labels = list(shown)
    instance = discovery.Instance(
        nx.path_graph(labels),
        "sliding",
        labels[0],
        labels[-1],
        [labels[0]] * len(labels),
        name="</title><i>$a$</i>",
    )
    return instance, discovery.solve(instance, "cpsat", workers=1), shown
