"""Each format's reader, on small texts."""

import io

import networkx as nx
import numpy as np
import scipy.io
import scipy.sparse
from pytest import raises

from vcss2.files.contents import pairs_of
from vcss2.files.errors import FileError
from vcss2.files.formats.dimacs import read_dimacs
from vcss2.files.formats.gexf import read_gexf
from vcss2.files.formats.gml import parse_gml, read_gml
from vcss2.files.formats.graph6 import is_graph6, order_of, read_graph6
from vcss2.files.formats.graphml import Key, read_graphml
from vcss2.files.formats.matpower import matrix_of, read_matpower, without_comments
from vcss2.files.formats.matrix_market import read_mtx
from vcss2.files.formats.metis import is_metis, read_metis, vertex_lines
from vcss2.files.formats.node_link import depth_of, parse_json, read_json
from vcss2.files.formats.numbered import fields, vertex
from vcss2.files.formats.pajek import read_pajek, vertex_line
from vcss2.files.formats.safe_xml import mended, tree_of
from vcss2.files.formats.sndlib import read_native, read_sndlib
from vcss2.files.formats.tntp import read_tntp
from vcss2.files.formats.tsplib import read_hcp
from vcss2.files.merging import simple_graph


def test_fields():
    assert fields("1, 2;3") == ["1", "2", "3"] and fields("1 2 3,5") == ["1", "2", "3,5"]
    with raises(FileError, match="line 7: vertex 0 is not among the declared 1 to 5"):
        vertex("0", 5, 7)


def test_read_dimacs():
    roads = read_dimacs("c roads\np sp 4 2\na 1 2 70\na 2 3 15\n")
    assert roads.links == [(1, 2, {"weight": 70}), (2, 3, {"weight": 15})]
    assert list(roads.vertices) == [1, 2, 3, 4] and roads.arcs == 2
    assert pairs_of(read_dimacs("p tw 3 2\n1 2\n2 3").links) == [(1, 2), (2, 3)]
    with raises(FileError, match="cut short"):
        read_dimacs("p edge 3 3\ne 1 2\ne 2 3")
    with raises(FileError, match="over the limit"):
        read_dimacs("p edge 1000000000000 0")


def test_read_hcp():
    head = "NAME : k3\nTYPE : HCP\nDIMENSION : 3\nEDGE_DATA_FORMAT : "
    as_pairs = read_hcp(head + "EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n1 3\n2 3\n-1\nEOF")
    as_lists = read_hcp(head + "ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 3 -1\n-1\nEOF")
    assert pairs_of(as_pairs.links) == pairs_of(as_lists.links) == [(1, 2), (1, 3), (2, 3)]
    with raises(FileError, match="cut short"):
        read_hcp(head + "EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n1 3")


def test_read_mtx():
    rng = np.random.default_rng(0)
    A = rng.integers(1, 9, (6, 6)) * (rng.random((6, 6)) < 0.3)
    for matrix in [A, A + A.T, A - A.T, A * 1j]:
        expected = {frozenset((i + 1, j + 1)) for i, j in zip(*matrix.nonzero(), strict=True)}
        for stored in [matrix, scipy.sparse.coo_array(matrix)]:
            file = io.BytesIO()
            scipy.io.mmwrite(file, stored)
            assert (
                set(map(frozenset, pairs_of(read_mtx(file.getvalue().decode()).links))) == expected
            )
    with raises(FileError, match="not square"):
        read_mtx("%%MatrixMarket matrix coordinate\n2 3 0")


def test_vertex_lines():
    assert vertex_lines("3\n\n% a comment\n1\n\n", 0, 3) == [(1, ["3"]), (2, []), (4, ["1"])]


