"""The formats, their names and extensions, and how each is recognised from its text."""

import re
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import PurePath

from vcss2.files.contents import Contents
from vcss2.files.decoding import line_at, lines_of
from vcss2.files.errors import AS_EDGELIST, refusal
from vcss2.files.formats.dimacs import read_dimacs
from vcss2.files.formats.gexf import read_gexf
from vcss2.files.formats.gml import read_gml
from vcss2.files.formats.graph6 import is_graph6, read_graph6
from vcss2.files.formats.graphml import read_graphml
from vcss2.files.formats.matpower import read_matpower
from vcss2.files.formats.matrix_market import BANNER, read_mtx
from vcss2.files.formats.metis import is_metis, read_metis
from vcss2.files.formats.node_link import read_json
from vcss2.files.formats.pajek import read_pajek
from vcss2.files.formats.sndlib import read_sndlib
from vcss2.files.formats.tntp import read_tntp
from vcss2.files.formats.tsplib import read_hcp
from vcss2.files.tables.headers import TableOptions
from vcss2.files.tables.reader import MARK, read_table
from vcss2.support.messages import message

SHEETS = ["csv", "tsv"]
LINK_TABLES = ["edgelist", *SHEETS, "table"]
TABLES = [*LINK_TABLES, "adjlist", "matrix"]
READERS: dict[str, Callable[[str], Contents]] = {
    **{
        name: partial(read_table, options=TableOptions(name, (), name in SHEETS)) for name in TABLES
    },
    "gml": read_gml,
    "graphml": read_graphml,
    "json": read_json,
    "graph6": read_graph6,
    "sparse6": read_graph6,
    "dimacs": read_dimacs,
    "hcp": read_hcp,
    "mtx": read_mtx,
    "pajek": read_pajek,
    "metis": read_metis,
    "gexf": read_gexf,
    "sndlib": read_sndlib,
    "matpower": read_matpower,
    "tntp": read_tntp,
}
ALIASES = {
    **dict.fromkeys(["edges", "edge", "el", "txt", "ncol"], "edgelist"),
    **dict.fromkeys(["g6", "s6", "d6", "digraph6"], "graph6"),
    **dict.fromkeys(["col", "clq", "gr"], "dimacs"),
    **dict.fromkeys(["net", "paj"], "pajek"),
    **dict.fromkeys(["mm", "matrixmarket"], "mtx"),
    **dict.fromkeys(["nodelink", "cyjs"], "json"),
    "m": "matpower",
    "tab": "tsv",
    "tsplib": "hcp",
    "xml": "graphml",
}


def format_named(name: str) -> str | None:
    "The format that has this name or extension, in any case."
    name = re.sub(r"[-_. ]", "", name.lower())
    return name if name in READERS else ALIASES.get(name)


def extension(name: str) -> str:
    "A file's extension in lower case, looking past that of compression."
    return PurePath(re.sub(r"\.(gz|bz2)$", "", name.lower())).suffix


def _line(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"^[^\S\n]*+(?:{pattern})", re.IGNORECASE | re.MULTILINE)


