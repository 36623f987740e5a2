"""`stepper` and `slides`: pictures under a slider that needs no kernel."""

# Every frame is painted in advance, and a few lines of JavaScript (`vcss2/view/stepper.js`) tie a
# slider to them. So a stepper needs no kernel, and is the same in JupyterLab and in the static
# book. Where scripts do not run, as in a notebook that is not trusted, a still picture stands in
# its place. On paper it is a strip of its frames.

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from itertools import pairwise
from pathlib import Path
from typing import Any

from vcss2.core.credits import Scheme
from vcss2.core.steps import Step
from vcss2.view.layout.board import Board, board_of, positions, trimmed
from vcss2.view.layout.given_coordinates import Positions
from vcss2.view.pictures import (
    Bends,
    Wording,
    bent,
    compose,
    marks_in_words,
    pair_board,
    paired,
    scheme_of,
    titled,
)
from vcss2.view.scenes import AnyGraph, Pairs, Run, State, scene_of
from vcss2.view.strip import Page, strip_of
from vcss2.view.svg.bills import account
from vcss2.view.svg.legend import MONEY, key_of
from vcss2.view.svg.painter import paint
from vcss2.view.svg.saving import portable
from vcss2.view.svg.style import STYLE
from vcss2.view.svg.text import cost_change, count, rich, summary
from vcss2.view.svg.tiles import Picture, flowing

_STEPPER_STYLE = """.vcss2-stepper.started{max-width:860px;border:1px solid #8886;border-radius:8px;
font:15px/1.35 var(--sans,sans-serif);
.controls{display:flex;flex-wrap:wrap;align-items:center;gap:4px 8px;padding:6px 10px;
background:#8881}
label{display:flex;flex:1 1 200px;align-items:center;gap:8px;white-space:nowrap}
input{flex:1;min-width:0;accent-color:var(--accent,#3b7dd0)}
output{min-width:3.2em;text-align:right;font-variant-numeric:tabular-nums}
button{min-width:4.2em;padding:4px 8px;font:inherit;color:inherit;background:none;cursor:pointer;
border:1px solid #888a;border-radius:5px;&[aria-disabled=true]{opacity:.45;cursor:default}}
.frames{display:grid;grid-template-columns:minmax(0,1fr)}
.frame{grid-area:1/1;display:grid;grid-template:1fr auto/minmax(0,1fr);visibility:hidden;
&.shown{visibility:visible}}
.caption{margin:0;padding:4px 12px 8px;text-align:center}}"""


@dataclass(frozen=True)
class Stepper:
    "Pages with a slider, and the still that stands in for them where scripts do not run."

    still: Picture
    pages: Sequence[Page] = field(repr=False)
    name: str = "step"  # of the slider
    labels: Sequence[str] = ()  # of its positions
    start: int = 0

    def html(self) -> str:
        "The still, and a script that puts the slider and the pages in its place."
        number: dict[str, int] = {}

        def numbered(markup: str) -> list[int]:
            pieces = re.split("(?=<[^/t]|<te)", markup)
            return [number.setdefault(piece, len(number)) for piece in pieces]

        pages = [numbered(_frame(*page)) for page in self.pages]
        saved = [numbered(portable(picture.captioned(words).svg)) for words, picture in self.pages]
        last = len(pages) - 1
        data = {
            "style": STYLE + _STEPPER_STYLE,
            "name": rich(self.name),
            "labels": [*map(rich, self.labels)] or [f"{i} / {last}" for i in range(last + 1)],
            "start": self.start,
            "pieces": list(number),
            "pages": pages,
            "files": saved,
        }
        stored = json.dumps(data, ensure_ascii=False, separators=(",", ":"))  # its text is escaped
        script = files("vcss2.view").joinpath("stepper.js").read_text(encoding="utf-8")
        scripts = f"<script type='application/json'>{stored}</script><script>{script}</script>"
        return f"<div class='vcss2-stepper mathjax_ignore'>{self.still.img()}{scripts}</div>"

    def strip(self) -> Picture:
        "The telling frames side by side, for paper."
        return strip_of(self.pages, self.start)

    def save(self, path: str | Path, frame: int | None = None) -> None:
        "Write one frame, or else the strip, as an SVG file in light colours."
        if frame is None:
            return self.strip().save(path)
        caption, picture = self.pages[frame]
        return picture.captioned(caption).save(path)

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        shown = {"image/svg+xml": self.strip().svg, "text/html": self.html()}
        return self.still._repr_mimebundle_() | shown


def _frame(caption: str, picture: Picture) -> str:
    first, *rest = map(rich, caption.splitlines() or [""])
    words = "<br>".join([f"<b>{first}</b>", *rest]) if rest else first
    return f"<div class='frame'>{flowing(picture.svg)}<p class='caption'>{words}</p></div>"


