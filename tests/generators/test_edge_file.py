import pytest

from discovery.cli import run
from discovery.generators import orientation, random_multigraph

EDGES = [("Köln", "b", 1), ("Köln", "b", 1), ("b", "c", 2), ("c", "Köln", 2)]
CLEAN = "".join(f"{u} {v} {weight}\n" for u, v, weight in EDGES)


@pytest.fixture
def generate(tmp_path, capsys):
    def from_file(content, *flags):
        path = tmp_path / "edges.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        code = run(["generate", "orientation", "--edges", str(path), "--reduction", "dag", *flags])
        return code, *capsys.readouterr()

    return from_file


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.rstrip().replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace(" ", "\t").encode("utf-16"),
        "# a comment\n\n" + CLEAN.replace(" ", "   ") + "\n\n",
        "Source,Target,Weight\n" + CLEAN.replace(" ", ","),
        "u;v;weight\n" + CLEAN.replace(" ", ";").replace("\n", ",0\n"),
    ],
)
def test_a_file_reads_alike_however_it_was_saved(generate, content):
    code, out, err = generate(content)
    assert (code, out) == (0, orientation(EDGES, "dag").to_json())
    assert "4 edges of total weight 6" in err


def test_a_code_page_can_be_named(generate):
    _, out, _ = generate(CLEAN.encode("cp850"), "--encoding", "cp850")
    assert out == orientation(EDGES, "dag").to_json()


@pytest.mark.parametrize(
    "content, message",
    [
        ("", "is empty"),
        (CLEAN + "a b 1.5\n", "line 5: the weight 1.5 must be a whole number"),
        (CLEAN + "a b -2\n", "line 5: the weight -2"),
        (CLEAN + "a b heavy\n", "line 5: 'heavy' is not a number"),
        (CLEAN + "a b\n", "line 5: the edge has no weight"),
        (CLEAN + "a b 1 2\n", "line 5 has 4 cells"),
        ("a b heavy\n", "no column of weights"),
        ("a b\nb a\n", "--edges-weight none"),
        ("a b heavy\n" + CLEAN, "line 1: 'heavy' is not a number"),
        ("a b\n" + CLEAN, "line 1: the edge has no weight"),
    ],
)
def test_a_fault_is_named_with_its_line(generate, content, message):
    code, out, err = generate(content)
    assert (code, out) == (2, "")
    assert "edges.txt: " in err and message in err


def test_edges_may_all_weigh_one(generate):
    _, out, _ = generate("a b\nb a\n", "--edges-weight", "none")
    assert out == orientation([("a", "b", 1), ("b", "a", 1)], "dag").to_json()


def test_the_edge_file_is_never_overwritten(generate, tmp_path):
    assert generate(CLEAN, "-o", str(tmp_path / "edges.txt"))[0] == 2
    assert (tmp_path / "edges.txt").read_text(encoding="utf-8") == CLEAN


def test_a_random_multigraph_takes_the_place_of_a_file(generate, capsys):
    assert generate(CLEAN, "--vertices", "4")[0] == 2
    assert (
        run(["generate", "orientation", "--reduction", "planar", "--vertices", "4", "--seed", "5"])
        == 0
    )
    assert capsys.readouterr().out == orientation(random_multigraph(4, seed=5), "planar").to_json()