OURS = (MARK, "source,target", "source\ttarget")  # tables, whatever their names look like
PROLOG = r"(?:\s++|<!--(?s:.*?)-->|<\?[^>]*+>|<!DOCTYPE[^>\[]*+(?:\[[^\]]*+\])?\s*+>)*+"
OPENINGS = {  # at the very start
    "gexf": re.compile(PROLOG + r"<(?:\w+:)?gexf[\s>]", re.I),
    "sndlib": re.compile(PROLOG + r"<(?:\w+:)?network(?:>\s*+<|\s++\w[\w:]*+=)"),
    "graphml": re.compile(r"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml|html|\w+ xmlns)", re.I),
    "json": re.compile(r'\s*+(?:\{\s*+["}]|\[\s*+[\[{])'),
}
SIGNATURES = {  # at the start of an early line
    "mtx": BANNER,
    "sndlib": _line(r"\?SNDlib native|NODES[ \t]*+\([^\S\n]*+$"),
    "matpower": _line(r"(?:\w++\.)?(?:bus|branch)[ \t]*+=[ \t]*+\[|function[ \t]++mpc[ \t]*+="),
    "tntp": _line(r"<NUMBER OF (?:ZONES|NODES|LINKS)>"),
    "gml": _line(r'(?:(?:Creator|Version)\s++(?:"[^"\n]*+"|\S++) ++)*+graph\s*+\[(?!\w+=)'),
    "pajek": _line(r"\* ?vertices[ \t,;]++\d"),
    "hcp": _line(r"(?:EDGE_DATA|EDGE_WEIGHT|NODE_COORD|TOUR)_SECTION\b"),
    "dimacs": _line(
        r"p[ \t,;]++(?:edges?|col|clq|sp|max|min|asn|mat|tw|ds|cep|cnf)(?:[ \t,;]++\d++){2}"
    ),
}
FOREIGN = {
    "a Graphviz DOT": _line(
        r'(?:/\*.{0,200}\*/ *+)?(?:strict\s++)?(?:di)?graph\b[ \t]*+(?:"[^"\n]*+"|[\w.-]*+)\s*+'
        r"\{(?!['}])"
    ),
    "a GDF": _line(r"nodedef>"),
    "a UCINET DL": re.compile(r"\A\s*+dl[\s,]++n\w?\s*+=", re.IGNORECASE),
    "a LEDA": _line(r"LEDA\.GRAPH$"),
    "a Tulip": _line(r'\(tlp "'),
    "a SteinLib": _line(r"SECTION Graph\s++Nodes \d"),
    "a BRITE": _line(r"Topology:\s*+\(\s*+\d++ Nodes|Nodes:\s*+\(\s*+\d++\s*+\)$"),
    "a PSS/E": _line(
        r"@!\s*+IC\b|0[ \t]*+/[ \t]*+END OF [\w -]+ DATA|[01][ ,]++[\d.]++[\d., \t]*+/ *+PSS"
        r"|\d++, *+'[^'\n]{8,12}', *+\d++\.\d++, *+[1-4],"  # a bus
    ),
    "a PYPOWER": _line(r"ppc\[.(?:bus|branch).\] *+="),
    "a nauty showg": _line(r"Graph \d++, order \d++\.$"),
    "a multiline adjacency": _line(r"\S++ \d++\n\S++ \{(?:\}|'.*\})$"),
    "a two-mode KONECT": re.compile(r"\A% ?bip\b"),  # each side is numbered from 1
    "a Git LFS pointer": _line(r"oid sha256:[0-9a-f]{64}$"),
}
FOREIGN_EXTENSIONS = {".lgl", ".sif", ".tgf", ".off", ".mesh", ".yaml", ".yml"}  # no signature
HEADING = re.compile(  # of one edge list among several
    r"\n(?:[#% ]*+graph #?\d++:?$|# Nodes: \d++ Edges|% a?sym \w++$)", re.IGNORECASE | re.MULTILINE
)


def check_table(text: str, name: str) -> None:
    "Refuse what would pass for a table, but is in another format or holds several graphs."
    if extension(name) in FOREIGN_EXTENSIONS:
        raise refusal(f"{extension(name)} files are not read; GraphML and edge lists are")
    for heading in islice(HEADING.finditer("\n" + text), 1, 2):
        line = line_at(text, heading.start())
        raise refusal(message("a second graph begins; keep one, or use ", AS_EDGELIST), line)


def recognise(text: str, name: str) -> str | None:
    """The format of a text, or None if it is a table of some kind.

    Contents count for more than the extension: `.txt` may be anything, and standard input has no
    name. Every format but the tables and METIS has a signature. Some formats that we do not read
    would pass for an edge list, so their signatures are known too.
    """
    head, by_name = text[:200_000], format_named(extension(name))
    if text.startswith(OURS):
        return None
    for format, opening in OPENINGS.items():
        if opening.match(head):
            return format
    for kind, signature in FOREIGN.items():
        if signature.search(head):
            raise refusal(f"it is {kind} file, which is not read; GraphML and edge lists are")
    found = [format for format, signature in SIGNATURES.items() if signature.search(head)]
    if found:
        return by_name if by_name in found else found[0]
    if by_name == "adjlist" or by_name not in [*TABLES, "tntp", None]:  # TNTP's flows are tables
        return by_name
    if is_metis(text, extension(name) == ".graph"):
        return "metis"
    lines = [line for _, line in lines_of(head, ("#",))][:3]
    if len(lines) == 1:
        lines = [line for _, line in lines_of(text, ("#",))][:3]
    if lines and all(map(is_graph6, lines)):
        return "graph6"
    return "dimacs" if re.search(r"^p \w+ \d+ \d+\s+[ea] \d+ \d+", head, re.MULTILINE) else None