def slides(
    pages: Iterable[Page], name: str = "step", labels: Iterable[object] = (), start: int = 0
) -> Stepper:
    """A slider of this name through captions and pictures. It opens at `start`, which is its still.

    Any list of captions and pictures can be stepped through. Frames have most of their elements in
    common, so each distinct element is stored once, and a frame is a list of numbers.
    """
    pages, labels = list(pages), [str(label) for label in labels]
    if not 0 <= start < len(pages):
        raise ValueError(f"there is no page {start} among {count(len(pages), 'page')}")
    if labels and len(labels) != len(pages):
        raise ValueError(f"{count(len(pages), 'page')} cannot have {count(len(labels), 'label')}")
    # Pictures that differ only in detail describe themselves alike: the caption tells them apart.
    described = [
        (caption, picture.described(f"{caption} {picture.alt}")) for caption, picture in pages
    ]
    return Stepper(described[start][1].captioned(pages[start][0]), described, name, labels, start)


MOST_FRAMES = 10


def _together(steps: Sequence[Step[int]], old: State, new: State) -> Step[int]:
    "One step with the effect of several."
    if len(steps) == 1:
        return steps[0]
    return Step(
        "; ".join(dict.fromkeys(step.label for step in steps)),
        added=list((new.chosen - old.chosen).elements()),
        removed=list((old.chosen - new.chosen).elements()),
        graph_added=list((new.graph - old.graph).elements()),
        graph_removed=list((old.graph - new.graph).elements()),
        cost_before=steps[0].cost_before,
        cost_after=steps[-1].cost_after,
    )


def _pages(board: Board, scheme: Scheme | None, wording: Wording, shaded: bool) -> list[Page]:
    "A caption and a picture for the start, and for each step or group of steps."
    run = board.run
    states, total = run.states(), len(run.steps)
    shown = min(total, MOST_FRAMES)
    scenes = [scene_of(run.start, scheme=scheme, shaded=shaded)]
    captions = [["Start", summary(scenes[0].parts) if run.start.chosen else "Nothing is chosen."]]
    for i, j in pairwise(total * k // max(shown, 1) for k in range(shown + 1)):
        step = _together(run.steps[i:j], states[i], states[j])
        scenes.append(scene_of(states[i], step, scheme=scheme, shaded=shaded))
        which = f"Step {j}" if j == i + 1 else f"Steps {i + 1} to {j}"
        facts = [summary(scenes[-1].parts) if states[j].chosen else ""]
        facts += [cost_change(*scenes[-1].costs or (step.cost_before, step.cost_after))]
        facts += [f"{name} = {value}" for name, value in step.figures.items()]
        captions.append(
            [f"{which} of {total}: {step.label}", step.note, "; ".join(filter(None, facts))]
        )
    key = {kind for scene in scenes for kind in key_of(board, scene)} - MONEY  # see the bills
    pages = []
    for lines, scene in zip(captions, scenes, strict=True):
        alt = " ".join(
            [*(f"{line.rstrip('.')}." for line in lines if line), marks_in_words(run, scene)]
        )
        row = [paint(board, scene), *account(scene)]
        picture = compose([row], alt, key=key, wording=wording, scheme=scheme)
        pages.append(("\n".join(filter(None, lines)), picture))
    return pages


def _first_and_last(board: Board, scheme: Scheme | None, wording: Wording, shaded: bool) -> Picture:
    states = board.run.states()
    first, last = (scene_of(states[i], scheme=scheme, shaded=shaded) for i in (0, -1))
    after = f"after {count(len(board.run.steps), 'step')}"
    titles = [titled("start", states[0], first), titled(after, states[-1], last)]
    alt = " ".join(f"{title.capitalize()}." for title in titles)
    key = key_of(board, first) | key_of(board, last)
    return compose(
        paired(board, [first, last], titles), alt, key=key, wording=wording, scheme=scheme
    )


def stepper(
    G: AnyGraph,
    edges: Pairs,
    steps: Iterable[Step[Any]],
    *,
    pos: Positions | None = None,
    coins: bool | Scheme = False,
    key: Wording = None,
    bends: Bends = None,
    shaded: bool = True,
) -> Stepper:
    """A slider through these steps, with their bills if `coins`. `edges` are chosen at the start.

    Frames are stored in the notebook, so their number is limited. In a longer run, a frame shows
    several steps together, and says so.
    """
    run, scheme = bent(Run(G, edges, steps), bends), scheme_of(coins)
    z, dodge = positions(run, pos), pos is None
    pair = pair_board(run, z, dodge, bool(scheme))
    width = 490 if scheme else max(pair.width, 560)  # a bill stands beside its picture
    board = trimmed(board_of(run, z, width, 360, dodge, 36 if scheme else 28))
    return Stepper(_first_and_last(pair, scheme, key, shaded), _pages(board, scheme, key, shaded))
