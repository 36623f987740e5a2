"""Lay out a run's vertices, and list its frames."""

from cmath import exp
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import product
from statistics import median
from typing import Any, NamedTuple

import networkx as nx

from vcss2.core.graphs import Edge
from vcss2.core.steps import Step
from vcss2.explorer.gallery import VertexPositions
from vcss2.explorer.replay import Replay
from vcss2.view.layout.board import MARGIN, board_at, has_numpy, positions
from vcss2.view.layout.given_coordinates import bounds, completed, extent, places_of
from vcss2.view.scenes import NO_STEP, Scene, State, scene_of

WIDTH, HEIGHT = 760, 500
LONGEST = 110  # pixels for a typical edge, in a graph too small to fill the stage


def fitted(z: Sequence[complex], edges: Iterable[Edge]) -> list[complex]:
    "Points with y pointing up, as pixels in the middle of the stage."
    low, high = bounds(z)
    size, typical = high - low, median(abs(z[u] - z[v]) for u, v in edges)
    rooms = (WIDTH - 2 * MARGIN, size.real), (HEIGHT - 2 * MARGIN, size.imag), (LONGEST, typical)
    scale = min((room / needed for room, needed in rooms if needed), default=1)
    return [(p - (low + high) / 2).conjugate() * scale + complex(WIDTH, HEIGHT) / 2 for p in z]


def parted(points: Sequence[complex]) -> list[complex]:
    "Push apart sites that would hide each other, such as two routers in one city."
    size = extent(points)
    least = (max(size.real, size.imag) or 1) * min(0.03, 0.3 / len(points) ** 0.5)
    z = [p + 0.01 * least * exp(2.4j * i) for i, p in enumerate(points)]
    for _ in range(30 if len(z) < 500 else 6):
        cells = [(int(p.real // least), int(p.imag // least)) for p in z]
        near: dict[tuple[int, int], list[complex]] = defaultdict(list)
        for p, (x, y) in zip(z, cells, strict=True):
            for cell in product((x - 1, x, x + 1), (y - 1, y, y + 1)):
                near[cell].append(p)
        z = [
            p + 0.3 * sum(max(least / abs(p - q) - 1, 0) * (p - q) for q in near[cell] if q != p)
            for p, cell in zip(z, cells, strict=True)
        ]
    return z


def rough_points(n: int, edges: Iterable[Edge]) -> list[complex]:
    "Each coordinate is the difference between the distances to two far-apart vertices."
    H = nx.Graph(list(edges))
    H.add_nodes_from(range(n))
    H.add_edges_from(nx.utils.pairwise(min(C) for C in [*nx.connected_components(H)]))
    rows = [nx.single_source_shortest_path_length(H, 0)]
    for _ in range(4):  # each is the farthest from those before it; the very first does not count
        far = max(H, key=lambda v: min(row[v] for row in rows[1:] or rows))
        rows.append(nx.single_source_shortest_path_length(H, far))
    _, a, b, c, d = rows
    return [complex(a[v] - b[v], c[v] - d[v]) + 0.4 * exp(2.4j * v) for v in range(n)]


def layout_of(replay: Replay) -> VertexPositions:
    """A place for each of the graph's own vertices.

    The vertices get their places once for a graph, and keep them through all steps, for every ε and
    for both methods. A graph stands at its own coordinates if it has any. Otherwise the cycles of
    its initial cover become polygons, as in the book. That layout needs numpy, which a browser
    lacks. There the distances to four far-apart vertices give a rough start, and the front end runs
    a force layout from it.
    """
    n, edges = len(replay.G), replay.run.start.graph
    if places := places_of(replay.G):
        z = [complex(p.real, places.aspect * p.imag) for p in completed(places.z, edges)]
        return VertexPositions(fitted(parted(z), edges))
    if all(type(v) is tuple and [*map(type, v)] == [int, int] for v in replay.G):
        z = [complex(*v) for v in replay.G]
        if all(abs(z[u] - z[v]) < 1.5 for u, v in edges):  # a grid's labels are its coordinates
            return VertexPositions(fitted(z, edges))
    if not has_numpy():
        return VertexPositions(fitted(rough_points(n, edges), edges), rough=True)
    z = positions(replay.run, skeleton=replay.initial_cover())
    return VertexPositions(fitted(z[:n], edges), dodge=True)


def names_of(G: "nx.Graph[Any]", vertices: Iterable[Hashable]) -> list[str]:
    "What to call each vertex: by its attribute `label` if it has one, which may not be unique."
    given = {v: str(data["label"]) for v, data in G.nodes.items() if data.get("label")}
    uses = Counter([*given.values(), *(str(v) for v in G if v not in given)])
    given = {v: name if uses[name] == 1 else f"{name} ({v})" for v, name in given.items()}
    return [given.get(v, str(v)).encode(errors="replace").decode() for v in vertices]


class Frame(NamedTuple):
    at: int  # the position; one more than the last for the answer
    round: int = 0  # from 1, in the rounds that lead up to the step; 0 for the step itself


class Stage:
    """A replay with its frames, on a board.

    A frame shows the start, a step, or at last the answer, clean of dummies and coins. There a ring
    marks each vertex that keeps more than the two edges which every vertex needs. Claim 3 grows a
    path and Lemma 19 a chain before they move, so such a step has a frame for each of its rounds
    first.
    """

    def __init__(self, replay: Replay, layout: VertexPositions | None = None) -> None:
        self.replay, self.layout = replay, (layout or layout_of(replay)).rounded()
        z = positions(replay.run, dict(zip(replay.G, self.layout.points, strict=True)))
        self.board = board_at(replay.run, z, WIDTH, HEIGHT, self.layout.dodge)
        self.names = names_of(replay.G, replay.run.labels)
        self.answer = Frame(len(replay.steps) + 1)
        self.frames = [Frame(0)]
        for at, step in enumerate(replay.steps, 1):
            self.frames += [*(Frame(at, k + 1) for k in range(len(step.rounds))), Frame(at)]
        self.frames.append(self.answer)
        self.index = {frame: i for i, frame in enumerate(self.frames)}

    def start_of(self, at: int) -> int:
        "The index of a position's first frame."
        return self.index.get(Frame(at, 1), self.index[Frame(at)])

    def step(self, frame: Frame) -> Step[int]:
        "The step or the round that a frame shows."
        if frame in (Frame(0), self.answer):
            return NO_STEP
        step = self.replay.steps[frame.at - 1]
        return step.rounds[frame.round - 1] if frame.round else step

    def phase(self, frame: Frame) -> str:
        return "answer" if frame == self.answer else self.step(Frame(frame.at)).phase

    def headline(self, frame: Frame) -> str:
        "The frame in a few words of plain text."
        if frame == self.answer:
            return "The answer"
        if not frame.round:
            return self.replay.headline(frame.at)
        which = f"round {frame.round} of {len(self.step(Frame(frame.at)).rounds)}"
        return f"Step {frame.at} of {len(self.replay.steps)}, {which}: {self.step(frame).label}"

    def scene(self, frame: Frame) -> Scene:
        replay = self.replay
        if frame != self.answer:
            return replay.scene(frame.at, self.step(frame))
        scene = scene_of(State(replay.run.start.graph, replay.states[-1].chosen))
        scene.vertices |= replay.run.lonely
        degrees = Counter(v for e in replay.states[-1].chosen for v in e)
        scene.marked = {v for v, degree in degrees.items() if degree > 2}
        return scene
