"""Tables: each is read right, or refused with advice that leads to the right graph."""

import csv
import io
import random
import re
from pathlib import Path

import networkx as nx
import pytest

import vcss2
from vcss2.files import reading
from vcss2.files.errors import FileError

TROUBLES = Path(__file__).parent / "files" / "troubles"
with open(TROUBLES / "expected.csv", newline="") as listing:
    EXPECTED = list(csv.DictReader(listing))


def load(text, name="network", format=None, columns=None):
    return reading.load(io.BytesIO(text.encode()), name, format, columns=columns)


def links(G):
    return {frozenset(link) for link in G.edges}


def spelled(pairs):
    """Links from 'a-b b-c'; an underscore is a space."""
    return {frozenset(pair.replace("_", " ").split("-")) for pair in pairs.split()}


ABC, NUMBERS = "a-b b-c c-d d-a a-c", "1-2 2-3 3-4 4-1 1-3"
TABLES = [
    ("1 2 0.5|2 3 1|3 4 2|4 1 1|1 3 4", NUMBERS),
    ("1 2 1|2 3 1|3 4 1|4 1 1", "1-2 2-3 3-4 4-1"),
    ("1 2 7 1700000000|2 3 1 1700000001|3 4 2 1700000002|4 1 1 17|1 3 4 18", NUMBERS),
    ("1 2|2 3 5|3 4|4 1 0.5|1 3", NUMBERS),
    ("1 2 0,5|2 3 1,5|3 4 2,0|4 1 1,1|1 3 4,2", NUMBERS),
    ("1 2\t0.5|2 3\t1.5|3 4\t2.5|4 1\t0.1|1 3\t4.5", NUMBERS),
    ("1\t\t2|2\t3|3  4|4\t 1|1 3", NUMBERS),
    ("1,\t2|2,\t3|3,\t4|4,\t1|1,\t3", NUMBERS),
    ("1:2|2:3|3:4|4:1|1:3", NUMBERS),
    ("% sym unweighted|% 5 4 4|1 2|2 3|3 4|4 1|1 3", NUMBERS),
    ("# Nodes: 4 Edges: 5|# FromNodeId\tToNodeId|1\t2|2\t3|3\t4|4\t1|1\t3", NUMBERS),
    ("4|1 2|2 3|3 4|4 1|1 3", NUMBERS),
    ("My network|1 2|2 3|3 4|4 1|1 3", NUMBERS),
    ("i j|1 2|2 3|3 4|4 1|1 3", NUMBERS),
    ("line,fbus,tbus|1,1,2|2,2,3|3,3,4|4,4,1|5,1,3", NUMBERS),
    ("source,target,w|1,2,0|2,3,0|3,1,0", "1-2 2-3 3-1"),
    ("a b {}|b c {'weight': 1, 'via': 'd c'}|c d {}|d a {'oops|a c {}", ABC),
    ("a b # main|b c|#b d|c d|d a|a c  # spare", ABC),
    ("a b fibre|b c dark fibre|c d copper|d a fibre|a c radio", ABC),
    ("a -> b|b -> c|c -> d|d -> a|a -> c", ABC),
    ("u v|a b|b c|c d|d a|a c", ABC),
    ("node1,node2|a,b|b,c|c,d|d,a|a,c", ABC),
    ("Links from a to c|from to|a b|b c|c d|d a|a c", ABC),
    ("From,2020,To,2021|Source,Target|a,b|b,c|c,d|d,a|a,c", ABC),
    ("sep=;|Source;Target|a;b|b;c|;|c;d|d;a|a;c", ABC),
    (",source,target|0,a,b|1,b,c|2,c,d|3,d,a|4,a,c", ABC),
    ('"from" "to"|"1" "a" "b"|"2" "b" "c"|"3" "c" "d"|"4" "d" "a"|"5" "a" "c"', ABC),
    (",,|,a,b|,b,c|,c,d|,d,a|,a,c", ABC),
    ("Source,Target,Type,Id,Label,Weight|a,b,Undirected,0,,1|b,c,Undirected,1,,1", "a-b b-c"),
    ('source,target,note|a,b,"6 inch|b,c,|c,d,1,5|d,a,x|a,c,y', ABC),
    ("Router,Peer,Km|a,b,1|b,c,2|c,d,3|d,a,4|a,c,5|Total,,15", ABC),
    ("Site 1,Site 2|Site 2,Site 3|Site 3,Site 1", "Site_1-Site_2 Site_2-Site_3 Site_3-Site_1"),
    ("Le Mans\tLyon|Lyon\tNice|Nice\tLe Mans", "Le_Mans-Lyon Lyon-Nice Nice-Le_Mans"),
    ("'Le Mans' Lyon|Lyon Nice|Nice \"Le Mans\"", "Le_Mans-Lyon Lyon-Nice Nice-Le_Mans"),
    ("(0, 0) (0, 1) {}|(0, 1) (1, 1) {}", "(0,_0)-(0,_1) (0,_1)-(1,_1)"),
    ("007 7|7 7.0|7.0 007", "007-7 7-7.0 7.0-007"),
    ("#a #b|#b #c|#c #a|#a d|d #b", "#a-#b #b-#c #c-#a #a-d d-#b"),
    ("u v|v w|w u", "u-v v-w w-u"),
    ("node1 node2|node2 node3|node3 node1", "node1-node2 node2-node3 node3-node1"),
    ("source a|a target|target b|b source", "source-a a-target target-b b-source"),
    ("p edge|edge c|c e|e p", "p-edge edge-c c-e e-p"),
    ("a b|c d", "a-b c-d"),
    ("0 1", "0-1"),
    ("Northern links|u v|a b|b c|c d|d a|a c", ABC),
    ("1,2.0|2,3.0|3,4.0|4,1.0|1,3.0", NUMBERS),
    ("1E+00,2|2E+00,3|3.0E+00,4|4E+00,1|1E+00,3", NUMBERS),
    ("from,to,length|-,-,km|1,2,5|2,3,5|3,4,5|4,1,5|1,3,5", NUMBERS),
    ("```csv|a,b\0\0|b,c|c,d|d,a|a,c|```", ABC),
    ("a,é b|é b,c|c,a|c,e\u0301\xa0b", "a-é_b é_b-c c-a"),
    ("8 9|1 2|2 3|3 1", "8-9 1-2 2-3 3-1"),
    (",a,b,c,d|a,0,1,1,1|b,1,0,1,0|c,1,1,0,1|d,1,0,1,0", ABC),
    ("My net|a b c d|a 0 1 1 1|b 1 0 1 0|c 1 1 0 1|d 1 0 1 0", ABC),
    ("a,b,c,d|0,1,1,1|1,0,1,0|1,1,0,1|1,0,1,0", ABC),
    ("a 0 2 3 4|b 2 0 5 0|c 3 5 0 6|d 4 0 6 0", ABC),
    (",1,2,3,4|1,,x,x,x|2,,,x,|3,,,,x|4,,,,", NUMBERS),
    (",1,2,3,4|1,0,2,2,2|2,2,0,2,0|3,2,2,0,2|4,2,0,2,0", NUMBERS),
    ("0 1 2 3 4|1 0 1 1 1|2 1 0 1 0|3 1 1 0 1|4 1 0 1 0", NUMBERS),
    ("0,1|a,b|b,c|c,d|d,a|a,c", ABC),
    (",0,1|0,1,2|1,2,3|2,3,4|3,4,1|4,1,3", NUMBERS),
    ("  source target|0 1 2|1 2 3|2 3 4|3 4 1|4 1 3", NUMBERS),
    ("  source target|3 a b|5 b c|6 c d|8 d a|9 a c", ABC),
    ("source target|0 2 3|0 3 2|1 2 2|1 3 5", "0-2 0-3 1-2 1-3"),
    ("source target|0 1 5|1 2 1|2 0 2", "0-1 1-2 2-0"),
    ("source  target|------  ------|a  b|b  c|c  d|d  a|a  c", ABC),
    ("Source Name,Source ID,Target ID,Target Name|a,1,2,b|b,2,3,c|c,3,1,a", "a-b b-c c-a"),
    ("src_ip,src_port,dst_ip,dst_port|a,80,b,80|b,81,c,80|c,80,a,81", "a-b b-c c-a"),
    ("source,target|#1,a|#1,b|a,b", "#1-a #1-b a-b"),
    ('"#1" a|"#1" b|a b', "#1-a #1-b a-b"),
    ("#,From,To|1,a,b|2,b,c|3,c,a", "a-b b-c c-a"),
    ("ring,u,v|1,a,x|1,a,y|2,b,x|2,b,y", "a-x a-y b-x b-y"),
    ('"EU","NA"|"NA","AS"|"AS","EU"', "EU-NA NA-AS AS-EU"),
    ("from,to|1,1,2|2,2,3|3,3,1", "1-2 2-3 3-1"),
    ("from,to,note|1,a,b,|2,b,c,spare|3,c,a,", "a-b b-c c-a"),
    (",no,from,to|0,1,a,b|1,2,a,c|2,3,a,d|3,4,a,e|4,5,a,f", "a-b a-c a-d a-e a-f"),
    (
        "from,to,lit,owned|2001,2002,yes,no|2002,2003,no,no|2003,2001,no,yes",
        "2001-2002 2002-2003 2003-2001",
    ),
]


