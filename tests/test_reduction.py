"""The reduction, against brute force and networkx."""

from collections import Counter
from functools import cache
from itertools import combinations
from random import Random

import networkx as nx
import pytest

from vcss2.core.graphs import LemmaError, cycle_edges, edge, edges_of, graph_of, path_edges
from vcss2.exact import oracle
from vcss2.examples.cases import case, cases
from vcss2.reduction import rules
from vcss2.reduction.cascade import cascade
from vcss2.reduction.matching import three_matching
from vcss2.reduction.rules import reduce, rule_2, rule_3, rule_4, without
from vcss2.reduction.structured import flaw, is_structured, non_isolating_cut
from vcss2.reduction.triconnected import triconnected, two_cuts

# Instances


@cache
def atlas():
    return list(oracle.biconnected_graphs(7))


def shuffled(edges, rng):
    "The same graph with other numbers and another order of edges, so that the search differs."
    name = sorted(oracle.vertices_of(edges))
    rng.shuffle(name)
    return rng.sample([edge(name[u], name[v]) for u, v in edges], len(edges))


def nested(rng, size):
    "A 2-connected graph grown by subdivisions, ears, K4s and chords, so that its cuts nest."
    edges, n = set(cycle_edges([0, 1, 2])), 3
    weights = [rng.random() + 0.05 for _ in range(4)]
    while n < size:
        u, v = rng.choice(sorted(edges))
        [move] = rng.choices(["subdivide", "ear", "K4", "chord"], weights)
        if move == "chord":
            edges.add(edge(u, rng.choice([w for w in range(n) if w != u])))
            continue
        if move != "ear" and rng.random() < 0.8:
            edges.remove((u, v))
        edges |= {(u, n), (v, n)}
        n += 1
        if move == "K4":
            edges |= {(u, n), (v, n), (n - 1, n)}
            n += 1
    return shuffled(sorted(edges), rng)


def subdivided(rng, corners):
    "A triangulation with many edges subdivided: rich in removable 5-cycles and in cascades."
    faces, skeleton = [(0, 1, 2), (0, 1, 2)], cycle_edges([0, 1, 2])
    for w in range(3, corners):
        x, y, z = faces.pop(rng.randrange(len(faces)))
        faces += (x, y, w), (x, z, w), (y, z, w)
        skeleton += (x, w), (y, w), (z, w)
    edges, n, share = [], corners, rng.uniform(0.2, 0.6)
    for u, v in skeleton:
        split = rng.random() < share
        edges += [(u, n), (v, n)] if split else [(u, v)]
        n += split
    return shuffled(edges, rng)


def spoked_wheel(k):
    spokes = [e for i in range(1, k + 1) for e in path_edges([0, k + i, i])]
    return cycle_edges(range(1, k + 1)) + spokes


def dominoes(k):
    "Each deletion by rule 4 makes the next possible, k times over."
    q, r, s, c, p = ([3 + 5 * i + j for i in range(k)] for j in range(5))
    edges = cycle_edges([v for triple in zip(q, r, s, strict=True) for v in triple])
    edges += [(0, v) for v in r + s] + path_edges([1, 2, *p, 0])
    return edges + [e for i in range(k) for e in path_edges([1, c[i], q[i], p[i]])]


@cache
def cached_best(edges):
    return oracle.best_subgraph(edges)


def best(G):
    return cached_best(tuple(sorted(edges_of(G))))


# Triconnected components


def check_components(edges):
    G = graph_of(edges)
    parts = triconnected(G)
    naive = [(cut, len(oracle.parts_without(edges, cut))) for cut in oracle.two_cuts(edges)]
    assert sorted(two_cuts(parts)) == naive
    assert sorted(parts.doubled) == [cut for cut, _ in naive if cut in edges]
    used = Counter(e for part in [*parts.rigid, *map(cycle_edges, parts.cycles)] for e in part)
    assert used == dict.fromkeys(edges, 1) | parts.sides
    for part in parts.rigid:
        assert oracle.two_connected(part) and not oracle.two_cuts(part)
    assert all(len(set(cycle)) == len(cycle) >= 3 for cycle in parts.cycles)


