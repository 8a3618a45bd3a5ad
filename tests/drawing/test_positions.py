import networkx as nx
import numpy as np
import pytest

from discovery import InputError, Instance, draw


def scene(graph, positions=None, **options):
    first, *_, last = graph
    return draw(Instance(graph, "sliding", first, last, [], positions=positions), **options)._scene


def aspect(points):
    return np.ptp(points.real) / np.ptp(points.imag)


def corner(x, y, side):
    return {0: (x, y), 1: (x + side, y), 2: (x, y + side)}


@pytest.mark.parametrize(
    ("positions", "coordinates", "expected"),
    [
        (corner(10.7, 59.99, 0.02), None, 0.5),
        (corner(-70.7, -60.01, 0.02), None, 0.5),
        ({0: (179.99, 59.99), 1: (-179.99, 59.99), 2: (179.99, 60.01)}, None, 0.5),
        (corner(10.7, 59.99, 0.02), "planar", 1),
        (corner(10, 59, 2), None, 1),
        (corner(10, 59, 2), "geographic", 0.5),
        (corner(0.3, 0.7, 80), None, 1),
        (corner(583_000.1, 4_507_000.1, 900), None, 1),
    ],
)
def test_degrees_are_squeezed_by_the_latitude_and_nothing_else_is(positions, coordinates, expected):
    points = scene(nx.path_graph(3), positions, coordinates=coordinates).points
    assert aspect(points) == pytest.approx(expected, rel=1e-3)
    assert points[1].real > points[0].real and points[2].imag > points[0].imag


def test_metres_cannot_be_called_degrees():
    with pytest.raises(InputError, match="--coordinates planar"):
        scene(nx.path_graph(3), corner(583_000, 4_507_000, 900), coordinates="geographic")


@pytest.mark.parametrize("sign", [None, 1, -1])
def test_a_map_has_its_first_row_on_top(sign):
    cells = {f"{x}:{y}": (x, y) for x in range(3) for y in range(2)}
    graph = nx.relabel_nodes(nx.grid_2d_graph(3, 2), {xy: name for name, xy in cells.items()})
    drawn = scene(graph, sign and {name: (x, sign * y) for name, (x, y) in cells.items()})
    at = dict(zip(drawn.labels, drawn.points, strict=True))
    assert (at["0:0"] - at["0:1"], at["2:0"] - at["0:0"]) == (1j, 2)
    assert drawn.graphs[0].tiled
    graph.remove_edge("0:0", "0:1")
    assert not scene(graph).graphs[0].tiled


def test_times_of_day_are_not_cells():
    assert scene(nx.path_graph(["9:30", "10:15", "11:00"])).unit is None


@pytest.mark.parametrize("side", [6, 40])
def test_the_layout_unfolds_a_lattice(side):
    graph = nx.grid_2d_graph(side, side)
    points = scene(graph).points
    true = np.array([complex(*cell) for cell in graph])
    assert np.corrcoef(abs(points - points[7]), abs(true - true[7]))[0, 1] > 0.98


def test_twins_and_components_get_places_of_their_own():
    parts = [nx.star_graph(12), nx.complete_graph(5), nx.empty_graph(4), *[nx.cycle_graph(4)] * 35]
    points = scene(nx.disjoint_union_all(parts)).points
    gaps = abs(points[:, None] - points)[np.triu_indices(len(points), 1)]
    assert gaps.min() > 0.1


def test_known_positions_stay_and_the_others_fall_between():
    graph = nx.grid_2d_graph(7, 7)
    known = {(x, y): (100 * x, 100 * y) for x, y in graph if x % 3 == y % 3 == 0}
    drawn = scene(graph, known)
    for cell, point in zip(graph, drawn.points, strict=True):
        assert abs(point - 100 * complex(*cell)) <= (0 if cell in known else 30)
    assert "estimated: 40" in drawn.notes[0]


@pytest.mark.parametrize(
    "positions", [{1: (5.1, 50.1)}, {0: (0, 0), 1: (1e-300, 0)}, dict.fromkeys(range(3), (0, 0))]
)
def test_positions_without_extent_are_replaced(positions):
    assert len(set(scene(nx.path_graph(3), positions).points)) == 3
