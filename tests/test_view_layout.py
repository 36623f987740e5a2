"""Where vertices, edges and names stand in a picture."""

import math
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from pytest import raises

from vcss2.core.graphs import cycle_edges, graph_of, path_edges
from vcss2.core.steps import Step
from vcss2.examples.cases import case
from vcss2.view.layout import stress
from vcss2.view.layout.arrangement import arrange
from vcss2.view.layout.board import board_at, board_of, over, positions
from vcss2.view.layout.circular import circular
from vcss2.view.layout.component_shapes import block_shape, shapes_of
from vcss2.view.layout.edge_routes import along, crosses, enclosed, gap, routes_of
from vcss2.view.layout.free_space import Typesetter
from vcss2.view.layout.given_coordinates import NOWHERE, completed, given_places, places_of, point
from vcss2.view.layout.labels import _half, vertex_names
from vcss2.view.layout.stress import polygon, spread
from vcss2.view.scenes import Run, scene_of


def test_plane_geometry():
    a, b, c, d = polygon(4)
    assert np.isclose(abs(a - b), 1) and np.isclose(stress.gap(a, b, d), 0.5**0.5)
    assert np.isclose(stress.gap(a, b, c), 1)
    assert (
        stress.crosses(a, c, b, d)
        and not stress.crosses(a, b, c, d)
        and not stress.crosses(a, b, b, d)
    )


def test_spread():
    for n in (12, 2000):  # a cycle comes out round, by either method
        z = spread(n, cycle_edges(range(n)))
        radius = abs(z - z.mean())
        assert radius.min() > 0.8 * radius.max()

    assert len({round(p.real, 3) + 1j * round(p.imag, 3) for p in spread(5, [(0, 1)])}) == 5


def test_block_shape():
    at = block_shape(cycle_edges([3, 9, 4, 7, 5]))
    assert np.allclose([abs(at[u] - at[v]) for u, v in cycle_edges([3, 9, 4, 7, 5])], 1)

    at = block_shape([(u, v) for u in (0, 1) for v in (2, 3, 4)])
    assert min(abs(at[u] - at[v]) for u, v in combinations(at, 2)) > 0.5


def test_shapes_of():
    dumbbell = cycle_edges(range(5)) + path_edges([4, 5, 6, 7]) + cycle_edges(range(7, 11))
    shapes = shapes_of(13, [*dumbbell, (11, 12)])
    assert shapes.components == [list(range(11)), [11], [12]]
    assert np.allclose(np.diff(shapes.z[4:8], 2), 0)  # the bridges lie on a line
    assert [hinge.vertex for hinge in shapes.hinges] == [4, 7]


def test_arrange():
    "Two pentagons, joined by two heavy edges that would cross if neither pentagon were mirrored."
    pentagons = cycle_edges(range(5)) + cycle_edges(range(5, 10))
    weights = dict.fromkeys([*pentagons, (0, 5), (1, 6)], 1.0) | {(3, 8): 0.1}
    z = arrange(10, pentagons, weights)

    assert np.allclose([abs(z[u] - z[v]) for u, v in pentagons], 1)
    assert (
        not stress.crosses(z[0], z[5], z[1], z[6]) and max(abs(z[0] - z[5]), abs(z[1] - z[6])) < 1.6
    )
    assert (z == arrange(10, pentagons, weights)).all()


def test_point():
    for value in [(1.5, 2), ["1.5", "2", "7"], np.array([1.5, 2]), "(1.5, 2)", "1.5,2!", 1.5 + 2j]:
        assert point(value) == 1.5 + 2j
    assert point({"X": "1,5", "Y": 2}) == 1.5 + 2j
    assert all(np.isnan(point(value)) for value in [None, 3, "here", (1,), (1, math.inf), {1, 2}])


def test_places_of():
    G = nx.path_graph(3)
    assert places_of(G) is None
    G.add_nodes_from([(0, {"Longitude": "10", "Latitude": "59"}), (2, {"lng": 14, "lat": 61})])
    G.add_node(1, Longitude="unknown", Latitude=60)
    z, aspect = places_of(G)
    assert z[0] == 10 + 59j and np.isnan(z[1]) and np.isclose(aspect, 2)

    with raises(ValueError, match="position of 1"):
        given_places([0, 1], {0: (0, 0), 1: "here"})


