"""Published files, if they lie beside the project, against the counts in their SOURCES.md."""

import re
from pathlib import Path

import pytest

from discovery import InputError, import_instance, read_graph, read_positions, read_tokens

DATA = Path(__file__).parents[3] / "shared" / "data"
SOURCES = DATA / "SOURCES.md"
ROWS = [
    [cell.strip() for cell in line.split("|")]
    for line in (SOURCES.read_text(encoding="utf-8").splitlines() if SOURCES.exists() else [])
]
SIZES = {row[1]: row[7].replace(",", "") for row in ROWS if len(row) > 8 and "/" in row[1]}

pytestmark = pytest.mark.skipif(not SIZES, reason="the public files are absent")


def files(size):
    return [name for name in SIZES if re.fullmatch(size, SIZES[name])]


@pytest.mark.filterwarnings("ignore:.*Media.*both ways")
@pytest.mark.parametrize("name", files(r"\d+ / \d+.*"))
def test_every_graph_imports_whole(name):
    order, size = map(int, re.findall(r"\d+", SIZES[name]))
    graph = read_graph(DATA / name)
    summary = graph.graph["summary"].replace(",", "")
    removed = sum(map(int, re.findall(r"(?:merged|dropped) (\d+)", summary)))
    assert (len(graph), graph.size() + removed) == (order, size)
    s, t, *_ = graph
    instance = import_instance(
        problem=DATA / name, movement="sliding", source=s, target=t, tokens=[s]
    )
    assert instance.vertices == tuple(graph)


@pytest.mark.parametrize("name", files(r"\d+"))
def test_every_node_file_is_read_whole(name):
    assert list(read_positions(DATA / name)) == list(range(1, int(SIZES[name]) + 1))


@pytest.mark.parametrize("name", files(r"\d+ (tokens|start.*)"))
def test_every_token_file_is_read_whole(name):
    graph = re.sub(r"-random-1\.scen", ".map", re.sub(r"_01.*\.dat", ".col", name))
    tokens = read_tokens(DATA / name, read_graph(DATA / graph))
    assert len(tokens) == int(SIZES[name].split()[0])


@pytest.mark.parametrize("name", files(r"\d+( [a-z].*)?"))
def test_what_is_no_graph_is_not_read_as_one(name):
    with pytest.raises(InputError, match="this "):
        read_graph(DATA / name)


@pytest.mark.parametrize("name", [name for name in SIZES if name.endswith(".gr.xz")])
def test_compressed_files_read_like_their_contents(name):
    assert read_graph(DATA / name).adj == read_graph(DATA / name.removesuffix(".xz")).adj
