"""The parts of the table reader: cells, headers, ends and shapes."""

from pytest import raises

from vcss2.files.contents import pairs_of
from vcss2.files.errors import FileError
from vcss2.files.tables.cells import (
    SPACE,
    column,
    guarded,
    quoted_cells,
    share_names,
    sound_links,
    split_rows,
    unguarded,
    usual_width,
    words_of,
)
from vcss2.files.tables.end_columns import (
    check_columns,
    check_ends,
    describes,
    is_as_likely,
    rivals_of,
)
from vcss2.files.tables.headers import (
    PLAIN,
    VAGUE,
    TableLayout,
    TableOptions,
    find_layout,
    header_doubt,
    named_pairs,
    plain_header,
)
from vcss2.files.tables.matrices import read_matrix
from vcss2.files.tables.other_shapes import (
    check_shape,
    check_spills,
    counts_doubt,
    is_adjacency,
    read_adjacency,
)
from vcss2.files.tables.reader import attributes_of, find_separator, marked_links, read_table


def test_words_of():
    assert words_of("pop#0   pop#1 # spare") == ["pop#0", "pop#1"]
    assert words_of(r'"New York" "a\nb" 3') == ["New York", "a\nb", "3"]
    assert words_of("(0, 0) (0, 1) {'km': 2}") == ["(0, 0)", "(0, 1)", "{'km': 2}"]
    assert words_of("'s-Hertogenbosch L'Aquila") == ["'s-Hertogenbosch", "L'Aquila"]


def test_split_rows():
    table = '# links\n"Washington, DC" , "a\n""b""",,\n,,\nx,y,"oops\ny,z\n'
    rows, comments = split_rows(table, ",")
    assert rows == [(2, ["Washington, DC", 'a\n"b"']), (5, ["x", "y", '"oops']), (6, ["y", "z"])]
    assert comments == [(1, ["# links"])]
    assert quoted_cells(r'"C:\","Old \"Elm\", Yard"', 0, ",")[0] == ["C:\\", 'Old "Elm", Yard']


def test_usual_width():
    rows, _ = split_rows("a b 5\nb c 6\nc a", SPACE)
    assert share_names(rows, 0, 1) and not share_names(rows, 1, 2)
    assert usual_width(rows) == 3 and column(rows, 2) == ["5", "6"]


def test_unguarded():
    assert [guarded(name) for name in ["=1+1", "Oslo", "'t Zand"]] == ["'=1+1", "Oslo", "'t Zand"]
    for name in ["=1+1", "'=1+1", " a", "", "a\rb", '\'"a"', '"a"', "'t Zand"]:
        assert unguarded(guarded(name)) == name


def test_named_pairs():
    assert named_pairs(["Id", "TARGET", "Source"], PLAIN) == [(2, 1)]
    assert named_pairs(["FromNodeId", "ToNodeId"], PLAIN) == [(0, 1)]
    assert named_pairs(["circuit", "A end", "Z end"], VAGUE) == [(1, 2)]
    assert named_pairs(["From name", "From id", "To id", "To name"], PLAIN) == [(0, 3)]
    assert named_pairs(["1", "2"], VAGUE) == []


def test_header_doubt():
    assert TableOptions(columns=["peer", "Router"]).ends_in(["Km", "Router", "Peer"]) == (2, 1)
    assert TableOptions(columns=["Node", 1]).ends_in(["Node", "Node"]) is None
    assert "format=" not in str(header_doubt((1, ["Cable", "Router", "Peer"]), TableOptions()))


def table(text):
    return split_rows(text.replace(" / ", "\n"), ",")[0]


def test_plain_header():
    layout = plain_header(table("Our links / km,To,From / 5,a,b / 6,b,c"), False, TableOptions())
    assert (layout.start, layout.ends) == (2, (2, 1))
    flow = table("source,target / target,x / x,source")
    with raises(FileError, match="header or a link"):
        plain_header(flow, False, TableOptions())
    assert plain_header(flow, False, TableOptions("edgelist")) is None
    assert plain_header(flow, False, TableOptions("table")).start == 1