def test_components_of_all_small_graphs():
    rng = Random(0)
    assert len(atlas()) == 1 + 3 + 10 + 56 + 468
    for edges in atlas():
        check_components(edges)
        check_components(shuffled(edges, rng))


def test_components_of_nested_graphs():
    rng = Random(1)
    for _ in range(300):
        check_components(nested(rng, rng.randint(8, 18)))


def test_components_do_not_depend_on_the_search():
    def shape(edges):
        parts = triconnected(graph_of(edges))
        sizes = map(len, parts.cycles), map(len, parts.rigid), parts.sides.values()
        return [*map(sorted, sizes), len(parts.doubled)]

    rng = Random(2)
    for _ in range(30):
        edges = nested(rng, 150)
        assert all(shape(shuffled(edges, rng)) == shape(edges) for _ in range(5))


def test_a_deep_search_needs_no_recursion():
    parts = triconnected(graph_of(nx.ladder_graph(3000).edges))
    assert [len(cycle) for cycle in parts.cycles] == [4] * 2999
    assert len(parts.doubled) == 2998


@pytest.mark.parametrize(
    "edges",
    [
        [(0, 1)],
        cycle_edges([0, 1, 2]) + cycle_edges([3, 4, 5]),
        cycle_edges([0, 1, 2]) + cycle_edges([0, 3, 4]),
        cycle_edges([0, 1, 2]) + cycle_edges([2, 3, 4]),
        [(0, 1), *cycle_edges([1, 2, 3])],
    ],
)
def test_a_graph_that_is_not_2_connected_is_refused(edges):
    with pytest.raises(ValueError, match="not 2-connected"):
        triconnected(graph_of(edges))
    assert "not 2-connected" in flaw(graph_of(edges))


# Definition 1


def test_the_first_flaw_is_the_one_that_brute_force_finds():
    rng, seen = Random(3), Counter()
    kinds = ["irrelevant edge", "non-isolating cut", "removable 5-cycle"]
    others = [nested(rng, 10) for _ in range(100)] + [subdivided(rng, 6) for _ in range(100)]
    for edges in atlas() + others:
        G, flaws = graph_of(edges), oracle.flaws(edges)
        first = next((kind for kind in kinds if kind in flaws), None)
        assert is_structured(G) == (first is None)
        assert first is None or first in flaw(G)
        assert (non_isolating_cut(G, triconnected(G)) is not None) == (kinds[1] in flaws)
        seen[first] += 1
    assert all(seen[kind] > 20 for kind in [*kinds, None])


def test_a_flaw_names_the_callers_vertices():
    bowtie = graph_of(cycle_edges([0, 1, 2]) + cycle_edges([2, 3, 4]))
    assert "'c' is a cut vertex" in flaw(bowtie, "abcde")
    assert "not simple" in flaw(graph_of([(0, 1), *cycle_edges([0, 1, 2])]))
    assert "not simple" in flaw(graph_of([(0, 0), *cycle_edges([0, 1, 2])]))
    assert "not 2-connected" in flaw([])


def test_the_gallery_is_structured():
    assert all(is_structured(case(name)[0]) for name in cases())


# Lemma 5


@pytest.mark.parametrize("rule", [rule_2, rule_4])
def test_deleting_rules_keep_the_optimum_of_all_small_graphs(rule):
    fired = 0
    for edges in atlas():
        G = graph_of(edges)
        if deleted := rule(G):
            assert set(deleted) <= set(edges)
            assert len(best(without(G, deleted))) == len(best(G))
            fired += 1
    assert fired > 20


def test_rule_2_deletes_exactly_the_edges_across_cuts():
    for edges in atlas():
        assert sorted(rule_2(graph_of(edges))) == sorted({*edges} & {*oracle.two_cuts(edges)})


def check_sum(edges, reduction):
    answers = [best(piece.graph) for piece in reduction.pieces]
    solution = reduction.join(answers)
    assert set(solution) <= set(edges) and oracle.two_connected(solution)
    assert oracle.vertices_of(solution) == oracle.vertices_of(edges)
    assert len(set(solution)) == len(solution) == reduction.total(map(len, answers))
    assert len(solution) == len(best(graph_of(edges)))


