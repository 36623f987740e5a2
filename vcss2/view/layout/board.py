"""Fix a place on the page for every vertex and every edge of a run."""

# All the pictures of one run are drawn on one *board*, so that nothing moves between them.

from cmath import exp, isnan
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.util import find_spec
from itertools import pairwise
from math import sqrt
from statistics import median

import networkx as nx

from vcss2.core.graphs import Edge, edge, graph_of, path_edges
from vcss2.view.layout.circular import MOST_VERTICES, circular
from vcss2.view.layout.edge_routes import (
    MOST_ROUTED,
    Curve,
    Segment,
    enclosed,
    gap,
    outline,
    polyline,
    routes_of,
)
from vcss2.view.layout.given_coordinates import (
    NOWHERE,
    Positions,
    bounds,
    extent,
    given_places,
    known,
)
from vcss2.view.scenes import Line, Run, tally

BACKGROUND = 0.12  # the weight of an edge that is never chosen or named


def weights_of(run: Run) -> dict[Edge, float]:
    "Every edge that the run ever shows, and how much it matters that the eye can follow it."
    graph, heavy, named = set(run.start.graph), set(run.start.chosen), set()
    for step in run.steps:
        graph |= set(tally(step.graph_added))
        heavy |= set(tally(step.added))
        named |= set(tally(e for P in step.paths.values() for e in path_edges(P)))
    named |= {e for e, _ in run.marks}
    weights = dict.fromkeys(graph, BACKGROUND if heavy else 1.0)
    weights |= dict.fromkeys(named, 0.8) | dict.fromkeys(heavy, 1.0)
    return dict(sorted(weights.items()))


def _skeleton(run: Run) -> set[Edge]:
    """The layout takes its shapes from the edges chosen at the start. If there are none, it takes
    them from the cycles that the steps name, or else from the edges chosen at the end.
    """
    if run.start.chosen:
        return set(run.start.chosen)
    cycles = [P for step in run.steps for P in step.paths.values() if P and P[0] == P[-1]]
    return set(tally(e for P in cycles for e in path_edges(P)) or run.states()[-1].chosen)


def _flow(run: Run) -> Edge | None:
    "Two vertices to read from left to right: in C_L and C_R, or at the ends of a chain."
    if len(run.steps) != 1:
        return None
    named = {**run.steps[0].vertices, **run.steps[0].components}
    for left, right in (("C_L", "C_R"), ("u_L", "u_R"), ("C_1", "C_k")):
        if left in named and right in named:
            return named[left], named[right]
    return None


def has_numpy() -> bool:
    "False in a browser."
    return find_spec("numpy") is not None


def _automatic(run: Run, weights: Mapping[Edge, float], skeleton: Iterable[Edge]) -> list[complex]:
    "Positions for the vertices of the first state; NOWHERE for those that come later."
    first = sorted(run.start.vertices() | run.lonely)
    number = {v: i for i, v in enumerate(first)}
    local = {(u, v): (number[u], number[v]) for u, v in weights if u in number and v in number}
    graph = (
        len(first),
        [local[e] for e in skeleton if e in local],
        {local[e]: weights[e] for e in local},
    )
    if not has_numpy() and len(first) <= MOST_VERTICES:
        z = circular(*graph)
    else:
        from vcss2.view.layout.arrangement import arrange  # needs numpy, as nothing else here does

        flow = _flow(run)
        ends = (number[flow[0]], number[flow[1]]) if flow and number.keys() >= {*flow} else None
        z = arrange(*graph, ends).tolist()
    return [complex(z[number[v]]) if v in number else NOWHERE for v in range(len(run.labels))]


def _typical_length(z: Sequence[complex], edges: Iterable[Edge]) -> float:
    return median([length for u, v in edges if (length := abs(z[u] - z[v])) > 0] or [1.0])


_SPIRAL = [0.13 * sqrt(i) * exp(2.4j * i) for i in range(120)]


