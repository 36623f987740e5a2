"""Turn a notebook's cells and stored outputs into HTML that needs no kernel and no network."""

import re
from html import escape

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from builder.outputs import output_html
from scripts.guards import is_exported
from scripts.layout import ANSWER, TURN, code_of, fold_of
from scripts.notebooks import directives
from vcss2.view.svg.style import STYLE


def markdown_html(source: str) -> str:
    "Markdown as Jupyter reads it, with the maths left for MathJax."
    renderer = IPythonRenderer(escape=False, exclude_anchor_links=True)
    return MarkdownWithMath(renderer).render(source)


def outputs_html(cell: NotebookNode) -> str:
    "A cell's outputs."
    shown = "".join(map(output_html, cell.outputs))
    return f'<div class="output" data-output="{cell.id}">{shown}</div>' if shown else ""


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
    html = html.replace("<div ", f'<div data-cell="{cell.id}" ', 1)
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
    return f"{html}<style>{STYLE}</style>"
