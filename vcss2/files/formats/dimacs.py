"""Read DIMACS and PACE graphs."""

from vcss2.files.contents import Attributes, Contents
from vcss2.files.decoding import lines_of
from vcss2.files.errors import refusal, shown
from vcss2.files.formats.numbered import MISNAMED, add_link, fields, vertex_count
from vcss2.files.values import value_of, whole
from vcss2.support.messages import message


def read_dimacs(text: str) -> Contents:
    """A DIMACS or PACE graph.

    After `p edge n m` come edges `e u v`; after `p sp n m` and the flow problems, arcs `a u v w`.
    The PACE challenges leave the letter out. Published files disagree on whether `m` counts a link
    once or from both ends, so both are accepted.
    """
    contents, n, m = Contents(), -1, 0
    places: dict[int, Attributes] = {}
    for number, line in lines_of(text, ("c", "C", "#", "%")):
        if not (words := fields(line)):
            continue
        kind = words[0].lower()
        if kind == "p":
            if n >= 0:
                raise refusal("a second graph begins; keep one graph in a file", number)
            counts = words[1:] if len(words) > 1 and words[1].isdigit() else words[2:]
            if len(counts) < 2 or words[1].lower() in ("cnf", "wcnf", "sat", "hs"):
                raise refusal(f"expected 'p edge VERTICES EDGES', found {shown(line)}", number)
            n, m = vertex_count(counts[0], number), whole(counts[1], number)
        elif n < 0:
            if kind in ("e", "a") and len(words) > 1 and words[1].isdigit():
                raise refusal("a link comes before the line 'p edge VERTICES EDGES'", number)
        elif kind in ("e", "a"):
            add_link(contents, words[1:], n, number)
            contents.arcs += kind == "a"
        elif kind.isdigit():
            add_link(contents, words, n, number)
        elif kind == "v" and len(words) == 4 and isinstance(v := value_of(words[1]), int):
            places[v] = {"x": value_of(words[2]), "y": value_of(words[3])}
        elif kind not in ("n", "v", "d", "x"):
            raise refusal(f"expected a link 'e U V', found {shown(line)}", number)
    if n < 0:
        raise refusal(message("the DIMACS line 'p edge VERTICES EDGES' is missing; ", MISNAMED))
    listed = len(contents.links)
    if listed < m and 2 * listed != m:
        raise refusal(f"it declares {m:,} links but lists {listed:,}; is it cut short?")
    if listed not in (m, 2 * m):
        contents.notes.append(f"it declares {m:,} links but lists {listed:,}")
    contents.declare(n)
    contents.vertices.update((v, place) for v, place in places.items() if 1 <= v <= n)
    return contents
