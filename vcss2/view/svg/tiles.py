"""SVG elements, and how tiles of them make one picture that also fits a phone."""

# A picture is rows of *tiles*: a panel, half of a bill, an entry of the legend. Stored, it is one
# SVG file, which any viewer can show. In a web page the same tiles flow like words, so on a narrow
# screen they stack and keep their size.
#
# No element has an id, so any number of pictures can share a page. Like things share one path,
# which keeps a file small.

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from html import unescape
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from vcss2.view.layout.edge_routes import Curve
from vcss2.view.svg.saving import address_of, portable, save_svg
from vcss2.view.svg.style import GREY, INK, PAPER, SANS, Pen, dark_rules
from vcss2.view.svg.text import Word, escaped, prose, rich, wrapped


@lru_cache(2**14)  # each step of a run asks for the same points again
def xy(p: complex) -> str:
    return f"{p.real:.1f} {p.imag:.1f} ".replace(".0 ", " ")[:-1]


def tag(name: str, inside: str = "", **attributes: object) -> str:
    "An element. Its attributes are the painter's own words and numbers, or are escaped already."
    written = ""
    for key, value in attributes.items():
        if value is not None and value != "":
            value = f"{round(value, 1):g}" if isinstance(value, float) else value
            written += f" {key.strip('_').replace('_', '-')}='{value}'"
    return f"<{name}{written}>{inside}</{name}>" if inside else f"<{name}{written}/>"


def group(inside: str, **attributes: object) -> str:
    return tag("g", inside, **attributes) if inside else ""


def shifted(inside: str, by: complex) -> str:
    return group(inside, transform=f"translate({xy(by)})")


def trace(curves: Iterable[Curve]) -> str:
    "Path data for these curves."
    data, end = "", None
    for curve in curves:
        data += f"M{xy(curve[0])}" if curve[0] != end else ""
        data += f"L{xy(curve[1])}" if len(curve) == 2 else f"C{' '.join(map(xy, curve[1:]))}"
        end = curve[-1]
    return data


def disc(radius: float) -> str:
    "A circle around the current point. Like the next two, it is a shape for `stamp`."
    r = round(radius, 1)
    return f"m{-r:g} 0a{r:g} {r:g} 0 1 0 0-.01z"


def polygon(corners: Sequence[complex]) -> str:
    points = [complex(round(p.real, 1), round(p.imag, 1)) for p in corners]
    steps = " ".join(xy(b - a) for a, b in pairwise(points))
    return f"m{xy(points[0])} {steps}z"


def cross(r: float) -> str:
    return f"m{-r:g} {-r:g} {2 * r:g} {2 * r:g}m0 {-2 * r:g} {-2 * r:g} {2 * r:g}"


def path(data: str, pen: Pen | None = None, fill: str = "") -> str:
    colour, width, dashes = pen or ("", None, "")
    style = {"stroke": colour, "stroke_width": width, "stroke_dasharray": dashes}
    return tag("path", "", d=data, fill=fill, **style) if data else ""


def stamp(shape: str, points: Iterable[complex], pen: Pen | None = None, fill: str = "") -> str:
    "The shape at each of these points."
    return path("".join(f"M{xy(p)}{shape}" for p in points), pen, fill)


def text(word: Word, baseline: complex, colour: str = INK, **attributes: object) -> str:
    "Text with the middle of its baseline at this point."
    x, y = xy(baseline).split()
    return tag("text", word.markup, x=x, y=y, font_size=word.size, fill=colour, **attributes)


LINE = 18  # pixels from one line of text to the next
_DEFAULTS = "fill='none' stroke-linecap='round' stroke-linejoin='round' text-anchor='middle'"


class Tile(NamedTuple):
    "A drawing, with text above and below it."

    body: str
    width: int
    height: int
    title: str = ""
    caption: str = ""
    kind: str = ""  # "heading" has a larger title

    def svg(self, alt: str = "") -> str:
        "The drawing, to stand in a page that has the painter's style sheet."
        role = f"role='img' aria-label='{escaped(alt)}'" if alt else "aria-hidden='true'"
        return f"<svg {_sized(self.width, self.height)} {role}>{self.body}</svg>"


def _sized(width: int, height: int, scale: float = 1) -> str:
    size = f"width='{width * scale:.0f}' height='{height * scale:.0f}'"
    return f"class='vcss2-svg' {size} viewBox='0 0 {width} {height}' {_DEFAULTS}"


def stacked(tiles: Sequence[Tile]) -> Tile:
    "Drawings one above the other, as one."
    body, top, width = "", 0, max(tile.width for tile in tiles)
    for tile in tiles:
        body += shifted(tile.body, complex((width - tile.width) / 2, top))
        top += tile.height
    return Tile(body, width, top)