@pytest.mark.parametrize(("table", "expected"), TABLES)
def test_tables(table, expected):
    G, _ = load(table.replace("|", "\n"))
    assert links(G) == spelled(expected)
    assert set(G) == set().union(*spelled(expected))


def test_a_markdown_table():
    table = "| source | target |\n|:-----|-----:|\n| a | b |\n| b | c |\n| c | a |"
    assert links(load(table)[0]) == spelled("a-b b-c c-a")


def test_a_dictionary_between_commas():
    G = nx.Graph([("a", "b", {"km": 2, "kind": "fibre, dark"})])
    assert nx.utils.graphs_equal(load("\n".join(nx.generate_edgelist(G, ",")))[0], G)


DOUBTS = [
    ("4 5|a b|b c|c d|d a|a c", "line 1: .* counts", "table", ABC),
    ("5 4|1 2|2 3|3 4|4 1|1 3", "line 1: .* counts", "table", NUMBERS),
    ("3 3|1 2|2 1|2 3|3 2|1 3|3 1", "line 1: .* counts", "table", "1-2 2-3 3-1"),
    ("graph 1|1 2||graph 2", "line 4: a second graph", "edgelist", "graph-1 1-2 graph-2"),
    ("Router Peer|a b|b c|c a", "line 1: .* header or a link", "table", "a-b b-c c-a"),
    ("Our net, 2024 draft|Router Peer|a b|b c", "line 2: .* header", "table", "a-b b-c"),
    ("x y|a b|b c|c a", "line 1: .* header or a link", "edgelist", "x-y a-b b-c c-a"),
    ("from,to|to,x|x,from", "header or a link", "edgelist", "from-to to-x x-from"),
    ("4 5|1 2|2 3|3 4|4 1|1 3", "line 1: .* counts", "table", NUMBERS),
    ("1 2 3 4|2 3|3 4|4", "adjacency list", "adjlist", NUMBERS),
    ("a: b c d|b: a c|c: a b d|d: a c", "adjacency list", "adjlist", ABC),
    ("1 2 4|2 1 3|3 2 4|4 1 3", "adjacency list", "adjlist", "1-2 2-3 3-4 4-1"),
    ("a p q r|b p q r|p|q|r", "adjacency list", "adjlist", "a-p a-q a-r b-p b-q b-r"),
    ("a 0 1 0|b 0 0 1|c 1 0 0", "adjacency matrix", "matrix", "a-b b-c c-a"),
]


