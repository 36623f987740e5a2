"""Each move of Lemma 11 is reached and keeps its promise, and the proof that one exists holds."""

from itertools import combinations, islice, pairwise, permutations, product
from random import Random

import networkx as nx
import pytest

from vcss2.core.cover import Cover
from vcss2.core.driver import run, tried
from vcss2.core.graphs import LemmaError, cycle_edges, graph_of
from vcss2.examples.finishing_diagrams import Sketch, random_component
from vcss2.finish.gluing import glue
from vcss2.finish.links import Links
from vcss2.finish.one_block import finish_steps
from vcss2.initial.cost import keeps_cost

ENDS = {"B": (0, -1), "B'": (4, 1)}
TWINS = {"B": (0, -1 + 2j), "B'": (0, -1 - 2j), "root": (4, 1)}
SIDE = {"side": (1 - 1j, -1j)}


def first_step(cover):
    return tried(cover, next(finish_steps(cover)), keeps_cost)


@pytest.mark.parametrize(
    ("paths", "leaves", "links", "label"),
    [
        ([range(5)], ENDS, [("B", 4)], "reach"),
        ([range(5)], ENDS, [("B", 2), (1, 4)], "swing"),
        ([range(5)], ENDS, [("B", 3), ("B'", 1)], "clasp, four bridges"),
        ([range(5)], TWINS, [("B", 1), ("B'", 2)], "clasp, one shared edge"),
        (
            [range(5), [1, 1 - 1j]],
            TWINS | SIDE,
            [("B", 3), ("B'", 2)],
            "clasp, shared path with a branch",
        ),
        (
            [range(5), [2, 1 - 1j]],
            TWINS | SIDE,
            [("B", 3), ("B'", 3)],
            "clasp, shared path with a branch",
        ),
        ([range(5)], ENDS, [("B", 2), (1, 3), ("B'", 2)], "swung clasp"),
    ],
)
def test_leaf_moves(paths, leaves, links, label):
    assert first_step(Sketch(paths, leaves, links).cover).label == f"Lemma 11, {label}"


def test_a_swung_clasp_may_end_the_run():
    cover = Sketch([range(5)], ENDS, [("B", 2), (1, 3), ("B'", 2)]).cover
    run(cover, finish_steps(cover), promise=keeps_cost)
    assert len(cover.edges()) == 15 and not cover.leaves()


def test_a_stuck_component_names_the_lemma():
    with pytest.raises(LemmaError, match="Lemma 11 broke its promise"):
        first_step(Sketch([range(5)], TWINS, [("B", 3), ("B'", 2)]).cover)


def test_any_move_on_a_starved_bridge_tree_keeps_the_promise():
    """These graphs are not structured, so a run may get stuck; but no step may be wrong."""
    rng, seen = Random(0), set()
    for _ in range(400):
        k = rng.randint(3, 8)
        tree = [(rng.randrange(max(0, v - 2), v), v) for v in range(1, k)]
        tips = [v for v, around in enumerate(graph_of(tree)) if len(around) == 1]
        hosts = [*tips, rng.randrange(k)]
        S = tree + [
            e
            for i, v in enumerate(hosts)
            for e in cycle_edges([v, *range(k + 4 * i, k + 4 * i + 4)])
        ]
        F = Cover(graph_of(S), S).forest
        ends = [(k + 4 * i, v) for i, v in enumerate(hosts)] + [
            (v, v) for v in rng.sample(range(k), 2)
        ]
        near = [(x, w) for x, v in ends for w in range(k) if w != v and F.bridge_path(v, w, 3)]
        links = {(max(e), min(e)) for e in rng.sample(near, len(hosts) + 1) if not F.block_of(*e)}
        cover, log = Cover(graph_of([*S, *links]), S), []
        try:
            run(cover, islice(finish_steps(cover), 20), log=log, promise=keeps_cost)
        except LemmaError as error:
            assert "a complex component has a move" in str(error)
        seen.update(step.label for step in log)
    assert len(seen) == 6


def bridges_of(path):
    return {frozenset(e) for e in pairwise(path)}


class Anatomy:
    "A complex component in the words of the chapter 'A move always exists', by networkx alone."

    def __init__(self, S):
        self.C = nx.Graph(S)
        self.bridges = nx.Graph(nx.bridges(self.C))
        self.bridges.add_nodes_from(self.C)
        cuts = set(nx.articulation_points(self.C))
        blocks = [B for B in nx.biconnected_components(self.C) if len(B & cuts) == 1]
        self.cut = {frozenset(B - cuts): min(B & cuts) for B in blocks}  # by interior

    def near(self, X):
        paths = nx.single_source_shortest_path(self.bridges, self.cut[X], 3)
        return {r: P for r, P in paths.items() if len(P) > 1}

    def lowest_branching(self, root):
        "The paths P_i from the bottom, by the interiors of their leaf-blocks, and y if it exists."
        T, cuts = nx.Graph(self.bridges.edges), set(nx.articulation_points(self.C))
        for B in map(frozenset, nx.biconnected_components(self.C)):
            T.add_edges_from((B, v) for v in B & cuts if len(B) > 2)
        down = nx.shortest_path(T, root | {self.cut[root]})
        branching = [v for v in sorted(cuts) if T.degree[v] > 2 or down[v][-2] not in cuts]
        v = max(branching, key=lambda v: len(down[v]))
        paths = {X: down[u][down[u].index(v) :][::-1] for X, u in self.cut.items() if v in down[u]}
        paths.pop(root, None)
        above = nx.node_connected_component(nx.restricted_view(self.C, [v], []), min(root))
        assert {*self.C} - above == set().union(*paths, *paths.values())
        assert all({*P} & {*Q} == {v} for P, Q in combinations(paths.values(), 2))
        y = down[v][-2] if down[v][-2] in cuts else None
        assert self.C.degree[v] >= 3 and (y is None or len(paths) >= 2)
        return paths, y

    def contacts(self, G, W):
        free = G.subgraph({*G} - {*self.C} | W)
        return nx.node_boundary(G, {v for w in W for v in nx.node_connected_component(free, w)})