@dataclass(frozen=True)
class Picture:
    "An SVG file, its size, and a description for those who cannot see it."

    svg: str = field(repr=False)
    width: int
    height: int
    alt: str

    def __repr__(self) -> str:
        return f"<Picture: {self.alt}>"

    def img(self) -> str:
        "An image element that holds the file."
        return f'<img alt="{escaped(self.alt)}" width="{self.width}" src="{address_of(self.svg)}">'

    def save(self, path: str | Path) -> None:
        "Write the picture as an SVG file, in light colours."
        save_svg(portable(self.svg), path)

    def described(self, alt: str) -> "Picture":
        "The picture with another description."
        alt = " ".join(alt.split())
        old, new = (f"<title>{escaped(words)}</title>" for words in (self.alt, alt))
        return Picture(self.svg.replace(old, new, 1), self.width, self.height, alt)

    def captioned(self, caption: str) -> "Picture":
        "The picture with text under it."
        width = max(self.width, 420)
        rows = [*rows_of(self.svg), [Tile("", width, 0, caption=caption)]]
        return picture_of(rows, width, self.alt)

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        # JupyterLab refuses bare SVG in a notebook that is not trusted, but shows an image element.
        return {"image/svg+xml": self.svg, "text/html": self.img(), "text/plain": self.alt}


_TILE = r"(?m)^<g data-tile='(.*?)'.*?>(.*)</g>$"


def _lines(words: str, tile: Tile) -> list[str]:
    heading = tile.kind == "heading"
    return wrapped(words, tile.width - 16, 15 if heading else 13)


def _written(
    lines: Sequence[str], top: complex, size: float, colour: str, bold: bool = False
) -> str:
    return "".join(
        text(prose(line, size), top + 1j * (LINE * i + 15), colour, font_weight="bold" * bold)
        for i, line in enumerate(lines)
    )


def _broken(row: Sequence[Tile], width: int) -> list[list[Tile]]:
    lines: list[list[Tile]] = []
    for tile in row:
        if not lines or tile.width + sum(other.width for other in lines[-1]) > width:
            lines.append([])
        lines[-1].append(tile)
    return lines


def _set(tiles: Sequence[Tile], width: int, top: int) -> tuple[str, int]:
    "Tiles side by side in the middle of the page, and the height that they take."
    head = LINE * max(len(_lines(tile.title, tile)) for tile in tiles)
    foot = LINE * max(len(_lines(tile.caption, tile)) for tile in tiles)
    body = max(tile.height for tile in tiles)
    svg, left = "", (width - sum(tile.width for tile in tiles)) / 2
    for tile in tiles:
        corner, middle = complex(left, top + head + (body - tile.height) / 2), left + tile.width / 2
        record = escaped(
            json.dumps(tile[1:] if any(tile[3:]) else tile[1:3], separators=(",", ":"))
        )
        svg += f"\n<g data-tile='{record}' transform='translate({xy(corner)})'>{tile.body}</g>\n"
        heading = tile.kind == "heading"
        svg += _written(_lines(tile.title, tile), complex(middle, top), 13 + heading, INK, heading)
        svg += _written(_lines(tile.caption, tile), complex(middle, top + head + body), 13, GREY)
        left += tile.width
    return svg, head + body + foot + 6 * bool(foot or tiles[0].kind == "heading")


def picture_of(rows: Iterable[Sequence[Tile]], width: int, alt: str, scale: float = 1) -> Picture:
    """Rows of tiles as one file. A row that is wider than the page is broken.

    In the file, each tile stands on a line of its own and records its size and its text. That is
    all that `rows_of` needs to take the picture apart again.
    """
    body, height = "", 4
    for row in filter(None, rows):
        body += f"<g class='row' data-top='{height}'>"
        for tiles in _broken(row, width):
            svg, high = _set(tiles, width, height)
            body, height = body + svg, height + high
        body += "</g>"
    height += 4
    body = tag("rect", width=width, height=height, rx=6, fill=PAPER) + body
    dark = f"<style>@media(prefers-color-scheme:dark){{.vcss2-svg{{{dark_rules(body)}}}}}</style>"
    start = f"<svg xmlns='http://www.w3.org/2000/svg' {_sized(width, height, scale)}"
    svg = f"{start} font-family='{SANS}' role='img'><title>{escaped(alt)}</title>{dark}{body}</svg>"
    return Picture(svg, round(width * scale), round(height * scale), alt)


def rows_of(svg: str) -> list[list[Tile]]:
    "The tiles of which a picture's file was made."

    def tile(record: str, body: str) -> Tile:
        width, height, *words = json.loads(unescape(record))
        return Tile(body, width, height, *words)

    rows = svg.split("<g class='row'")[1:]
    return [[tile(*found) for found in re.findall(_TILE, row)] for row in rows]


def _flowing_tile(tile: Tile) -> str:
    above, below = (
        f"<p>{'<br>'.join(map(rich, words.splitlines()))}</p>" if words else ""
        for words in (tile.title, tile.caption)
    )
    inside = above + (tile.svg() if tile.body else "") + below
    size = f"width:{tile.width}px"
    if tile.height > 2 * LINE:  # a panel shrinks a little before it moves to the next line
        size = f"flex:1 1 {0.85 * tile.width:.0f}px;max-width:min(100%,{tile.width}px)"
    return f"<div class='vcss2-tile {tile.kind}' style='{size}'>{inside}</div>"


def flowing(svg: str) -> str:
    "A picture's file as HTML whose tiles flow, for a page that has the painter's style sheet."
    rows = ("".join(map(_flowing_tile, row)) for row in rows_of(svg))
    html = "".join(f"<div class='vcss2-row'>{row}</div>" for row in rows)
    alt = svg.partition("<title>")[2].partition("</title>")[0]
    return f"<div class='vcss2-picture' role='img' aria-label='{alt}'>{html}</div>"
