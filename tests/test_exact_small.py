"""The solver of small pieces, against brute force and against an integer program of our own."""

import random
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import milp

from vcss2.core.graphs import edges_of, graph_of, path_edges
from vcss2.exact import oracle
from vcss2.exact.ears import OutOfWork, ears_needed, neighbourhoods, search_ears
from vcss2.exact.small_pieces import solve_small, tabulate_ears


def program_optimum(G):
    "opt(G) by SciPy and networkx alone: while a vertex separates, ask for edges around it."
    edges = list(G.edges)
    rows, needs = [[v in e for e in edges] for v in G], [2] * len(G)
    while True:
        constraints = (np.array(rows, float), needs, np.inf)
        x = milp(np.ones(len(edges)), constraints=constraints, integrality=1, bounds=(0, 1)).x
        H = nx.Graph(e for e, taken in zip(edges, x, strict=True) if taken > 0.5)
        if nx.is_biconnected(H):
            return H.number_of_edges()
        for cut in [(), *((v,) for v in nx.articulation_points(H))]:
            parts = list(nx.connected_components(nx.restricted_view(H, cut, ())))
            for P in parts if len(parts) > 1 else ():
                rows.append([(u in P) != (v in P) and not {u, v} & {*cut} for u, v in edges])
                needs.append(2 - len(cut))


def size_of_solution(G, edges):
    H = nx.Graph(list(edges))
    assert len(H) == len(G) and nx.is_biconnected(H)
    assert all(v in G[u] for u, v in edges) and H.number_of_edges() == len(edges)
    return len(edges)


def ear_edges(ears):
    return [e for ear in ears for e in path_edges(ear)]


def sparse(n, rng):
    return nx.gnm_random_graph(n, rng.randint(n + n // 3, 2 * n), seed=rng)


def dense(n, rng):
    return nx.gnp_random_graph(n, rng.uniform(0.3, 1), seed=rng)


def unbalanced(n, rng):
    "Nearly bipartite, with one side the smaller."
    k, p = rng.randint(2, n // 2), rng.uniform(0.3, 1)
    G = nx.Graph(e for e in product(range(k), range(k, n)) if rng.random() < p)
    G.add_edges_from(rng.sample(range(n), 2) for _ in range(rng.randrange(4)))
    return G


def hubs(n, rng):
    "Dense clusters that meet only at a few hubs."
    k, p = rng.randint(2, 5), rng.uniform(0.2, 0.9)
    cluster = {v: rng.randrange(k + 2) for v in range(k, n)}
    return nx.Graph(
        (u, v)
        for u, v in combinations(range(n), 2)
        if rng.random() < (p if u < k else 0.9 * (cluster[u] == cluster[v]))
    )


def dummies(n, rng):
    "A core with vertices of degree 2 on some pairs, as the reduction leaves them."
    k = rng.randint(max(4, n // 3), n - 2)
    G = nx.gnp_random_graph(k, rng.uniform(0.3, 1), seed=rng)
    for d in range(k, n):
        u, v = rng.sample(range(k), 2)
        G.remove_edges_from([(u, v)])
        G.add_edges_from([(u, d), (v, d)])
    return G


def inflated(n, rng):
    "The Petersen graph with vertices grown into cliques: dense in places, but not Hamiltonian."
    G, clique = nx.petersen_graph(), {v: [v] for v in range(10)}
    while len(G) < n - 1:
        v, a, b = rng.randrange(3), len(G), len(G) + 1
        if len(clique[v]) == 1:
            for old, new in zip(list(G[v]), (a, b), strict=False):
                G.remove_edge(v, old)
                G.add_edge(new, old)
        clique[v] += [a, b]
        G.add_edges_from(combinations(clique[v], 2))
    return G


KINDS = [sparse, dense, unbalanced, hubs, dummies, inflated]


def instance(kind, n, rng):
    "A 2-connected graph of this kind, numbered at random."
    while len(G := kind(n, rng)) < 3 or not nx.is_biconnected(G):
        pass
    return nx.relabel_nodes(G, dict(zip(G, rng.sample(range(len(G)), len(G)), strict=True)))


def test_all_graphs_up_to_seven_vertices():
    for edges in oracle.biconnected_graphs(7):
        G, opt = graph_of(edges), oracle.optimum(edges)
        assert size_of_solution(G, solve_small(G)) == opt
        assert size_of_solution(G, ear_edges(tabulate_ears(G))) == opt


@pytest.mark.parametrize("kind", KINDS)
def test_larger_graphs_against_an_integer_program(kind):
    rng = random.Random(0)
    for n in (11, 13, 15, 17, 19, 19):
        G = instance(kind, n, rng)
        assert size_of_solution(G, solve_small(graph_of(G.edges))) == program_optimum(G)


@pytest.mark.parametrize("kind", KINDS)
def test_search_and_table_agree(kind):
    rng = random.Random(1)
    for _ in range(40):
        G = graph_of(instance(kind, rng.randint(8, 13), rng).edges)
        searched, tabulated = search_ears(G, budget=10**7), tabulate_ears(G)
        assert size_of_solution(G, ear_edges(searched)) == size_of_solution(G, ear_edges(tabulated))


def test_the_bound_never_passes_the_ears_of_a_solution():
    rng = random.Random(2)
    for kind in KINDS * 20:
        G = graph_of(instance(kind, 12, rng).edges)
        (r, s), *ears = tabulate_ears(G)
        rest = set(range(len(G))) - {r, s}
        parts = nx.connected_components(nx.Graph(edges_of(G)).subgraph(rest))
        N = neighbourhoods(G)
        assert sum(ears_needed(N, sum(1 << v for v in K)) for K in parts) <= len(ears)


@pytest.mark.parametrize("small_side", range(2, 10))
def test_complete_bipartite_graphs_need_little_search(small_side):
    G = graph_of(nx.complete_bipartite_graph(small_side, 19 - small_side).edges)
    assert size_of_solution(G, ear_edges(search_ears(G, budget=2000))) == 2 * (19 - small_side)


def test_the_table_takes_over_when_the_search_runs_out():
    "A clique with a vertex of degree 2 on each side of a triangle, which every cycle then closes."
    G = nx.complete_graph(13)
    G.add_edges_from([(0, 13), (1, 13), (1, 14), (2, 14), (2, 15), (0, 15)])
    H = graph_of(G.edges)
    with pytest.raises(OutOfWork):
        search_ears(H, budget=10)
    assert size_of_solution(G, solve_small(H)) == program_optimum(G) == 17


def test_what_is_not_a_small_piece_is_refused():
    with pytest.raises(ValueError, match="not 20"):
        solve_small(graph_of(nx.cycle_graph(20).edges))
    bow_tie = graph_of([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (2, 4)])
    for solver in (solve_small, tabulate_ears):
        with pytest.raises(ValueError, match="not 2-connected"):
            solver(bow_tie)
