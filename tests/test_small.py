"""Each case of Lemmas 9, 12 and 16 to 20 is reached, under its label, and keeps its promise."""

import pickle
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise
from random import Random

import networkx as nx
import pytest

import vcss2
from vcss2.core.cover import Cover
from vcss2.core.driver import tried
from vcss2.core.graphs import LemmaError, cycle_edges, graph_of, path_edges
from vcss2.core.steps import MOST_ROUNDS, Step
from vcss2.examples.book import example, steps_of
from vcss2.examples.planted import planted
from vcss2.initial.canonical import canonical_steps, keeps_size
from vcss2.initial.cost import keeps_cost, keeps_form, triangle_steps
from vcss2.small.chains import awkward_shortcuts, is_awkward, lemma19, rounds, start_chain
from vcss2.small.merging_paths import merge_along
from vcss2.small.one_neighbour import case4, easy_case, lemma16
from vcss2.small.shortcuts import any_shortcut, shortcut_between, shortcut_from, shortcuts
from vcss2.small.six_cycles import small_steps, use_shortcut


def labels(cover, steps):
    """The labels of these alternative steps, each of which must keep the promise."""
    return {tried(cover, step, keeps_cost).label for step in steps if step}


def all_shortcuts(cover, *lengths):
    return [(C, s) for C in cover.components() if C.edges in lengths for s in shortcuts(cover, C)]


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("op 1, K23", "operation 1, K23"),
        ("op 1, bowtie", "operation 1, bowtie"),
        ("op 1, chord (4,5)", "operation 1, chord"),
        ("op 1, chord (4,6)", "operation 1, chord"),
        ("op 1, chord (5,6)", "operation 1, chord"),
        ("op 2, k=3, z in another component", "operation 2, k = 3, another component"),
        ("op 2, k=3, z in the same component", "operation 2, k = 3, same component"),
        ("op 2, k=4, z in another component", "operation 2, k = 4, another component"),
        ("op 2, k=4, z in the same component", "operation 2, k = 4, same component"),
    ],
)
def test_lemma9(name, label):
    steps = steps_of(canonical_steps, example(f"Lemma 9, {name}"), keeps_size)
    assert steps[0].label == f"Lemma 9, {label}"


@pytest.mark.parametrize("cuts", [2, 3])
def test_lemma12(cuts):
    cover = example(f"Lemma 12, triangle block with {cuts} cut vertices")
    steps = steps_of(triangle_steps, cover, keeps_form)
    assert [step.label for step in steps] == ["Lemma 12, triangle block"]


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("case 1 (>= 3 bridges)", "case 1"),
        ("case 1 (block edge)", "case 1"),
        ("case 2", "case 2"),
        ("case 3", "case 3"),
    ],
)
def test_lemma16_easy(name, label):
    cover = example(f"Lemma 16, {name}")
    steps = (easy_case(cover, C, s) for C, s in all_shortcuts(cover, 4, 5))
    assert f"Lemma 16, {label}" in labels(cover, steps)


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("case 3", "case 3"),
        ("case 4a", "case 4a"),
        ("case 4b, chord u2u4", "case 4b, chord, then case 1"),
        ("case 4b, u2 adjacent to y", "case 4b, fourth neighbour, then case 1"),
        ("case 4b, u4 adjacent to y", "case 4b, fourth neighbour, then case 1"),
    ],
)
def test_lemma16_from_a_matching(name, label):
    cover = example(f"Lemma 16, {name}")
    [C] = (C for C in cover.components() if C.edges == 4)
    matchings = (M for M in combinations(cover.exits(C), 3) if len({*sum(M, ())}) == 6)
    assert f"Lemma 16, {label}" in labels(cover, (case4(cover, C, M) for M in matchings))


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("ends large+large", "no end opened"),
        ("w_L = u_2", "w_L = u_2"),
        ("case 2, w_R = u_{k-1}", "w_L = u_2"),
        ("case 1 (C_R large), w_L = u_R", "case 1"),
        ("case 1 (C_R large), w_L in C_R - u_R", "case 1"),
        ("case 1 (C_R large), w_L on P", "case 1"),
        ("case 2, both on P, bridges remain", "case 2"),
        ("case 2, both on P, crossing", "case 2"),
        ("case 2, v_Lw_L = v_Rw_R", "case 2"),
        ("case 2, w_L in C_R and w_R in C_L", "case 2"),
    ],
)
def test_lemma17(name, label):
    cover = example(f"Lemma 17, {name}")
    apart = [s for _, s in all_shortcuts(cover, 4, 5) if s.y not in cover.component[s.x].vertices]
    assert f"Lemma 17, {label}" in labels(cover, (merge_along(cover, s, "Lemma 17") for s in apart))


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("same component, case 1 (large, block edge)", "one component, case 1"),
        ("same component, case 1 (large, bridges only)", "one component, case 1"),
        ("same component, case 2 (small)", "one component, case 2"),
        ("ends large+large", "two components, no end opened"),
        ("ends large+6-cycle", "two components, no end opened"),
        ("ends 6-cycle+6-cycle", "two components, no end opened"),
        ("w_L = u_2", "two components, w_L = u_2"),
        ("case 1 (C_R 6-cycle), w_L on P", "two components, case 1"),
        ("case 1 (C_R large), w_L = u_R", "two components, case 1"),
        ("case 2, both on P, crossing", "two components, case 2"),
        ("case 2, v_Lw_L = v_Rw_R", "two components, case 2"),
    ],
)
def test_lemma20(name, label):
    cover = example(f"Lemma 20, {name}")
    options = [(C, s) for C, s in all_shortcuts(cover, 6) if not is_awkward(cover, s)]
    assert f"Lemma 20, {label}" in labels(cover, (use_shortcut(cover, C, s) for C, s in options))