@pytest.mark.parametrize(("table", "doubt", "format", "expected"), DOUBTS)
def test_a_doubt_asks_for_the_format_that_settles_it(table, doubt, format, expected):
    table = table.replace("|", "\n")
    with pytest.raises(FileError, match=f'^t.txt.*{doubt}.*format="{format}"'):
        load(table, "t.txt")
    assert links(load(table, "t.txt", format)[0]) == spelled(expected)


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_reported_troubles(row):
    def is_right(*format, **columns):
        G, _ = reading.load_path(str(TROUBLES / row["file"]), *format, **columns)
        return (str(len(G)), str(G.number_of_edges())) == (row["vertices"], row["links"])

    headings = (TROUBLES / row["file"]).read_text().split("\n")[0].replace('"', "").split(",")
    try:
        assert is_right() and row["outcome"] != "refuse"
    except FileError as error:
        assert row["outcome"] != "read"
        assert all(map(is_right, re.findall(r'format="(\w+)"', str(error))))
        if row["columns"]:
            assert "columns=" in str(error) and all(repr(x) in str(error) for x in headings)
    if row["columns"]:
        assert is_right(columns=row["columns"])
        assert is_right(columns=[headings.index(x) + 1 for x in row["columns"].split(",")])


def test_escaped_quotes():
    assert 'Old "Elm" Yard' in load((TROUBLES / "backslash_quotes.csv").read_text())[0]
    assert list(load(r'"C:\","D:\"')[0]) == ["C:\\", "D:\\"]


