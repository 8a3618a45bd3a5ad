import bz2
import gzip
import lzma
import random
import sys
from itertools import pairwise

import networkx as nx
import osmium
import pyproj
import pytest

from discovery import InputError, import_instance, read_graph
from discovery.importing.formats import read_network
from discovery.importing.options import Options

ROW = {node: (100 * node, 0) for node in range(1, 7)}
ONE_WAY = {"oneway": "yes"}
TWO_ARCS = {(1, 2): 100, (2, 3): 100}


def test_arcs_are_what_a_car_may_drive_in_metres(osm_text, edges_in, network_in):
    ways = ([1, 2], {}), ([2, 3], {"oneway": "-1"}), ([3, 4], {"highway": "footway"})
    assert edges_in(osm_text(ROW, *ways)) == {(1, 2): 100, (2, 1): 100, (3, 2): 100}
    network = network_in(osm_text(ROW, *ways))
    assert network.vertices == ["1", "2", "3"]
    assert (network.unit, network.coordinates) == ("m", "geographic")
    assert network.credit == "© OpenStreetMap contributors"


def test_travel_time(osm_text, network_in):
    limited = {"maxspeed": "36", "maxspeed:backward": "18"}
    text = osm_text(ROW, ([1, 2], limited), ([2, 3], {"highway": "motorway"}))
    network = network_in(text, weight="travel_time")
    assert sorted(network.edges()) == [[1, 2, 10], [2, 1, 20], [2, 3, 3.3]]
    assert network.unit == "s"
    assert any("1 of 2 roads" in line for line in network.summary)


def test_other_options(osm_text, edges_in):
    text = osm_text(ROW, ([1, 2], ONE_WAY))
    assert edges_in(text, direction="none") == {(1, 2): 100, (2, 1): 100}
    assert edges_in(text, directed=False, weight="none") == {(1, 2): None}
    with pytest.raises(InputError, match="'length', 'travel_time' or 'none'"):
        edges_in(text, weight="minutes")


@pytest.mark.parametrize(
    "save",
    [
        *[lambda text, m=module: m.compress(text.encode()) for module in (bz2, gzip, lzma)],
        lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
        lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        lambda text: ("\n" + text).replace("\n", "\r\n").encode("utf-8-sig"),
    ],
)
def test_however_it_was_saved(osm_text, edges_in, save):
    assert edges_in(save(osm_text(ROW, ([1, 2, 3], ONE_WAY | {"name": "Töölö"})))) == TWO_ARCS


def test_pbf_and_a_damaged_one(osm_text, write, edges_in, tmp_path):
    source = write(osm_text(ROW, ([1, 2, 3], ONE_WAY)), "town.osm")
    with osmium.SimpleWriter(tmp_path / "town.osm.pbf") as writer:
        osmium.apply(source, writer)
    data = (tmp_path / "town.osm.pbf").read_bytes()
    assert edges_in(data) == TWO_ARCS
    with pytest.raises(InputError, match=r"file: .*damaged or cut short"):
        edges_in(data[:-9])


def test_a_way_is_cut_where_a_node_is_absent(osm_text, edges_in):
    text = osm_text(ROW, ([1, 2, 3, 99, 4, 5], ONE_WAY))
    assert edges_in(text) == TWO_ARCS | {(4, 5): 100}


def test_a_car_drives_up_to_a_bollard_but_not_past(osm_text, edges_in):
    nodes = {1: (0, 0), 2: (10, 0, {"barrier": "bollard"}), 3: (20, 0, {"barrier": "bollard"})}
    nodes |= {4: (-10, 0, {"barrier": "gate"}), 5: (-20, 0)}
    arcs = edges_in(osm_text(nodes, ([5, 4, 1, 2, 3], {})))
    assert arcs == {(5, 2): 30, (3, 2): 10}


def test_nodes_on_one_spot(osm_text, edges_in):
    text = osm_text(dict.fromkeys([1, 2, 3, 4], (0, 0)), ([1, 2, 3], ONE_WAY), ([2, 4], ONE_WAY))
    assert edges_in(text) == {(1, 2): 0, (2, 3): 0, (2, 4): 0}


def test_what_josm_saves(osm_text, edges_in):
    nodes = ROW | {-7: (0, 0)}
    text = osm_text(nodes, ([-7, 1, 2, 3, 4], ONE_WAY), ([3, 5], {}), ([3, 6], {}))
    text = text.replace('<way id="2"', "<way id='2' action='delete'")
    text = text.replace('<way id="3"', '<way visible="false" id="3"')
    text = text.replace('<node id="4"', '<node action="delete" id="4"')
    assert edges_in(text) == TWO_ARCS | {(-7, 1): 100}


