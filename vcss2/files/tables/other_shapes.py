"""Recognise tables in which a row is not one link: adjacency lists, counts, lists of vertices."""

from collections.abc import Sequence

from vcss2.files.contents import Contents
from vcss2.files.errors import AS_EDGELIST, AS_TABLE, refusal, shown
from vcss2.files.tables.cells import Pair, Quoted, Row, cell_at, column, share_names, usual_width
from vcss2.files.tables.headers import TableLayout, is_numeric
from vcss2.files.values import value_of
from vcss2.support.messages import Option, message


def read_adjacency(rows: Sequence[Row]) -> Contents:
    """The graph in which each row's first cell is joined to its others.

    Each row is a vertex and its neighbours. Such a file cannot be told from a weighted edge list
    with certainty, so it is read only when the format is named or the extension is `.adjlist`.
    """
    contents = Contents()
    for number, (first, *others) in [(k, list(map(str, cells))) for k, cells in rows]:
        if not (vertex := first.removesuffix(":")):
            raise refusal("the row does not start with a vertex", number)
        contents.links += [(vertex, other, {}) for other in others if other not in ("", ":")]
        contents.vertices[vertex] = {}
    contents.vertices |= {v: {} for _, v, _ in contents.links}
    return contents


def is_adjacency(rows: Sequence[Row]) -> bool:
    "Could each row be a vertex followed by its neighbours?"
    firsts = {cells[0].removesuffix(":") for _, cells in rows}
    if len(rows) < 3 or all(cells[0].endswith(":") for _, cells in rows):
        return len(firsts) == len(rows) > 2
    ragged = len({len(cells) for _, cells in rows}) > 1
    if not (ragged or len(firsts) == len(rows)) or any(len({*x}) < len(x) for _, x in rows):
        return False
    further = [cell for _, cells in rows for cell in cells[2:]]
    known = firsts.union(column(rows, 1)) if ragged else firsts
    arcs = {(cells[0], cell) for _, cells in rows for cell in cells[1:]}
    if len(firsts) < len(rows):  # Gephi lets a vertex begin several rows
        fresh = len(arcs) == len(rows) + len(further) and known.issuperset(further)
        return fresh and 2 * len(set(further)) >= max(6, min(len(further), len(known)))
    # Rows of one length may as well be a weighted ring, whose weights are few.
    varied = ragged or 2 * len(set(further)) > len(rows) or all(a[::-1] in arcs for a in arcs)
    return varied and 2 * sum(cell in known for cell in further) > len(further)


def are_counts(n: int, m: int, rows: Sequence[Row]) -> bool:
    "Could these rows be the m links, in one direction or in both, of a graph on n vertices?"
    arcs = {(x[0], cell_at(x, 1)) for _, x in rows} if len(rows) in (m, 2 * m) else set()
    vertices = {value_of(end) for arc in arcs for end in arc}
    numbered = all(isinstance(v, int) and 0 <= v <= n for v in vertices)
    named = len(vertices) == n and all(isinstance(v, str) for v in vertices)
    mutual = len(rows) == m or all((v, u) in arcs for u, v in arcs)
    return 0 < len(vertices) <= n and (numbered or named) and mutual


def counts_in(cells: Sequence[str]) -> Pair:
    "The n and m that a row may declare, as in n m or n n m. Otherwise zeros."
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 20]
    numbers = numbers if 2 <= len(numbers) == len(cells) <= 4 else [0, 0]
    return numbers[0], numbers[2 if numbers[:-1] == numbers[1:2] * 2 else 1]


