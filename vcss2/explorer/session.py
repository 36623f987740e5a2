"""The explorer without its front end: messages in, changes out."""

# Jupyter and `explore.html` run the same session, one in a kernel and the other on Pyodide, in a
# worker. So nothing here may need more than networkx. A message is a dictionary whose `"do"` names
# a method.
#
# do | with | effect
# open | title, frame | shows an exhibit
# upload | name, format, columns, and the file's bytes | reads a graph and shows it
# set | eps, method, polish or planted; step | solves again
# go | frame | steps
# use | tool: look, fail, move or edit | takes a tool; to leave edit is to solve again
# label | on | labels all vertices
# fail | vertex | makes it fail, or mends it
# toggle | edge | toggles it: in the cover, or in the graph
# add, remove, place | point, vertex, points | adds, removes or moves vertices
# undo, compare |  | takes back a click; shows the lemma's move
# download | format | gives the answer as a file

import json
import pickle
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import networkx as nx

from vcss2.core.graphs import LemmaError
from vcss2.explorer.book_links import Signs
from vcss2.explorer.editing import Edit
from vcss2.explorer.frames import Frame, Stage, names_of
from vcss2.explorer.gallery import Exhibit, VertexPositions, own
from vcss2.explorer.protocol import EDITED, TOOLS, Data, ViewState, frame_view, run_view
from vcss2.explorer.replay import Replay
from vcss2.explorer.your_move import Puzzle
from vcss2.files.reading import FileNote, read_bytes
from vcss2.files.writers import cautions, serialise
from vcss2.library.solve import EPS, solve
from vcss2.support.messages import Option, text_of, worded

MOST_DRAWN = 2_000, 10_000  # vertices, edges
MOST_SOLVED = 5_000, 50_000


def _fits(G: "nx.Graph[Any]", limits: tuple[int, int]) -> bool:
    return len(G) <= limits[0] and G.number_of_edges() <= limits[1]


def _check_drawable(G: "nx.Graph[Any]", eps: float) -> None:
    "A graph that is too large to draw is still solved, if that is quick."
    if not any(u != v for u, v in G.edges()):
        raise ValueError("This graph has no edges, so there is nothing to explore.")
    if _fits(G, MOST_DRAWN):
        return
    text = (
        f"This graph is too large to draw step by step: it has {len(G):,} vertices and"
        f" {G.size():,} edges, and the limits are {MOST_DRAWN[0]:,} and {MOST_DRAWN[1]:,}."
    )
    if _fits(G, MOST_SOLVED):
        solution = solve(G, eps, per_block=not nx.is_biconnected(G), progress=False)
        text += f" At ε = {eps:g} its answer has {len(solution.edges):,} edges, and the lower"
        text += f" bound is {solution.lower_bound:,}."
    raise ValueError(f"{text} Use vcss2.solve and vcss2.draw for it.")


def _why_per_block(G: "nx.Graph[Any]") -> str:
    cut = next(nx.articulation_points(G), None)
    why = "" if cut is None else f": {names_of(G, [cut])[0]!r} is a cut vertex"
    return f"This graph is not 2-connected{why}. Each block is solved, and the bridges are kept."


WITHIN_EDIT = {"toggle", "add", "remove", "place", "undo", "label", "use", "open", "upload"}


