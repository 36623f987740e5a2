"""Decoding, merging, recognising, writing and saving files, part by part."""

import bz2
import gc
import gzip
import io
import math
import os
import warnings

import networkx as nx
from pytest import raises

from vcss2.files.contents import Contents, adopt_strays, name_by_attribute, name_by_labels, pairs_of
from vcss2.files.decoding import decode, guessed, line_at, lines_of, unpack, wide_encoding
from vcss2.files.detection import extension, format_named, recognise
from vcss2.files.errors import (
    MAX_LINKS,
    MAX_VERTICES,
    FileError,
    check_depth,
    check_size,
    counted,
    refusal,
    shown,
)
from vcss2.files.merging import simple_graph
from vcss2.files.reading import load, read_bytes
from vcss2.files.saving import check_destination, save
from vcss2.files.tables.reader import MARK
from vcss2.files.values import value_of, whole
from vcss2.files.weights import keep_cheapest
from vcss2.files.writers import (
    avoiding,
    cautions,
    scalar,
    serialise,
    write_edgelist,
    write_gml,
    write_table,
)


def test_refusals():
    assert "ring.txt" + str(refusal("no target", 3)) == "ring.txt, line 3: no target"
    assert shown("\x1b[2J") == r"'\x1b[2J'" and len(shown("x" * 999)) == 50
    assert (counted(1, "loop"), counted(1200, "loop")) == ("1 loop", "1,200 loops")


def test_limits():
    check_size(MAX_VERTICES, MAX_LINKS)
    with raises(FileError, match="1,000,000,000,000 vertices"):
        check_size(10**12)
    with raises(FileError, match="100 levels"):
        check_depth(101)


def test_value_of():
    assert [value_of(w) for w in ["7", "-2.5", "1e3", "007", "n/a"]] == [
        7,
        -2.5,
        1000.0,
        "007",
        "n/a",
    ]
    with raises(FileError, match="line 4"):
        whole("2.5", 4)


def test_simple_graph():
    contents = Contents(links=[(1, 2, {"km": 5}), (2, 1, {}), (2, 2, {})], arcs=3)
    contents.declare(3)
    G = simple_graph(contents)
    assert list(G) == [1, 2, 3] and list(G.edges(data=True)) == [(1, 2, {"km": 5})]
    assert contents.notes == [
        "read 3 arcs as undirected",
        "merged 1 repeated link",
        "dropped 1 loop",
    ]
    twice = Contents(links=[(1, 2, {"km": 5, "by": "rail"}), (2, 1, {"km": 9, "lanes": 2})])
    keep_cheapest(twice, "km", None)
    assert simple_graph(twice).edges[1, 2] == {"km": 5, "by": "rail"}
    contents = Contents({"Le Mans": {}}, [("Le\xa0Mans ", "Lyon", {})])
    adopt_strays(contents)
    assert contents.links == [("Le Mans", "Lyon", {})] and "'Lyon'" in contents.notes[1]
    with raises(FileError, match="without a link"):
        contents.declare(9_000_000)


def test_naming_by_labels():
    contents = Contents({1: {}, 2: {}, 3: {}, 4: {}}, [(1, 2, {}), (3, 4, {})])
    name_by_labels(contents, {1: "Oslo", 2: "None", 3: "None"})
    assert pairs_of(contents.links) == [("Oslo", "None (id 2)"), ("None (id 3)", "4")]
    assert contents.vertices["None (id 2)"] == {"id": 2, "label": "None"}
    contents = Contents({"n0": {"name": "Oslo"}, "n1": {}})
    name_by_attribute(contents, "name")
    assert contents.vertices == {"Oslo": {"id": "n0"}, "n1": {"id": "n1"}}


def test_unpack():
    for pack in (bytes, gzip.compress, bz2.compress):
        assert unpack(io.BytesIO(pack(b"a b\nb c\nc a\n"))) == b"a b\nb c\nc a\n"
    gigabyte = gzip.compress(b"0 1\n" * 250_000) * 1000
    with raises(FileError, match="200 times"):
        unpack(io.BytesIO(gigabyte))
    with raises(FileError, match="cut short"):
        unpack(io.BytesIO(gigabyte[:500]))


def test_wide_encoding():
    for encoding in ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]:
        assert wide_encoding("Łąka 港\n".encode(encoding)) == encoding
    assert wide_encoding("Łąka 港\n".encode()) is None


def test_guessed():
    for names, page in [
        ("Brücke Søby", "cp1252"),
        ("Омск Тверь", "cp1251"),
        ("東京 名古屋 表参道", "cp932"),
    ]:
        assert guessed(names.encode(page)) == (names, page)
    assert guessed("Søby ".encode() + "Søby".encode("cp1252"))[0] == "Søby Søby"


