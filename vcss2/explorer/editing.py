"""Edit the graph on show: add, move and remove vertices and edges."""

# Each change makes a new `Edit`. So the graph that the reader handed in stays as it was, and to
# undo is to drop the last of a list. Vertices go by their numbers in the picture.

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any

import networkx as nx

from vcss2.explorer.frames import HEIGHT, WIDTH
from vcss2.explorer.gallery import VertexPositions
from vcss2.view.layout.board import Board, board_at
from vcss2.view.scenes import Run, Scene, scene_of


@dataclass(frozen=True, eq=False)
class Edit:
    "A graph with its places."

    G: "nx.Graph[Any]"
    layout: VertexPositions

    def toggled(self, u: int, v: int) -> "Edit":
        "With the edge uv if it was missing, and without it if it was there."
        if u == v or v >= len(self.G):
            raise ValueError("An edge needs two different ends.")
        G, labels = self.G.copy(), list(self.G)
        (G.remove_edge if G.has_edge(labels[u], labels[v]) else G.add_edge)(labels[u], labels[v])
        return Edit(G, self.layout)

    def with_vertex(self, point: complex) -> "Edit":
        "The new vertex is called by a number that is not in use."
        G, taken = self.G.copy(), set(map(str, self.G))
        k = next(k for k in count(len(G)) if str(k) not in taken and k not in G)
        G.add_node(str(k) if all(isinstance(v, str) for v in G) else k)
        return Edit(G, self.layout._replace(points=[*self.layout.points, point]).rounded())

    def without_vertex(self, v: int) -> "Edit":
        if not 0 <= v < len(self.G):
            raise ValueError("There is no such vertex to remove.")
        G, points = self.G.copy(), self.layout.points
        G.remove_node(list(G)[v])
        return Edit(G, self.layout._replace(points=points[:v] + points[v + 1 :]))

    def moved(self, points: Mapping[int, complex]) -> "Edit":
        z = [points.get(v, p) for v, p in enumerate(self.layout.points)]
        return Edit(
            self.G, VertexPositions(z, dodge=self.layout.dodge and len(points) == 1).rounded()
        )

    @cached_property
    def board(self) -> Board:
        return board_at(Run(self.G), self.layout.points, WIDTH, HEIGHT)

    def scene(self) -> Scene:
        "The graph, with its cut vertices marked."
        run = self.board.run
        scene = scene_of(run.start)
        scene.vertices |= run.lonely
        scene.marked = {run.number[v] for v in nx.articulation_points(self.G)}
        return scene

    def verdict(self) -> str:
        "Whether the graph is 2-connected, as HTML."
        if len(self.G) > 2 and nx.is_biconnected(self.G):
            return "<p class='yes'>The graph is 2-connected.</p>"
        why = (
            "it has a cut vertex"
            if len(self.G) > 2 and nx.is_connected(self.G)
            else "it is in pieces"
        )
        why = why if len(self.G) > 2 else "it has under three vertices"
        return f"<p class='no'>The graph is not 2-connected: {why}. Each block will be solved.</p>"