WIDE = "Cable,Here,There,Km|L1,a,b,5|L2,b,c,6|L3,c,a,7"


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        (WIDE, "Here,There"),
        (WIDE, " here , THERE "),
        (WIDE, ("There", "Here")),
        (WIDE, (2, 3)),
        (WIDE, "2,There"),
        ("Our cables||" + WIDE.replace(",", ";"), "Here,There"),
        ("# " + WIDE.replace(",", " "), "Here,There"),
        (WIDE.replace("Here", '"Here, mostly"'), '"Here, mostly",There'),
        (WIDE.replace("Cable", "source").replace("Km", "target"), "Here,There"),
        (WIDE.replace("There", "Here"), "2,3"),
        (WIDE.partition("|")[2], "2,3"),
        (",,Here,There|,,a,b|,,b,c|,,c,a", "3,4"),
        ('"Here" "There"|"1" "a" "b"|"2" "b" "c"|"3" "c" "a"', "Here,There"),
        ("a b c|b c a|c a b", "1,2"),
    ],
)
def test_columns_by_heading_or_number(table, columns):
    assert links(load(table.replace("|", "\n"), columns=columns)[0]) == spelled("a-b b-c c-a")


@pytest.mark.parametrize(
    ("table", "columns", "cause"),
    [
        (WIDE, "Here,Yonder", "'Yonder'.*: 1 'Cable', 2 'Here', 3 'There', 4 'Km'"),
        (WIDE, "2,5", "2 and 5.*4 'Km'"),
        (WIDE, "2,2", "one column each"),
        (WIDE, "2,Here", "one column each"),
        (WIDE, "0,1", "numbered from 1"),
        (WIDE, "Here", "two headings or numbers"),
        (WIDE, 3, "two headings or numbers"),
        (WIDE.replace("Km", "Here"), "Here,There", "one column each"),
        ("a,b|b,c|c,a", "a,b", "line 1: .*header or a link"),
        ("Router,Peer|a,b|b,c|c,a", "1,2", "line 1: .*header or a link"),
        ("4 5|1 2|2 3|3 4|4 1|1 3", "1,2", "line 1: .*counts"),
        ("3 3|0 5 5|1 9 5|2 7 8|0 1 9|1 2 9|2 0 9", "1,2", "keep only the links"),
        ("graph [ node [ id 1 ] ]", "1,2", "its format is gml"),
    ],
)
def test_columns_do_not_force_a_wrong_graph(table, columns, cause):
    with pytest.raises(FileError, match=cause):
        load(table.replace("|", "\n"), columns=columns)


RING = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("a", "c")]
SITE = {"a": "North", "b": "North", "c": "South", "d": "South"}


def cables(header, row):
    rows = [row.format(u=u, v=v, U=SITE[u], V=SITE[v], k=k) for k, (u, v) in enumerate(RING)]
    return "\n".join([header, *rows] if header else rows)


@pytest.mark.parametrize(
    ("header", "row", "taken"),
    [
        ("From,To", "{u},{v}", None),
        ("source,target,km", "{u},{v},{k}", None),
        ("", "{u} {v} {{'km': {k}}}", None),
        ("", "{u} {v} {k}", "1 and 2"),
        ("from,to,km", "{u},{v},{k}", "'from' and 'to'"),
        ("source,target,from,to", "{u},{v},200{k},201{k}", "'source' and 'target'"),
        ("Zone A,Zone B,source,target", "{U},{V},{u},{v}", "'source' and 'target'"),
        ("From node,From site,To node,To site", "{u},{U},{v},{V}", "'From node' and 'To node'"),
    ],
)
def test_a_note_says_which_columns_were_taken(header, row, taken):
    G, notes = load(cables(header, row))
    assert links(G) == spelled(ABC)
    assert [note.split(" as the ends")[0] for note in notes] == [
        f"network: took columns {taken}"
    ] * bool(taken)


