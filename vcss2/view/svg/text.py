"""Escape, typeset and measure text: labels, the proofs' names and short sentences."""

# Nothing that a caller writes can become markup: every piece of text is escaped here, and nowhere
# else does text enter a picture.

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from html import escape
from typing import NamedTuple
from unicodedata import east_asian_width

from vcss2.view.scenes import Anatomy

NAME = r"\b[A-Za-z]['′]*_(?:\{[^{}]*\}|[^\W_]+)"
_SYMBOLS = {"ell": "ℓ", "alpha": "α", "beta": "β", "gamma": "γ", "varepsilon": "ε", "ast": "∗"}
_SYMBOLS |= {"cup": "∪", "cap": "∩", "setminus": "∖", "in": "∈", "ne": "≠", "le": "≤", "ge": "≥"}
_UNPRINTABLE = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")  # XML has no way to write these


class Letters(NamedTuple):
    text: str
    italic: bool = False
    level: int = 0  # 1 in a subscript, −1 in a superscript


def escaped(text: str) -> str:
    "Text that is safe between tags and in an attribute."
    return escape(_UNPRINTABLE.sub(" ", text))


def _maths(name: str, level: int = 0) -> Iterator[Letters]:
    name = re.sub(r"\\([a-z]+)", lambda m: _SYMBOLS.get(m[1], m[0]), name).replace("'", "′")
    for piece in re.findall(r"[_^](?:\{[^{}]*\}|[^\W_]+|\S)|[A-Za-z]+(?:-[a-z]{3,})?|.", name):
        if piece[0] in "_^" and len(piece) > 1 and not level:
            yield from _maths(piece[1:].strip("{}"), 1 if piece[0] == "_" else -1)
        else:
            is_word = len(piece) > 2 or (piece in ("of", "to", "in", "or", "no") and " " in name)
            yield Letters(
                "−" if piece == "-" and level else piece, piece.isalpha() > is_word, level
            )


def _prose(text: str) -> Iterator[Letters]:
    for i, piece in enumerate(re.split(f"({NAME})", text)):
        yield from _maths(piece) if i % 2 else [Letters(piece)]


def _merged(pieces: Iterator[Letters]) -> list[Letters]:
    runs: list[Letters] = []
    for piece in pieces:
        if runs and runs[-1][1:] == piece[1:]:
            piece = piece._replace(text=runs.pop().text + piece.text)
        runs += [piece] if piece.text else []
    return runs


def rich(text: str) -> str:
    """A sentence as HTML, with the subscripts of its names lowered.

    The proofs' names are written as in TeX: `u_1`, `v'_3`, `C_{k-1}`. Single letters are italic,
    while digits and words stand upright. In a sentence, only letters with a subscript count as
    names.
    """
    html = ""
    for letters, italic, level in _merged(_prose(text)):
        piece = f"<i>{escaped(letters)}</i>" if italic else escaped(letters)
        html += f"<sub>{piece}</sub>" if level else piece
    return html.replace("</sub><sub>", "")


class Word(NamedTuple):
    "The inside of an SVG text element, and the room that it takes."

    markup: str
    size: float
    width: float
    height: float
    drop: float  # from the middle of that room down to the baseline


_WIDTHS = {0.3: " .,:;'′|!ijlIft/", 0.37: "r()[]{}-", 0.88: "mwMW%@", 1.0: "→…—", 0.62: "+−=<>×"}
_WIDTH = {letter: width for width, letters in _WIDTHS.items() for letter in letters}


def _width(letter: str) -> float:
    """The reader's browser chooses the font, so widths are estimates, a little on the generous
    side.
    """
    wide = east_asian_width(letter) in "WF"
    return _WIDTH.get(letter, 1 if wide else 0.72 if letter.isupper() else 0.57)


def _word(runs: list[Letters], size: float, top: float = 0.72) -> Word:
    markup, width, last = "", 0.0, 0.0
    for text, italic, level in runs:
        shift = size * {0: 0, 1: 0.22, -1: -0.38}[level]
        style = " font-style='italic'" * italic + f" font-size='{0.72 * size:.1f}'" * bool(level)
        style += f" dy='{shift - last:.1f}'" * (shift != last)
        style += f" dx='{-0.15 * size:.1f}'" * (level > 0 and markup.endswith("′"))
        markup += f"<tspan{style}>{escaped(text)}</tspan>" if style else escaped(text)
        width, last = width + sum(map(_width, text)) * size * (0.72 if level else 1), shift
    # TeX's fonts have a large prime, which is meant to be raised; a text font has it ready.
    markup = markup.replace("′", "<tspan font-family='serif' dx='1'>′</tspan>")
    deep = any(level > 0 or set(text) & set("gjpqyf") for text, _, level in runs)
    depth = 0.22 if deep else 0
    return Word(markup, size, width, (top + depth) * size, (top - depth) * size / 2)


@lru_cache(4096)
def plain(text: str, size: float) -> Word:
    "Text set letter for letter."
    return _word([Letters(" ".join(text.split()))], size)


@lru_cache(4096)
def prose(text: str, size: float) -> Word:
    "A sentence, which may hold names."
    return _word(_merged(_prose(text)), size)


@lru_cache(4096)
def maths(name: str, size: float) -> Word:
    "A name from a proof."
    runs = _merged(_maths(name))
    is_low = all(level > 0 or set(text) <= set("acegmnopqrsuvwxyz") for text, _, level in runs)
    return _word(runs, size, 0.48 if is_low else 0.72)


def wrapped(text: str, width: float, size: float) -> list[str]:
    "The lines into which text breaks."
    lines: list[str] = []
    for paragraph in text.splitlines():
        for i, piece in enumerate(paragraph.split()):
            if i and prose(f"{lines[-1]} {piece}", size).width <= width:
                lines[-1] += f" {piece}"
            else:
                lines.append(piece)
    return lines


def count(k: int, thing: str, plural: str = "") -> str:
    return f"{k} {thing if k == 1 else plural or thing + 's'}"


def summary(parts: Anatomy) -> str:
    "The components, blocks and bridges, in words."
    components, blocks, bridges = parts
    sizes = (len(components), "component"), (len(blocks), "block"), (len(bridges), "bridge")
    placed = {v for part in (*blocks, bridges) for e in part for v in e}
    is_cover = len(placed) == sum(map(len, components))  # else its bridges are not marked
    return ", ".join(count(*size) for size in sizes[: 3 if is_cover else 1])


def mixed(x: Fraction) -> str:
    "A fraction as a whole number and a rest: 26 1/4."
    whole, rest = divmod(abs(x), 1)
    parts = [str(part) for part in (whole, rest) if part] or ["0"]
    return "−" * (x < 0) + " ".join(parts)


def signed(x: Fraction) -> str:
    return "+" * (x > 0) + mixed(x)


def cost_change(before: Fraction | None, after: Fraction | None) -> str:
    "What a step does to the cost, in words; nothing if it has no cost."
    if before is None or after is None:
        return "" if after is None else f"cost {mixed(after)}"
    change = signed(after - before) if after != before else "no change"
    return f"cost {mixed(before)} → {mixed(after)} ({change})"
