"""Files as people have them: each is read right, or refused with its cause."""

import bz2
import csv
import doctest
import gzip
import io
import json
import re
import tracemalloc
import warnings
from pathlib import Path

import networkx as nx
import pytest

import vcss2
from vcss2.files import reading
from vcss2.files.errors import FileError

FILES = Path(__file__).parent / "files"
with open(FILES / "expected.csv", newline="") as listing:
    EXPECTED = list(csv.DictReader(listing))
SMALL = [row["file"] for row in EXPECTED if int(row["vertices"]) < 100]
SMALL += [f"troubles/{name}" for name in ["backbone_sndlib.txt", "backbone_sndlib.xml"]]
SMALL += [f"troubles/{name}" for name in ["grid_case.m", "metis_weights.graph", "roads_net.tntp"]]


def load(data, name="network", format=None):
    return reading.load(io.BytesIO(data.encode() if isinstance(data, str) else data), name, format)


def links(G):
    return {frozenset(link) for link in G.edges}


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_troubled_files(row):
    with warnings.catch_warnings(action="ignore", category=reading.FileNote):
        G = vcss2.read_graph(FILES / row["file"])
    assert type(G) is nx.Graph
    assert (len(G), G.number_of_edges()) == (int(row["vertices"]), int(row["edges"]))
    if row["optimum"]:
        assert len(vcss2.solve(G).edges) == int(row["optimum"])
    else:
        assert not nx.is_biconnected(G)


SAVINGS = {
    "utf-8-sig": lambda s: s.encode("utf-8-sig"),
    "utf-16": lambda s: s.encode("utf-16"),
    "utf-16-be, unmarked": lambda s: s.encode("utf-16-be"),
    "utf-32": lambda s: s.encode("utf-32"),
    "crlf": lambda s: s.replace("\n", "\r\n"),
    "cr": lambda s: s.replace("\n", "\r"),
    "empty rows": lambda s: "\n \n" + s.replace("\n", "\n\n"),
    "stray spaces": lambda s: " " + s.replace("\n", " \t\n  "),
    "no last line end": str.rstrip,
    "end-of-file mark": lambda s: s + "\x1a",
    "gzip": lambda s: gzip.compress(s.encode()),
    "bzip2": lambda s: bz2.compress(s.encode()),
}


@pytest.mark.parametrize("name", SMALL)
def test_any_way_of_saving_and_any_name(name):
    clean = (FILES / name).read_text("utf-8-sig")
    G, _ = load(clean, name)
    for how, save in SAVINGS.items():
        for alias in [name.upper(), "upload", "export.txt"]:
            assert nx.utils.graphs_equal(load(save(clean), alias)[0], G), (how, alias)


@pytest.mark.parametrize(
    "name", [n for n in SMALL if not n.endswith(("graphml", "xml", "json", "g6"))]
)
def test_a_title_above(name):
    clean = (FILES / name).read_text("utf-8-sig")
    titled = "Links of the northern region in 2024\n\n" + clean
    assert links(load(titled, name)[0]) == links(load(clean, name)[0])


@pytest.mark.parametrize(
    ("names", "page"),
    [
        ("Brücke Île Søby", "cp1252"),
        ("Москва Тверь Казань", "cp1251"),
        ("北京 广州 深圳", "gbk"),
        ("東京 名古屋 表参道", "cp932"),
        ("서울 부산 대구", "cp949"),
    ],
)
def test_legacy_encodings(names, page):
    G = nx.cycle_graph(names.split())
    as_json = json.dumps({"edges": list(G.edges)}, ensure_ascii=False)
    for content in ["\n".join(map(",".join, G.edges)), as_json]:
        read, notes = load(content.encode(page))
        assert links(read) == links(G) and page in notes[0]


