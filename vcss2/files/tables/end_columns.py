"""Check that the two columns taken as the ends are the only likely ones, and have no gaps."""

# A cable list may give a site and a device at either end. Both pairs of columns make a network, and
# a proof that the answer is optimal for the wrong one helps nobody. So the header's choice is tried
# against every other pair: a pair that is as likely stops the reading, and any other is settled by
# a note.

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

import networkx as nx

from vcss2.files.errors import COLUMNS, refusal, shown
from vcss2.files.tables.cells import Pair, Quoted, Row, cell_at, column, share_names, sound_links
from vcss2.files.tables.headers import (
    MEASURES,
    PLAIN,
    TableLayout,
    is_numeric,
    letters,
    named_pairs,
)
from vcss2.files.values import NUMBER
from vcss2.support.messages import message


def rivals_of(rows: Sequence[Row], layout: TableLayout, width: int) -> Iterator[Pair]:
    """The other pairs of columns that could hold links.

    The two ends of links have names in common, so a *rival* is another pair of columns that has
    too. Numbers agree by chance, weights with vertices for one. Of numbers, therefore, more than a
    quarter must be in common, and at most one row a loop. A link is *sound* if it is no loop, no
    repeat, and has two ends that come back. The sides of a bipartite network have no name in
    common, so where no heading names the ends, columns 2 and 3 are a rival also if every row is a
    sound link there.
    """
    others = MEASURES | {""} if layout.known else MEASURES  # an index has no heading
    places = [i for i in range(min(width, 40)) if letters(cell_at(layout.names, i)) not in others]
    names = {i: set(column(rows, i)) for i in places}
    for i, j in (pair for pair in combinations(places, 2) if set(pair) != set(layout.ends)):
        common = names[i] & names[j]
        many = 4 * len(common) > len(names[i] | names[j]) and loops(rows, i, j) < 2
        sides = (i, j) == (1, 2) and not layout.known and sound_links(rows, i, j) == len(rows)
        if many or sides or not all(map(NUMBER.fullmatch, common)):
            yield i, j


def loops(rows: Sequence[Row], i: int, j: int) -> int:
    "The number of rows that have the same in both columns."
    return sum(cell_at(cells, i) == cell_at(cells, j) for _, cells in rows)


DATE = re.compile(r"(?:19|20)\d\d(?:[-/]\d.*)?|\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d")


def describes(rows: Sequence[Row], pair: Pair, ends: Pair) -> bool:
    "Do the names in `ends` come back, and each time beside the same value in `pair`?"
    seen: dict[str, str] = {}
    beside = ((cell_at(x, ends[k]), cell_at(x, pair[k])) for _, x in rows for k in (0, 1))
    return all(seen.setdefault(a, b) == b for a, b in beside if b) and len(seen) < 1.5 * len(rows)


def is_network(rows: Sequence[Row], i: int, j: int) -> bool:
    "Do two columns make a connected graph with a cycle, no loop, and mostly different links?"
    G = nx.Graph((cell_at(cells, i), cell_at(cells, j)) for _, cells in rows)
    plain = not loops(rows, i, j) and G.size() >= max(len(G), len(rows) / 2)
    return plain and share_names(rows, i, j) and nx.is_connected(G)


def is_as_likely(rows: Sequence[Row], layout: TableLayout, rival: Pair) -> bool:
    """Could this rival as well be the ends?

    One pair *describes* another, as sites describe devices, if each name of the other always stands
    beside the same value. A rival that describes the ends is harmless. Any other is as likely if:

    - the ends describe it, and it has as many sound links: it tells apart vertices that they merge;
    - it is *ahead*, that is further left and with no loop, and the ends are dates, or years that
      make no network; or
    - it has more sound links, three at least, and if the ends make a network, so does it (and not
      of mere numbers, if a heading names the ends). Parallel cables and spurs are not sound either,
      so a second reason is needed: it is ahead or has plain headings, or the ends are dates. Ends
      that no heading names may also look odd: they have several loops or no name in common, or the
      first, which the rival leaves out, never repeats or has under half the names of the second.
      That is how link or group numbers show.
    """
    ends = min(layout.ends), max(layout.ends)
    if describes(rows, rival, ends):
        return False
    theirs, ours = sound_links(rows, *rival), sound_links(rows, *ends)
    ahead, network = rival[1] < ends[0] and not loops(rows, *rival), is_network(rows, *ends)
    names = column(rows, *ends)
    dated = all(map(DATE.fullmatch, names)) and not (network and all(map(str.isdigit, names)))
    if (dated and ahead) or (theirs >= ours and describes(rows, ends, rival)):
        return True
    if network and (
        not is_network(rows, *rival) or (layout.known and is_numeric(column(rows, *rival)))
    ):
        return False
    reason = dated or ahead or bool(named_pairs([cell_at(layout.names, i) for i in rival], PLAIN))
    if not layout.known:
        first, second = (len(set(column(rows, i))) for i in ends)
        odd = 2 * first < second or first == len(rows)
        reason |= odd and (not network or rival == (ends[1], ends[1] + 1))
        reason |= not network and (2 * second < first or second == len(rows))
        reason |= loops(rows, *ends) > 1 or not share_names(rows, *ends)
    return theirs > max(ours, 2) and reason


