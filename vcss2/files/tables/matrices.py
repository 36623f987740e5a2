"""Recognise and read a table that is an adjacency matrix."""

from collections.abc import Hashable, Iterator, Sequence

from vcss2.files.contents import Contents
from vcss2.files.errors import refusal
from vcss2.files.tables.cells import Pair, Row, column, usual_width, widest
from vcss2.files.tables.headers import TOP, is_numeric, listing
from vcss2.files.values import Written, link_value
from vcss2.support.messages import Option, message
from vcss2.support.numerals import is_numeral

SIGNS = dict.fromkeys(["0", "", "-", ".", "inf", "nan", "na", "n/a", "false", "no"], 0.0)
SIGNS |= dict.fromkeys(["1", "x", "true", "yes"], 1.0)


Entries = dict[Pair, float | str]
POSSIBLE, LIKELY, CERTAIN, FRAMED = range(4)  # framed: the same names stand above it and beside it


def is_symmetric(entries: Entries) -> bool:
    "Is each entry equal to its mirror image?"
    return all(entries.get((j, i)) == x for (i, j), x in entries.items())


def odds_of(entries: Entries, body: Sequence[list[str]]) -> int:
    "How sure it is that these are a matrix, and not an edge list that happens to be square."
    signs = [is_symmetric(entries), all(i != j for i, j in entries)]
    regular = any(signs) or 2 * len(entries) <= len(body) ** 2 or set(entries.values()) == {1}
    return CERTAIN if all(signs) else LIKELY * (regular and len(set(map(len, body))) == 1)


def entry(cell: str) -> float | str:
    "A number, `Written` if its marks are for the whole matrix to settle. Else a ValueError."
    if cell in SIGNS:
        return SIGNS[cell]
    if isinstance(x := link_value(cell, in_table=True), str) and is_numeral(x) and not x.isdigit():
        return Written(cell) if cell.strip("0.,") else 0.0
    return x if isinstance(x, int) else float(cell)


def entries_of(block: Sequence[Sequence[str]]) -> Entries | None:
    "The nonzero entries of a block, or None if some cell is no number."
    cells = (((i, j), x.lower()) for i, row in enumerate(block) for j, x in enumerate(row))
    try:
        return {at: x for at, cell in cells if (x := entry(cell))}
    except ValueError:
        return None


def matrices_in(rows: Sequence[Row]) -> Iterator[tuple[int, Sequence[Hashable], Entries]]:
    "Each way to read these rows as a matrix, under a title perhaps: its odds, names and entries."
    for k in range(min(TOP, len(rows) - 2) if len(rows) <= widest(rows) + 2 * TOP else 0):
        body, above = [cells for _, cells in rows[k:]], list(map(str, rows[k - 1][1] if k else []))
        n, wide, side = len(body), widest(rows[k:]), [str(cells[0]) for cells in body]
        framed = len(above) <= n + 1 and sorted(above[-n:]) == sorted(side)
        fits = len(set(side)) == n and all(side) and (wide == n + 1 or (framed and wide <= n))
        if fits and (entries := entries_of([cells[1:] for cells in body])):
            place = [side.index(name) for name in (above[-n:] if framed else side)]
            entries = {(i, place[j]): x for (i, j), x in entries.items()}
            # Numbers above could be entries too, unless the rest are only 0 and 1.
            framed &= not is_numeric(above) or set(entries.values()) == {1}
            yield FRAMED if framed else odds_of(entries, body), side, entries
        if wide == n and (entries := entries_of(body)) is not None:
            named = len(above) == len(set(above)) == n
            yield odds_of(entries, body), above if named else range(n), entries
        if k and is_numeric(above):
            break  # a row of numbers may be a header, but not a title


def resembles_matrix(rows: Sequence[Row]) -> bool:
    "Do the rows begin with a matrix, or have the same names above and beside mostly numbers?"
    n = usual_width(rows)
    if any(odds >= CERTAIN and len(names) == n for odds, names, _ in matrices_in(rows[:n])):
        return True
    side = {name for name in column(rows[: n + TOP], 0) if not is_numeric([name])}
    numbers = sum(is_numeric([cell]) for _, cells in rows[-3:] for cell in cells)
    return numbers >= 3 and any(len(side.intersection(cells[1:])) > 2 for _, cells in rows[:TOP])


def read_matrix(rows: Sequence[Row], told: bool) -> Contents | None:
    """The graph of a table that is an adjacency matrix, or None if it is not one.

    A matrix is a square block of entries, with the names of the vertices above it, beside it, both
    or neither. Only its nonzero entries are kept. A matrix with something more, such as a row of
    totals or a second matrix, is refused.
    """
    odds, names, entries = max(matrices_in(rows), key=lambda x: x[0], default=(POSSIBLE, (), {}))
    if odds >= CERTAIN or (told and names):
        mirrored, weighted = is_symmetric(entries), set(entries.values()) != {1}
        contents = Contents({name: {} for name in names}, notes=["read as an adjacency matrix"])
        for (i, j), x in entries.items():
            if i <= j or not mirrored:
                contents.links.append((names[i], names[j], {"weight": x} if weighted else {}))
        contents.arcs = 0 if mirrored else len(contents.links)
        return contents
    ask = message("if each row is one link, ", listing(rows[0][1], "by number"))
    if odds == LIKELY:
        cause = "it could be an adjacency matrix; if it is, use "
        raise refusal(message(cause, Option("format", "matrix"), "; ", ask))
    if told or resembles_matrix(rows):
        cause = "as a matrix it is not one square of numbers; remove the rest, or "
        raise refusal(message(cause, ask))
    return None