def follow_the_proof(A, G, below, y):
    "Where the proof ends on a component without a move, and the set W that it cuts off there."
    spans = {X: [A.near(X)[r] for r in A.contacts(G, X) - {A.cut[X]}] for X in below}
    for X, path in below.items():
        if len(spans[X]) < 2:
            return "two spans", X
        if len(path) > 3:
            return "case 1", X | {P[-2] for P in spans[X][:2]}
        assert any(P[: len(path)] == path for P in spans[X]), "some span contains all of P_i"
    v = path[-1]
    for X, X2 in permutations(below, 2):
        for P, P2 in product(spans[X], spans[X2]):
            for e in bridges_of(P) & bridges_of(P2) & {frozenset((v, w)) for w in A.C[v]}:
                [w] = e - {v}
                assert len(A.C[w]) == 2 and {*A.C[w]} <= {*P} & {*P2}, "(Shared)"
            if bridges_of(P) & bridges_of(below[X2]):
                assert P[-3:] == below[X2][::-1] and len(below[X2]) == 3, "(Down)"
    for X, path in below.items():
        if len(path) == 3 and not any(y in P for P in spans[X]):
            assert A.contacts(G, X | {*path[:2]}) <= {v, y}
            return "case 2", X | {*path[:2]}
    assert all(path == [v] for path in below.values()), "cases 3 and 4"
    [(_, _, z), _] = sorted({tuple(P) for some in spans.values() for P in some}, key=len)
    return "case 4", {y, z}.union(*below)


def without_a_move(rng, A, below, seen):
    "Offer random links, some through 7-cycles that they may share. Refuse those that give a move."
    n, S = len(A.C), [*A.C.edges]
    spans = [(min(X), r) for X in below for r in A.near(X)]
    stems = [*{v for X in below for v in [A.cut[X], *A.near(X)]}, *map(min, A.cut)]
    others = [e for e in combinations(sorted({*stems}), 2) if not A.C.has_edge(*e)]
    S += [e for i in range(3) for e in cycle_edges(range(n + 7 * i, n + 7 * i + 7))]
    edges = {*S}
    for u, v in rng.sample(spans, len(spans)) + rng.sample(others, min(len(others), 25)):
        a = n + rng.randrange(21)
        b = a - (a - n) % 7 + rng.randrange(7)
        more = edges | ({(u, a), (v, b)} if rng.random() < 0.2 else {(u, v)})
        try:
            cover = Cover(graph_of({(min(e), max(e)) for e in more}), S)
            step = next(finish_steps(cover))
        except LemmaError as error:
            assert "a complex component has a move" in str(error)
            edges = more
        else:
            seen.add(tried(cover, step, keeps_cost).label)
    return nx.Graph(edges)


def proof_endings(seeds):
    "Where the proof ended on each random component, and the kinds of move met on the way."
    endings, moves = [], set()
    for rng in map(Random, seeds):
        S = random_component(rng, rng.randint(1, 5))
        if rng.random() < 0.3:  # two leaf-blocks at the end of a path, as in case 4
            n = len(graph_of(S))
            S += [*pairwise([0, *range(n, n + 3)])]
            S += [e for i in (3, 7) for e in cycle_edges([n + 2, *range(n + i, n + i + 4)])]
        A = Anatomy(S)
        below, y = A.lowest_branching(root := rng.choice([*A.cut]))
        G = without_a_move(rng, A, below, moves)
        ending, W = follow_the_proof(A, G, below, y)
        assert len(W) >= 2 and not W & {*root, A.cut[root]} and len(A.contacts(G, {*W})) <= 2
        endings.append(ending)
    return endings, moves


def test_the_proof_cuts_off_a_part_of_every_component_without_a_move():
    endings, moves = proof_endings(range(60))
    assert {*endings} == {"two spans", "case 1", "case 2", "case 4"} and len(moves) == 6


@pytest.mark.parametrize(
    ("extra", "label"),
    [
        ([(0, 7), (1, 8)], "a square"),
        ([(0, 7), (3, 9)], "an edge and a link"),
        ([(0, 7), (2, 14), (16, 9)], "an edge and a link"),
        ([(4, 7), (2, 9), (2, 7)], "two links"),
    ],
)
def test_gluing(extra, label):
    S = [e for i in (0, 7, 14) for e in cycle_edges(range(i, i + 7))]
    cover = Cover(graph_of(S + extra), S)
    step = tried(cover, glue(Links(cover), cover.component[0]), keeps_cost)
    assert step.label == f"Lemma 11, gluing, {label}"


def test_gluing_at_a_cut_vertex_names_the_lemma():
    S = cycle_edges(range(7)) + cycle_edges(range(7, 14))
    with pytest.raises(LemmaError, match="Lemma 11, gluing"):
        first_step(Cover(graph_of([*S, (0, 7), (3, 7)]), S))


def test_a_path_of_bridges_is_found_only_if_it_is_short_enough():
    rng = Random(0)
    for _ in range(20):
        S = random_component(rng, rng.randint(4, 9))
        forest, bridges = Cover(graph_of(S), S).forest, nx.Graph(nx.bridges(nx.Graph(S)))
        for u, paths in nx.all_pairs_shortest_path(bridges, cutoff=3):
            for v in set(bridges) - {u}:
                assert forest.bridge_path(u, v, 3) == paths.get(v)