def check_columns(rows: Sequence[Row], layout: TableLayout, format: str | None) -> list[str]:
    """Refuse ends that are in doubt. Otherwise, the note that says which were taken, if one is due.

    Ends headed `source` and `target` are never in doubt, and need a note only if another pair
    competes. A refusal names the soundest rival.
    """

    def spelled(pair: Pair) -> str:
        return "columns {} and {}".format(*(shown(cell_at(layout.names, i) or i + 1) for i in pair))

    # networkx's column of dictionaries may hold the separator, and cannot hold an end.
    width = max(len(layout.names), *(len(x) * (cell_at(x, 2)[:1] != "{") for _, x in rows))
    taken = message(f"took {spelled(layout.ends)} as the ends; ", COLUMNS, " chooses others")
    note: list[str] = [taken] * (width > 2)
    rivals = list(rivals_of(rows, layout, width)) if note else []
    if [letters(cell_at(layout.names, i)) for i in layout.ends] == ["source", "target"]:
        others = [x for i, x in enumerate(layout.names) if i not in layout.ends]
        return note * any([*named_pairs(others, PLAIN), *map(set(layout.ends).isdisjoint, rivals)])
    rivals.sort(key=lambda pair: -sound_links(rows, *pair))
    for rival in rivals[:10] if layout.known or format != "edgelist" else ():
        if is_as_likely(rows, layout, rival):
            either = f"{spelled(layout.ends)} or {spelled(rival)}"
            raise refusal(message(f"the ends could be {either}; ", layout.listing(rows)))
    return note


ERROR = re.compile(r"#(?:N/[AD]\b.*|NV|Н/Д|[^\s#a-z]{3,}[!?]|##+)|Err:\d{3}|[Nn]/[Aa]|\\N|<NA>")
BLANKS = {"NA", "NaN", "nan", "NULL", "null", "None", "-", "?"}


def check_ends(rows: Sequence[Row], layout: TableLayout, names: Sequence[str]) -> list[str]:
    """Refuse a row with a missing end. Otherwise, a note on a name that could mean one.

    A failed lookup leaves `#N/A` in a cell. As a vertex it would join everything whose lookup
    failed, and the answer would run through it. `NA` is harder, since it is also Namibia and North
    America. It is missing where it differs from the names around it: bare among quoted names, as R
    writes it. Elsewhere it is a name, with a note. Quotes make any of these a name, though not a
    spreadsheet's error in a table that quotes everything.
    """
    odd, notes = {x for x in names if x in BLANKS or ERROR.fullmatch(x)}, []
    others = [name for name in names if name not in odd]
    words = [x for x in others + column([(0, layout.names)], *layout.ends) if not is_numeric([x])]
    quoting = all(type(x) is Quoted for x in words) and any(map(str.isidentifier, words))
    for number, cells in rows if odd else ():
        for end in (end for i in layout.ends if (end := cells[i]) in odd):
            bare = type(end) is not Quoted
            if (bare and quoting) if end in BLANKS else (bare or quoting):
                advice = "fill it in or remove the row" + "; quote a real name" * (end in BLANKS)
                raise refusal(f"{shown(end)} stands for a missing end; {advice}", number)
            notes += [f"read {shown(end)} in line {number} as a name, not a missing end"] * bare
    return notes[:1]