def test_rule_3_keeps_the_optimum_of_all_small_graphs():
    dummies = 0
    for edges in atlas():
        split = rule_3(graph_of(edges))
        check_sum(edges, split)
        assert all(oracle.flaws(edges_of(P.graph)) <= {"removable 5-cycle"} for P in split.pieces)
        dummies += len(split.dummies)
    assert dummies > 50


def test_the_sum_is_the_optimum():
    rng = Random(4)
    others = [nested(rng, 9) for _ in range(100)] + [subdivided(rng, 5) for _ in range(50)]
    for edges in atlas() + [edges for edges in others if len(edges) <= 15]:
        reduction = reduce(graph_of(edges), small=0)
        check_sum(edges, reduction)
        assert all(oracle.structured(edges_of(piece.graph)) for piece in reduction.pieces)


def closes_a_five_cycle(H, p, q):
    paths = nx.all_simple_paths(H, p, q, cutoff=4)
    return any(len(P) == 5 and H.degree[P[1]] == H.degree[P[3]] == 2 for P in paths)


def test_rule_4_deletes_all_that_its_test_allows():
    rng, refused = Random(5), 0
    for edges in atlas() + [subdivided(rng, 7) for _ in range(100)]:
        H = nx.Graph(edges)
        candidates = {e for e in edges if closes_a_five_cycle(H, *e)}
        deleted = rule_4(graph_of(edges))
        rest = sorted(set(edges) - set(deleted))
        assert set(deleted) <= candidates and oracle.two_connected(rest)
        for e in candidates.difference(deleted):
            assert not oracle.two_connected([f for f in rest if f != e])
            refused += 1
    assert refused > 50


def test_a_five_cycle_that_rule_4_leaves_is_an_error(monkeypatch):
    monkeypatch.setattr(rules, "rule_4", lambda G, log: [])
    with pytest.raises(LemmaError, match="Lemma 5"):
        reduce(graph_of(spoked_wheel(12)))


def test_rule_1_comes_first():
    for n, pieces in (19, 1), (20, 0):
        assert len(reduce(graph_of(cycle_edges(range(n)))).pieces) == pieces


def check_deletion(H, step):
    "Is this step allowed by its rule, in the graph H as it stands?"
    if "rule 2" in step.label:
        for cut in step.graph_removed:
            assert not nx.is_connected(nx.restricted_view(H, cut, ()))
    else:
        p, b, q = (step.vertices[name] for name in "pbq")
        assert list(step.graph_removed) == [edge(p, q)]
        assert nx.has_path(nx.restricted_view(H, [b], [(p, q)]), p, q)
        for end, other in (p, q), (q, p):  # something hangs by {end, b} alone
            sides = nx.connected_components(nx.restricted_view(H, [end, b], ()))
            assert any(other not in side for side in sides)


def test_the_log_tells_what_was_done():
    rng, labels = Random(6), Counter()
    graphs = [nested(rng, 50) for _ in range(15)] + [subdivided(rng, 25) for _ in range(25)]
    for edges in [*graphs, dominoes(6), spoked_wheel(12)]:
        G, log, small = graph_of(edges), [], rng.choice([0, 20])
        reduction = reduce(G, log, small)
        assert reduction == reduce(G, None, small) and graph_of(edges) == G
        H = nx.Graph(edges)
        for step in log:
            assert step.phase == "reduction" and step.note
            assert all(H.has_edge(*e) for e in [*step.added, *step.graph_removed])
            if step.graph_removed:
                check_deletion(H, step)
            H.remove_edges_from(step.graph_removed)
            H.add_edges_from(step.graph_added)
            labels[step.label] += 1
        assert [e for step in log for e in step.added] == reduction.forced
        held = list(reduction.forced)
        for piece in reduction.pieces:
            assert len(piece.graph) < small or is_structured(piece.graph)
            held += [(piece.vertices[u], piece.vertices[v]) for u, v in edges_of(piece.graph)]
        assert sorted(held) == sorted(edge(*e) for e in H.edges)
        assert [edge(*H[d]) for d in range(len(G), len(H))] == reduction.dummies
    assert len(labels) == 7


