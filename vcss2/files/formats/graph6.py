"""Read nauty's graph6, sparse6 and digraph6: a graph on one line, six bits to a character."""

# Vertices are the `int`s from 0. Such files often hold a whole family of graphs, one to a line.
# Picking one of them would be a guess, so they are refused.

import re
from math import isqrt

import networkx as nx

from vcss2.files.contents import Contents, Link
from vcss2.files.decoding import lines_of
from vcss2.files.errors import MAX_UNLINKED, check_size, refusal, shown

HEADER = re.compile(r">>(?:graph6|sparse6|digraph6)<<")
CODE = re.compile(r"([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")


def order_of(digits: str) -> int:
    """The number of vertices that these characters stand for.

    A line starts with `:` for sparse6 or `&` for digraph6. Then comes n, in one, four or eight
    characters, which we read first in order to check it against the limits.
    """
    digits = digits[{1: 0, 4: 1, 8: 2}[len(digits)] :]
    return sum((ord(digit) - 63) << 6 * k for k, digit in enumerate(reversed(digits)))


def dense_length(n: int, directed: bool) -> int:
    "How many characters the matrix of graph6 or digraph6 takes."
    return ((n * n if directed else n * (n - 1) // 2) + 5) // 6


def is_graph6(line: str) -> bool:
    "Is this line a graph in one of the three formats?"
    if not (match := CODE.fullmatch(line)):
        return bool(HEADER.match(line))
    return match[1] == ":" or len(match[3]) == dense_length(order_of(match[2]), match[1] == "&")


def dense_links(body: str, n: int, directed: bool) -> list[Link]:
    """The links in the matrix of graph6 or digraph6.

    networkx decodes sparse6. The dense formats have a bit for every pair of vertices, so a search
    finds the few characters that are not `?`, which is zero. Bit k of graph6 is the pair i < j with
    k = j(j-1)/2 + i.
    """
    check_size(n, sum(body.count(chr(63 + six)) * six.bit_count() for six in range(1, 64)))
    bits = (
        6 * filled.start() + bit
        for filled in re.finditer("[^?]", body)
        for bit in range(6)
        if (ord(filled[0]) - 63) & (32 >> bit)
    )

    def ends(k: int) -> tuple[int, int]:
        j = (1 + isqrt(1 + 8 * k)) // 2
        return divmod(k, n) if directed else (k - j * (j - 1) // 2, j)

    return [(u, v, {}) for u, v in map(ends, bits) if max(u, v) < n]


def read_graph6(text: str) -> Contents:
    "The one graph in a graph6, sparse6 or digraph6 file."
    lines = list(lines_of(HEADER.sub("", text), ("#",)))
    if len(lines) != 1:
        if len(lines) > 1 and is_graph6(lines[0][1]):
            raise refusal("a second graph begins; keep one graph in a file", lines[1][0])
        raise refusal(f"graph6 is one line, but there are {len(lines):,}")
    number, line = lines[0]
    if not (match := CODE.fullmatch(line)):
        raise refusal(f"{shown(line)} is not graph6 or sparse6", number)
    kind, n, body = match[1], order_of(match[2]), match[3]
    check_size(n, line=number)
    contents = Contents()
    if kind == ":":
        if n > 6 * len(body) + MAX_UNLINKED:
            contents.declare(n)  # refuses: the line is too short to link so many
        G = nx.from_sparse6_bytes(line.encode())  # type: ignore[call-overload]
        contents.links = [(u, v, {}) for u, v in G.edges()]
    elif len(body) == (due := dense_length(n, kind == "&")):
        contents.links = dense_links(body, n, kind == "&")
        contents.arcs = len(contents.links) if kind else 0
    else:
        raise refusal(f"{n:,} vertices take {due:,} characters, but {len(body):,} follow", number)
    contents.declare(n, first=0)
    return contents