GRAPH = '<graph><node id="a"/></graph>'
CASE = "mpc.bus = [1 3; 2 1];|mpc.branch = [1 2 0 0.5 0 0 0 0 0 0 1];"
REFUSED = [
    ("", "empty"),
    ("# nothing", "no graph"),
    ("a b|b|c a", "line 2: a link needs two ends"),
    ("a,b|,c|c,a|b,c", "line 2: a link needs two ends"),
    ('a,b|"b,c|c,a', "line 2: a quote is not closed"),
    ("1 0 0 1 1|1 1 0 0 0|0 1 1 0 1|0 0 1 1 0", "matrix"),
    ("0|1 0|1 1 0|1 0 1 0", "matrix|two ends"),
    ("0110|1001|1001|0110", "two ends"),
    ("1,a,b|2,b,c|3,c,a", "numbered rows.*columns="),
    ("1 1 2|2 2 3|3 3 4|4 4 1|5 1 3", "or columns 2 and 3"),
    ("e 1 2|e 2 3|e 3 1|e 1 4", "columns 2 and 3"),
    ("a pp b|b pp c|c pp a|a pp d", "more than two names.*columns="),
    ("id,name,lat|1,Oslo,59.9|2,Bergen,60.4|3,Bodø,67.3", "table of vertices"),
    ("Alder Hill Birch Hill|Birch Hill Elm Hill|Elm Hill Alder Hill", "quote"),
    ("Boston Troy|New York Boston|Troy New York", "quote"),
    ("from,to|Troy,Utica|Washington, DC,Troy|Utica,Rome", "line 3: .*quote"),
    ("Source,Km|Oslo,5|Oslo,7|Bergen,9", "no name in common"),
    ("20 1 2|20 2 3|40 3 1|40 1 4|60 4 2", "columns 2 and 3"),
    ("4 5|2 3 4|1 3 4|1 2 4|1 2 3 3", "line 5: METIS lists a link from both ends"),
    ("4 4 001|2 1 3 2 4 1|1 1 3 2|1 2 2 2 4 1|1 1 3 1", "METIS it declares 4 links, but lists 5"),
    ("4 5 001|2 1 3 2 4 1|1 1 3|1 2 2 2 4 1|1 1 3 1", "line 3: a number is missing"),
    ("(0, 1)|(1, 2)|(2, 0)", "brackets"),
    ("1 2;|2 3;|3 1;", "punctuation"),
    ("0 0 0 1 2|1 3 2 2 3", "matrix"),
    ("-1 -1 -1 0 0|1 0 0 -1 0|0 0 1 1 -1|0 1 0 0 1", "matrix"),
    ("0 2 3|2 0 5|3 5 0||0 7 4|7 0 1|4 1 0", "not one square"),
    (",a,b,c|a,0,1,1|b,1,0,#REF!|c,1,1,0", "not one square"),
    (",a,b,c|,m,m,m|a,0,1,1|b,1,0,1|c,1,1,0|Total,2,2,2", "not one square"),
    ("Id,Label,timeset|0,a,|1,b,|2,c,", "table of vertices"),
    ("1 37 52|2 49 49|3 52 64|4 20 26|5 4 30|6 21 47", "table of vertices"),
    ("from,to|a,b|b,c|c,a||id,label|a,A", "line 6: a table of vertices"),
    ("u,v,from,to|a,b,2001,2005|b,c,2005,2009|c,a,2003,2009", "the ends could be"),
    ("3 3|1 2|2 3|3 1|4 4|1 2|2 3|3 4|4 1", "several graphs"),
    ("% sym unweighted|1 2|% sym unweighted|2 3", "line 3: a second graph"),
    ("% bip unweighted|1 1|1 2|2 1|2 2", "two-mode KONECT"),
    ("Graph 1, order 3.|3 3|0 1  0 2  1 2", "showg"),
    ("|".join(nx.generate_multiline_adjlist(nx.cycle_graph(4))), "multiline"),
    ('{"edges": [["a", "b", "c"], ["b", "c", "d"]]}', "hyperedges"),
    ("*Vertices 2|0 a|5 b|*Edges|0 2", "line 5: no vertex has the number"),
    ('<graphml><graph><node id="a"><data key="k">|<node id="b"/></node>', "XML is broken"),
    ("from,to|a,b|b,c|from,to|x,y", "line 4: .*second table"),
    ("graph G {|a -- b|}", "Graphviz"),
    ("/* roads */ strict digraph my_net {|a -> b|}", "Graphviz DOT"),
    ('{"type": "FeatureCollection", "features": []}', "GeoJSON"),
    ('{"type": "Feature"}|{"type": "Feature"}', "GeoJSON"),
    ("Topology: ( 2 Nodes, 1 Edges )|Model ( 1 ): 2 9\0||Nodes: ( 2 )|0 1 1|1 2 2", "BRITE"),
    ("0, 100.00, 33, 0, 0, 60.00 / PSS(R)E-33|title||1,'A', 138.0,1", "PSS/E"),
    ("0 100.0|title||1,'A',138.0,1|0 / END OF BUS DATA, BEGIN LOAD DATA", "PSS/E"),
    ('{"network": {"caseid": {"fields": ["ic"]}}}', "PSS/E"),
    ("<?xml version='1.0'?><xgmml/>", "root 'xgmml'"),
    ("<gexf><graph/>|<graph/></gexf>", "line 2: a second graph"),
    ('<gexf><graph>|<edge source="a" target="b"/></graph></gexf>', "line 2: .*inside <edges>"),
    ('<gexf><graph><edges>|<edge source="a"/></edges></graph></gexf>', "line 2: .*a target"),
    ('<network name="city"><nodes/><links/></network>', "networkStructure"),
    ("?SNDlib native format; type: solution; version: 1.0|ROUTINGS (|)", "SNDlib solution"),
    ("NODES (|a|b|)|LINKS (|)|DEMANDS (|d ( a b ) 1 5 UNLIMITED|)", "only demands"),
    ("NODES (|a|b|)|LINKS (|L ( a c ) 0 0 0 0 ( )|)", "line 6: no node has the id 'c'"),
    ("NODES (|a|b|)|LINKS (|L ( a b ) 0 0 0 0 ( )", "line 5: .*cut short"),
    (f"{CASE}|mpc.branch(1, BR_STATUS) = 0;", "line 3: code changes mpc.branch"),
    (f"{CASE}|mpc.branch(1, :) = [];", "line 3: code changes mpc.branch"),
    (f"{CASE}|mpc.branch = [mpc.branch; more];", "line 3: code changes mpc.branch"),
    (CASE.replace("[1 2 ", "[1 3 "), "line 2: no bus has the number 3"),
    (CASE.replace("0 1]", "0 rand()]"), "line 2: expected a whole number"),
    (CASE[:-5], "line 2: .*cut short"),
    ("<NUMBER OF ZONES> 2|<TOTAL OD FLOW> 6|Origin 1|2 : 6.0;", "TNTP table of trips"),
    ("<NUMBER OF NODES> 2|<NUMBER OF LINKS> 2|1 2 9 9 ;", "cut short"),
    ("NAME: t|TYPE: TSP|DIMENSION: 2|NODE_COORD_SECTION|1 0 0|2 1 1", "EDGE_DATA_SECTION"),
    ("[[0,1,1],[1,0,1],[1,1,0]]", "matrix"),
    ('{"a": ["b"], "b": ["a"]}', "'links' or 'edges'"),
    ('{"edges": [{"source": "a"}]}', "link 1 needs"),
    ('{"edges":|[[1, 2],]}', "line 2: the JSON is broken"),
    ("Bw|Bg", "line 2: a second graph"),
    ("p edge 2 1|e 1 2|p edge 2 1|e 1 2", "line 3: a second graph"),
    ("graph [ ]|graph [ ]", "line 2: a second graph"),
    (f"<graphml>{GRAPH}|{GRAPH}</graphml>", "line 2: a second graph"),
    ('{"edges": []}|{"edges": []}', "line 2: .*one graph"),
    ('{"graphs": [{"edges": []}, {"edges": []}]}', "2 graphs"),
    ("*Vertices 2|*Edges|1 2|*Network b|*Vertices 2", "line 4: a second network"),
    ("p edge 3 1|e 1 4", "line 2: vertex 4"),
    ("p edge 3 3|e 1 2", "cut short"),
    ("%%MatrixMarket matrix coordinate pattern general|3 3 2|1 2", "declares 2"),
    ("graph [|node [ id 1 ]|node [ id 1 ] ]", "line 3: two nodes"),
    ("graph [|node [ id 1 ]", "never closed"),
    ("<graphml><graph>|<hyperedge/></graph></graphml>", "line 2: <hyperedge>"),
    ('<graphml><graph>|<node id="a">', "line 2: the XML is broken"),
    ("PK\x03\x04", "zip"),
    ("a b|\0\x01\x02 some bytes follow here, and then more of them", "binary"),
]


