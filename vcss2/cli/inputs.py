"""Read the files that a command names, and pass on the readers' notes."""

import argparse
from collections.abc import Callable

import networkx as nx

from vcss2.cli.terminal import as_flag, complain
from vcss2.files.contents import NxGraph
from vcss2.files.errors import FileError
from vcss2.files.reading import load_path
from vcss2.support.messages import Option, text_of, worded


def read(args: argparse.Namespace, weight: str | None = None) -> NxGraph:
    "The graph in FILE, with the reader's notes passed on."
    G, notes = load_path(args.file, args.format, args.encoding, args.columns, weight, args.decimal)
    for note in notes:
        complain("note", note)
    return G


def second_file(G: NxGraph, role: str, load: Callable[[], tuple[NxGraph, list[str]]]) -> NxGraph:
    """A graph on the vertices of G: the solution, or the candidates. Advice names its own options.

    Most formats hold only text, so vertex 7 of a DIMACS file comes back from a CSV as `"7"`. A
    label that is not a vertex is therefore matched to the vertex that is spelled the same.
    """

    def own(x: Option) -> str:
        return as_flag(
            x._replace(name=f"{role}_{x.name}") if x.name in ("format", "columns") else x
        )

    try:
        H, notes = load()
    except FileError as error:
        raise FileError(worded(text_of(error), own)) from None
    for note in notes:
        complain("note", worded(note, own))
    spelled = {str(v): v for v in G}
    return nx.relabel_nodes(H, {v: spelled.get(str(v), v) for v in H if v not in G})