class Session:
    """One reader's explorer. It opens at the first exhibit.

    Each method returns a new `ViewState`, which takes the old one's place only when its picture is
    ready. So whatever goes wrong becomes a note to the reader, and leaves the last good graph on
    show. Once a host has sent a reply, it lets the session paint the next frame in advance.
    """

    def __init__(
        self, gallery: dict[str, Exhibit], eps: float = EPS, signs: Signs | None = None
    ) -> None:
        self.gallery, self.signs = dict(gallery), signs or {}
        self.eps = self.first_eps = eps
        self.show: ViewState | None = None
        self._reply: Data = {}
        self._ahead: tuple[ViewState, Data] | None = None

    def handle(self, message: Data, data: bytes = b"") -> Data:
        "Act on a message. The reply has any new `notes`, `run`, `frame` or `file`."
        options = dict(message)
        action, self._reply = options.pop("do"), {"notes": []}
        if action == "upload":
            options["data"] = data
        old, gallery = self.show, dict(self.gallery)
        try:
            if old and old.edits and action not in WITHIN_EDIT:
                self.show = self._use("look")
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", FileNote)
                show: ViewState = getattr(self, f"_{action}")(**options)
            self._reply["notes"][:0] = [
                _worded(w.message) for w in caught if isinstance(w.message, FileNote)
            ]
            if not old or action == "open" or (show.stage, show.edits) != (old.stage, old.edits):
                self._reply["run"] = run_view(show, self.gallery, self.first_eps)
            self._reply["frame"] = self._view(show)
        except Exception as error:
            self.show, self.gallery = old, gallery
            return {"notes": [_explained(error)]}
        self.show, self.eps = show, show.stage.replay.eps
        if action == "place":  # the force layout sends this unasked, so the notes on show must stay
            del self._reply["notes"]
        return self._reply

    def look_ahead(self) -> None:
        "Paint the next frame, while the reader studies this one."
        if self.show and not self.show.edits:
            with suppress(Exception):  # it will be reported when the reader gets there
                show = _at(self.show, self.show.index + 1)
                self._ahead = show, self._view(show)

    def _view(self, show: ViewState) -> Data:
        if self._ahead and self._ahead[0] == show:
            return self._ahead[1]
        return frame_view(show, self.signs)

    @property
    def _now(self) -> ViewState:
        if self.show is None:
            raise ValueError("No graph is open.")
        return self.show

    def _solved(self, title: str, exhibit: Exhibit, **settings: Any) -> ViewState:
        "Solve an exhibit's graph, and give it its place in the gallery."
        G, cover = exhibit.load()
        settings = {"eps": self.eps, "polish": exhibit.polish, "planted": True} | settings
        _check_drawable(G, settings["eps"])
        replay = Replay(G, cover=cover if settings.pop("planted") else None, **settings)
        stage = Stage(replay, exhibit.layout)
        self.gallery[title] = exhibit._replace(layout=stage.layout, has_cover=cover is not None)
        self._reply["notes"] += [_why_per_block(G)] if replay.per_block else []
        labelled = bool(self.show and self.show.labelled and self.show.title == title)
        at = stage.answer.at if exhibit.at_answer else replay.first(exhibit.takes)
        return ViewState(title, stage, stage.start_of(at), labelled=labelled)

    def _open(self, title: str, frame: int | None = None) -> ViewState:
        self._shelve()
        show = self._solved(title, self.gallery[title], eps=self.first_eps)
        return show if frame is None else _at(show, frame)

    def _upload(self, name: str, format: str, columns: str, data: bytes) -> ViewState:
        G = read_bytes(data, name, format or None, columns=columns.strip() or None)
        self._shelve()
        return self._solved(f"Your file {name}", own(G))

    def _set(self, step: int | None = None, **changes: Any) -> ViewState:
        old = self._now
        was = old.stage.replay
        settings = {name: getattr(was, name) for name in ("eps", "method", "polish", "planted")}
        if settings | changes == settings:
            return old
        show = self._solved(old.title, self.gallery[old.title], **settings | changes)
        stage, parting = show.stage, show.stage.replay.parts_from(was)
        # Go far enough to see the difference; or else stay.
        at = stage.answer.at if old.frame == old.stage.answer else max(old.frame.at, parting or 0)
        index = stage.start_of(min(at, stage.answer.at)) if parting else old.index
        if step is not None:
            index = stage.index.get(Frame(step), stage.index[stage.answer])
        return replace(show, index=index, earlier=was, tool=old.tool, failed=old.failed)

    def _go(self, frame: int) -> ViewState:
        return _at(self._now, frame)

    def _label(self, on: bool) -> ViewState:
        return replace(self._now, labelled=on)

    def _use(self, tool: str) -> ViewState:
        show = self._now
        if tool not in TOOLS:
            raise ValueError(f"There is no tool called {tool!r}.")
        if tool == "edit":
            first = Edit(show.stage.replay.G, show.stage.layout)
            return replace(show, tool=tool, edits=show.edits or (first,))
        show = self._edited() if show.edits else show
        if tool == "move" and (moves := show.stage.replay.moves):
            at = next((at for at in moves if at >= show.frame.at), moves[-1])
            show = _at(show, show.stage.index[Frame(at)])
        return replace(show, tool=tool, comparing=False)

    def _fail(self, vertex: int) -> ViewState:
        return replace(
            self._now, tool="fail", failed=None if vertex == self._now.failed else vertex
        )

    def _toggle(self, edge: list[int]) -> ViewState:
        show, (u, v) = self._now, sorted(edge)
        if show.edits:
            return _then(show, show.edits[-1].toggled(u, v))
        replay, names = show.stage.replay, show.names
        if show.frame.at not in replay.moves:
            raise ValueError("There is no move to make at this step.")
        if (u, v) not in Puzzle(replay, show.frame.at).edges:
            raise ValueError(f"{names[u]}–{names[v]} is not an edge of the piece in hand.")
        return replace(show, tool="move", toggled=(*show.toggled, (u, v)), comparing=False)

    def _compare(self) -> ViewState:
        return replace(self._now, comparing=not self._now.comparing)

    def _undo(self) -> ViewState:
        show = self._now
        edits = show.edits[:-1] or show.edits
        return replace(show, toggled=show.toggled[:-1], comparing=False, edits=edits)

    def _add(self, point: list[float]) -> ViewState:
        show = self._use("edit")
        return _then(show, show.edits[-1].with_vertex(complex(*point)))

    def _remove(self, vertex: int) -> ViewState:
        show = self._use("edit")
        return _then(show, show.edits[-1].without_vertex(vertex))

    def _place(self, points: dict[str, list[float]]) -> ViewState:
        show = self._use("edit")
        edit = show.edits[-1].moved({int(v): complex(*point) for v, point in points.items()})
        return _then(show, edit) if self._now.edits else self._laid_out(edit.layout)

    def _laid_out(self, layout: VertexPositions) -> ViewState:
        show = self._now
        self.gallery[show.title] = self.gallery[show.title]._replace(layout=layout)
        return replace(show, stage=Stage(show.stage.replay, layout), edits=())

    def _shelve(self) -> str | None:
        "If the graph has been edited, put it in the gallery and return its title there."
        show = self.show
        if not show or not show.edits or show.edits[-1].G is show.stage.replay.G:
            return None
        title, edit = EDITED + show.title.removeprefix(EDITED), show.edits[-1]
        polish = show.stage.replay.polish
        self.gallery[title] = own(edit.G)._replace(layout=edit.layout, polish=polish)
        return title

    def _edited(self) -> ViewState:
        "The answer for the edited graph; or the same run, if its vertices have only moved."
        if not (title := self._shelve()):
            return self._laid_out(self._now.edits[-1].layout)
        show = self._solved(title, self.gallery[title], method=self._now.stage.replay.method)
        return _at(show, len(show.stage.frames))

    def _download(self, format: str) -> ViewState:
        name = f"answer.{'edges' if format == 'edgelist' else format}"
        H = self._now.stage.replay.solution.graph
        self._reply["file"] = {"name": name, "text": serialise(H, name).decode()}
        self._reply["notes"] += cautions(H, name)
        return self._now


