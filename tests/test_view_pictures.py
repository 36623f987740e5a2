"""Scenes, stills, steppers and plots."""

from io import BytesIO

import networkx as nx
from matplotlib.figure import Figure
from pytest import raises

import vcss2
from vcss2.core.credits import PAPER
from vcss2.core.graphs import cycle_edges, graph_of
from vcss2.core.steps import Auxiliary, Step
from vcss2.examples.cases import case, real_network
from vcss2.view.pictures import Panel, show, show_step, thumbnail
from vcss2.view.plots.maps import first_cover, outlines_of, three_maps
from vcss2.view.plots.network import Plot, draw
from vcss2.view.scenes import Run, anatomy, fail, scene_of, tally
from vcss2.view.stepper import slides, stepper


def test_run():
    dummy = Auxiliary("dummy", 0)
    split = Step("split", graph_added=[("a", dummy), ("c", dummy)], graph_removed=[("b", "a")])
    run = Run(nx.cycle_graph("abcd"), [("d", "c")], [split])
    assert run.auxiliary == {4}
    assert run.states()[1] == (tally([(1, 2), (2, 3), (0, 3), (0, 4), (2, 4)]), tally([(2, 3)]))

    with raises(ValueError, match="'z' is not a vertex"):
        Run(nx.cycle_graph("abcd"), [("a", "z")])


DUMBBELL = [*cycle_edges([0, 1, 2]), (2, 3), *cycle_edges([3, 4, 5])]


def test_anatomy():
    parts = anatomy(tally([*DUMBBELL, (6, 7), (8, 9), (8, 9)]))
    assert len(parts.components) == 3 and len(parts.blocks) == 3
    assert parts.bridges == {(2, 3)}


def test_scene_of():
    G = graph_of([*DUMBBELL, (0, 5), (1, 4)])
    swap = Step("swap", added=[(0, 5)], removed=[(0, 2)], components={"C": 4}, blocks={"B": 4})
    start = Run(G, DUMBBELL).start
    before, after = scene_of(start, swap, "before"), scene_of(start, swap, "after")

    watched = [((0, 5), 0), ((0, 2), 0), ((2, 3), 0), ((1, 4), 0)]
    assert [before.lines[line] for line in watched] == ["planned", "removed", "bridge", "spare"]
    assert [after.lines[line] for line in watched] == ["added", "dropped", "chosen", "spare"]
    assert before.regions == {"C": [0, 1, 2, 3, 4, 5], "B": [3, 4, 5]}

    double = scene_of(Run(nx.MultiGraph([(0, 1), (0, 1)]), [(0, 1)]).start)
    assert list(double.lines.values()) == ["chosen", "spare"]

    paid = scene_of(start, Step("", added=[(0, 5)]), scheme=PAPER)  # the dumbbell becomes one block
    assert sorted((coin.kind, fate) for coin, fate in paid.coins.items() if fate != "held") == [
        ("block", "spent"),
        ("bridge", "spent"),
    ]

    scene = scene_of(start)
    fail(scene, [2])
    assert scene.cut_off == [[0, 1]] and scene.lines[(2, 3), 0] == "dead"


def test_show_and_thumbnail():
    G, cover = case("Lemma 16, case 3")
    picture = show(G, cover, title="A cover", coins=True)
    assert picture == show(G, cover, title="A cover", coins=True) and len(picture.svg) < 12_000
    assert "21 of them chosen" in picture.alt

    with raises(ValueError, match="99 is not a vertex"):
        show(G, cover, paths={"P": [0, 99]})

    small = thumbnail(Panel(nx.cycle_graph(5), nx.cycle_graph(5).edges, coins=True))
    assert max(small.width, small.height) <= 150