def counts_doubt(rows: Sequence[Row]) -> str | None:
    """Why the first row may be counts and not a link.

    Many programs begin with the numbers of vertices and edges. That row looks just like a link, but
    gives itself away by being true of the rows below, or of those down to the next graph's counts.
    Some generators list the vertices, with coordinates, between the counts and the links.
    """
    (n, m), below = counts_in(rows[0][1]), rows[1:]
    if len(below) > 2 and (are_counts(n, m, below) or (n > m and are_counts(m, n, below))):
        advice = message(AS_TABLE, " if it is the counts, or ", AS_EDGELIST, " if it is a link")
        return message("this could be the counts of vertices and edges; use ", advice)
    if len(below) == n + m > m > 1 and len(below[0][1]) > 2 < n:
        if column(below[:n], 0) in (list(map(str, range(k, n + k))) for k in (0, 1)):
            return f"it seems to list {n:,} vertices and then {m:,} links; keep only the links"
    elif 2 < n <= m < len(below) and are_counts(n, m, below[:m]):
        (n, m), below = counts_in(below[m][1]), below[m + 1 :]
        if 2 < n <= m and are_counts(n, m, below[:m]):
            return "it seems to hold several graphs, each under its counts; keep one"
    return None


def check_spills(rows: Sequence[Row], layout: TableLayout, told: bool) -> None:
    """Refuse a row in which a name seems to be split over two cells.

    An unquoted `New York`, or `Washington, DC` between commas, spills into the next column. A row
    with an extra cell is trusted only if its ends are vertices of regular rows, and what follows is
    not.
    """
    width, after = max(usual_width(rows), len(layout.names)), max(layout.ends) + 1
    suspects = [row for row in rows if len(row[1]) > (width if layout.names or told else 2)]
    vertices = set(column([row for row in rows if suspects and len(row[1]) <= width], *layout.ends))
    words = {name for name in vertices if not is_numeric([name])}
    for number, cells in suspects if words else ():
        extra = len(cells) > width and (layout.names or not is_numeric(cells[2:]))
        new = extra and any(cell_at(cells, i) not in vertices for i in layout.ends)
        if (new or cell_at(cells, after) in words) and Quoted not in map(type, cells[:after]):
            cause = f"{shown(' '.join(cells))} could hold more than two names"
            ask = message("add ", AS_EDGELIST) if told else layout.listing(rows)
            raise refusal(message(f"{cause}; quote each name, or if none is split, ", ask), number)


def columns_doubt(rows: Sequence[Row], headed: bool) -> str | None:
    """What else the rows may be, if no heading and no option names the ends.

    Without usual headings the ends are the first two columns. They are in doubt if they hold only
    the entries of an incidence matrix, or begin a long row of numbers; and if names hardly come
    back, as in a table of vertices and their coordinates.
    """
    first, second = set(column(rows, 0)), set(column(rows, 1))
    count, width, both = len(rows), usual_width(rows), first | second
    if not headed and is_adjacency(rows):
        adjlist = Option("format", "adjlist")
        return message(
            "it could be an adjacency list, for ", adjlist, ", or have names that need quotes"
        )
    binary = (width > 2 or headed) and both <= {"-1", "0", "1", "-1.0", "0.0", "1.0"} and count > 2
    if binary or (width > (12 if count > 2 else 3) and not headed and is_numeric(rows[-1][1])):
        return "it looks like a matrix, but not a square one"
    if first & second:
        lone = width > 2 and len(first) == count > 3 and len(both) > 1.5 * count
    else:
        lone = len(first) == count and (len(second) == count or share_names(rows, 1, 2))
        lone |= headed and is_numeric(list(first)) != is_numeric(list(second))
    cause = "the first two columns have next to no name in common, as in a table of vertices"
    return f"{cause} or of numbered rows" if lone and count > 2 else None


def check_shape(rows: Sequence[Row], layout: TableLayout, told: bool) -> None:
    """Refuse rows that may be something other than one link each.

    All the doubts about a table's shape, in one place. Naming the columns says that each row is one
    link, but does not say that the first row is.
    """
    if not layout.names and (doubt := counts_doubt(rows)):
        raise refusal(doubt, rows[0][0])
    if not layout.known and not share_names(rows, *layout.ends):
        first, second = ({x.strip("()[]{},;- ") for x in column(rows, i)} for i in layout.ends)
        if first & second:
            raise refusal("brackets or punctuation cling to the names; remove them", rows[0][0])
    if not (layout.known or told) and (doubt := columns_doubt(rows, bool(layout.names))):
        raise refusal(message(doubt, "; if each row is one link, ", layout.listing(rows)))
    check_spills(rows, layout, told)
