"""A picture as a file of its own: light whatever the screen, and right in plain SVG renderers."""

import re
from html import unescape
from pathlib import Path
from urllib.parse import quote

from vcss2.view.svg.style import SERIF
from vcss2.view.svg.text import plain

_MIXED_TEXT = re.compile(r"<text x='([^']*)'([^>]*)>([^<]*<tspan.*?)</text>")


def _from_its_start(text: re.Match[str]) -> str:
    "CairoSVG centres each span of a text on its own. So the whole is placed by its start."
    x, attributes, markup = text.groups()
    size = float(re.findall(r"font-size='(.*?)'", attributes)[0])
    width = 0.0
    for span, words in re.findall(r"(?:<tspan([^>]*)>)?([^<]*)(?:</tspan>)?", markup):
        [own] = re.findall(r"font-size='(.*?)'", span) or [size]
        width += plain(unescape(words).replace(" ", "."), float(own)).width
    [anchor] = re.findall(r"text-anchor='(.*?)'", attributes) or ["middle"]
    start = float(x) - width * {"start": 0, "middle": 0.47, "end": 1.1}[anchor]
    attributes = re.sub(r" text-anchor='.*?'", "", attributes)
    return f"<text x='{start:.1f}'{attributes} text-anchor='start'>{markup}</text>"


def portable(svg: str) -> str:
    "One of the painter's pictures, without its dark colours."
    svg = re.sub(r"(?s)<style>.*?</style>", "", svg)
    svg = svg.replace(SERIF, SERIF.partition(",")[2])  # some renderers try only the first font
    return _MIXED_TEXT.sub(_from_its_start, svg)


def address_of(svg: str) -> str:
    "An address that holds the file, to stand between double quotes."
    return "data:image/svg+xml;charset=utf-8," + re.sub('[%#&"\n]', lambda m: quote(m[0]), svg)


def save_svg(svg: str, path: str | Path) -> None:
    if Path(path).suffix.lower() != ".svg":
        raise ValueError(f"a picture is saved as SVG, so its name must end in .svg: {path}")
    Path(path).write_text(svg, encoding="utf-8")