def test_decode():
    for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]:
        notes = []
        assert decode("Søby Ås\r\nÅs Bø\r".encode(encoding), notes) == "Søby Ås\nÅs Bø\n"
        assert bool(notes) == (encoding == "cp1252")
    assert "Łódź" in decode('<?xml version="1.0" encoding="latin2"?><Łódź/>'.encode("latin2"), [])
    with raises(FileError, match="save the sheet as CSV"):
        decode(b"PK\x03\x04...", [])


def test_line_at():
    assert list(lines_of("% title\n\n 1 2 \n", ("%",))) == [(3, "1 2")]
    assert line_at("a\nb\nc", 4) == 3


def test_extension():
    assert format_named(extension("ZOO.GML.GZ")) == "gml" and format_named("Matrix Market") == "mtx"
    assert format_named(extension("notes.docx")) is None


def test_recognise():
    assert recognise("c roads\np sp 3 0\n", "roads.txt") == "dimacs"
    assert recognise("IheA@GUAo\n", "-") == "graph6"
    assert recognise("p q\nq c\nc p\n", "-") is None
    with raises(FileError, match="Graphviz"):
        recognise("graph G {\n a -- b\n}", "g.txt")


def test_load():
    G, notes = load(io.BytesIO(gzip.compress("a b\r\nb a\r\n".encode("utf-16"))), "pair.gz")
    assert list(G.edges) == [("a", "b")] and notes == ["pair.gz: merged 1 repeated link"]
    assert gc.isenabled() and gc.get_threshold()[0] < 100_000


def test_read_bytes():
    with warnings.catch_warnings(record=True, action="always") as caught:
        G = read_bytes(b"p edge 3 2\ne 1 2\ne 3 3\n", "tiny.col")
    assert list(G) == [1, 2, 3] and [str(w.message) for w in caught] == ["tiny.col: dropped 1 loop"]
    with raises(FileError, match=r"peers\.txt, line 1: 'Router Peer' could be a header or a link"):
        read_bytes(b"Router Peer\na b\nb c\nc a\n", "peers.txt")


def test_avoiding():
    assert scalar([1.5, math.nan]) == "[1.5, null]"
    assert avoiding({"id": 1, "id_": 2, "km": 3}, "id") == {"id__": 1, "id_": 2, "km": 3}


def test_write_edgelist():
    triangle = nx.cycle_graph(["pop#1", "New York", 7])
    assert write_edgelist(triangle) == 'pop#1 "New York"\npop#1 7\n"New York" 7\n'
    assert write_edgelist(nx.cycle_graph(["source", "target", "x"])).startswith(MARK)


def test_write_table():
    G = nx.Graph([("=cmd()", "a, b", {"km": -2.5})])
    assert write_table(G, ",") == """source,target,km\n'=cmd(),"a, b",-2.5\n"""


def test_write_gml():
    G = nx.Graph([("Søby", 'a "b"', {"link speed": 1e-9, "path": [[0, 1]]})], name="tiny")
    back = nx.parse_gml(write_gml(G))
    assert list(back.edges(data=True)) == [
        ("Søby", 'a "b"', {"link_speed": 1e-9, "path": ["[0, 1]"]})
    ]


def test_serialise():
    G = nx.cycle_graph(["source", "target", "007", "7", "#1", "=1+1", 'a, "b"\n', " ", "港"])
    for path in ["a.edges", "a.csv", "a.tsv", "a.gml", "a.GraphML", "a.json.gz"]:
        assert nx.utils.graphs_equal(read_bytes(serialise(G, path), path), G), path
    with raises(FileError, match=r"only \.json can tell 7 from '7'"):
        serialise(nx.Graph([(7, "7")]), "a.csv")


def test_cautions():
    G = nx.cycle_graph(["Elm Road", "NA", "Søby"])
    for path, name in [("a.edges", "Elm Road"), ("a.csv", "NA"), ("a.gml", "Søby")]:
        assert repr(name) in cautions(G, path)[0] and ".graphml" in cautions(G, path)[0]
    assert cautions(G, "a.graphml") == cautions(nx.cycle_graph(5), "a.csv") == []


def test_check_destination(tmp_path):
    source = tmp_path / "in.edges"
    source.write_text("a b\n")
    os.link(source, tmp_path / "alias.edges")
    check_destination(str(tmp_path / "out.edges"), str(source))
    with raises(FileError, match="the input"):
        check_destination(str(tmp_path / "alias.edges"), str(source))
    with raises(FileError, match="does not exist"):
        check_destination(str(tmp_path / "no/out"), str(source))


def test_save(tmp_path):
    out = tmp_path / "out.edges"
    save({str(out): b"old"})
    with raises(FileError, match=r"plot\.png"):
        save({str(out): b"new", str(tmp_path / "no/plot.png"): b""})
    assert out.read_bytes() == b"old" and not list(tmp_path.glob(".*"))
