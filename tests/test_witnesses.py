"""Cases in which one bound, or one rule, decides the result."""

import sys
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from pathlib import Path

import networkx as nx
import pytest

import vcss2
from audit import audit_completion, cost, to_networkx
from vcss2.core.cover import Cover
from vcss2.core.graphs import graph_of
from vcss2.examples.cases import case, cut_prism
from vcss2.initial import triangle_free
from vcss2.initial.families import families
from vcss2.reduction.rules import reduce
from vcss2.small.shortcuts import shortcuts
from vcss2.solver import theorem
from vcss2.solver.theorem import Options, Trace, theorem1


def witness(name):
    return nx.read_edgelist(Path(__file__).parent / f"witnesses/{name}.edges", nodetype=int)


def proven(G, eps):
    "The paper's own bound on G, and the steps of the run."
    trace = Trace()
    G = graph_of(nx.convert_node_labels_to_integers(G, ordering="sorted").edges)
    return theorem1(G, Options(Fraction(eps), check=True), trace).lower_bound, trace.steps


def reached(G):
    "The size of a solution that networkx accepts. A bound that meets it can be no higher."
    H = vcss2.solve(G, 0.001).graph
    assert nx.is_biconnected(H) and len(H) == len(G) and all(G.has_edge(*e) for e in H.edges)
    return H.size()


def last_rung(steps):
    return [step.label for step in steps if step.label.startswith("Lemma 2,")][-1]


def test_a_phantom_does_not_lower_the_bound_on_the_matching():
    G = witness("phantom_gadget")
    bound, steps = proven(G, "0.001")
    assert "triangle gadgets" in last_rung(steps)
    assert bound == vcss2.solve(G, 0.001, polish=False).lower_bound == reached(G) == 23


def test_the_number_of_vertices_decides():
    G = nx.dodecahedral_graph()
    assert proven(G, "0.02")[0] == reached(G) == len(G)


def test_the_maximum_two_matching_decides():
    G = nx.complete_bipartite_graph(4, 17)
    bound, steps = proven(G, "0.02")
    assert "rung 1" in last_rung(steps)
    assert bound == reached(G) == 34


def test_the_triangle_gadgets_decide():
    G = cut_prism()
    bound, steps = proven(G, "0.01")
    assert "triangle gadgets" in last_rung(steps)
    assert bound == reached(G) == proven(G, "0.1")[0] + 1


def test_the_integer_program_decides():
    G = witness("integer_program")
    bound, steps = proven(G, "0.1")
    assert "integer program" in last_rung(steps)
    assert "integer program" in last_rung(vcss2.solve(G, 0.1, trace=True).steps)
    assert bound == reached(G) == len(G) + 1 == 25


def test_the_search_of_all_trails_decides(monkeypatch):
    monkeypatch.setattr(triangle_free, "integer_program", lambda L: None)
    bound, steps = proven(witness("integer_program"), "0.1")
    assert "rung 4" in last_rung(steps)
    assert bound == 25


def test_the_offset_of_the_gadgets_decides():
    G = witness("adjacent_pairs")
    bound, steps = proven(G, "0.02")
    assert {"Lemma 8, 6-cycle contracted", "Lemma 8, pair replaced"} <= {s.label for s in steps}
    assert bound == reached(G) == 71


def test_small_pieces_and_the_sum_over_them_decide():
    "Three Petersen graphs that share two vertices."
    G = nx.Graph()
    for copy in "abc":
        names = {v: str(v) if v in (0, 2) else f"{copy}{v}" for v in range(10)}
        G.update(nx.relabel_nodes(nx.petersen_graph(), names))
    bound, steps = proven(G, "0.02")
    assert not [step for step in steps if step.phase == "matching"]
    assert bound == reached(G) > len(G)


def test_no_two_replaced_pairs_are_adjacent():
    [piece] = reduce(graph_of(witness("adjacent_pairs").edges)).pieces
    G, (_, pairs) = to_networkx(piece.graph), families(piece.graph)
    assert len(pairs) > 1
    assert not [(p, q) for p, q in combinations(pairs, 2) if [*nx.edge_boundary(G, p.u, q.u)]]


def test_a_run_opens_triangle_blocks_before_it_counts_the_cost():
    G, cover = case("Lemma 12, triangle block with 2 cut vertices")
    solution = vcss2.complete(G := to_networkx(G), cover)
    audit_completion(G, cover, solution)
    first = solution.steps[0]
    assert first.label.startswith("Lemma 12") and first.cost_after < cost(nx.Graph(cover))


def test_a_shortcut_starts_and_ends_along_the_cycle():
    "Definition 6, on a 5-cycle with each set of chords."
    rings = [*pairwise([*range(5), 0]), *pairwise([*range(5, 12), 5])]
    chords = [(v, (v + 2) % 5) for v in range(5)]
    for k in range(len(chords) + 1):
        for some in combinations(chords, k):
            G = nx.Graph([*rings, *some, *((v, v + 5) for v in range(5))])
            cover = Cover(graph_of(G.edges), rings)
            found = [s.path for s in shortcuts(cover, cover.component[0])]
            assert all(is_shortcut_path(G, P) for P in found)
            paths = (P for P in permutations(range(5)) if is_shortcut_path(G, P))
            assert {(P[0], P[-1]) for P in found} == {(P[0], P[-1]) for P in paths}


def is_shortcut_path(G, P):
    return nx.is_simple_path(G, list(P)) and {(P[0] - P[1]) % 5, (P[3] - P[4]) % 5} <= {1, 4}


@pytest.mark.parametrize(("eps", "used"), [("0.18", "0.18"), ("0.19", "3/16"), ("5", "3/16")])
def test_eps_is_capped_where_lemma_5_needs_a_ratio_of_at_most_three_halves(monkeypatch, eps, used):
    asked, lemma7 = [], theorem.lemma7
    monkeypatch.setattr(
        theorem, "lemma7", lambda G, e, *rest: asked.append(e) or lemma7(G, e, *rest)
    )
    vcss2.solve(nx.dodecahedral_graph(), float(eps))
    assert asked == [Fraction(used)]


def test_the_integer_program_names_what_it_lacks(monkeypatch):
    monkeypatch.setitem(sys.modules, "vcss2.highs.programs", None)
    with pytest.raises(ImportError, match="Lemma 2's integer program, and so numpy"):
        proven(witness("integer_program"), "0.1")