def test_read_metis():
    for text in [
        "3 2\n2\n1 3\n2",
        "% weights on links\n3 2 1\n2 7\n1 7 3 9\n2 9\n",
        "3 2 010 2\n5 6 2\n5 6 1 3\n5 6 2",
        "3 2 100\n8 2\n8 1 3\n8 2",
        "3 4 100\n2\n1 3\n2",
    ]:
        assert pairs_of(read_metis(text).links) == [(1, 2), (2, 3)], text
    full = read_metis("3 1 111\n8 5 2 7\n8 6 1 7\n8 4\n")
    assert full.vertices[3] == {"size": 8, "weight": 4} and full.links == [(1, 2, {"weight": 7})]
    with raises(FileError, match="line 3: METIS lists a link from both"):
        read_metis("3 2\n2\n1 3\n1")


def test_is_metis():
    assert is_metis("4 4\n2 4\n1 3\n2 4\n1 3", False) and not is_metis(
        "4 4\n1 2\n2 3\n3 4\n4 1", True
    )
    assert is_metis("9 14\n2 3 4 5\n1 3", True) and not is_metis("9 14\n2 3 4 5\n1 3", False)


def test_vertex_line():
    assert vertex_line('1 "New York" 0.1 0.5 box ic Red') == (
        "New York",
        {"x": 0.1, "y": 0.5, "shape": "box", "ic": "Red"},
    )
    assert vertex_line("2") == ("", {})


def test_read_pajek():
    for links in [
        '*Edges\n1 2\n*Arcs :1 "feeds"\n1 3 2.5 c Blue\n2 3',
        "*Edgeslist\n1 2 3\n2 3",
        "*Matrix\n0 1 1\n0 0 1\n0 0 0\n*Partition zones\n*Vertices 3\n1\n1\n2",
    ]:
        assert pairs_of(read_pajek("*Vertices 3\n" + links).links) == [(1, 2), (1, 3), (2, 3)]
    named = read_pajek('*Vertices 3 1\n1 "hub"\n2 "a"\n3 "b"\n*Matrix\n1 1')
    assert pairs_of(named.links) == [("hub", "a"), ("hub", "b")]
    with raises(FileError, match="line 4: a second"):
        read_pajek("*Vertices 2\n*Edges\n1 2\n*Vertices 2")


def test_is_graph6():
    assert order_of("I") == 10 and order_of("~?@c") == 100
    assert is_graph6("IheA@GUAo") and not is_graph6("Backbone")


def test_read_graph6():
    for n in [1, 2, 5, 16, 70]:
        G = nx.gnp_random_graph(n, 0.3, seed=n)
        for code in [nx.to_graph6_bytes(G), nx.to_sparse6_bytes(G, header=False)]:
            assert nx.utils.graphs_equal(simple_graph(read_graph6(code.decode())), G)
    assert [link[:2] for link in read_graph6("&BP_").links] == [(0, 1), (1, 2), (2, 0)]
    with raises(FileError, match="line 2: a second graph"):
        read_graph6("Bw\nBg")
    with raises(FileError, match="over the limit"):
        read_graph6(":~~~~~~~~")


def test_parse_gml():
    assert parse_gml('a [ b 1 b -2.5 c "Br&#252;cke" ] # end') == {
        "a": {"b": [1, -2.5], "c": "Brücke"}
    }
    faulty = parse_gml('note "the "old" line"\nspeed 10 Gbps\nempty\nopen "abc\nid 4\nlabel "x"')
    assert faulty["note"] == 'the "old" line' and faulty["speed"] == "10 Gbps" and faulty["id"] == 4
    with raises(FileError, match="100 levels"):
        parse_gml("a [ " * 200)


