"""What a trace tells of each move: its words, the parts that it names, and its bill."""

from fractions import Fraction
from random import Random

import networkx as nx
import pytest

import vcss2
from audit import cost, to_networkx
from vcss2.core.cover import Cover
from vcss2.core.credits import PAPER, bill
from vcss2.examples.cases import case, cases
from vcss2.examples.initial_cover_graphs import with_both
from vcss2.examples.planted import planted
from vcss2.initial.gadgets import Gadgets, gadget_steps
from vcss2.older.start import OLDER
from vcss2.view.svg.bills import items_of


def moves(G, cover, method="21/16"):
    "Each step of a run, with the cover before it and after it."
    before = nx.Graph(cover)
    for step in vcss2.complete(to_networkx(G), cover, method=method).steps:
        after = before.copy()
        after.remove_edges_from(step.removed)
        after.add_edges_from(step.added)
        yield step, before, after
        before = after


@pytest.mark.parametrize("method", ["21/16", "4/3"])
def test_each_move_says_what_it_does_and_names_its_vertices(method):
    for name in cases():
        if method == "4/3" and name.startswith("Lemma 9"):
            continue  # that method takes only canonical or minimum covers
        for step, *_ in moves(*case(name), method):
            for told in (step, *step.rounds):
                assert told.label.startswith(("Lemma", "Claim")) and "None" not in told.label
                assert isinstance(told.note, str) and told.note.endswith("."), told.label
                assert told.vertices or told.paths or "gluing" in told.label, told.label


def test_a_merging_path_names_the_components_at_its_ends_and_shows_its_growth():
    found = [
        (step, before)
        for name in cases()
        for step, before, _ in moves(*case(name))
        if step.label.startswith("Lemma 17") and "P" in step.paths
    ]
    assert any(step.rounds for step, _ in found)
    for step, before in found:
        first, *_, last = step.paths["P"]
        assert nx.has_path(before, first, step.components["C_L"])
        assert nx.has_path(before, last, step.components["C_R"])


def test_the_gadgets_and_the_reduction_tell_their_steps():
    assert [bool(step.note) for step in gadget_steps(Gadgets(with_both().G))] == [True, True]
    steps = vcss2.solve(nx.circular_ladder_graph(12), trace=True).steps
    [summary] = [step for step in steps if step.label == "Lemma 5, pieces"]
    assert summary.figures["structured pieces"] == 1 and summary.figures["dummies"] == 0


@pytest.mark.parametrize(("method", "scheme"), [("21/16", PAPER), ("4/3", OLDER)])
def test_every_bill_adds_up_to_the_change_in_cost(method, scheme):
    rng, kinds = Random(0), set()
    for _ in range(60):
        G, cover = planted(rng, size=rng.randint(20, 45))
        for step, before, after in moves(G, cover, method):
            items = items_of(bill(Cover(G, before.edges), Cover(G, after.edges), scheme), scheme)
            total = sum((item.amount for item in items), Fraction(0))
            assert total == cost(after, method) - cost(before, method), step.label
            kinds |= {item.kind for item in items}
    assert len(kinds) == 6  # edges that come and go, and four kinds of coin
