"""Seeded round trips through every format, and a fuzz of every reader."""

import io
import json
import random
from functools import partial
from pathlib import Path

import networkx as nx
import pytest
import scipy.io

from vcss2.files import reading
from vcss2.files.errors import FileError
from vcss2.files.writers import serialise


def load(data, name="network", format=None, columns=None):
    return reading.load(io.BytesIO(data), name, format, columns=columns)[0]


def links(G, name=lambda v: v):
    return {frozenset(map(name, link)) for link in G.edges}


def ring_with_chords(rng, n):
    G = nx.empty_graph(n)
    nx.add_cycle(G, rng.sample(range(n), n))
    G.add_edges_from(rng.sample(range(n), 2) for _ in range(rng.randrange(2 * n)))
    return G


def by(write, **options):
    def written(G):
        file = io.BytesIO()
        write(G, file, **options)
        return file.getvalue()

    return written


def mtx(G, file, dense, symmetry):
    A = nx.to_scipy_sparse_array(G)
    scipy.io.mmwrite(file, A.toarray() if dense else A, symmetry=symmetry)


def lines(*parts):
    return "".join(f"{line}\n" for part in parts for line in part).encode()


def pairs(G, prefix=""):
    return [f"{prefix}{u + 1} {v + 1}" for u, v in G.edges]


def lists(G, suffix=""):
    return [" ".join(str(w + 1) for w in [v, *G[v]]) + suffix for v in G]


def matrix(G):
    return [" ".join(str(G[v][w].get("weight", 1) if w in G[v] else 0) for w in G) for v in G]


def hcp(G, form, body):
    head = ["TYPE : HCP", f"DIMENSION : {len(G)}", f"EDGE_DATA_FORMAT : {form}"]
    return lines(head, ["EDGE_DATA_SECTION"], body, ["-1", "EOF"])


def metis(G, code, weights=0):
    sized, step = int(code[0]), 1 + int(code[2])
    rows = [
        [9] * (sized + weights) + [x for w in G[v] for x in [w + 1, G[v][w]["weight"]][:step]]
        for v in G
    ]
    head = f"{len(G)} {len(G.edges)} {int(code)} {weights if weights > 1 else ''}"
    return lines(["% made up", head], (" ".join(map(str, row)) for row in rows))


def sndlib(G):
    nodes = [f"  {v} ( {v} 0.5 )" for v in G]
    links = [f"  {k} ( {u} {v} ) 0 0 0 5 ( {'1 2 ' * (k % 3)})" for k, (u, v) in enumerate(G.edges)]
    demands = [f"  D{v} ( 0 {v} ) 1 5.0 UNLIMITED" for v in G]
    return lines(["NODES (", *nodes, ")", "LINKS (", *links, ")", "DEMANDS (", *demands, ")"])


def sndlib_xml(G):
    ends = "<{0}><source>{1}</source><target>{2}</target></{0}>".format
    return lines(
        ["<network><networkStructure><nodes>", *(f'<node id="{v}"/>' for v in G), "</nodes>"],
        ["<links>", *(ends("link", *link) for link in G.edges), "</links></networkStructure>"],
        ["<demands>", *(ends("demand", 0, v) for v in G), "</demands></network>"],
    )


def matpower(G):
    branches = [f"{pair} 0 0.1 0 0 0 0 0 0 1;" for pair in pairs(G)]
    branches += [f"{pair} 0 0.1 0 0 0 0 0 0 0;" for pair in pairs(nx.complement(G))[:3]]
    return lines(
        ["mpc.bus = [", *(f"{v + 1} 1;" for v in G), "];", "mpc.branch = [", *branches, "];"]
    )


def tntp(G):
    head = [f"<NUMBER OF NODES> {len(G)}", f"<NUMBER OF LINKS> {2 * len(G.edges)}"]
    return lines(head, ["<END OF METADATA>"], (f"{x} 900 3 ;" for x in pairs(G.to_directed())))


def as_json(data):
    return json.dumps(data).encode()


def from_one(v):
    return v + 1


