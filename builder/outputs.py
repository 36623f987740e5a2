"""One output of a cell as HTML, whether it was stored or has just been made in the browser."""

import re
from collections.abc import Mapping
from html import escape
from typing import Any

import mistune

from vcss2.view.svg.saving import address_of, portable
from vcss2.view.svg.tiles import flowing

SVG, PNG = "image/svg+xml", "image/png"


class Renderer(mistune.HTMLRenderer):
    "Leaves the maths for MathJax."

    def inline_math(self, text: str) -> str:
        return f"${escape(text)}$"

    def block_math(self, text: str) -> str:
        return f"<p>$${escape(text)}$$</p>"


markdown = mistune.create_markdown(renderer=Renderer(escape=False), plugins=["math", "table"])


def shown(output: Mapping[str, Any]) -> str:
    "The richest form of one output. A stepper or a plane brings its own script."
    data = output.get("data", {})
    if re.match("<div class='vcss2-(stepper|plane)", data.get("text/html", "")):
        return str(data["text/html"])
    if "<a href=" in data.get(SVG, ""):  # the map of the proof
        return str(data[SVG])
    if "vcss2-svg" in data.get(SVG, ""):
        return f'<div class="mathjax_ignore">{flowing(data[SVG])}</div>'
    if PNG in data:
        width = output["metadata"].get(PNG, {}).get("width")
        size, alt = f' width="{width}"' if width else "", escape(data.get("text/plain", ""))
        return f'<img alt="{alt}" src="data:{PNG};base64,{data[PNG].strip()}"{size}>'
    if "text/markdown" in data:
        return str(markdown(data["text/markdown"]))
    for markup in (SVG, "text/html"):
        if markup in data:
            return f'<div class="mathjax_ignore">{data[markup]}</div>'
    return f"<pre>{escape(output.get('text') or data.get('text/plain', ''))}</pre>"


def output_html(output: Mapping[str, Any]) -> str:
    "An output and, if it is a picture, a link that saves it. A stepper has a button for that."
    html, svg = shown(output), output.get("data", {}).get(SVG)
    if not svg or "vcss2-stepper" in html[:40]:
        return html
    address = address_of(portable(svg) if "vcss2-svg" in svg else svg)
    return f'<a class="save" download="picture.svg" href="{address}">Save as SVG</a>{html}'