def start(text, *options):
    return find_layout(table(text), False, TableOptions(*options)).start


def test_find_layout():
    assert start("u,v / 1,2 / 2,3 / 3,1") == 1
    assert start("u,v / v,w / w,u") == 0
    assert (start("0,1 / a,b / b,c / c,a"), start("0,1 / 1,2 / 2,0")) == (1, 0)
    assert start("a,b,weight / a,b,1 / b,c,2 / c,a,3") == 1
    assert start("Router,Peer,Km / a,b,5 / b,c,6 / c,a,7") == 1
    assert start("Backbone, 2024, contents / a,b / b,c / c,a") == 1
    unknown = "Router,Peer / a,b / b,c / c,a"
    with raises(FileError, match="line 1: 'Router Peer' could be a header or a link"):
        start(unknown)
    assert (start(unknown, "table"), start(unknown, "edgelist")) == (1, 0)
    assert start(unknown, None, ["Router", "Peer"]) == 1
    assert start("Cable,Router,Peer / L1,a,b / L2,b,c / L3,c,a", None, [1, 2]) == 1


CABLES = table("North,a,North,b / North,b,South,c / South,c,South,d / South,d,North,a")


def test_rivals_of():
    assert list(rivals_of(CABLES, TableLayout(ends=(0, 2)), 4)) == [(1, 3)]
    assert (sound_links(CABLES, 0, 2), sound_links(CABLES, 1, 3)) == (2, 4)
    assert not list(rivals_of(table("1,2,7 / 2,3,8 / 3,1,9"), TableLayout(), 3))


def test_is_as_likely():
    assert describes(CABLES, (0, 2), (1, 3)) and not describes(CABLES, (1, 3), (0, 2))
    assert is_as_likely(CABLES, TableLayout(ends=(0, 2)), (1, 3))
    assert not is_as_likely(CABLES, TableLayout(ends=(1, 3)), (0, 2))


def verdict(text):
    layout = find_layout(rows := table(text), False, TableOptions())
    return check_columns(rows[layout.start :], layout, None)


def test_check_columns():
    body = " / ".join(",".join(cells) for _, cells in CABLES)
    with raises(FileError, match="or columns 'From device' and 'To device'"):
        verdict("From site,From device,To site,To device / " + body)
    assert "'source' and 'target'" in verdict("From site,source,To site,target / " + body)[0]
    assert verdict("source,target,km / a,b,1 / b,c,2 / c,a,3") == []
    with raises(FileError, match="or columns 1 and 3"):
        verdict("a,pp,b / b,pp,c / c,pp,a / a,pp,d")


def last_look(text):
    rows = table(text)
    return check_ends(rows, TableLayout(), list(dict.fromkeys(column(rows, 0, 1))))


def test_check_ends():
    for text in ["EU,AS / EU,#N/A", '"EU","AS" / "EU",NA', '"EU","AS" / "EU","#REF!"']:
        with raises(FileError, match="line 2"):
            last_look(text)
    assert last_look('"EU","AS" / "EU","NA"') == last_look('EU,AS / EU,"#N/A"') == []
    assert last_look("EU,AS / EU,NA") == ["read 'NA' in line 2 as a name, not a missing end"]


def spaced(text, separator=" "):
    return split_rows(text.replace(" / ", "\n"), separator)[0]


def test_read_matrix():
    path = read_matrix(spaced("0 1 0 / 1 0 1 / 0 1 0"), told=False)
    assert pairs_of(path.links) == [(0, 1), (1, 2)]
    framed = read_matrix(spaced(",a,b,c / a,,2, / b,,,3 / c,4,,", ","), told=False)
    assert pairs_of(framed.links) == [("a", "b"), ("b", "c"), ("c", "a")] and framed.arcs == 3
    assert read_matrix(spaced("1 2 5 / 2 3 7 / 3 1 4"), told=False) is None
    with raises(FileError, match='format="matrix"'):
        read_matrix(spaced("0 1 0 / 0 0 1 / 1 0 0"), False)


