"""Read TSPLIB's Hamiltonian cycle problems."""

import re
from collections.abc import Iterator

from vcss2.files.contents import Contents
from vcss2.files.decoding import lines_of
from vcss2.files.errors import refusal, shown
from vcss2.files.formats.numbered import vertex, vertex_count
from vcss2.files.values import value_of

Words = list[tuple[int, str]]  # each with its line

KEYWORD = re.compile(r"([A-Za-z_]+)\s*(:?)\s*(.*)")


def tsplib_parts(text: str) -> tuple[dict[str, tuple[int, str]], dict[str, Words]]:
    "The keywords and the sections of a TSPLIB file."
    keywords: dict[str, tuple[int, str]] = {}
    sections: dict[str, Words] = {}
    section: Words = []
    for number, line in lines_of(text, ("#",)):
        if match := KEYWORD.match(line):
            key, line = match[1].upper(), match[3]
            if key in sections or (key in keywords and key in ("DIMENSION", "TYPE")):
                raise refusal("a second graph begins; keep one graph in a file", number)
            if key.endswith("_SECTION") or key in ("FIXED_EDGES", "EOF"):
                section = sections[key] = []
            elif sections and not match[2]:
                raise refusal(f"expected numbers, found {shown(match[0])}", number)
            else:
                keywords[key] = number, line
                continue
        section += [(number, word) for word in line.replace(",", " ").replace(";", " ").split()]
    return keywords, sections


def tsplib_pairs(words: Words, n: int, lists: bool) -> Iterator[tuple[int, int]]:
    "The edges in an EDGE_DATA_SECTION."
    first, ended = None, False  # the vertex whose pair or list is open
    for number, word in words:
        if ended and word != "-1":
            raise refusal("more edges follow the closing -1", number)
        if word == "-1":
            if first and not lists:
                raise refusal(f"vertex {first} has no partner", number)
            first, ended = None, first is None
        elif first is None:
            first = vertex(word, n, number)
        else:
            yield first, vertex(word, n, number)
            first = first if lists else None
    if first:
        raise refusal("the edges stop midway; is it cut short?", words[-1][0])


def read_hcp(text: str) -> Contents:
    """A TSPLIB file with an EDGE_DATA_SECTION.

    Keywords come first, then sections. The section of edges is a stream of numbers, however it is
    broken into lines: either pairs, or adjacency lists that each end in −1. One more −1 ends it.
    `FIXED_EDGES` constrain a tour, which 2-VCSS has no use for.
    """
    keywords, sections = tsplib_parts(text)
    if "EDGE_DATA_SECTION" not in sections or "DIMENSION" not in keywords:
        raise refusal("a TSPLIB graph needs a DIMENSION and an EDGE_DATA_SECTION, as in type HCP")
    n, words = vertex_count(*keywords["DIMENSION"][::-1]), sections["EDGE_DATA_SECTION"]
    if "EOF" not in sections and (not words or words[-1][1] != "-1"):
        raise refusal("the edges end with neither -1 nor EOF; is it cut short?")
    line, form = keywords.get("EDGE_DATA_FORMAT", (0, ""))
    if form.upper() not in ("", "EDGE_LIST", "ADJ_LIST"):
        raise refusal(f"expected EDGE_LIST or ADJ_LIST, found {shown(form)}", line)
    lists = form.upper() == "ADJ_LIST" if form else any(word == "-1" for _, word in words[:-1])
    contents = Contents(links=[(u, v, {}) for u, v in tsplib_pairs(words, n, lists)])
    contents.declare(n)
    if "NAME" in keywords:
        contents.attributes["name"] = keywords["NAME"][1]
    if sections.keys() & {"FIXED_EDGES", "FIXED_EDGES_SECTION"}:
        contents.notes.append("ignored FIXED_EDGES: the answer need not contain them")
    places = sections.get("DISPLAY_DATA_SECTION") or sections.get("NODE_COORD_SECTION", [])
    rows: dict[int, list[int | float | str]] = {}
    for number, word in places:
        rows.setdefault(number, []).append(value_of(word))
    for v, *place in rows.values():
        if v in contents.vertices:
            contents.vertices[v].update(zip("xyz", place, strict=False))
    return contents