@pytest.mark.parametrize(("content", "cause"), REFUSED)
def test_refusals_name_the_file_and_the_cause(content, cause):
    with pytest.raises(FileError, match=rf"^upload\.txt\b.*(?:{cause})") as refusal:
        load(content.replace("|", "\n"), "upload.txt")
    assert "\n" not in str(refusal.value)


def test_a_foreign_format_without_a_signature():
    with pytest.raises(FileError, match=r"\.lgl files are not read"):
        load("# a\nb 1\nc 2\n# b\nc 3\n", "net.LGL")


MADE_UP_IDS = {
    "igraph GML": 'graph [ node [ id 0 name "a" ] node [ id 1 name "b" ]'
    " edge [ source 0 target 1 ] ]",
    "igraph GraphML": '<graphml><key id="v_name" attr.name="name"/><graph>'
    '<node id="n0"><data key="v_name">a</data></node><node id="n1"><data key="v_name">b</data>'
    '</node><edge source="n0" target="n1"/></graph></graphml>',
    "yEd": '<graphml><graph><node id="n0"><data key="d"><y:NodeLabel>a</y:NodeLabel></data></node>'
    '<node id="n1"><data key="d"><y:NodeLabel>b</y:NodeLabel></data></node>'
    '<edge source="n0" target="n1"/></graph></graphml>',
    "Cytoscape GraphML": '<graphml><key id="SUID"/><graph><node id="71"><data key="name">a</data>'
    '</node><node id="72"><data key="name">b</data></node><edge source="71" target="72"/>'
    "</graph></graphml>",
    "Cytoscape JSON": '{"generated_by": "cytoscape-3.10", "elements": {"nodes": ['
    '{"data": {"id": "71", "name": "a"}}, {"data": {"id": "72", "name": "b"}}],'
    '"edges": [{"data": {"source": "71", "target": "72"}}]}}',
    "Pajek from 0": "*Vertices 2\n0 a\n1 b\n*Edges\n0 1",
    "Pajek with gaps": "*Vertices 2\n70 a\n1 b\n*Edgeslist\n70 1",
}


