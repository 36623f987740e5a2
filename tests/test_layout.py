"""A chapter in JupyterLab: its folds, and the links to its neighbours."""

from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from builder.cells import code_html
from scripts.layout import laid_out, stale_layouts


def chapter(title, *sources):
    return new_notebook(
        cells=[new_markdown_cell(f"# {title}\n\nWords."), *map(new_code_cell, sources)]
    )


@pytest.mark.parametrize(
    ("source", "hidden"),
    [
        ("x = 1", set()),
        ("#| export:\nx = 1", set()),
        ("#| export:\nimport math", {"source_hidden"}),
        ("#| code-fold: true\nx = 1", {"source_hidden"}),
        ('#| code-fold: true\n#| code-summary: "Answer"\nx', {"source_hidden", "outputs_hidden"}),
    ],
)
def test_lab_collapses_what_the_site_folds(source, hidden):
    cell = laid_out(Path("a"), {Path("a"): chapter("A", source)}).cells[1]
    assert set(cell.metadata.get("jupyter", {})) == hidden
    assert code_html(cell).startswith("<details") == bool(hidden)


def test_a_chapter_links_to_its_neighbours_and_notices_a_new_one():
    paths = [Path("index.ipynb"), Path("1_a/01_x.ipynb"), Path("2_b/01_y.ipynb")]
    book = dict(stale_layouts({path: chapter(path.stem) for path in paths}))
    links = "[← index](../index.ipynb) · [Next: 01_y →](../2_b/01_y.ipynb)"
    assert book[paths[1]].cells[-1].source.endswith(links)
    assert not dict(stale_layouts(book))
    book[Path("2_b/02_z.ipynb")] = chapter("Z")
    assert list(dict(stale_layouts(book))) == list(book)[2:]
