"""Cut the text of an edge list, CSV or TSV into rows and cells."""

# Python's `csv` module either rejects a stray space after a quote, or lets an unclosed quote
# swallow the rows below it. networkx's edge-list reader cuts `pop#1` at the `#`. Both lose links,
# so the cutting is done here.

import json
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from vcss2.files.decoding import lines_of

Row = tuple[int, list[str]]  # a line number, and the cells up to the last one that is filled

SPACE = " "  # as a separator: any run of white space
COMMENT = ("#", "%", "//")
SPECIAL = re.compile(r"""["'(#{]""")
WORD = re.compile(
    r"""(?:"((?:[^"\\]|\\.|"")*+)"|'([^']*+)'|(\([^()]*+\)))(?!\S)|\S+""",
)


class Quoted(str):
    "A cell that stood in double quotes."


class Unclosed(str):
    "A cell that opens a quote and does not close it: harmless as an attribute, but not as a name."


def unescaped(inside: str) -> str:
    "What stands between double quotes."
    if "\\" in inside:
        with suppress(ValueError):  # a backslash may be just a backslash
            return str(json.loads(f'"{inside}"'))
    return re.sub(r'["\\]"', '"', inside)


def words_of(line: str) -> list[str]:
    """The cells of a line whose separator is white space.

    A name with spaces stands in quotes, where JSON's escapes apply. networkx writes tuples such as
    `(0, 1)` as names and a dictionary as the last column; each is one cell. After the two ends, a
    `#` starts a comment.
    """
    head, brace, rest = line.partition(" {")
    if not SPECIAL.search(head) and (len(cells := head.split()) >= 2 or not brace):
        return [*cells, "{" + rest] if brace else cells
    cells = []
    for match in WORD.finditer(line):
        word, (double, single, _) = match[0], match.groups()
        if word[0] == "#" and (len(cells) >= 2 or word == "#"):
            break
        if word[0] == "{" and len(cells) >= 2:
            return [*cells, line[match.start() :]]
        bare = Unclosed(word) if word[0] == '"' else word if single is None else single
        cells.append(bare if double is None else Quoted(unescaped(double)))
    return cells


@cache
def cell_pattern(separator: str) -> re.Pattern[str]:
    "One cell, quoted or not, and what ends it."
    mark = re.escape(separator)
    pad = rf"[^\S\n{mark}]*+"
    quoted = r'"(?:((?:[^"]|"")*+)|((?:[^"\\\n]|\\.)*+))"'
    return re.compile(rf"(?:{pad}{quoted}{pad}|([^\n{mark}]*+))({mark}|\n|\Z)")


def quoted_cells(text: str, start: int, separator: str) -> tuple[list[str], int]:
    r"""The cells of the row that begins at `start`, and where the next row begins.

    Quoting follows RFC 4180, so a quoted cell may span lines. Where that reading fails, `\"` is a
    quote inside the cell. A quote that is never closed stays in its own cell. Spaces around a
    cell's text are dropped.
    """
    cells: list[str] = []
    for match in cell_pattern(separator).finditer(text, start):
        doubled, slashed, plain, end = match.groups()
        if plain is None:
            inside = re.sub(r'\\(["\\])', r"\1", slashed) if slashed else doubled.replace('""', '"')
            cells.append(Quoted(inside.strip()))
        else:
            plain = plain.strip()
            cells.append(Unclosed(plain) if plain.count('"') % 2 and plain[0] == '"' else plain)
        if end != separator:
            break
    return cells, match.end()


def split_rows(text: str, separator: str) -> tuple[list[Row], list[Row]]:
    "The rows of a table that are not empty; apart from them, those that look like comments."
    rows: list[Row] = []
    comments: list[Row] = []
    if separator == SPACE:
        for number, line in lines_of(text):
            if line.startswith(COMMENT):
                comments.append((number, [line.split(None, 1)[0], *words_of("_" + line)[1:]]))
            else:
                rows.append((number, words_of(line)))
        return rows, comments
    start = resume = 0  # where this line begins, and where the last quoted row ended
    for number, line in enumerate(text.split("\n"), 1):
        here, start = start, start + len(line) + 1
        if here < resume:
            continue
        is_comment = line.lstrip().startswith(COMMENT)
        if '"' not in line:
            cells = [cell.strip() for cell in line.split(separator)]
        elif is_comment:
            cells, _ = quoted_cells(line, 0, separator)
        else:
            cells, resume = quoted_cells(text, here, separator)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            (comments if is_comment else rows).append((number, cells))
    return rows, comments


Pair = tuple[int, int]  # two columns, counted from 0


def cell_at(cells: Sequence[str], i: int) -> str:
    "A cell, empty if the row is shorter."
    return cells[i] if i < len(cells) else ""


def column(rows: Sequence[Row], *places: int) -> list[str]:
    "The filled cells of a column, or of several."
    return [cells[i] for i in places for _, cells in rows if i < len(cells) and cells[i]]


def share_names(rows: Sequence[Row], i: int, j: int) -> bool:
    """Does some name stand in both columns?

    Much of what a table means shows in one fact: the two columns that hold the ends of links have
    names in common, and other pairs of columns seldom do.
    """
    return not set(column(rows, i)).isdisjoint(column(rows, j))


def sound_links(rows: Sequence[Row], i: int, j: int) -> int:
    "The number of different links in two columns that are no loops, and whose ends both come back."
    links = {(cell_at(cells, i), cell_at(cells, j)) for _, cells in rows}
    uses = Counter(end for link in links for end in link if end)
    return sum(u != v and uses[u] > 1 < uses[v] for u, v in links)


def widest(rows: Sequence[Row]) -> int:
    "The most cells in a row."
    return max((len(cells) for _, cells in rows), default=0)


def usual_width(rows: Sequence[Row]) -> int:
    "The commonest number of cells in the early rows; in a tie, the one furthest from the title."
    widths = Counter(len(cells) for _, cells in reversed(rows[:2000]) if len(cells) > 1)
    return widths.most_common(1)[0][0] if widths else 2


FORMULA = re.compile(r"'*[=+@-]|'+\"")
FRAGILE = re.compile(r"\A\s|\s\Z|\A\Z|[\x00-\x09\x0b-\x1f\x85\u2028\u2029\ufeff\ud800-\udfff]")


def escaped(text: str) -> str:
    "Text as a JSON string, with letters of every script left legible."
    string = json.dumps(text, ensure_ascii=False)
    return FRAGILE.sub(lambda match: f"\\u{ord(match[0]):04x}", string)


def guarded(text: str) -> str:
    """A cell that stays text in a spreadsheet, and that `unguarded` turns back into `text`.

    A spreadsheet takes a cell that starts with `=`, `+`, `-` or `@` for a formula. The usual guard
    is an apostrophe in front. A name that a cell cannot hold as it is, such as one that ends in a
    space, is written as an apostrophe and a JSON string. Reading undoes both.
    """
    if FRAGILE.search(text):
        return "'" + escaped(text)
    return "'" + text if FORMULA.match(text) else text


def unguarded(cell: str) -> str:
    "The text that a cell stands for."
    if len(cell) > 2 and cell.startswith("'\"") and cell.endswith('"'):
        return unescaped(cell[2:-1])
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell, 1) else cell
