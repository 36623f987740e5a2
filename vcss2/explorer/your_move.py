"""Judge a move that the reader makes in a lemma's place."""

# The step on show is taken back, and the reader toggles edges of the piece in hand. The coins and
# the bill come from the painter, as for any step. What is left to do here is to judge the move,
# with the predicates that check the lemmas themselves, and to say in words what is wrong with it.

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from vcss2.core.blocks import is_biconnected
from vcss2.core.cover import Cover
from vcss2.core.credits import cost
from vcss2.core.driver import measure
from vcss2.core.graphs import Edge, graph_of
from vcss2.core.steps import Step
from vcss2.explorer.replay import Replay
from vcss2.explorer.reports import table
from vcss2.initial.canonical import banned_component, is_canonical, is_strongly_canonical
from vcss2.view.svg.text import count, mixed, signed


class Check(NamedTuple):
    holds: bool
    text: str
    culprits: Sequence[int] = ()  # vertices to mark


def _covers(after: Cover) -> Check:
    if deficient := [v for v, around in enumerate(after.S) if len(around) < 2]:
        how_many = count(len(deficient), "vertex has", "vertices have")
        return Check(False, f"It is no cover: {how_many} under two edges.", deficient)
    return Check(True, "Every vertex keeps two edges.")


def _allowed(after: Cover) -> Check:
    if found := banned_component(after):
        return Check(False, f"The form is broken: a component is {found[0]}.", found[1])
    return Check(True, "No component is a banned cycle.")


def _form(after: Cover, replay: Replay) -> Check:
    older = not replay.algorithm.bans_cycles
    if is_canonical(after) if older else is_strongly_canonical(after):
        return Check(True, f"The form holds: the cover is {'strongly ' * (not older)}canonical.")
    for C in after.components():
        if C.edges <= replay.scheme.small and not C.is_cycle:
            return Check(False, "The form is broken: a small component is no cycle.", C.vertices)
    for B in after.leaves():
        if len(B.vertices) < 5:
            text = "The form is broken: a leaf-block has under five vertices."
            return Check(False, text, [*B.vertices])
    return _allowed(after)


def _cost(before: Cover, after: Cover, replay: Replay) -> Check:
    rise = cost(after, replay.scheme) - cost(before, replay.scheme)
    if rise > 0:
        return Check(False, f"The cost has risen by {mixed(rise)}.")
    return Check(True, "The cost has not risen" + f": it fell by {mixed(-rise)}" * (rise < 0) + ".")


def _size(before: Cover, after: Cover) -> Check:
    if (more := len(after.edges()) - len(before.edges())) > 0:
        return Check(False, f"Lemma 9 may not add to the edges, and this adds {more}.")
    return Check(True, "There are no more edges than before.")


def _progress(before: Cover, after: Cover, may_shed: bool) -> Check:
    if measure(after) < measure(before) and is_biconnected(graph_of(after.edges(), len(after.S))):
        return Check(True, f"It is one block: a solution with {len(after.edges())} edges.")
    if measure(after) < measure(before):
        fewer = "components" if measure(after)[0] < measure(before)[0] else "blocks and bridges"
        return Check(True, f"It makes progress: there are fewer {fewer}.")
    if may_shed and len(after.edges()) < len(before.edges()):
        return Check(True, "It makes progress: there are fewer edges.")
    return Check(False, "No progress yet: join components, or merge blocks.")


class Puzzle:
    """The piece in hand just before a lemma's move, on vertices of its own.

    Lemma 9 promises to keep the size, and says nothing of the cost. All later moves promise to keep
    the form and not to raise the cost. Lemma 12 and the 4/3 algorithm's trim make progress by
    shedding edges.
    """

    def __init__(self, replay: Replay, at: int) -> None:
        self.replay, self.lemma = replay, replay.steps[at - 1]
        self.chosen: set[Edge] = set(replay.in_piece[at - 1])
        self.vertices = sorted({v for e in self.chosen for v in e})
        self.number = {v: i for i, v in enumerate(self.vertices)}
        self.edges = {e for e in replay.states[at].graph if self.number.keys() >= set(e)}

    def step(self, toggled: Iterable[Edge]) -> Step[int]:
        "The move that toggles these edges."
        edges = set(toggled)
        return Step("Your move", sorted(edges - self.chosen), sorted(edges & self.chosen))

    def _cover(self, edges: set[Edge]) -> Cover:
        G, S = ([(self.number[u], self.number[v]) for u, v in E] for E in (self.edges, edges))
        return Cover(graph_of(G), S)

    def checks(self, toggled: Iterable[Edge]) -> list[Check]:
        "How this move fares against each part of the lemma's promise."
        before, after = self._cover(self.chosen), self._cover(self.chosen ^ set(toggled))
        label, checks = self.lemma.label, [_covers(after)]
        if label.startswith("Lemma 9"):
            checks += [_allowed(after)] * self.replay.algorithm.bans_cycles + [_size(before, after)]
        else:
            checks += [_form(after, self.replay)] if checks[0].holds else []
            checks.append(_cost(before, after, self.replay))
        checks.append(_progress(before, after, label.startswith(("Lemma 12", "Lemma 11, trim"))))
        return [c._replace(culprits=[self.vertices[v] for v in c.culprits]) for c in checks]

    def comparison(self, toggled: Iterable[Edge]) -> str:
        "The reader's move and the lemma's, in a line each."
        before, scheme, rows = self._cover(self.chosen), self.replay.scheme, {}
        own = {(min(e), max(e)) for e in (*self.lemma.added, *self.lemma.removed)}
        for who, edges in (("yours", set(toggled)), ("the lemma's", own)):
            step, after = self.step(edges), self._cover(self.chosen ^ edges)
            rise = cost(after, scheme) - cost(before, scheme)
            legal = "legal" if all(check.holds for check in self.checks(edges)) else "not legal"
            text = f"adds {len(step.added)}, removes {len(step.removed)}, cost {signed(rise)}"
            rows[who] = f"{text} ({legal})" if edges else "no move yet"
        return "<p><b>You found the lemma's own move.</b></p>" * (own == set(toggled)) + table(rows)


def checks_report(checks: Sequence[Check]) -> str:
    legal = all(check.holds for check in checks)
    items = "".join(f"<li class='{'yes' if c.holds else 'no'}'>{c.text}</li>" for c in checks)
    return f"<p><b>{'A legal move!' if legal else 'Not yet a legal move.'}</b></p><ul>{items}</ul>"
