"""Read METIS: a line of counts, then the neighbours of each vertex on a line of its own."""

# Nothing in a METIS file says what it is, and its lines pass for a weighted edge list. But it says
# everything twice: the counts must be true, and each link is listed from both its ends. That is how
# it is recognised.

import re
from collections import Counter
from collections.abc import Hashable

from vcss2.files.contents import Attributes, Contents, Link
from vcss2.files.decoding import line_at
from vcss2.files.errors import MAX_UNLINKED, FileError, check_size, check_unlinked, refusal
from vcss2.files.formats.numbered import fields, vertex, vertex_count
from vcss2.files.values import value_of, whole

Lines = list[tuple[int, list[str]]]

COUNTS = re.compile(  # after comments, or a title
    r"(?:[^\S\n]*+(?:[^\s\d].*+)?\n)*+[^\S\n]*+"
    r"(\d++)[ \t]++(\d++)(?:[ \t]++0*([01]{1,3})(?:[ \t]++(\d++))?)?[^\S\n]*+(?:%.*+)?(?:\n|\Z)"
)


def vertex_lines(text: str, start: int, n: int) -> Lines:
    """The words on each line from this position on, without comments.

    The first line is `n m`, then perhaps a code and a number of weights for each vertex. An empty
    line is a vertex without neighbours, unless there are n lines without it.
    """
    numbered = enumerate(text[start:].split("\n"), line_at(text, start))
    lines = [
        (k, fields(x.partition("%")[0])) for k, x in numbered if x.lstrip()[:1] not in ("%", "#")
    ]
    filled = [line for line in lines if line[1]]
    if len(filled) >= n:
        return filled
    return lines if any(words for _, words in lines[n:]) else lines[:n]


Arc = tuple[int, int, Attributes]


def own_numbers(words: list[str], sized: bool, weights: int) -> Attributes:
    "The size and weights at the start of a vertex's line."
    values = [value_of(word) for word in words[: sized + weights]]
    data: Attributes = {"size": values.pop(0)} if sized else {}
    return data | ({"weight": values[0] if weights == 1 else values} if weights else {})


def once_each(arcs: list[Arc], lines: Lines) -> list[Link]:
    "The links, each from its lower end. Refuses one that is not listed from both."
    times = Counter(arc[:2] for arc in arcs)
    for (u, v), count in times.items():
        if times[v, u] < count:
            cause = f"METIS lists a link from both ends, but vertex {v} does not list {u}"
            raise refusal(cause, lines[u - 1][0])
    return [(u, v, data) for u, v, data in arcs if u <= v]


def read_metis(text: str) -> Contents:
    """A METIS graph.

    The code's three digits say whether each line begins with the vertex's size, whether its weights
    come next, and whether a weight follows each neighbour. The tenth DIMACS challenge gave the code
    100 another meaning: no sizes, but loops and repeated links, and then m may count every entry.
    The counts tell the two apart.
    """
    if not (counts := COUNTS.match(text)):
        raise refusal("the METIS line 'VERTICES EDGES [CODE [WEIGHTS]]' is missing")
    line = line_at(text, counts.start(1))
    n, m = vertex_count(counts[1], line), whole(counts[2], line)
    check_size(n, m, line)
    check_unlinked(n, m)
    lines, code = vertex_lines(text, counts.end(), n), (counts[3] or "").zfill(3)
    if len(lines) != n:
        raise refusal(f"as METIS it declares {n:,} vertices, but has {len(lines):,} lines for them")
    entries = sum(len(words) for _, words in lines)
    multigraph = code == "100" and entries != n + 2 * m
    sized, step = code[0] == "1" and not multigraph, 1 + int(code[2])
    weights = whole(counts[4] or "0", line) or int(code[1])
    arcs, own = list[Arc](), dict[Hashable, Attributes]()
    for u, (number, words) in enumerate(lines, 1):
        if len(words) < sized + weights or (len(words) - sized - weights) % step:
            raise refusal(f"a number is missing, for the METIS code {code}", number)
        own[u] = own_numbers(words, sized, weights)
        for k in range(sized + weights, len(words), step):
            data = {"weight": value_of(words[k + 1])} if step == 2 else {}
            arcs.append((u, vertex(words[k], n, number), data))
    contents = Contents(links=once_each(arcs, lines))
    if m != len(contents.links) and len(arcs) != 2 * m and not (multigraph and len(arcs) == m):
        raise refusal(f"as METIS it declares {m:,} links, but lists {len(contents.links):,}", line)
    contents.declare(n)
    contents.vertices = own
    return contents


def begins_as_metis(text: str, counts: re.Match[str]) -> bool:
    "Do the first lines list each link among their own vertices from both ends, as no table does?"
    code = (counts[3] or "").zfill(3)
    skip = int(code[0]) + (int((counts[4] or "0")[:9]) or int(code[1]))
    lines = vertex_lines(text[: counts.end() + 50_000].rstrip(), counts.end(), int(counts[1]))[:-1]
    listed = {str(u): words[skip :: 1 + int(code[2])] for u, (_, words) in enumerate(lines, 1)}
    arcs = {(u, v) for u, around in listed.items() for v in around if v in listed}
    return len(arcs) >= max(4, len(lines) / 4) and all(u != v and (v, u) in arcs for u, v in arcs)


def is_metis(text: str, named: bool) -> bool:
    """Is this text meant as METIS? `named` is whether its extension says so.

    Rows of uneven length under a true count of them are METIS, right or wrong, and so are such rows
    in a `.graph` file. Rows that an edge list could have must be faultless as METIS, or be too few
    and faultless as far as they go.
    """
    if not (counts := COUNTS.match(text)) or len(counts[1]) > 20:
        return False
    n = int(counts[1])
    if text.rstrip().count("\n", counts.end()) + 1 < n and begins_as_metis(text, counts):
        return True
    if not named and not 2 < n <= text.count("\n") <= 3 * n + 1000:
        return False
    if text.count("\n") >= n > 2 * int(counts[2][:20]) + MAX_UNLINKED:  # to be refused, unread
        return 2 * sum(1 for _ in re.finditer(r"\S[ \t,;]+\S.*", text)) < n
    lines = vertex_lines(text, counts.end(), n)
    widths = {len(words) for _, words in lines if words}
    plain = all(not isinstance(value_of(word), str) for _, words in lines[:50] for word in words)
    if plain and len(widths) > 1 and widths != {2, 3} and (named or len(lines) == n):
        return True
    try:
        return len(lines) == n and bool(read_metis(text).links)
    except FileError:
        return False