def test_show_step():
    squares = nx.Graph([(0, 4), (1, 5), (2, 7), (3, 9)])
    nx.add_cycle(squares, range(4))
    nx.add_cycle(squares, range(4, 11))
    cover = [e for e in squares.edges if (e[0] < 4) == (e[1] < 4)]
    merge = Step(
        "Two cycles become one",
        added=[(0, 4), (1, 5)],
        removed=[(0, 1), (4, 5)],
        vertices={"u": 0, "v": 1, "x": 4, "y": 5},
        paths={"P": [0, 3, 2, 1]},
        components={"C": 0, "C'": 4},
    )
    picture = show_step(squares, cover, merge, coins=True)
    assert "Before: 11 edges, 2 components" in picture.alt and "in all −5/4" in picture.alt


def test_slides():
    path = nx.path_graph("abcd")
    pages = [(f"<{v}> fails.", show(path, failed=[v])) for v in path]
    shown = slides(pages, "failed vertex", labels=path, start=1)

    assert "Failed: b. Cut off: 1 vertex." in shown.still.alt
    assert "&lt;d&gt; fails" in shown.html()
    with raises(ValueError, match="4 pages cannot have 1 label"):
        slides(pages, labels=["a"])


def test_stepper():
    "Three squares, merged by hand."
    squares = [e for first in (0, 4, 8) for e in cycle_edges(range(first, first + 4))]
    G = nx.Graph([*squares, (0, 4), (1, 5), (6, 8), (7, 9), (2, 10)])
    steps = [
        Step("first merge", [(0, 4), (1, 5)], [(0, 1), (4, 5)], "Two squares become one cycle."),
        Step("second merge", [(6, 8), (7, 9)], [(6, 7), (8, 9)], vertices={"u": 6, "v": 7}),
    ]
    merges = stepper(G, squares, steps, coins=True)
    assert len({picture.alt for _, picture in merges.pages}) == 3


def test_draw():
    "A backbone of Poland on its map, with a ring through all its cities in bold."
    poland = real_network("sndlib/polska")
    ring = max(nx.simple_cycles(poland), key=len)
    ax = draw(poland, nx.cycle_graph(ring), ax=Figure((5, 4.4), layout="tight").subplots())

    assert ax.get_title() == "12 of 18 edges kept"
    assert tuple(ax.collections[-1].get_offsets()[0]) == poland.nodes["Gdansk"]["pos"]
    assert {text.get_text() for text in ax.texts} == set(poland)

    shown, _ = Plot.of(ax.figure, 400, "A ring.")._repr_mimebundle_()
    assert ">Gdansk<" in shown["image/svg+xml"]
    assert shown["text/plain"] == "A ring." and shown["image/png"].startswith("iVBOR")


def test_draw_any_labels():
    "Labels are any hashable things, and stay text."
    odd = nx.cycle_graph([r"$\broken{$", (1, 2), 3.5, frozenset()])
    ax = draw(odd, ax=Figure().subplots())
    ax.figure.savefig(BytesIO())
    assert {text.get_text() for text in ax.texts} == set(map(str, odd))

    with raises(ValueError, match="not an edge"):
        draw(real_network("sndlib/polska"), [("Gdansk", "Krakow")])


def test_first_cover():
    """Tutte's graph has no Hamiltonian cycle. So a cover with one edge for each vertex must fall
    apart.
    """
    G = nx.tutte_graph()
    cover = first_cover(G, vcss2.solve(G, trace=True).steps)
    assert dict(cover.degree) == dict.fromkeys(G, 2) and not nx.is_connected(cover)


def test_three_maps():
    "The result is at the top of the introduction. A grid on an island tests it."
    G = nx.grid_2d_graph(4, 6)
    nx.set_node_attributes(G, {v: v for v in G}, "pos")
    shore = [(-1, -1), (4, -1), (4, 6), (-1, 6)]
    island = {"features": [{"geometry": {"type": "Polygon", "coordinates": [shore]}}]}
    assert outlines_of(island) == [shore]

    maps = three_maps(G, vcss2.solve(G, trace=True), outlines_of(island), {})
    assert maps.alt.startswith("Three maps. The network: 38 edges. A cover: 24 edges.")