def test_what_overpass_writes(osm_text, edges_in):
    head, root, *nodes, way, end = osm_text(ROW, ([1, 2, 3], ONE_WAY)).split("\n")
    assert edges_in("\n".join([head, root, way, way, *nodes[::-1], end])) == TWO_ARCS
    located = way
    for node in (1, 2, 3):
        located = located.replace(f'ref="{node}"', f'ref="{node}" lat="0" lon="{node * 8983}e-7"')
    assert edges_in(root + located + end) == TWO_ARCS
    for content, fault in [
        (root + way + end, "lacks the nodes"),
        (root + way + "<remark> runtime error: Query timed out </remark>" + end, "timed out"),
        (root + way + way.replace('id="1"', 'id="1" version="2"') + end, "two versions"),
        (root + way, "cut short"),
        (root + end, "no road that a car may drive"),
        ('{"version": 0.6, "generator": "Overpass API", "elements": []}', "out:xml"),
    ]:
        with pytest.raises(InputError, match=fault):
            edges_in(content)


def test_a_long_road_keeps_a_vertex_every_50_metres(osm_text, write):
    nodes = {node: (12 * node, 0) for node in range(101)}
    path = write(osm_text(nodes, (list(nodes), {"oneway": "-1"})))
    network = read_network(path, Options())
    assert network.vertices == [str(node) for node in range(0, 101, 4)]
    assert network.shapes[0][:2] == [4, 0]
    assert network.shapes[0][2::2] == pytest.approx([x / 111_319.49 for x in (36, 24, 12)], 1e-3)
    closer = read_network(path, Options(), keep=["1", "depot"], spacing=30)
    assert closer.vertices[:4] == ["0", "1", "3", "5"]
    assert "between 4 and 8" in network.why_absent("6")
    assert "no road" in network.why_absent("777")
    chain = import_instance(movement=path, radio_range=60, source=0, target=100, tokens=[0])
    assert (chain.source, chain.target) == (0, 100)


@pytest.mark.filterwarnings("ignore:.*fall into")
@pytest.mark.parametrize("seed", range(30))
def test_thinning_keeps_every_distance_and_every_segment(osm_text, network_in, seed):
    """Random walks over few nodes make loops, parallel roads and roads that double back."""
    draw = random.Random(seed)
    nodes = {node: (draw.randrange(40), draw.randrange(40)) for node in range(1, 60)}
    ways = []
    for _ in range(5):
        refs = draw.choices(list(nodes), k=draw.randrange(2, 9))
        ends = draw.choices([1, 2, 3], k=2)
        ways.append(([ends[0], *refs, ends[1]], {"oneway": draw.choice(["yes", "no", "-1"])}))
    network = network_in(osm_text(nodes, *ways))

    whole = nx.DiGraph()
    at = {n: (round(x / 111_319.49, 7), round(y / 110_574.3, 7)) for n, (x, y) in nodes.items()}
    for refs, tags in ways:
        for u, v in pairwise(refs):
            metres = pyproj.Geod(ellps="WGS84").inv(*at[u], *at[v])[2]
            arcs = {"yes": [(u, v)], "-1": [(v, u)], "no": [(u, v), (v, u)]}[tags["oneway"]]
            whole.add_edges_from(arcs if u != v else [], weight=metres)
    thin = nx.DiGraph()
    thin.add_weighted_edges_from(network.edges())
    for start in thin:
        true = nx.single_source_dijkstra_path_length(whole, start)
        found = nx.single_source_dijkstra_path_length(thin, start)
        assert found == pytest.approx({v: true[v] for v in true if v in thin}, abs=0.5)
    inner = {(u, v): list(zip(xy[::2], xy[1::2], strict=True)) for u, v, *xy in network.shapes}
    assert inner.keys() <= set(thin.edges)
    drawn = set()
    for u, v in thin.edges:
        drawn.update(pairwise([at[u], *inner.get((u, v), inner.get((v, u), [])[::-1]), at[v]]))
    assert drawn == {(at[u], at[v]) for u, v in whole.edges}


def test_too_many_points_are_refused(osm_text, edges_in, monkeypatch):
    monkeypatch.setattr("discovery.importing.roads.segments.MOST_POINTS", 2)
    with pytest.raises(InputError, match="cut out the area"):
        edges_in(osm_text(ROW, ([1, 2, 3], {})))


def test_without_the_extra(osm_text, write, monkeypatch):
    monkeypatch.setitem(sys.modules, "osmium", None)
    with pytest.raises(InputError, match=r'pip install "\.\[gis\]"'):
        read_graph(write(osm_text(ROW, ([1, 2], {}))))
