"""The second lower bound, against brute force and an integer program that share nothing with it."""

from fractions import Fraction
from importlib import import_module
from itertools import combinations
from random import Random

import networkx as nx
import pytest

import vcss2
from test_exact_small import program_optimum
from vcss2.bounds.second_bound import second_bound
from vcss2.core.graphs import LemmaError, cycle_edges, edges_of, graph_of
from vcss2.exact.oracle import biconnected_graphs, optimum
from vcss2.older import four_thirds as older
from vcss2.reduction.rules import reduce
from vcss2.solver import theorem
from vcss2.solver.structured import Answer


def wheels_on_hubs(count):
    "Three hubs, and wheels tied to each. A solution needs 6 · count edges, and a cover n."
    G = nx.Graph()
    for first in range(3, 3 + 5 * count, 5):
        *rim, centre = range(first, first + 5)
        G.add_edges_from([*cycle_edges(rim), *((centre, v) for v in rim), *enumerate(rim[:3])])
    return G


def test_it_never_passes_the_optimum():
    graphs = [edges for edges in biconnected_graphs(7) if len(edges) <= 12]
    bounds = [(second_bound(graph_of(edges)), optimum(edges)) for edges in graphs]
    assert all(bound <= best for bound, best in bounds)
    assert any(bound == best > 7 for bound, best in bounds)


def test_one_vertex_stays_in_z():
    assert second_bound(graph_of(combinations(range(9), 2))) == 9


@pytest.mark.parametrize("method", ["21/16", "4/3"])
@pytest.mark.parametrize("polish", [True, False])
def test_it_decides_the_result(method, polish):
    G = wheels_on_hubs(6)
    assert theorem.theorem1(graph_of(G.edges), theorem.Options(Fraction(1, 1000)))[1] == 33
    solution = vcss2.solve(G, method=method, polish=polish)
    assert solution.lower_bound == 36 and (solution.is_optimal or not polish)
    assert vcss2.solve_exact(G, time_limit=0).is_optimal


@pytest.mark.parametrize("seed", range(4))
def test_it_adds_up_over_dummies_forced_edges_and_blocks(seed):
    rng, G = Random(seed), wheels_on_hubs(6)
    for other in nx.wheel_graph(6), nx.cycle_graph(5), nx.complete_graph(4):
        ours, theirs = rng.choice(list(G.edges)), rng.choice(list(other.edges))
        name = {v: len(G) + v for v in other} | dict(zip(theirs, ours, strict=True))
        G = nx.convert_node_labels_to_integers(nx.compose(G, nx.relabel_nodes(other, name)))
    R = reduce(graph_of(G.edges))
    assert R.dummies and R.forced
    best, solution = program_optimum(G), vcss2.solve(G)
    assert R.total(second_bound(piece.graph) for piece in R.pieces) <= best
    paper = theorem.theorem1(graph_of(G.edges), theorem.Options(Fraction(1, 50)))
    assert paper.lower_bound < solution.lower_bound <= best <= len(solution.edges)
    G.add_edge(0, "leaf")
    assert vcss2.solve(G, per_block=True).lower_bound == solution.lower_bound + 1


@pytest.mark.parametrize(
    "module, name, method, promise",
    [(theorem, "solve_piece", "21/16", "Theorem 1"), (older, "older_piece", "4/3", "4/3")],
)
def test_a_guarantee_is_checked_against_the_methods_own_bound(
    monkeypatch, module, name, method, promise
):
    # K(3, 20) needs 40 edges. The second bound proves it, and would hide the weak bound of 23.
    G = nx.complete_bipartite_graph(3, 20)
    edges = list(vcss2.solve(G).edges)
    assert second_bound(graph_of(G.edges)) == len(edges) == 40
    monkeypatch.setattr(module, name, lambda *_: Answer(edges, 23))
    with pytest.raises(LemmaError, match=promise):
        vcss2.solve(G, method=method)


def test_a_bound_above_the_answer_is_caught(monkeypatch):
    solving = import_module("vcss2.library.solve")
    monkeypatch.setattr(solving, "second_bound", lambda G: len(edges_of(G)) + 1)
    with pytest.raises(LemmaError, match="second bound"):
        vcss2.solve(wheels_on_hubs(4))