@pytest.mark.parametrize("kind", MADE_UP_IDS)
def test_vertices_have_the_users_names(kind):
    assert list(load(MADE_UP_IDS[kind])[0].edges) == [("a", "b")]


def test_an_undeclared_end_among_named_vertices():
    G, notes = load(MADE_UP_IDS["yEd"].replace('target="n1"', 'target="n7"'))
    assert list(G.edges) == [("a", "n7")] and "only links mention" in notes[0]


def trouble(name):
    return load((FILES / "troubles" / name).read_bytes(), name)[0]


def test_small_faults_in_names():
    assert 'Yard "Elm"' in trouble("escaped_quotes.net")
    assert "1500" in trouble("igraph_numeric_names.graphml")
    assert [v for v, degree in trouble("idless_node.gml").degree if not degree] == ["spare"]


def test_both_forms_of_sndlib_have_places_and_costs():
    for G in map(trouble, ["backbone_sndlib.txt", "backbone_sndlib.xml"]):
        assert G.nodes["Birch"] == {"x": 7.5, "y": 48.25, "longitude": 7.5, "latitude": 48.25}
        assert G.edges["Alder", "Hazel"]["setup_cost"] == 107
        assert not G.has_edge("Alder", "Damson")  # a demand


def test_lengths_and_weights_are_attributes():
    assert trouble("metis_weights.graph").edges[1, 8] == {"weight": 4}
    assert trouble("metis_weights.graph").nodes[3] == {"weight": 3}
    assert trouble("roads_net.tntp").edges[1, 2] == {"capacity": 900, "length": 3}
    assert trouble("grid_case.m").edges[1, 2]["x"] == 0.1


def test_a_matpower_case_as_people_write_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    case = """function [baseMVA, bus, branch] = old_style
    system('touch ran');  % mpc.branch = [9 9];
    bus = [  %% no semicolons
        1, 3, 0, 135/sqrt(3)
        2, 1, 0, 1
        3.0, 1, 0, 1
    ];
    branch = [1 2 0 0 0 0 0 0 0 0 1; 2 3 0 0 0 0 ...
        0 0 0 0 1
    %   3 1 0 0 0 0 0 0 0 0 1
        3 1 0 0 0 0 0 0 0 0 0];
    branch(:, [BR_R BR_X]) = branch(:, [BR_R BR_X]) / 2;"""
    G, notes = load(case)
    assert list(G.edges) == [(1, 2), (2, 3)] and not list(tmp_path.iterdir())
    assert "did not run line 12" in notes[0] and "1 branch not in service" in notes[1]