K4 = spaced("0 1 2 3 / 1 2 3 / 2 3 / 3")


def test_is_adjacency():
    assert is_adjacency(K4) and len(read_adjacency(K4).links) == 6
    assert is_adjacency(spaced("1 2 4 / 1 3 5 / 2 3 / 3 4 / 4 5 2"))
    assert not is_adjacency(spaced("1 2 1 / 2 3 1 / 3 1 1"))


def test_counts_doubt():
    assert "counts" in counts_doubt(spaced("4 5 / 1 2 / 2 3 / 3 4 / 4 1 / 1 3"))
    assert "keep only" in counts_doubt(spaced("3 3 / 0 5 5 / 1 9 5 / 2 7 8 / 0 1 / 1 2 / 2 0"))
    assert not counts_doubt(spaced("3 4 / 1 2 / 2 3 / 4 1 / 1 3"))


def test_check_spills():
    check_spills(spaced("a b / b c spare fibre / c a"), TableLayout(), False)
    for text in [
        "Boston Albany / New York Boston / Albany Troy",
        "Boston Troy / Troy New York / Troy Utica",
    ]:
        with raises(FileError, match="line 2"):
            check_spills(spaced(text), TableLayout(), False)


def test_check_shape():
    with raises(FileError, match='format="adjlist"'):
        check_shape(K4, TableLayout(), False)
    places = spaced("1 37 52 / 2 49 49 / 3 52 64 / 4 20 26")
    with raises(FileError, match="table of vertices"):
        check_shape(places, TableLayout(), False)
    with raises(FileError, match="brackets"):
        check_shape(spaced("(1,2) / (2,1)", ","), TableLayout(), True)


def test_find_separator():
    for text, spreadsheet, separator in [
        ("1 2 3,5\n2 3 1,5\n", False, SPACE),
        ("Site 1,Site 2\nSite 2,Site 3\n", False, ","),
        ("Paris, FR;Lyon, FR\nLyon, FR;Nice, FR\n", True, ";"),
        ("a,b,x;y\nb,c,y;z\n", True, ","),
        ('a b "[1, 2]"\nb c "[2, 3]"\n', True, SPACE),
    ]:
        assert find_separator(text, TableOptions(spreadsheet=spreadsheet)) == separator


def test_marked_links():
    rows, comments = split_rows("# tags\n#ops alice\nbob #ops\n#alice bob\n", SPACE)
    assert marked_links(rows, comments, [], True) == [(2, ["#ops", "alice"])]


def test_attributes_of():
    assert attributes_of(["a", "b", "2.5", "x"], TableLayout()) == {"weight": 2.5, "column4": "x"}
    assert attributes_of(["a", "b", "{'up': True}"], TableLayout()) == {"up": True}
    assert attributes_of(["a", "b", "{'up': "], TableLayout()) == {"column3": "{'up': "}


def test_read_table():
    triangle = [("a", "b"), ("b", "c"), ("c", "a")]
    for text in [
        "a b\nb c\nc a",
        "# Nodes: 3\n# FromNodeId\tToNodeId\na\tb\nb  c\nc\ta\n",
        "a b {}\nb c {'km': 2, 'up': True}\nc a {}",
        "Our links\n\nKm;Source;Target\n1,5; a ;b\n;;\n2;b;c\n3;c;a\nTotal;;\n",
        "# id,from,to\n1,a,b\n2,b,c\n3,c,a",
        "a -- b\nb -- c\nc -- a",
        "source,target\na,b\nb,c\nc,a",
    ]:
        assert pairs_of(read_table(text, TableOptions()).links) == triangle, text
    with raises(FileError, match="line 2: a link needs two ends"):
        read_table("a,b\nb,\nc,a", TableOptions())
    with raises(FileError, match="line 4"):
        read_table("from,to\na,b\nb,c\nfrom,to\nx,y", TableOptions())
