"""What the formats share that declare n and number their vertices from 1 to n."""

# Vertices keep those numbers, as `int`s. A declared vertex that no link touches is still a vertex,
# and makes the graph infeasible. A file with fewer links than it declares was probably cut short,
# and is refused.

from vcss2.files.contents import Contents
from vcss2.files.errors import AS_EDGELIST, check_size, refusal, shown
from vcss2.files.values import link_value, whole
from vcss2.support.messages import message

MISNAMED = message("use ", AS_EDGELIST, " if it is a plain list of links")


def vertex_count(word: str, line: int) -> int:
    "A declared number of vertices."
    n = whole(word, line)
    check_size(n, line=line)
    return n


def vertex(word: str, n: int, line: int) -> int:
    "A vertex number from 1 to n."
    v = int(word) if word.isdecimal() and len(word) < 20 else whole(word, line)
    if not 1 <= v <= n:
        raise refusal(f"vertex {v} is not among the declared 1 to {n}", line)
    return v


def add_link(contents: Contents, words: list[str], n: int, line: int) -> None:
    "Add the link that two numbers give; a third word is its weight."
    if len(words) < 2:
        raise refusal(f"a link needs two ends, found {shown(' '.join(words))}", line)
    data = {"weight": link_value(words[2])} if len(words) > 2 else {}
    contents.links.append((vertex(words[0], n, line), vertex(words[1], n, line), data))


def fields(line: str) -> list[str]:
    "The words of a line, with commas and semicolons allowed for spaces."
    words = line.split()
    if "," in line or ";" in line:
        ends = " ".join(words[:2])
        if "," in ends or ";" in ends:
            return line.replace(",", " ").replace(";", " ").split()
    return words