def _free_spot(
    centre: complex, step: float, points: list[complex], lines: list[Segment]
) -> complex:
    "A spot near the centre with room around it. In a crowd, only the nearest spots are tried."
    points = sorted(points, key=lambda p: abs(p - centre))[: 40 if lines else 10]
    best, found = -1.0, centre
    for offset in _SPIRAL[: 120 if lines else 24]:
        if 0.9 - 0.2 * abs(offset) <= best:  # no spot further out can do better
            break
        spot = centre + step * offset
        room = min([0.6 * step, *[abs(spot - p) for p in points]])
        room += min([0.3 * step, *[gap(spot, *line) for line in lines]])
        if (merit := round(room / step - 0.2 * abs(offset), 6)) > best:
            best, found = merit, spot
    return found


def _fill_in(z: list[complex], weights: Mapping[Edge, float]) -> None:
    "Give each vertex without a position a free spot among its neighbours."
    step, G = _typical_length(z, weights), graph_of(weights, len(z))
    edges = weights if len(weights) <= MOST_ROUTED else ()
    cells: defaultdict[complex, list[complex]] = defaultdict(list)  # the points, on a coarse grid

    def cell(p: complex) -> complex:
        return complex(p.real // (2.1 * step), p.imag // (2.1 * step))

    for p in known(z):
        cells[cell(p)].append(p)
    for w in [w for w, p in enumerate(z) if isnan(p)]:
        near = known(z[v] for v in G[w]) or known(z)
        centre = sum(near) / len(near)
        points = [p for x in (-1, 0, 1) for y in (-1j, 0, 1j) for p in cells[cell(centre) + x + y]]
        lines = [(z[u], z[v]) for u, v in edges if not isnan(z[u] + z[v])]
        z[w] = _free_spot(centre, step, points, [s for s in lines if gap(centre, *s) < 1.8 * step])
        cells[cell(z[w])].append(z[w])


MARGIN = 28  # pixels around the vertices, for their names
LENGTH = 85  # pixels of a typical edge, where there is room


def positions(
    run: Run, pos: Positions | None = None, skeleton: Iterable[Edge] = ()
) -> list[complex]:
    "A point for every vertex of the run, at any scale, with y pointing up."
    weights = weights_of(run)
    if pos is None:
        z = _automatic(run, weights, set(skeleton) or _skeleton(run))
    else:
        z = given_places(run.labels, pos)
    _fill_in(z, weights)
    return z


def _fit(z: Sequence[complex], room: complex) -> float:
    "The largest scale at which these points fit in the room."
    size = extent(z)
    return min(room.real / (size.real or 1e-99), room.imag / (size.imag or 1e-99))


def spacing(z: Sequence[complex]) -> float:
    "The typical distance from a point to the nearest other."
    sample = range(0, len(z), 1 if len(z) <= 300 else len(z) // 50)
    nearest = (min(abs(z[i] - p) for j, p in enumerate(z) if j != i) for i in sample)
    return median(nearest) if len(z) > 1 else 60


@dataclass
class Board:
    """The place of each vertex and each line of a run, in pixels from the top left corner.

    The drawing is scaled to the room on offer, and the board is as high as it needs to be. Another
    run on the same graph can be laid `over` an earlier board, and then the graph's vertices do not
    move.
    """

    run: Run
    z: list[complex]
    routes: dict[Line, Curve]
    width: int
    height: int
    radius: float  # of a vertex
    dodge: bool  # whether edges may bend to avoid crossings

    def curve(self, u: int, v: int) -> Curve:
        "The line from u to v."
        curve = self.routes.get((edge(u, v), 0)) or (self.z[min(u, v)], self.z[max(u, v)])
        return curve if u < v else curve[::-1]

    @cached_property
    def segments(self) -> list[tuple[Line, complex, complex]]:
        "Straight pieces that trace each line."
        pieces = ((line, pairwise(polyline(curve, 6))) for line, curve in self.routes.items())
        return [(line, a, b) for line, sides in pieces for a, b in sides]

    @cached_property
    def _faces(self) -> dict[tuple[Edge, ...], list[list[Curve]]]:
        return {}

    def faces(self, block: Sequence[Edge], vertices: set[int]) -> list[list[Curve]]:
        "Closed curves that together fill a block; none if another of these vertices lies inside."
        if len(self.routes) > MOST_ROUTED:
            return []
        if (key := tuple(block)) not in self._faces:
            cycles = nx.cycle_basis(nx.Graph(block))
            self._faces[key] = [[self.curve(*e) for e in pairwise([*C, C[0]])] for C in cycles]
        foreign = [self.z[v] for v in vertices.difference(*block)]
        outlines = map(outline, self._faces[key]) if foreign else ()
        return [] if any(enclosed(foreign, [corners]) for corners in outlines) else self._faces[key]


def _copies(run: Run) -> Counter[Edge]:
    "For each edge, the most parallel lines that it ever has."
    graph, chosen = run.start.graph.copy(), run.start.chosen.copy()
    copies = graph | chosen
    for step in run.steps:
        changes = (graph, step.graph_removed, step.graph_added), (chosen, step.removed, step.added)
        for edges, removed, added in changes:
            edges.subtract(tally(removed))
            for e, more in tally(added).items():
                edges[e] = max(edges[e], 0) + more
                copies[e] = max(copies[e], edges[e])
    for e, copy in run.marks:
        copies[e] = max(copies[e], copy + 1)
    return copies


def board_at(
    run: Run, z: Sequence[complex], width: int, height: int, dodge: bool = False, radius: float = 0
) -> Board:
    "The board with its vertices at exactly these pixels."
    radius = radius or min(max(spacing(z) / 6, 2.2), 4.5)
    bows = {line: run.bends.get(line[0], 0) for line, kind in run.marks.items() if kind == "link"}
    links = {e for e, _ in bows}
    bows |= {(e, 0): side for e, side in run.bends.items() if e not in links}
    routes = routes_of(z, weights_of(run), _copies(run), 2.4 * radius + 2, dodge, bows)
    return Board(run, list(z), routes, width, height, radius, dodge)


def board_of(
    run: Run,
    z: Sequence[complex],
    width: int,
    height: int,
    dodge: bool = False,
    margin: float = MARGIN,
    length: float = LENGTH,
) -> Board:
    "The board for these points, at most this wide and high, and a typical edge at most this long."
    if not len(z):
        return Board(run, [], {}, width, MARGIN, 1, dodge)
    room = complex(width, height) - 2 * margin * (1 + 1j)
    scale = min(_fit(z, room), length / _typical_length(z, weights_of(run)))
    board = board_at(run, [complex(p).conjugate() * scale for p in z], width, height, dodge)

    traced = [*board.z, *(p for curve in board.routes.values() for p in polyline(curve)[1:-1])]
    shrink = min(1.0, _fit(traced, room + margin * (1 + 1j)))  # arcs may use half the margin
    reach = [p * shrink + margin / 2 * side for p in bounds(traced) for side in (1j, -1j)]
    reach += [p * shrink + margin * 1j**k for p in bounds(board.z) for k in range(4)]
    low, high = bounds(reach)
    shift = complex(width - low.real - high.real, -2 * low.imag) / 2
    return moved(board, shrink, shift, width, round((high - low).imag))


def moved(board: Board, scale: float, shift: complex, width: int, height: int) -> Board:
    routes = {line: (*(p * scale + shift for p in c),) for line, c in board.routes.items()}
    z = [p * scale + shift for p in board.z]
    return replace(board, z=z, routes=routes, width=width, height=height)


def padded(board: Board, more: int) -> Board:
    "The board with more room above and below."
    return moved(board, 1, 1j * more, board.width, board.height + 2 * more)


def trimmed(board: Board, least: int = 0) -> Board:
    "The board, no wider than its drawing needs. A phone then has less to shrink."
    traced = [*board.z, *(a for _, a, _ in board.segments)]
    width = min(board.width, max(least, round(extent(traced or [0j]).real) + 5 * MARGIN))
    return moved(board, 1, (width - board.width) / 2, width, board.height)


def over(old: Board, run: Run) -> Board:
    "A board for another run on the same graph."
    z = positions(run, dict(zip(old.run.labels, old.z, strict=True)))
    z = [
        complex(min(max(p.real, 3), old.width - 3), min(max(p.imag, 3), old.height - 3)) for p in z
    ]
    return board_at(run, z, old.width, old.height, old.dodge, old.radius)