def test_completed():
    z = completed([0, NOWHERE, 10, NOWHERE], path_edges(range(3)))
    assert z[0] == 0 and z[2] == 10 and abs(z[1] - 5) < 2 and len(set(z)) == 4


def test_geometry_without_numpy():
    assert gap(1 + 2j, 0, 4) == 2 and gap(7 + 4j, 0, 4) == 5
    assert crosses(0, 2 + 2j, 2, 2j) and not crosses(0, 2, 2, 2j)
    assert enclosed([1 + 1j, 2 + 2j], [[0, 3, 3j]]) == {1 + 1j}


def test_routes_of():
    """Three vertices on a line: the long edge bends around the middle one, on the side that is
    asked for, and two copies of an edge part.
    """
    z = [0j, 60 + 0j, 120 + 0j]
    weights = {(0, 1): 1.0, (1, 2): 1.0, (0, 2): 1.0}
    for side in (1, -1):
        routes = routes_of(
            z, weights, Counter({(1, 2): 2}), 10, dodge=False, bows={((0, 2), 0): side}
        )
        assert routes[(0, 1), 0] == (0, 60)
        assert side * along(routes[(0, 2), 0], 0.5).imag <= -10
        assert abs(along(routes[(1, 2), 0], 0.5) - along(routes[(1, 2), 1], 0.5)) > 8


def test_over():
    "A vertex that a step brings in finds a free place, and the others stay where they were."
    G = graph_of([(0, 1), (1, 2), (2, 3), (3, 0)])
    board = board_of(Run(G), positions(Run(G)), 300, 300)
    later = over(board, Run(G, steps=[Step("dummy", graph_added=[(0, 4), (2, 4)])]))
    assert later.z[:4] == board.z and min(abs(p - later.z[4]) for p in board.z) > 20
    assert all(0 < p.real < board.width and 0 < p.imag < board.height for p in later.z)

    with raises(ValueError, match="position of 1"):
        positions(Run(G), {0: (0, 0), 1: "here"})


def test_typesetter():
    "At the tip of a V, a name keeps clear of both arms, and a second name of the first."
    run = Run([[1, 2], [0], [0]], [(0, 1), (0, 2)])
    board = board_at(run, [100 + 100j, 80 + 40j, 120 + 40j], 200, 200)
    setter = Typesetter(board, [scene_of(run.start)])
    first, second = (
        setter.place(6 + 6j, setter.around(0, 6 + 6j), setter.everywhere) for _ in "ab"
    )
    assert min(gap(p, board.z[0], end) for p in (first, second) for end in board.z[1:]) > 8
    assert abs(first - second) > 12


def overlap(a, b):
    apart, room = a.centre - b.centre, _half(a.word) + _half(b.word)
    return abs(apart.real) < room.real and abs(apart.imag) < room.imag


def test_vertex_names():
    "Even with a name on every vertex, no two names overlap."
    run = Run(*case("Lemma 19"))
    scene = scene_of(run.start)
    scene.names = {f"u_{{{v}}}": v for v in scene.vertices} | {"w": 0}
    labels = list(vertex_names(Typesetter(board_of(run, positions(run), 560, 420), [scene])))

    assert len(labels) == len(scene.vertices)
    assert not any(overlap(a, b) for a, b in combinations(labels, 2))
    assert overlap(labels[0], labels[1]._replace(centre=labels[0].centre + 3))


def test_without_numpy_cycles_are_regular_polygons_that_keep_apart():
    cycles = [range(4), range(4, 9), range(9, 16), range(16, 19)]
    S = [e for C in cycles for e in nx.cycle_graph(C).edges]
    z = circular(19, S, dict.fromkeys([*S, (0, 5), (6, 10), (12, 17), (2, 18)], 1.0))
    discs = []
    for C in cycles:
        centre = sum(z[v] for v in C) / len(C)
        radii = [abs(z[v] - centre) for v in C]
        assert max(radii) == pytest.approx(min(radii))
        discs.append((centre, max(radii)))
    assert all(abs(p - q) > r + s for (p, r), (q, s) in combinations(discs, 2))