def test_read_gml():
    zoo = read_gml("""Creator "yFiles" graph [ Network "Ring"
      node [ id 0 label "Łąka" Longitude 21.0 ]
      node [ id 1 label "None" graphics [ x 1.5 y 2 ] ]
      node [ id 2 label "None" ]
      edge [ source 0 target 1 LinkLabel "10 Gbps" ] edge [ source 1 target 2 ] ]""")
    assert pairs_of(zoo.links) == [("Łąka", "None (id 1)"), ("None (id 1)", "None (id 2)")]
    assert zoo.vertices["Łąka"] == {"Longitude": 21.0} and zoo.vertices["None (id 1)"]["x"] == 1.5
    assert zoo.attributes == {"Network": "Ring"}
    with raises(FileError, match="line 2: no node"):
        read_gml("graph [\nedge [ source 0 target 1 ] ]")


def test_mended():
    assert mended('\n<?xml version="1.0"?><a>AT&T</a>') == b'<?xml version="1.0"?>\n<a>AT&amp;T</a>'


def test_tree_of():
    tree = tree_of("<a><x:b><c> 1 </c></x:b>\n<b><c>2</c></b></a>", "a")
    assert tree.text_at("b", "c") == "1" and [c.line for c in tree.find("b", "c")] == [1, 2]
    with raises(FileError, match="entities"):
        tree_of('<!DOCTYPE a [<!ENTITY b "c">]><a/>', "a")
    with raises(FileError, match="100 levels"):
        tree_of("<a>" * 101, "a")


def test_key():
    assert [Key("km", kind="double").value(text) for text in ["2.5", "n/a"]] == [2.5, "n/a"]


def test_read_graphml():
    G = nx.Graph([("007", "7", {"km": 2.5}), ("7", "a & b", {"up": True})], name="tiny")
    assert nx.utils.graphs_equal(simple_graph(read_graphml("\n".join(nx.generate_graphml(G)))), G)

    yed = read_graphml("""<graphml><graph edgedefault="directed">
      <node id="box"><graph>
        <node id="n0"><data key="d6"><y:ShapeNode>
          <y:Geometry x="1.5" y="2"/><y:NodeLabel>AT&T</y:NodeLabel></y:ShapeNode></data></node>
      </graph></node>
      <node id="n1"/><edge source="n0" target="n1"/></graph></graphml>""")
    assert yed.vertices == {"AT&T": {"x": 1.5, "y": 2, "id": "n0"}, "n1": {"id": "n1"}}
    assert pairs_of(yed.links) == [("AT&T", "n1")] and yed.arcs == 1
    with raises(FileError, match="entities"):
        read_graphml('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>')


def test_read_gexf():
    G = nx.Graph([("007", "7", {"weight": 2.5}), ("7", "a & b", {"up": True})])
    G.nodes["7"].update(label="Oslo", floors=3)
    back = simple_graph(read_gexf("\n".join(nx.generate_gexf(G))))
    G.edges["7", "a & b"]["weight"] = 1
    assert nx.utils.graphs_equal(back, G)

    nested = read_gexf("""<gexf><graph defaultedgetype="directed">
      <nodes><node id="box"><nodes><node id="a"><viz:position x="1.5" y="2"/></node></nodes></node>
        <node id="b" pid="box"/></nodes>
      <edges><edge source="a" target="b"/></edges></graph></gexf>""")
    assert nested.vertices == {"a": {"x": 1.5, "y": 2}, "b": {}}
    assert pairs_of(nested.links) == [("a", "b")] and nested.arcs == 1
    with raises(FileError, match="line 2: a second graph"):
        read_gexf("<gexf><graph/>\n<graph/></gexf>")


def test_parse_json():
    assert depth_of(r'{"a": [[], "[[[\"["]}') == 3
    with raises(FileError, match="100 levels"):
        parse_json("[" * 10**6)
    with raises(FileError, match="twice"):
        parse_json('{"edges": [], "edges": []}')


def test_read_json():
    for text in [
        '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}',
        '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}',
        '{"elements": {"edges": [{"data": {"source": "a", "target": "b"}}]}}',
        '{"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"from": "a", "to": "b"}]}}',
        '{"nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b"}], []]}',
        '{"size": 1, "edges": [["a", "b"]]}',
    ]:
        assert pairs_of(read_json(text).links) == [("a", "b")], text
    assert pairs_of(read_json('[[7, "7"], [[0, 1], 7]]').links) == [(7, "7"), ((0, 1), 7)]
    with raises(FileError, match="ids or places"):
        read_json('{"nodes": ["1", "0"], "edges": [[0, 1]]}')