@pytest.mark.parametrize(
    ("header", "row", "columns"),
    [
        ("Source Site,Source Gear,Target Site,Target Gear", "{U},{u},{V},{v}", "2,4"),
        ("Site A,Site B,Device A,Device B", "{U},{V},{u},{v}", "3,4"),
        ("From,To,Source IP,Target IP", "{u},{v},10.0.{k}.1,10.0.{k}.2", "1,2"),
        ("Router,Peer,From,To", "{u},{v},200{k},201{k}", "1,2"),
        ("Cable,Router,Peer", "L{k},{u},{v}", "2,3"),
        ("", "L{k},{u},{v}", "2,3"),
        (",Router,Peer", "{k},{u},{v}", "Router,Peer"),
        ("", "{U},{u},{V},{v}", "2,4"),
    ],
)
def test_a_pair_that_is_as_likely_is_asked_about(header, row, columns):
    with pytest.raises(FileError, match='columns="A,B"') as refusal:
        load(cables(header, row))
    assert "format=" not in str(refusal.value)
    assert links(load(cables(header, row), columns=columns)[0]) == spelled(ABC)


@pytest.mark.parametrize("header", [[], ["from,to,lat1,lon1,lat2,lon2"]])
def test_coordinates_of_the_ends_are_no_rivals(header):
    G = nx.wheel_graph("abcdef")
    place = {v: f"{50 + k / 4},{7 + k / 8}" for k, v in enumerate(G)}
    rows = [f"{u},{v},{place[u]},{place[v]}" for u, v in G.to_directed().edges]
    assert links(load("\n".join(header + rows))[0]) == links(G)


@pytest.mark.parametrize("first", ["link", "group"])
def test_a_column_of_numbers_before_the_ends(first):
    rng = random.Random(first)
    for _ in range(60):
        G = nx.random_regular_graph(3, rng.randrange(8, 40, 2), seed=rng)
        numbers = range(len(G.edges)) if first == "link" else rng.choices(range(3), k=len(G.edges))
        rows = [f"{k},{u},{v}" for k, (u, v) in zip(numbers, G.edges, strict=True)]
        with pytest.raises(FileError, match="columns="):
            load("\n".join(["ring,here,there", *rows]))


@pytest.mark.parametrize(
    "table",
    [
        *(f"source,target|a,b|b,{x}" for x in ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#NV", "N/A"]),
        "source,target|a,b|#N/A,a",
        "source,target|a,b|#N/A,#N/A",
        "a b|b c|#VALUE! a",
        '"from","to"|"a","b"|"b",NA',
        '"from","to"|"a","b"|"b","#N/A"',
        '"from" "to"|1 2|NA 1',
        '"from","to"|"NA","b"|"b",NA',
        "source,target|a,b|b,",
    ],
)
def test_a_missing_end_is_not_a_vertex(table):
    for format, columns in [(None, None), ("table", None), (None, "1,2")]:
        with pytest.raises(FileError, match=r"line 3: .*(missing end|two ends)"):
            load(table.replace("|", "\n"), "t", format, columns)


@pytest.mark.parametrize(
    ("first", "cause"), [("#DIV/0!", "missing end"), ("#N/A", "missing end"), ("l", "or a link")]
)
def test_a_faulty_first_link_is_not_skipped_as_a_header(first, cause):
    with pytest.raises(FileError, match=f"line 1: .*{cause}"):
        load(f"{first},2,0.5\n2,3,1.5\n3,4,0.5\n4,1,2.5\n1,3,0.5")


def test_na_can_be_a_name():
    G, notes = load("source,target\n1,2\n2,NaN")
    assert "NaN" in G and "'NaN' in line 3 as a name" in notes[0]
    G, notes = load("source,target\nEU,NA\nNA,AS")
    assert "NA" in G and "'NA' in line 2 as a name" in notes[0]
    G, notes = load('"source","target","km"\n"EU","NA",NA\n"NA","AS",#N/A')
    assert list(G) == ["EU", "NA", "AS"] and not notes
    assert {type(v) for v in G} == {str}


def test_python_callers_are_advised_in_python(tmp_path):
    with pytest.raises(ValueError, match='columns="A,B"'):
        vcss2.read_graph(TROUBLES / "site_and_device.csv")
    (path := tmp_path / "pl.csv").write_bytes("Skąd,Dokąd\nŁódź,Żary\n".encode("cp1250"))
    G = vcss2.read_graph(path, columns=("Skąd", "Dokąd"), encoding="cp1250")
    assert list(G.edges) == [("Łódź", "Żary")]
