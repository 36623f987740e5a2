"""Make a simple undirected graph of a file's contents. Every format passes through here."""

import math
from collections.abc import Hashable
from contextlib import suppress

import networkx as nx

from vcss2.files.contents import Contents, Link, NxGraph
from vcss2.files.errors import check_size, counted, refusal


def cheapest(links: list[Link], weight: str) -> list[Link]:
    "Of repeated links, the one of least weight. One without a sound weight wins, to be reported."

    def price(link: Link) -> float:
        with suppress(TypeError, ValueError, OverflowError):
            x = float(str(link[2].get(weight)).replace(",", "."))
            return x if 0 <= x < math.inf else -1
        return -1

    best: dict[frozenset[Hashable], Link] = {}
    for link in links:
        if price(link) < price(best.setdefault(ends := frozenset(link[:2]), link)):
            best[ends] = link
    return list(best.values())


def simple_graph(contents: Contents, weight: str | None = None) -> NxGraph:
    """The simple undirected graph of a file.

    Whatever is merged or dropped
    leaves a note, which the user gets to see. Of repeated links the later
    attributes win, or, if one is named as the weight, those of the cheapest.
    """
    check_size(len(contents.vertices), len(contents.links))
    G: NxGraph = nx.Graph()
    G.graph.update(contents.attributes)
    G.add_nodes_from(contents.vertices.items())
    G.add_edges_from(contents.links if weight is None else cheapest(contents.links, weight))
    check_size(len(G))
    if not G:
        raise refusal("there is no graph in it")
    loops = [u for u, v, _ in contents.links if u == v]
    G.remove_edges_from((u, u) for u in loops)
    repeats = len(contents.links) - len(loops) - G.number_of_edges()
    if contents.arcs:
        contents.notes.append(f"read {counted(contents.arcs, 'arc')} as undirected")
    if repeats:
        contents.notes.append(f"merged {counted(repeats, 'repeated link')}")
    if loops:
        contents.notes.append(f"dropped {counted(len(loops), 'loop')}")
    return G