def _at(show: ViewState, index: int) -> ViewState:
    "At another frame. The reader's move lasts as long as its step does."
    index = max(0, min(index, len(show.stage.frames) - 1))
    toggled = show.toggled if show.stage.frames[index].at == show.frame.at else ()
    return replace(show, index=index, toggled=toggled, comparing=False)


def _then(show: ViewState, edit: Edit) -> ViewState:
    return replace(show, edits=(*show.edits, edit))


def as_control(option: Option) -> str:
    "An option as the control beside the upload button, or as a flag if there is no such control."
    if option.name == "columns":
        return f"{option.value} in the box “columns”"
    if option.name == "format":
        return f"“{option.value}” in the menu “format”"
    return f"the command line's {'' if option.is_command else '--'}{option.name}"


def _worded(error: Exception) -> str:
    return worded(text_of(error), as_control)


def _explained(error: Exception) -> str:
    if isinstance(error, ModuleNotFoundError):
        return f"This needs {error.name}, which is missing here. Install vcss2 with pip."
    if isinstance(error, (ValueError, ImportError, nx.NetworkXException, LemmaError)):
        return _worded(error)
    traceback.print_exception(error)
    return f"The explorer failed, which is a bug: {error!r}"


def served(packed: str) -> Callable[[str, Any], str]:
    """A session for the gallery in this file. It takes and gives JSON; with none, it looks ahead.

    The site's builder solves the gallery once, and packs its graphs with their layouts and the
    signposts.
    """
    gallery, signs = pickle.loads(Path(packed).read_bytes())
    session = Session(gallery, signs=signs)

    def answer(message: str, data: Any) -> str:
        if message:
            return json.dumps(session.handle(json.loads(message), data.to_bytes()))
        session.look_ahead()
        return ""

    return answer