def test_an_extension_does_not_turn_a_table_into_another_format():
    flows = "From \tTo \tVolume\n1 \t2 \t4.5\n2 \t3 \t8.5\n3 \t1 \t2.5"
    for content, name in [("3 1\n1 2\n2 3", "a.graph"), (flows, "city_flow.tntp")]:
        assert links(load(content, name)[0]) == links(nx.cycle_graph("123"))


def test_of_repeated_links_the_cheapest_counts():
    table = b"source,target,km,by\na,b,5,rail\nb,a,9,road\nb,c,2,rail\n"
    G, _ = reading.load(io.BytesIO(table), "t", weight="km")
    assert G.edges["a", "b"] == {"km": 5, "by": "rail"}
    with pytest.raises(ValueError, match="not a number: 'far'"):
        reading.load(io.BytesIO(table + b"b,c,far,road"), "t", weight="km")


HUGE = 10**12
LAUGHS = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(9))
OVER_LIMITS = {
    "dimacs": f"p edge {HUGE} 0",
    "dimacs, unlinked": "p edge 9000000 0",
    "hcp": f"DIMENSION: {HUGE}\nEDGE_DATA_SECTION\n-1",
    "mtx": f"%%MatrixMarket matrix coordinate pattern general\n{HUGE} {HUGE} 0",
    "pajek": f"*Vertices {HUGE}",
    "graph6": ">>graph6<<~~~~~~~~",
    "sparse6": ":~~~~~~~~",
    "sparse6, unlinked": ":~~??_???",
    "metis": f"{HUGE} 0\n",
    "tntp": f"<NUMBER OF NODES> {HUGE}\n<NUMBER OF LINKS> 0",
    "tntp, unlinked": "<NUMBER OF NODES> 9000000\n<NUMBER OF LINKS> 0",
    "deep sndlib": "NODES (\n" + "a ( " * 100_000,
    "deep matpower": "mpc.bus = " + "[" * 100_000,
    "deep gexf": "<gexf>" + "<a>" * 100_000,
    "deep sndlib xml": "<network>" + "<a>" * 100_000,
    **{
        f"{root} entities": f'<!DOCTYPE {root} [<!ENTITY e0 "ha">{LAUGHS}]><{root} a="&e9;"/>'
        for root in ("gexf", "network")
    },
    "deep gml": "graph [ " + "a [ " * 100_000,
    "deep xml": "<graphml>" + "<a>" * 100_000,
    "deep json": "[" * 100_000,
    "endless gzip": gzip.compress(b"0 1\n" * 250_000) * 2000,
    "endless bzip2": bz2.compress(bytes(1_000_000)) * 2000,
    "entities": f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{LAUGHS}]><graphml>&e9;</graphml>',
}


@pytest.mark.parametrize("kind", OVER_LIMITS)
def test_limits_hold_in_little_memory(kind):
    tracemalloc.start()
    try:
        with pytest.raises(FileError, match=r"over the limit|entities"):
            load(OVER_LIMITS[kind], f"big.{kind}" if kind == "metis" else "big")
        assert tracemalloc.get_traced_memory()[1] < 30_000_000
    finally:
        tracemalloc.stop()


def test_the_limit_on_bytes(monkeypatch):
    monkeypatch.setattr("vcss2.files.decoding.MAX_BYTES", 1000)
    for pack in (bytes, gzip.compress):
        with pytest.raises(FileError, match="over the limit"):
            load(pack(b"a b\n" * 300))


@pytest.mark.parametrize("root", ["graphml", "gexf", "network"])
def test_an_entity_does_not_read_another_file(tmp_path, root):
    other = tmp_path / "other.txt"
    other.write_text("contents")
    for doctype in [f'[<!ENTITY x SYSTEM "{other.as_uri()}">]', f'SYSTEM "{other.as_uri()}"']:
        with pytest.raises(FileError, match="entities"):
            load(f'<!DOCTYPE {root} {doctype}><{root}><graph><node id="&x;"/></graph></{root}>')