def test_any_solutions_of_the_pieces_join_to_a_solution():
    rng = Random(7)
    for _ in range(40):
        edges = rng.choice([nested, subdivided])(rng, 30)
        G = graph_of(edges)
        reduction, answers = reduce(G, small=0), []
        for piece in reduction.pieces:
            S = nx.Graph(edges_of(piece.graph))
            for e in rng.sample(list(S.edges), len(S.edges)):
                S.remove_edge(*e)
                if not nx.is_biconnected(S):
                    S.add_edge(*e)
            answers.append(list(S.edges))
        S = nx.Graph(reduction.join(answers))
        assert len(S) == len(G) and nx.is_biconnected(S)
        assert len(S.edges) == reduction.total(map(len, answers))


# The work done, counted in decompositions


@pytest.fixture
def decomposed(monkeypatch):
    sizes = []
    monkeypatch.setattr(rules, "triconnected", lambda G: sizes.append(len(G)) or triconnected(G))
    return sizes


def test_a_structured_graph_is_decomposed_once_and_not_copied(decomposed):
    prism = [edge(*e) for e in nx.circular_ladder_graph(20).edges]
    G = graph_of([*prism[1:], *path_edges([prism[0][0], 40, prism[0][1]])])
    [piece] = reduce(G).pieces
    assert piece.graph is G and decomposed == [41]


def test_a_wheel_with_subdivided_spokes_is_decomposed_twice(decomposed):
    reduction = reduce(graph_of(spoked_wheel(500)))
    assert not reduction.pieces and reduction.total([]) == 3 * 500 - 1
    assert len(decomposed) == 2


def test_a_cascade_is_followed_without_decomposing_each_time(decomposed):
    reduction = reduce(graph_of(shuffled(dominoes(300), Random(8))))
    assert len(decomposed) == 3
    assert all(is_structured(piece.graph) for piece in reduction.pieces)


def test_a_cascade_stops_when_its_budget_is_spent():
    G = graph_of(dominoes(100))
    first = rule_4(G)
    short, full = (cascade(without(G, first), first, effort=effort) for effort in (1 / 8, 8))
    assert 0 < len(short) < 99 <= len(full) and short == full[: len(short)]


def test_cascades_keep_the_optimum():
    rng, fired = Random(9), 0
    for _ in range(400):
        G = graph_of(subdivided(rng, 5))
        first = rule_4(G)
        if more := cascade(without(G, first), first):
            assert len(best(without(G, first + more))) == len(best(G))
            fired += 1
    assert fired > 20


# Lemma 6


def check_matching(G, side):
    M = three_matching(G, side)
    assert len({v for e in M for v in e}) == 6
    assert all(u in side and x not in side and x in G[u] for u, x in M)


def test_every_split_of_a_small_structured_graph_has_a_3_matching():
    rng = Random(10)
    pieces = [P for _ in range(60) for P in reduce(graph_of(subdivided(rng, 8)), small=0).pieces]
    graphs = [P.graph for P in pieces if 8 <= len(P.graph) <= 11]
    assert len(graphs) > 10
    for G in graphs:
        for side in combinations(range(len(G)), 4):
            check_matching(G, side)


def test_a_3_matching_may_need_an_augmenting_path():
    across = [(0, 4), (0, 5), (1, 5), (1, 6), (2, 4)]
    G = graph_of(cycle_edges([0, 1, 2, 3]) + cycle_edges([4, 5, 6, 7]) + across)
    assert three_matching(G, [0, 1, 2, 3]) == [(0, 5), (1, 6), (2, 4)]


def test_lemma_6_needs_its_hypotheses():
    G = graph_of(nx.ladder_graph(4).edges)
    with pytest.raises(LemmaError, match="Lemma 6"):
        three_matching(G, [0, 1, 4, 5])
    with pytest.raises(ValueError, match="four or more"):
        three_matching(G, [0, 1, 2])
