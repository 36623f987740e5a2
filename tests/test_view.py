"""`vcss2.draw`, and the book's own pictures."""

from io import BytesIO
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import vcss2
from vcss2.core.graphs import graph_of
from vcss2.examples.cases import case, cases
from vcss2.view.layout.board import board_of, positions
from vcss2.view.layout.edge_routes import gap, polyline
from vcss2.view.scenes import Run, scene_of
from vcss2.view.svg.painter import arranged

pytestmark = pytest.mark.filterwarnings("error::DeprecationWarning")
SITES = {"a": (10.0, 58.0), "b": (14.0, 59.0), "c": (13.0, 62.0), "d": (9.0, 61.0)}


def drawn(G, *solution, **options):
    ax = vcss2.draw(G, *solution, ax=Figure().subplots(), **options)
    ax.figure.savefig(BytesIO())
    return ax


def dots(ax):
    return [tuple(point) for point in ax.collections[-1].get_offsets().tolist()]


@pytest.mark.parametrize(
    "attributes, aspect",
    [
        (lambda x, y: {"pos": (x, y)}, 1),
        (lambda x, y: {"pos": f"{x},{y}!"}, 1),
        (lambda x, y: {"x": x, "y": y}, 1),
        (lambda x, y: {"graphics": {"x": x, "y": y}}, 1),
        (lambda x, y: {"Longitude": x, "Latitude": y}, 2),  # at 60° north
        (lambda x, y: {"lon": str(x), "lat": str(y)}, 2),
    ],
)
def test_draw_uses_the_graphs_coordinates(attributes, aspect):
    G = nx.complete_graph(SITES)
    G.add_nodes_from((v, attributes(*site)) for v, site in SITES.items())
    ax = drawn(G)
    assert dots(ax) == list(SITES.values())
    assert ax.get_aspect() == pytest.approx(aspect)


def test_a_vertex_with_faulty_coordinates_is_put_among_its_neighbours():
    G = nx.complete_graph([*SITES, "lost"])
    nx.set_node_attributes(G, SITES | {"lost": "unknown"}, "pos")
    *known, (x, y) = dots(drawn(G))
    assert known == list(SITES.values()) and 9 < x < 14 and 58 < y < 62


def test_the_bold_lines_are_the_solution():
    G = nx.complete_graph(SITES)
    solution = vcss2.solve(G)
    ax = drawn(G, solution, pos=SITES)
    [kept] = (lines for lines in ax.collections if lines.get_label() == "kept")
    bold = {frozenset(map(tuple, line.tolist())) for line in kept.get_segments()}
    assert bold == {frozenset(SITES[v] for v in e) for e in solution.edges}
    assert ax.get_title() == "4 of 6 edges kept: optimal"


def test_labels_stay_text():
    G = nx.cycle_graph([r"$\broken{$", "$x$", "a_b", (1, 2), 3.5, frozenset(), "<b>", ""])
    ax = drawn(G, vcss2.solve(G))
    assert {text.get_text() for text in ax.texts} == set(map(str, G))
    assert not any(text.get_parse_math() for text in ax.texts)


@pytest.mark.parametrize("n", [0, 1, 2, 30, 500])
def test_a_graph_without_coordinates_is_laid_out_the_same_each_time(n):
    G = nx.path_graph(n)
    first = dots(drawn(G))
    assert len(set(first)) == n and np.isfinite(first).all() and first == dots(drawn(G))


@pytest.mark.parametrize(
    "options, cause",
    [({"solution": [(0, 2)]}, "not an edge"), ({"pos": {0: "here"}}, "position of 0")],
)
def test_draw_names_what_is_wrong(options, cause):
    with pytest.raises(ValueError, match=cause):
        drawn(nx.cycle_graph(4), **options)


@pytest.mark.parametrize("name", cases()[::19])
def test_no_edge_passes_through_a_vertex_and_no_names_overlap(name):
    adjacency, cover = case(name)
    G = nx.Graph(dict(enumerate(adjacency)))
    run = Run(graph_of(G.edges), cover, vcss2.complete(G, cover).steps[:1])
    board = board_of(run, positions(run), 420, 380, dodge=True)
    for (e, _), curve in board.routes.items():
        others = [p for v, p in enumerate(board.z) if v not in e]
        sides = pairwise(polyline(curve, 30))
        assert min(gap(p, a, b) for a, b in sides for p in others) > board.radius

    _, labels = arranged(board, [scene_of(run.start, run.steps[0], "before")])
    assert labels
    for a, b in combinations(labels, 2):
        apart = 2 * (a.centre - b.centre)
        wide, high = a.word.width + b.word.width, a.word.height + b.word.height
        assert abs(apart.real) > wide or abs(apart.imag) > high