def test_sndlib_reads_alike_in_both_forms():
    native = read_native("""?SNDlib native format; type: network; version: 1.0
    NODES ( Oslo ( 10.7 59.9 ) Bergen ( 5.3 60.4 ) Bodø )
    LINKS (
      1 ( Oslo Bergen ) 0 0 0 463.0 ( 40 300 )  # by rail
      2 ( Oslo Bodø ) 0 0 2.5 1200.0 ( )
    )
    DEMANDS ( D1 ( Bergen Bodø ) 1 5.0 UNLIMITED )""")
    costs = [(v, data["setup_cost"], data.get("module_cost")) for _, v, data in native.links]
    assert costs == [("Bergen", 463, 300), ("Bodø", 1200, None)]
    assert native.vertices["Oslo"]["latitude"] == 59.9
    with raises(FileError, match="cut short"):
        read_native("NODES ( a b )\nLINKS (\nL ( a b ) 0 0")

    xml = read_sndlib("""<network><networkStructure><nodes coordinatesType="geographical">
      <node id="Oslo"><coordinates><x>10.7</x><y>59.9</y></coordinates></node>
      <node id="Bergen"><coordinates><x>5.3</x><y>60.4</y></coordinates></node>
      <node id="Bodø"/></nodes>
      <links><link id="1"><source>Oslo</source><target>Bergen</target><setupCost>463</setupCost>
        <additionalModules><addModule><capacity>40</capacity><cost>300</cost></addModule>
        </additionalModules></link></links></networkStructure></network>""")
    assert xml.vertices == native.vertices and xml.links == native.links[:1]


def test_matrix_of():
    code = without_comments("mpc.bus = [ % 9 9\n1, 3; 2 ...\n1\n%{\n8 8\n%}\n3 1];")
    assert matrix_of(code, "bus", []) == [(2, ["1", "3"]), (2, ["2", "1"]), (7, ["3", "1"])]
    matrix_of(code + "\nmpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;", "bus", notes := [])
    assert "line 8" in notes[0]
    with raises(FileError, match="line 8: code"):
        matrix_of(code + "\nmpc.bus(2, :) = [];", "bus", [])


def test_read_matpower():
    grid = read_matpower("""function mpc = tiny
    mpc.bus = [10 3; 20 1; 30 1; 40 4];
    mpc.bus_name = {'Mill 5%'; 'Weir'; 'Quay'; 'Pit'};
    mpc.branch = [
      10 20 0.01 0.1 0 90 90 90 0 0 1;
      20 30 0.01 0.2 0 90 90 90 0 0 0;
      30 40 0.01 0.3 0 90 90 90 0 0 1;
    ];""")
    assert pairs_of(grid.links) == [(10, 20)] and grid.links[0][2]["x"] == 0.1
    assert grid.vertices[10] == {"type": 3, "label": "Mill 5%"} and list(grid.vertices) == [
        10,
        20,
        30,
    ]
    assert grid.notes[0] == "left out 2 branches not in service"


def test_read_tntp():
    head = "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n"
    roads = read_tntp(head + "~\tTail\tHead\tLength (km)\t;\n\t1\t2\t4.5\t;\n\t2\t1\t4.5;")
    assert roads.links[0] == (1, 2, {"length": 4.5}) and list(roads.vertices) == [1, 2, 3]
    assert read_tntp(head + "70 80 900 2 ;\n80 90 900 3 ;").links[1][2] == {
        "capacity": 900,
        "length": 3,
    }
    with raises(FileError, match="cut short"):
        read_tntp(head + "1 2 900 2 ;")
