"""Read Pajek: numbered vertices with optional names, then links as pairs, lists or a matrix."""

# networkx needs a line for every vertex, and reads neither lists nor a second section of links.
# Pajek itself asks for none of that.

import re
from collections.abc import Hashable

from vcss2.files.contents import Attributes, Contents, name_by_labels
from vcss2.files.decoding import lines_of
from vcss2.files.errors import refusal, shown
from vcss2.files.formats.numbered import MISNAMED, add_link, fields, vertex, vertex_count
from vcss2.files.values import value_of
from vcss2.support.messages import message

Lines = list[tuple[int, str]]

TOKEN = re.compile(r'"((?:[^"\\]|\\.)*+)"(?!\S)|"([^"]*+)"|(\S+)')


def tokens(line: str) -> list[str]:
    "The words of a line; those in quotes may hold spaces, and quotes behind a backslash."
    if '"' not in line:
        return line.split()
    return [x.replace('\\"', '"') or quoted or plain for x, quoted, plain in TOKEN.findall(line)]


def options(words: list[str]) -> Attributes:
    "Names and values in turn."
    return {key: value_of(word) for key, word in zip(words[::2], words[1::2], strict=False)}


def vertex_line(line: str) -> tuple[str, Attributes]:
    """The label and the attributes on a vertex's line.

    A number, a label, up to three coordinates, a shape, and then pairs such as `ic Red`.
    """
    _, label, *rest = [*tokens(line), ""] if len(line.split(None, 1)) == 1 else tokens(line)
    data: Attributes = {}
    for axis in "xyz":
        if rest and not isinstance(x := value_of(rest[0]), str):
            data[axis] = float(x)
            del rest[0]
    if len(rest) % 2:
        data["shape"] = rest.pop(0)
    return label.strip(), options(rest) | data


def renumbered(word: str, numbers: dict[str, str], line: int) -> str:
    "The number from 1 to n that an end stands for."
    if numbers and word not in numbers:
        raise refusal(f"no vertex has the number {shown(word)}", line)
    return numbers.get(word, word)


def pair_links(contents: Contents, lines: Lines, n: int, numbers: dict[str, str]) -> None:
    "Add the links of *Edges or *Arcs. `numbers` is empty unless the file has its own numbering."
    for number, line in lines:
        words = tokens(line) if '"' in line else fields(line)
        if words and words[0].endswith(":"):  # the number of a relation
            del words[0]
        if numbers:
            words[:2] = [renumbered(word, numbers, number) for word in words[:2]]
        weighted = len(words) % 2 or (len(words) > 2 and value_of(words[2]) != words[2])
        add_link(contents, words[: 2 + weighted], n, number)
        if len(words) > 3:
            contents.links[-1][2].update(options(words[2 + weighted :]))


def list_links(contents: Contents, lines: Lines, n: int, numbers: dict[str, str]) -> None:
    "Add the links of *Edgeslist or *Arcslist."
    for number, line in lines:
        words = [word.removeprefix("-") for word in fields(line)]
        ends = [vertex(renumbered(word, numbers, number), n, number) for word in words]
        contents.links += [(ends[0], v, {}) for v in ends[1:]]


def matrix_links(contents: Contents, lines: Lines, n: int, mode: int) -> None:
    """Add the links of *Matrix.

    In a two-mode network, `*Vertices n k` sets the first k vertices against the rest, and a matrix
    has a row for each of the former and a column for each of the latter.
    """
    entries = [(number, word) for number, line in lines for word in fields(line)]
    height, width = mode or n, n - mode
    if len(entries) != height * width:
        raise refusal(
            f"the matrix should have {height * width:,} entries, but has {len(entries):,}"
        )
    for k, (number, word) in enumerate(entries):
        if isinstance(x := value_of(word), str):
            raise refusal(f"expected a number, found {shown(word)}", number)
        if x:
            contents.links.append((k // width + 1, mode + k % width + 1, {"weight": x}))


EXTRAS = {"partition", "vector", "permutation", "cluster", "hierarchy"}


def sections_of(text: str) -> list[tuple[int, str, list[str], Lines]]:
    "Each section of the network: its line, its keyword, the words after that, and its lines."
    sections = []
    lines: Lines = []
    in_network = True
    for number, line in lines_of(text, ("%", "#")):
        if line[0] != "*":
            lines.append((number, line))
            continue
        keyword, *words = fields(line[1:]) or [""]
        keyword, lines = keyword.lower(), []
        in_network = keyword == "network" or (in_network and keyword not in EXTRAS)
        if in_network:
            sections.append((number, keyword, words, lines))
    return sections


def own_numbers(lines: Lines, n: int) -> dict[str, str]:
    "The place of each vertex, if all are listed under numbers other than 1 to n, as networkx may."
    numbers = {line.split(None, 1)[0]: str(k) for k, (_, line) in enumerate(lines, 1)}
    ordinary = {word.lstrip("0") for word in numbers} == set(numbers.values())
    complete = len(numbers) == len(lines) == n and all(map(str.isdecimal, numbers))
    return numbers if complete and not ordinary else {}


def read_pajek(text: str) -> Contents:
    """A Pajek network. Vertices are named by their labels if they have any, and else by number.

    A project file goes on to partitions and vectors, each with a `*Vertices` line of its own. Those
    are passed over. A second network is refused. A link without a weight weighs 1.
    """
    contents, n, mode = Contents(), -1, 0
    described: dict[int, tuple[str, Attributes]] = {}
    numbers: dict[str, str] = {}
    for number, keyword, words, lines in sections_of(text):
        before = len(contents.links)
        if keyword in ("network", "vertices") and n >= 0:
            raise refusal("a second network begins; keep one graph in a file", number)
        if keyword == "network":
            contents.attributes["name"] = " ".join(words)
        elif keyword == "vertices":
            n = vertex_count(words[0] if words else "", number)
            mode = vertex(words[1], n, number) if words[1:] and words[1].strip("0").isdigit() else 0
            numbers = own_numbers(lines, n)
            for number, line in lines:
                word = line.split(None, 1)[0]
                v = vertex(numbers.get(word, word), n, number)
                if v in described:
                    raise refusal(f"vertex {v} is described twice; is *Edges missing?", number)
                described[v] = vertex_line(line)
        elif n < 0:
            continue  # a title or a description
        elif keyword in ("edges", "arcs"):
            pair_links(contents, lines, n, numbers)
        elif keyword in ("edgeslist", "arcslist"):
            list_links(contents, lines, n, numbers)
        elif keyword == "matrix":
            matrix_links(contents, lines, n, mode)
        else:
            raise refusal(f"the section {shown('*' + keyword)} is unknown", number)
        if keyword.startswith("arcs") or (keyword == "matrix" and not mode):
            contents.arcs += len(contents.links) - before
    if n < 0:
        raise refusal(message("the Pajek line '*Vertices N' is missing; ", MISNAMED))
    contents.declare(n)
    contents.weigh_the_rest()
    contents.vertices.update((v, data) for v, (_, data) in described.items())
    labels: dict[Hashable, str] = {v: label for v, (label, _) in described.items()}
    labels |= {int(k): word for word, k in numbers.items() if not labels[int(k)]}
    name_by_labels(contents, labels)
    return contents
