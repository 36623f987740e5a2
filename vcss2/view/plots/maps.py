"""Plot the three maps that open the book."""

# For a network whose vertices have a `pos` of longitude and latitude, we draw the network, the
# first cover and the answer side by side, over the outline of the land.

from collections.abc import Iterable, Mapping, Sequence
from math import cos, radians
from statistics import mean
from typing import Any

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from vcss2.core.steps import Step
from vcss2.view.plots.network import Plot, draw

REPAIRS = ("canonical", "small", "finish", "polish")


def first_cover(G: "nx.Graph[Any]", steps: Iterable[Step[Any]]) -> "nx.Graph[Any]":
    """The edges of G that a traced run chose before any lemma repaired them.

    A trace holds every edge that was ever chosen. Leave out the steps that repair the cover, and
    the cover itself is what remains.
    """
    chosen: nx.Graph[Any] = nx.MultiGraph()  # gadgets make parallel edges
    for step in steps:
        if step.phase not in REPAIRS:
            chosen.remove_edges_from(step.removed)
            chosen.add_edges_from(step.added)
    return nx.Graph(chosen.subgraph(G))


Point = Sequence[float]
CHANGES: dict[str, dict[str, Any]] = {
    "added": {"color": "#0a8a4f", "linewidth": 4.5},
    "removed": {"color": "#d1302b", "linewidth": 2, "linestyle": (0, (1.5, 1))},
}
LEGEND: dict[str, Any] = {"loc": "upper right", "bbox_to_anchor": (1, 0.02), "frameon": False}


def outlines_of(country: Mapping[str, Any]) -> list[Sequence[Point]]:
    "The outer boundary of each polygon in a GeoJSON feature collection."
    polygons: list[Any] = []
    for shape in (feature["geometry"] for feature in country["features"]):
        polygons += [shape["coordinates"]] if shape["type"] == "Polygon" else shape["coordinates"]
    return [rings[0] for rings in polygons]


def _map(ax: Axes, G: "nx.Graph[Any]", edges: Any, land: Iterable[Sequence[Point]]) -> None:
    for outline in land:
        ax.fill(*zip(*outline, strict=True), facecolor="#f1efe8", edgecolor="#d8d3c4", lw=0.6)
    draw(G, edges, ax=ax)
    for label in list(ax.texts):  # too many for a map this small
        label.remove()
    ax.set_aspect(1 / cos(radians(mean(G.nodes[v]["pos"][1] for v in G))))
    ax.margins(0.01)


def _heading(ax: Axes, title: str, caption: str) -> None:
    ax.set_title(title, fontsize=12, fontweight="bold", pad=20)
    ax.text(0.5, 1.015, caption, ha="center", fontsize=10, color="#5c6575", transform=ax.transAxes)


def _tint_parts(ax: Axes, G: "nx.Graph[Any]", cover: "nx.Graph[Any]") -> None:
    "A halo around each part but the largest."
    for part in sorted(nx.connected_components(cover), key=len)[:-1]:
        lines = [[G.nodes[v]["pos"] for v in e] for e in cover.edges if e[0] in part]
        halo = LineCollection(lines, color="#ffd54a", lw=9, capstyle="round", zorder=1)
        ax.add_collection(halo)
        ax.legend([halo], ["a separate part"], **LEGEND)


def _changes(ax: Axes, G: "nx.Graph[Any]", old: "nx.Graph[Any]", new: "nx.Graph[Any]") -> None:
    marks = []
    for label, has, lacks in (("added", new, old), ("removed", old, new)):
        lines = [[G.nodes[v]["pos"] for v in e] for e in has.edges if e not in lacks.edges]
        marks.append(LineCollection(lines, label=label, zorder=3.5, **CHANGES[label]))
        ax.add_collection(marks[-1])
    ax.legend(handles=marks, ncols=2, **LEGEND)


def three_maps(
    G: "nx.Graph[Any]", solution: Any, land: Sequence[Sequence[Point]], named: Mapping[Any, Point]
) -> Plot:
    "A traced run. `named` gives the vertices to label, each with its label's offset in points."
    cover, answer = first_cover(G, solution.steps), solution.graph
    parts = nx.number_connected_components(cover)
    apart, bound = f", but in {parts} parts" if parts > 1 else "", solution.lower_bound
    headings = {
        f"The network: {G.size()} edges": "Which of them can go?",
        f"A cover: {cover.size()} edges": f"Two at each city{apart}",
        f"The answer: {answer.size()} edges": f"2-connected; at least {bound} are needed",
    }
    figure = Figure((10.5, 5.4), dpi=150, layout="constrained")
    axes = figure.subplots(1, 3)
    for ax, edges, title in zip(axes, (None, cover, answer), headings, strict=True):
        _map(ax, G, edges, land)
        _heading(ax, title, headings[title])
    _tint_parts(axes[1], G, cover)
    for v, offset in named.items():
        axes[0].annotate(v, G.nodes[v]["pos"], offset, textcoords="offset points", fontsize=8)
    _changes(axes[2], G, cover, answer)

    return Plot.of(figure, 900, f"Three maps. {'. '.join(headings)}.", bbox_inches="tight")
