"""Say what is on show as the options of an address, and read such options back."""

# `docs/explorer.md` lists the options. The front end adds which graph it is.

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from vcss2.explorer.frames import Frame
from vcss2.explorer.your_move import Puzzle

if TYPE_CHECKING:
    from vcss2.explorer.protocol import ViewState


def options_of(show: "ViewState") -> dict[str, str]:
    "The frame and the tool, with whatever the reader has done there."
    options = {
        "step": show.frame.at,
        "round": show.frame.round or None,
        "tool": None if show.tool == "look" else show.tool,
        "fail": show.failed,
        "move": ",".join(f"{u}-{v}" for u, v in show.move) or None,
        "compare": "true" if show.comparing else None,
        "names": "true" if show.labelled else None,
    }
    if show.edits:  # the edited graph has no steps yet, and other numbers for its vertices
        options = {"tool": "edit", "names": options["names"]}
    return {key: str(value) for key, value in options.items() if value is not None}


def settings_in(options: Mapping[str, str]) -> dict[str, Any]:
    "How the graph is to be solved."
    settings: dict[str, Any] = {
        k: options[k] == "true" for k in ("polish", "planted") if k in options
    }
    if "eps" in options:
        try:
            if not re.fullmatch(r"[\d./]{1,40}(e-?\d\d?)?", options["eps"]):
                raise ValueError
            settings["eps"] = float(Fraction(options["eps"]))
        except (ValueError, ZeroDivisionError):
            raise ValueError(
                f"ε must be a number such as 0.05, not {options['eps']!r:.40}."
            ) from None
    return settings | ({"method": options["method"]} if "method" in options else {})


def numbers_in(text: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"\d{1,9}", text)]


def placed(show: "ViewState", options: Mapping[str, str]) -> "ViewState":
    "At the frame that the options name, with their failed vertex and their move, if those exist."
    stage, replay = show.stage, show.stage.replay
    if "step" in options:  # a word means the answer
        at = min([*numbers_in(options["step"])[:1], stage.answer.at])
        frame = Frame(at, *numbers_in(options.get("round", ""))[:1])
        show = replace(show, index=stage.index.get(frame, stage.index[Frame(at)]))
    failed = next((v for v in numbers_in(options.get("fail", "")) if v < len(stage.names)), None)
    ends = numbers_in(options.get("move", ""))
    edges = Puzzle(replay, show.frame.at).edges if ends and show.frame.at in replay.moves else ()
    move = tuple(e for e in zip(ends[::2], ends[1::2], strict=False) if e in edges)
    compare, names = (options.get(key) == "true" for key in ("compare", "names"))
    return replace(show, failed=failed, toggled=move, comparing=compare, labelled=names)