# Other programs' files: how each is written, and what vertex v is called when it is read.
OTHERS = {
    "plain.edges": (by(nx.write_edgelist, data=False), str),
    "data.edges": (by(nx.write_edgelist), str),
    "weighted.edges": (by(nx.write_weighted_edgelist), str),
    "plain.csv": (by(nx.write_weighted_edgelist, delimiter=","), str),
    "plain.tsv": (by(nx.write_edgelist, delimiter="\t"), str),
    "lists.adjlist": (lambda G: lines(nx.generate_adjlist(G)), str),
    "matrix.txt": (lambda G: lines(matrix(G)), int),
    "g.gml": (by(nx.write_gml), str),
    "g.graphml": (by(nx.write_graphml_xml), str),
    "edges.json": (lambda G: as_json(nx.node_link_data(G, edges="edges")), int),
    "links.json": (lambda G: as_json(nx.node_link_data(G, edges="links")), int),
    "adjacency.json": (lambda G: as_json(nx.adjacency_data(G)), int),
    "cytoscape.json": (lambda G: as_json(nx.cytoscape_data(G)), str),
    "g.g6": (nx.to_graph6_bytes, int),
    "g.s6": (lambda G: nx.to_sparse6_bytes(G, header=False), int),
    "g.col": (lambda G: lines([f"p edge {len(G)} {len(G.edges)}"], pairs(G, "e ")), from_one),
    "pairs.hcp": (lambda G: hcp(G, "EDGE_LIST", pairs(G)), from_one),
    "lists.hcp": (lambda G: hcp(G, "ADJ_LIST", lists(G, " -1")), from_one),
    "symmetric.mtx": (by(mtx, dense=False, symmetry="symmetric"), from_one),
    "general.mtx": (by(mtx, dense=False, symmetry="general"), from_one),
    "array.mtx": (by(mtx, dense=True, symmetry="symmetric"), from_one),
    "named.net": (by(nx.write_pajek), str),
    "lists.net": (lambda G: lines([f"*Vertices {len(G)}", "*Arcslist"], lists(G)), from_one),
    "matrix.net": (lambda G: lines([f"*Vertices {len(G)}", "*Matrix"], matrix(G)), from_one),
    **{
        f"{code}.graph": (partial(metis, code=code, weights=int(code[1])), from_one)
        for code in ["000", "001", "010", "011", "100", "101", "110", "111"]
    },
    "constraints.graph": (partial(metis, code="011", weights=3), from_one),
    "g.gexf": (by(nx.write_gexf), str),
    "old.gexf": (by(nx.write_gexf, version="1.1draft"), str),
    "sndlib.txt": (sndlib, str),
    "sndlib.xml": (sndlib_xml, str),
    "case.m": (matpower, from_one),
    "net.tntp": (tntp, from_one),
}


def weighted(rng, n):
    G = ring_with_chords(rng, n)
    nx.set_edge_attributes(G, {link: rng.randrange(1, 99) / 4 for link in G.edges}, "weight")
    return G


@pytest.mark.parametrize("name", OTHERS)
def test_other_programs_files_read_back(name):
    rng, (write, label) = random.Random(name), OTHERS[name]
    for _ in range(20):
        G = weighted(rng, rng.choice([3, 4, 5, 8, 20, 70]))
        for alias in [name] if name.endswith("adjlist") else [name, "unnamed"]:
            back = load(write(G), alias)
            assert set(back) == set(map(label, G)) and links(back) == links(G, label)
            for u, v, weight in G.edges(data="weight"):
                due = 1 if name == "lists.net" else weight  # Pajek's lists hold no weights
                assert back.edges[label(u), label(v)].get("weight", due) == due


@pytest.mark.parametrize("kind", ["integer weights", "lists", "half lists", "arcs", "counts"])
def test_tables_of_small_numbers_are_read_right_or_refused(kind):
    rng, read = random.Random(kind), 0
    for _ in range(200):
        G = ring_with_chords(rng, rng.randrange(5, 12))
        rows, name = {
            "integer weights": ([f"{u} {v} {rng.randrange(1, 6)}" for u, v in G.edges], str),
            "lists": (lists(G), lambda v: str(v + 1)),
            "half lists": (nx.generate_adjlist(G), str),
            "arcs": (matrix(nx.DiGraph((u, v) for u in G for v in G if v in G[u] and u < v)), int),
            "counts": ([f"{len(G)} {len(G.edges)}", *pairs(G)], lambda v: str(v + 1)),
        }[kind]
        try:
            back = load(lines(rows))
        except FileError as error:
            assert any(word in str(error) for word in ["format=", "columns=", "two ends"])
        else:
            assert links(back) == links(G, name)
            read += 1
    assert kind != "integer weights" or read >= 195


