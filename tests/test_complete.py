"""Whole runs on the gallery's covers and on planted ones, replayed with networkx."""

from random import Random

import networkx as nx
import pytest

import vcss2
from audit import audit_completion, audit_solution, to_networkx
from vcss2.examples.cases import case, cases
from vcss2.examples.planted import planted


@pytest.mark.parametrize("name", cases())
def test_gallery_cover(name):
    G, cover = case(name)
    G = to_networkx(G)
    audit_completion(G, cover, vcss2.complete(G, cover))


@pytest.mark.parametrize("seed", range(100))
def test_planted_cover(seed):
    G, cover = planted(Random(seed), size=20 + seed % 25)
    G = to_networkx(G)
    audit_completion(G, cover, vcss2.complete(G, cover))
    audit_solution(G, vcss2.solve(G, 0.1, polish=False, trace=True, check=True), 0.1)


def test_any_iterable_of_pairs_will_do():
    G, cover = case("Lemma 19")
    G = to_networkx(G)
    twice_and_reversed = ([v, u] for u, v in cover * 2)
    assert vcss2.complete(G, twice_and_reversed) == vcss2.complete(G, cover)


def test_the_bound_comes_from_the_graph():
    G = nx.circular_ladder_graph(12)
    solution = vcss2.complete(G, G.edges)
    assert (len(solution.edges), solution.lower_bound, solution.steps) == (36, 24, ())


def blown_up(G):
    """Each vertex of a cubic graph becomes a triangle: the graph, and the triangles."""
    triangles = [((v, a), (v, b)) for v in G for a in G[v] for b in G[v] if a < b]
    return nx.Graph([*triangles, *(((u, v), (v, u)) for u, v in G.edges)]), triangles


PRISM = nx.circular_ladder_graph(10)


def beside_the_prism(cycle, ties):
    """A graph, and a cover of it whose components are the prism and the cycle."""
    cover = [*PRISM.edges, *nx.utils.pairwise(cycle, cyclic=True)]
    return nx.Graph([*cover, *ties.items()]), cover


@pytest.mark.parametrize(
    ("G", "cover", "message"),
    [
        (*blown_up(nx.petersen_graph()), "is a triangle"),
        (*beside_the_prism("abcd", {"a": 0, "b": 3, "c": 0, "d": 6}), "an isolated pair"),
        (*beside_the_prism("abcdef", {"a": 0, "c": 3, "e": 6}), "an isolated triple"),
        (PRISM, list(PRISM.edges)[3:], "vertex 0 has degree 0"),
        (PRISM, [(0, 5)], r"\(0, 5\) is not an edge"),
        (PRISM, [(0, 1, 2)], "not a pair"),
        (PRISM, None, "expected pairs"),
        (nx.ladder_graph(12), nx.ladder_graph(12).edges, "not structured"),
        (nx.petersen_graph(), nx.petersen_graph().edges, "20 or more vertices"),
    ],
)
def test_anything_else_is_refused(G, cover, message):
    with pytest.raises(ValueError, match=message):
        vcss2.complete(G, cover)