FAULTY = [
    'graph [ node [ id 1 label "a" Longitude 1,5\n] node [ id 2 label "b" note "a "big" one"\n]\n'
    "edge [ source 1 target 2 speed 10 Gbps\n 2nd 4\n] ]",
    '<graphml><key id="k" for="edge" attr.name="w" attr.type="int"><default>?</default></key>'
    '<key id="t" attr.type="tensor"/><graph><node id="a"><data key="none">&</data></node>'
    '<node id="b"/><edge source="a" target="b"><data key="k">n/a</data></edge></graph></graphml>',
    '{"graph": [], "nodes": [{"id": "a", "pos": NaN}, {"id": "b", "data": 3}],'
    '"links": [{"source": "a", "target": "b", "key": [], "weight": null}]}',
    '*Vertices 2\n1 "a" 0.5 oops\n2 "b" "x\n*Edges\n1 2 heavy',
    "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 n/a",
    "p sp 2 1\nv 1 here there\na 1 2 far",
    "a b {'w': object()}",
    'graph [ node [ id 1 ] node [ id 2\nnote "6 inch\n]\nedge [ source 1 target 2\nnote x"\n] ]',
    'graph [ node [ id 1 id "x" ] node [ id 2 ] edge [ source 1 target 2 source "survey" ] ]',
    *(
        f'<graphml><graph><node id="a"><data key="k">{value}</data></node><node id="b"/>'
        '<edge source="a" target="b"/></graph></graphml>'
        for value in ["< 10 Gbps", "one<br>two", "Z&uuml;rich", "a\x0bb", "&#0;"]
    ),
]


@pytest.mark.parametrize("content", FAULTY)
def test_a_faulty_attribute_costs_no_link(content):
    assert list(load(content)[0].edges) in ([("a", "b")], [(1, 2)])


def test_coordinates_are_kept():
    for content in [
        "graph [ node [ id 1 graphics [ x 0.25 y 2.0 ] ] ]",
        '<graphml><graph><node id="1"><data key="d"><y:Geometry x="0.25" y="2"/></data></node>'
        "</graph></graphml>",
        '{"elements": {"nodes": [{"data": {"id": 1}, "position": {"x": 0.25, "y": 2}}],'
        '"edges": []}}',
        "*Vertices 1\n1 a 0.25 2",
        "p edge 1 0\nv 1 0.25 2",
        "DIMENSION: 1\nEDGE_DATA_SECTION\n-1\nDISPLAY_DATA_SECTION\n1 0.25 2\nEOF",
    ]:
        [(_, data)] = load(content)[0].nodes(data=True)
        assert (data["x"], data["y"]) == (0.25, 2), content


@pytest.mark.parametrize(
    "content",
    [
        "a -> b\nb -> a\nb -> b",
        "p sp 2 3\na 1 2\na 2 1\na 2 2",
        "*Vertices 2\n*Arcs\n1 2\n2 1\n2 2",
        "%%MatrixMarket matrix coordinate pattern general\n2 2 3\n1 2\n2 1\n2 2",
        "\n".join(nx.generate_gml(nx.DiGraph([(1, 2), (2, 1), (2, 2)]))),
        "\n".join(nx.generate_graphml(nx.DiGraph([(1, 2), (2, 1), (2, 2)]))),
        '{"directed": true, "edges": [[1, 2], [2, 1], [2, 2]]}',
    ],
)
def test_what_was_merged_or_dropped_is_a_warning(content, capsys):
    with pytest.warns(UserWarning) as caught:
        G = reading.read_bytes(content.encode(), "f")
    said = [str(warning.message) for warning in caught]
    assert said == [
        "f: read 3 arcs as undirected",
        "f: merged 1 repeated link",
        "f: dropped 1 loop",
    ]
    assert G.number_of_edges() == 1 and caught[0].filename == __file__
    assert capsys.readouterr() == ("", "")


def test_read_graph(tmp_path, monkeypatch):
    path = tmp_path / "ring.col"
    path.write_text("1 2\n2 3\n3 1\n")
    assert list(vcss2.read_graph(str(path), "EdgeList")) == ["1", "2", "3"]
    with pytest.raises(ValueError, match=re.escape(str(path)) + ": the DIMACS line"):
        vcss2.read_graph(path)
    with pytest.raises(ValueError, match="choose from edgelist"):
        vcss2.read_graph(path, "docx")
    with pytest.raises(FileNotFoundError):
        vcss2.read_graph(tmp_path / "missing.gml")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"Bw"))))
    assert list(vcss2.read_graph("-")) == [0, 1, 2]


def test_the_docstring_example():
    assert doctest.testmod(reading) == (0, 4)