AWKWARD = [
    *["source", "target", "from", "to", "u", "v", "a", "b", "node1", "node2", "Total", "weight"],
    *["007", "7", "7.0", "-3", "+1", "1e3", "0", "1", "2", "3", "4", "nan", "None", "True"],
    *["New York", " pad ", "a,b", "a;b", "a|b", "a:b", "a\tb", "two\nlines", "cr\r\nlf", "\\n"],
    *['"', '""', '"a"', 'a "b', "'", "'a'", "'=1", '\'"a"', "\\", "#", "#1", "pop#1", "% x", "//"],
    *["=1+1", "@x", "-", "--", "->", "→", "{}", "{", "(0, 1)", "(", "[", "]", "[[", "<a>", "&amp;"],
    *["p", "edge", "p edge 3 3", "graph [", "graph", "*Vertices 3", "sep=;", "Bw", "<?xml"],
    *["Łąka", "港", "😀", "\xa0", "\u2028", "\ufeffx", "\x85", "$x$", "A (id 1)", "x\n*Vertices 3"],
    *["NA", "#N/A", "N/A", "?", "a & b", "NODES (", "bus = [", "<NUMBER OF NODES> 3", "<gexf>"],
]
OUTPUTS = ["o.edges", "o.csv", "o.tsv", "o.gml", "o.graphml", "o.json"]


@pytest.mark.parametrize("name", OUTPUTS)
def test_awkward_labels_come_back(name):
    rng = random.Random(name)
    for trial in range(400):
        n = rng.randrange(3, 9)
        pool = rng.choice([AWKWARD, AWKWARD[:12], AWKWARD[12:26]])
        G = ring_with_chords(rng, n) if trial % 4 else nx.random_labeled_tree(n, seed=trial)
        G = nx.relabel_nodes(G, dict(enumerate(rng.sample(pool, n))))
        if trial % 2:
            key = rng.choice(["km", "source", "id", "label", "to"])
            nx.set_edge_attributes(G, {link: rng.choice([*pool, 0, 1]) for link in G.edges}, key)
            nx.set_node_attributes(G, {v: rng.choice(pool) for v in G}, key)
        back = load(serialise(G, name), name)
        assert set(back) == set(G) and links(back) == links(G), serialise(G, name)


@pytest.mark.parametrize("name", OUTPUTS[1:])
def test_attributes_come_back(name):
    G = nx.cycle_graph("abc")
    nx.set_edge_attributes(G, {("a", "b"): {"km": -2.5, "n": 3, "note": '=Łąka, "x"\ny'}})
    if not name.endswith("sv"):
        G.graph["name"] = "ring"
        G.nodes["a"].update(Longitude=1e-7, city="港 & <co>")
    assert nx.utils.graphs_equal(load(serialise(G, name), name), G)


@pytest.mark.parametrize("name", OUTPUTS)
def test_names_that_look_alike_stay_apart(name):
    G = nx.Graph([("Le Mans", "a"), ("a", "Le\xa0Mans"), ("a", "Le  Mans"), ("id", "label")])
    assert links(load(serialise(G, name), name)) == links(G)


SPLINTERS = [
    *(bytes([byte]) for byte in b"\n \t,;\"'[]{}<>&#%*:-0~\\\0\xff"),
    *[b"-1", b"1e999", b"9" * 30, b"9" * 5000, b"null", b"[]", b"{}", b'""', b"true", b"\\ud800"],
    *["²".encode(), b"&#0;", b"<graph>", b"</graph>", b"<default/>", b"*Matrix\n", b"\np "],
    *[b"(", b")", b"...", b"%{\n", b"#N/A", b"NA", b"<nodes>"],
]


def mutated(rng, data):
    for _ in range(rng.randrange(1, 4)):
        i = rng.randrange(len(data) + 1)
        j = min(len(data), i + rng.choice([0, 1, 1, 3, 20, len(data)]))
        k = rng.randrange(len(data) + 1)
        data = data[:i] + rng.choice([b"", rng.choice(SPLINTERS), data[k : k + 15]]) + data[j:]
    return data


SAMPLES = {name: write(weighted(random.Random(0), 5)) for name, (write, _) in OTHERS.items()}
for path in sorted((Path(__file__).parent / "files").rglob("*_*")):
    SAMPLES[path.name] = path.read_bytes()[:2000]


@pytest.mark.parametrize("name", SAMPLES)
def test_fuzz_gives_a_graph_or_our_own_error(name, trials=100):
    rng = random.Random(name)
    for _ in range(trials):
        data = mutated(rng, SAMPLES[name])
        format = rng.choice([None] * 30 + list(reading.READERS))
        try:
            columns = rng.choice([None] * 12 + ["1,2", "3,2", "source,2"])
            G = load(data, rng.choice([name, "unnamed"]), format, columns)
        except FileError as error:
            assert str(error).startswith((name, "unnamed")) and "\n" not in str(error), data
        else:
            assert type(G) is nx.Graph and len(G) and not nx.number_of_selfloops(G), data
