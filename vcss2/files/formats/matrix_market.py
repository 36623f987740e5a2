"""Read a Matrix Market file as an adjacency matrix."""

import re

from vcss2.files.contents import Contents
from vcss2.files.decoding import lines_of
from vcss2.files.errors import counted, refusal, shown
from vcss2.files.formats.numbered import add_link, fields, vertex_count
from vcss2.files.values import whole

BANNER = re.compile(r"^[^\S\n]*+%++[^\S\n]*+MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)


def array_links(contents: Contents, lines: list[tuple[int, str]], n: int, kind: list[str]) -> None:
    "Add the nonzero entries of a dense matrix."
    full = not {"symmetric", "hermitian", "skew-symmetric"}.intersection(kind)
    skip, step = int("skew-symmetric" in kind), 2 if "complex" in kind else 1
    words = [(number, word) for number, line in lines for word in line.split()]
    due = step * (n * n if full else n * (n + 1) // 2 - skip * n)
    if len(words) != due:
        raise refusal(f"the array should have {due:,} numbers, but has {len(words):,}")
    places = ((i, j) for j in range(n) for i in range(0 if full else j + skip, n))
    for k, (i, j) in enumerate(places):
        parts = []
        for number, word in words[step * k : step * (k + 1)]:
            try:
                parts.append(float(word))
            except ValueError:
                raise refusal(f"expected a number, found {shown(word)}", number) from None
        if any(parts):
            contents.links.append((i + 1, j + 1, {"weight": parts[0]}))


def read_mtx(text: str) -> Contents:
    """A square Matrix Market matrix, as an adjacency matrix.

    In a `coordinate` file each entry is a link, whatever its value. An `array` file lists every
    entry, column by column, and the nonzero ones are links; a symmetric one lists only the lower
    triangle. SciPy's reader stops at a faulty value and allocates whatever is declared, so here it
    is the oracle and not the reader.
    """
    banners = list(BANNER.finditer(text))
    if len(banners) > 1:
        raise refusal("it holds several matrices; keep one graph in a file")
    kind = banners[0][1].lower().split() if banners else []
    blank = "\n" * text.count("\n", 0, banners[0].start()) if banners else ""
    lines = lines_of(blank + text[banners[0].start() :] if banners else text, ("%", "#"))
    number, line = next(lines, (0, ""))
    size = [whole(word, number) for word in fields(line)]
    if len(size) != (2 if "array" in kind else 3):
        raise refusal(f"expected the size of a Matrix Market matrix, found {shown(line)}", number)
    if size[0] != size[1]:
        raise refusal(f"a {size[0]} by {size[1]} matrix is not square, so not a graph's", number)
    contents, n = Contents(), vertex_count(str(size[0]), number)
    if "array" in kind:
        array_links(contents, list(lines), n, kind)
    else:
        for number, line in lines:
            add_link(contents, fields(line), n, number)
        if len(contents.links) != size[2]:
            raise refusal(f"it declares {size[2]:,} entries but lists {len(contents.links):,}")
        zeros = sum(u != v and data.get("weight") == 0 for u, v, data in contents.links)
        if zeros and "complex" not in kind:
            contents.notes.append(f"read {counted(zeros, 'stored zero')} as links")
    contents.arcs = len(contents.links) if "general" in kind else 0
    contents.declare(n)
    return contents
