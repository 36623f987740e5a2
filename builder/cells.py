"""Turn a notebook's cells and stored outputs into HTML that needs no kernel and no network."""

import re
from html import escape

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from scripts.guards import is_exported
from scripts.layout import ANSWER, TURN, code_of, fold_of
from scripts.notebooks import PNG, SVG, TERMINAL_COLOUR, directives
from vcss2.view.svg.style import STYLE
from vcss2.view.svg.tiles import flowing


def markdown_html(source: str) -> str:
    "Markdown as Jupyter reads it, with the maths left for MathJax."
    renderer = IPythonRenderer(escape=False, exclude_anchor_links=True)
    return MarkdownWithMath(renderer).render(source)


def output_html(output: NotebookNode) -> str:
    "The richest form of one output. A stepper or a plane brings its own script."
    data = output.get("data", {})
    if re.match("<div class='vcss2-(stepper|plane)", data.get("text/html", "")):
        return str(data["text/html"])
    if "<a href=" in data.get(SVG, ""):  # the map of the proof
        return str(data[SVG])
    if "vcss2-svg" in data.get(SVG, ""):
        return f'<div class="mathjax_ignore">{flowing(data[SVG])}</div>'
    if PNG in data:
        width = output.metadata.get(PNG, {}).get("width")
        size, alt = f' width="{width}"' if width else "", escape(data.get("text/plain", ""))
        return f'<img alt="{alt}" src="data:{PNG};base64,{data[PNG].strip()}"{size}>'
    if "text/markdown" in data:
        return markdown_html(data["text/markdown"])
    for markup in (SVG, "text/html"):
        if markup in data:
            return f'<div class="mathjax_ignore">{data[markup]}</div>'
    if "text/latex" in data:
        return f"<p>{escape(data['text/latex'])}</p>"
    text = output.get("text") or data.get("text/plain", "")
    return f"<pre>{escape(TERMINAL_COLOUR.sub('', text))}</pre>"


def outputs_html(cell: NotebookNode) -> str:
    "A cell's outputs."
    shown = "".join(map(output_html, cell.outputs))
    return f'<div class="output">{shown}</div>' if shown else ""


def code_html(cell: NotebookNode) -> str:
    "A code cell and its outputs, with its directives obeyed and left out."
    lines = directives(cell)
    if "#| include: false" in lines:
        return ""
    code, label = code_of(cell), fold_of(cell)
    output = "" if "#| output: false" in lines else outputs_html(cell)
    if re.match(r"(vcss2\.)?explore\(", code):  # its output is a still
        return f'<p><a class="launch" data-explore="">Open the live explorer</a></p>{output}'
    if not code or "#| echo: false" in lines:
        return output
    style = "highlight exported" if is_exported(cell) else "highlight"
    html: str = highlight(code, PythonLexer(), HtmlFormatter(cssclass=style))
    if label is None:
        return html + output
    if label == ANSWER:
        check = (
            f'<details class="fold labelled"><summary>How it is checked</summary>{html}</details>'
        )
        return f'<details class="fold answer"><summary>{label}</summary>{output}{check}</details>'
    kind = {"imports": "imports", "code": "plain"}.get(label, "labelled")
    return (
        f'<details class="fold {kind}"><summary>{escape(label)}</summary>{html}</details>{output}'
    )


def notebook_html(notebook: NotebookNode) -> str:
    "All the cells, in order, and the style sheet of their pictures."
    html = "\n".join(
        markdown_html(cell.source) if cell.cell_type == "markdown" else code_html(cell)
        for cell in notebook.cells
        if cell.cell_type != "raw" and cell.id != TURN
    )
    return f"{html}<style>{STYLE}</style>" if "vcss2-picture" in html else html