def walk(cover, chain, rng):
    """The labels along one chain, with a random shortcut of each new last cycle."""
    for step in rounds(cover, chain):
        yield step.label
        if step.added:
            tried(cover, step, keeps_cost)
            return
        if "lining up" not in step.label:
            chain.last = rng.choice([*awkward_shortcuts(cover, cover.component[chain.last.u])])


@cache
def chain_labels():
    rng, seen = Random(0), set()
    for _ in range(60):
        cover = Cover(*planted(rng, size=30, mix="6"))
        starts = [[*awkward_shortcuts(cover, C)] for C in cover.components()]
        if all(starts):
            for s in (s for group in starts for s in group):
                seen.update(walk(cover, start_chain(cover, s), rng))
    return seen


@pytest.mark.parametrize(
    "label",
    [
        "lining up, x := v_{k-1}",
        "lining up, u_k := v",
        "lining up, merge",
        "Claim 4, case 1",
        "Claim 4, case 2",
        "Claim 5, case 1",
        "Claim 5, case 2",
        "Claim 5, case 3a",
        "Claim 5, case 3b, then case 1",
        "Claim 5, case 3b, then case 2",
        "Claim 5, case 3b, one block",
        "Claim 5, case 3b, to Claim 4",
    ],
)
def test_lemma19(label):
    assert f"Lemma 19, {label}" in chain_labels()


@cache
def traced_runs():
    """Covers, each with the steps of Lemma 13 and their rounds."""
    rng, runs = Random(0), []
    for mix in ["6", "6", "456", "45"] * 10:
        cover = Cover(*planted(rng, size=36, mix=mix))
        runs.append((cover, steps_of(lambda cover: small_steps(cover, traced=True), cover)))
    return runs


def test_tracing_adds_rounds_and_changes_nothing_else():
    for cover, steps in traced_runs():
        assert [replace(step, rounds=()) for step in steps] == steps_of(small_steps, cover)
        for r in (r for step in steps for r in step.rounds):
            assert r.label and r.note and not (r.added or r.removed or r.rounds)
            assert all(v in cover.G[u] for P in r.paths.values() for u, v in path_edges(P))


