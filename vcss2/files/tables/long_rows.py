"""Notice rows with more cells than the header: the separator may have cut a number in two."""

import re

from vcss2.files.errors import refusal, shown
from vcss2.files.tables.cells import SPACE, Row, cell_at
from vcss2.files.tables.headers import TableLayout, letters

REST_OF_A_NUMBER = {",": re.compile(r"[0-9]"), SPACE: re.compile(r"[0-9]{3}(?![0-9])")}


def long_rows(text: str, rows: list[Row], layout: TableLayout, separator: str) -> list[Row]:
    """The rows that are longer than the header or, without one, than the shortest with a weight.

    In CSV an empty last column hides the surplus, which shows in the commas that end the line.
    """
    length = {number: len(cells) for number, cells in rows}
    shortest = min((k for k in length.values() if k > 2), default=2)
    width, hidden = len(layout.names) or shortest, set[int]()
    if separator == "," and layout.names and ",\n" in text:
        lines = text.split("\n")
        ends = {k: len(lines[k - 1]) - len(lines[k - 1].rstrip(",")) for k in length}
        least = min((w for k in length if (w := length[k] + ends[k]) >= width), default=width)
        hidden = {k for k in length if length[k] + ends[k] > least and length[k] > shortest}
    return [row for row in rows if length[row[0]] > width or row[0] in hidden]


def check_long_rows(
    text: str, rows: list[Row], layout: TableLayout, separator: str, weight: str | None
) -> list[str]:
    "The note on such rows. One in which the weight may be cut, or pushed aside, is refused."
    if not (layout.names or weight):
        return []
    long = long_rows(text, rows, layout, separator)
    long = [row for row in long if not any(cell.startswith("{") for cell in row[1][2:])]
    more = f"more cells than {'the header' if layout.names else 'other rows'}"
    names = layout.names or ["", "", "weight"]
    after = [i + 1 for i, name in enumerate(names) if weight and letters(name) == letters(weight)]
    for number, cells in long if separator in REST_OF_A_NUMBER else ():
        if any(REST_OF_A_NUMBER[separator].match(cell_at(cells, i)) for i in after):
            cause = f"{shown(separator.join(cells))} has {more}, so its weight may be cut in two"
            raise refusal(f"{cause}; quote the number, or give each column a heading", number)
    if not (long and layout.names):
        return []
    others = f", as have {len(long) - 1:,} more" if long[1:] else ""
    return [f"line {long[0][0]} has {more}{others}; a number in it may be cut in two"]