def test_the_rounds_of_claim3_lead_to_the_path_of_the_move():
    steps = [step for _, run in traced_runs() for step in run if step.rounds]
    seen = set()
    for step in (step for step in steps if "Lemma 19" not in step.label):
        for old, new in pairwise(step.rounds):
            grown = len(new.paths["P"]) > len(old.paths["P"])
            assert new.label == f"Claim 3, {'the path grows' if grown else 'an end is settled'}"
            side = "L" if "C_L" in new.note else "R"
            assert (new.vertices[f"u_{side}"] != old.vertices[f"u_{side}"]) >= grown
            assert grown or f"w_{side}" in new.vertices.keys() - old.vertices.keys()
            seen.add((side, grown))
        last = step.rounds[-1]
        assert last.vertices["u_L"] == step.vertices["u_L"]
        assert last.paths["P"] == step.paths.get("P", last.paths["P"])
    assert len(seen) == 4


def hexagons_in_a_circle(k):
    S = [e for i in range(k) for e in cycle_edges(range(6 * i, 6 * i + 6))]
    return Cover(graph_of(S + [(6 * i, (6 * i + 7) % (6 * k)) for i in range(k)]), S)


@pytest.mark.parametrize("k", [3, 7, MOST_ROUNDS + 10])
def test_each_round_of_a_chain_has_one_more_tie(k):
    cover = hexagons_in_a_circle(k)
    step = lemma19(cover, cover.component[0], traced=True)
    ties = [[P for name, P in r.paths.items() if name != "Q"] for r in step.rounds]
    assert [len(T) for T in ties] == [*range(2, k)][:MOST_ROUNDS] and len(step.added) == k
    assert {tuple(sorted(e)) for e in ties[-1]} < set(step.added)


def test_a_long_path_keeps_only_its_first_rounds():
    k = MOST_ROUNDS + 10
    S = [e for i in range(k) for e in cycle_edges(range(4 * i, 4 * i + 4))]
    cover = Cover(graph_of(S + [(4 * i, (4 * i + 5) % (4 * k)) for i in range(k)]), S)
    step = merge_along(cover, shortcut_between(cover, cover.component[0]), "Lemma 17", traced=True)
    assert len(step.rounds) == MOST_ROUNDS and len(step.paths["P"]) == 4 * (k - 2) + 2


def test_a_trace_has_its_rounds_in_the_callers_labels():
    cover = example("Lemma 19")
    G = nx.Graph((f"v{u}", f"v{v}") for u, around in enumerate(cover.G) for v in around)
    steps = vcss2.complete(G, [(f"v{u}", f"v{v}") for u, v in cover.edges()]).steps
    paths = [P for step in steps for r in step.rounds for P in r.paths.values()]
    assert paths and all(nx.is_path(G, P) for P in paths)
    assert pickle.loads(pickle.dumps(steps)) == steps


def beside_a_ring(k, edges):
    """A k-cycle and an 8-cycle, on the next vertices, with these edges between them."""
    S = cycle_edges(range(k)) + cycle_edges(range(k, k + 8))
    cover = Cover(graph_of(S + edges), S)
    return cover, cover.component[0]


def test_a_lemma_without_a_move_names_itself():
    with pytest.raises(LemmaError, match="Lemma 18"):
        any_shortcut(*beside_a_ring(6, [(0, 6), (2, 8), (4, 10)]))
    with pytest.raises(LemmaError, match="Lemma 14"):
        shortcut_from(*beside_a_ring(4, [(0, 4), (2, 6)]), 4)
    with pytest.raises(LemmaError, match="Corollary 15"):
        shortcut_between(*beside_a_ring(4, [(0, 4), (1, 6)]))


def test_the_check_catches_broken_steps():
    cover, C = beside_a_ring(5, [(0, 5), (1, 7), (3, 9), (5, 9)])
    good = lemma16(cover, C)
    tried(cover, good, keeps_cost)
    for step, promise in [
        (replace(good, removed=[]), "the cost does not rise"),
        (replace(good, added=[(0, 6), (1, 7)]), "only edges of G"),
        (replace(good, added=[*good.added, *good.added]), "adds new edges"),
        (replace(good, added=good.added[:1]), "keeps two edges"),
        (Step("Nothing"), "the measure falls"),
    ]:
        with pytest.raises(LemmaError, match=promise):
            tried(cover, step, keeps_cost)
