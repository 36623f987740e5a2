"""Bend edges so that none runs through a vertex or hides another."""

# An edge is straight unless it would graze a vertex, lie on a parallel copy, or cross heavy edges
# that a bend avoids. Then it takes the best of a fixed family of arcs. Short heavy edges choose
# first, so the polygons keep their straight sides.
#
# From here on a point is a pixel of the page, with y pointing down, and nothing needs numpy: the
# painter also runs in a browser, where there is none.

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from math import inf

from vcss2.core.graphs import Edge
from vcss2.view.layout.given_coordinates import bounds
from vcss2.view.scenes import Line

Curve = tuple[complex, ...]  # two ends, or the four control points of a cubic
Segment = tuple[complex, complex]


def gap(p: complex, a: complex, b: complex) -> float:
    "The distance from the point p to the segment ab."
    if a == b:
        return abs(p - a)
    q = (p - a) / (b - a)  # now the segment runs from 0 to 1
    return abs(p - a) if q.real < 0 else abs(p - b) if q.real > 1 else abs(q.imag * (b - a))


def crosses(a: complex, b: complex, c: complex, d: complex) -> bool:
    "Whether the segments ab and cd cross. To share an end is not to cross."
    ab, cd = (b - a).conjugate(), (d - c).conjugate()
    splits_cd = ((c - a) * ab).imag * ((d - a) * ab).imag < -1e-4
    return splits_cd and ((a - c) * cd).imag * ((b - c) * cd).imag < -1e-4


def enclosed(points: Iterable[complex], polygons: Iterable[Sequence[complex]]) -> set[complex]:
    "The points inside one of the polygons: a ray from there crosses an odd number of its sides."
    rest, inside = set(points), set[complex]()
    for corners in polygons:
        low, high = bounds(corners)
        boxed = [p for p in rest if low.real < p.real < high.real and low.imag < p.imag < high.imag]
        sides = [(a.imag, b.imag, a.real, b.real) for a, b in pairwise([*corners, corners[0]])]
        for p in boxed:
            y = p.imag
            cuts = [
                x + (y - a) * (z - x) / (b - a) for a, b, x, z in sides if (a > y) is not (b > y)
            ]
            if sum(p.real < x for x in cuts) % 2:
                inside.add(p)
        rest -= inside
    return inside


def along(curve: Curve, t: float) -> complex:
    "The point of a curve at a time between 0 and 1."
    if len(curve) == 2:
        return (1 - t) * curve[0] + t * curve[1]
    a, b, c, d = curve
    return (1 - t) ** 3 * a + 3 * (1 - t) * t * ((1 - t) * b + t * c) + t**3 * d


def polyline(curve: Curve, pieces: int = 13) -> list[complex]:
    "Points that trace a curve."
    return [*curve] if len(curve) == 2 else [along(curve, i / pieces) for i in range(pieces + 1)]


def outline(sides: Iterable[Curve]) -> list[complex]:
    "A polygon that traces closed curves."
    return [p for curve in sides for p in polyline(curve, 4)[:-1]]


_HEIGHTS = [(height, 0.0) for height in (0.06, 0.13, 0.2, 0.28, 0.38, 0.5, 0.65)]
_HEIGHTS += [(0.2, 0.25), (0.3, 0.25), (0.42, 0.25), (0.55, 0.33), (0.7, 0.45), (0.9, 0.55)]
_BENDS = [(0.0, 0.0)] + [(side * height, splay) for height, splay in _HEIGHTS for side in (1, -1)]
_CURVES = [(0j, 1 / 3 - splay - 1j * h, 2 / 3 + splay - 1j * h, 1 + 0j) for h, splay in _BENDS]
_ARCS = [polyline(curve) for curve in _CURVES]
_DETOUR = [2 * (sum(abs(b - a) for a, b in pairwise(arc)) - 1) + 0.25 for arc in _ARCS]
_DETOUR[0] = 0

MOST_UNTANGLED = 120  # edges; in a larger drawing, crossings are past helping
MOST_ROUTED = 400  # edges; in a larger drawing, only parallel copies bend


class Router:
    """Routes edges one by one among the vertices z.

    The arcs run from 0 to 1, and those of positive height bow to the left. With *splay* an arc
    leaves its ends sideways, to get around things.
    """

    def __init__(self, z: Sequence[complex], clearance: float, blind: bool) -> None:
        self.z, self.clearance = [] if blind else z, clearance
        self.low, self.high = bounds(z or [0j])
        self.drawn: list[tuple[complex, complex, float]] = []  # later edges should avoid these

    def keep_clear(self, curve: Curve, weight: float) -> None:
        self.drawn += [(a, b, weight) for a, b in pairwise(polyline(curve))]

    def _obstacles(self, p: complex, q: complex, reach: float) -> list[complex]:
        middle, reach = (p + q) / 2, reach + self.clearance
        return [z for z in self.z if abs(z - middle) < reach and abs(z - p) > 1 < abs(z - q)]

    def is_free(self, p: complex, q: complex, uncrossed: bool) -> bool:
        "Whether the straight line passes no vertex and, if that is asked, crosses no heavy edge."
        if any(gap(z, p, q) <= self.clearance for z in self._obstacles(p, q, abs(q - p) / 2)):
            return False
        return not uncrossed or sum(w for a, b, w in self.drawn if crosses(p, q, a, b)) < 0.5

    def _grazing(self, points: list[complex], obstacles: Iterable[complex]) -> float:
        penalty, sides = 0.0, [*pairwise(points)]
        reach = self.clearance + max(abs(b - a) for a, b in sides)
        for z in obstacles:
            near = [gap(z, a, b) for a, b in sides if abs(z - a) < reach]
            depth = max(1 - min(near, default=inf) / self.clearance, 0)
            penalty += 3 * depth + 25 * depth**2
        low, high = bounds(points)
        under, over = self.low - low, high - self.high
        for beyond in (max(under.real, over.real), max(under.imag, over.imag)):
            penalty += 0.012 * max(beyond - self.clearance, 0)
        return penalty

    def _tangle(self, points: list[complex], weight: float) -> float:
        crossings, beside = 0.0, set()
        middle = (points[0] + points[-1]) / 2
        reach = max(abs(p - middle) for p in points) + self.clearance
        step = max(abs(b - a) for a, b in pairwise(points)) + self.clearance
        for a, b, w in self.drawn:
            if gap(middle, a, b) < reach:
                centre, near = (a + b) / 2, abs(b - a) / 2 + step
                for i, p in enumerate(points[:-1]):
                    if abs(p - centre) < near:
                        crossings += w * crosses(p, points[i + 1], a, b)
                        if 1 < i < 12 and gap(p, a, b) < self.clearance / 2:
                            beside.add(i)
        return crossings * (1.1 if weight > 0.5 else 0.2) + 3 * (len(beside) / 10) ** 2

    def best(self, p: complex, q: complex, weight: float, handicaps: list[float]) -> int:
        "The arc that is least bad. One whose handicap alone is worse than the best is not tried."
        obstacles = self._obstacles(p, q, abs(q - p))
        least, best = inf, 0
        for i in sorted(range(len(_ARCS)), key=handicaps.__getitem__):
            if handicaps[i] >= least:
                break
            points = [p + (q - p) * t for t in _ARCS[i]]
            penalty = handicaps[i] + self._grazing(points, obstacles)
            if penalty < least:
                penalty = round(penalty + self._tangle(points, weight), 6)
                least, best = min((least, best), (penalty, i))
        return best


def _handicaps(length: float, taken: list[int], copies: int, side: int | None) -> list[float]:
    "What counts against each arc, whatever is around. The `side` 0 asks for a bow either way."
    handicaps = [*_DETOUR]
    handicaps[0] += 0.5 * (copies == 2 and side is None)  # a lens, not a bow with its string
    for i, (height, _) in enumerate(_BENDS):
        handicaps[i] += 50 * sum(length * abs(_ARCS[i][6] - _ARCS[j][6]) < 9 for j in taken)
        if side is not None and (abs(height) < 0.2 or side * height < 0):
            handicaps[i] += 200
    return handicaps


def routes_of(
    z: Sequence[complex],
    weights: Mapping[Edge, float],
    copies: Counter[Edge],
    clearance: float,
    dodge: bool,
    bows: Mapping[Line, int],
) -> dict[Line, Curve]:
    "A curve for each copy of each edge. With `dodge`, an edge bends even to avoid a crossing."
    router = Router(z, clearance, blind=len(weights) > MOST_ROUTED)
    routes: dict[Line, Curve] = {}
    for e in sorted(weights, key=lambda e: (-weights[e], round(abs(z[e[0]] - z[e[1]]), 3))):
        p, q, taken = z[e[0]], z[e[1]], list[int]()
        alike = copies[e] - sum((e, copy) in bows for copy in range(copies[e]))
        for copy in range(max(copies[e], 1)):
            side = bows.get((e, copy))
            if side is None and alike <= 1 and not copy and router.is_free(p, q, dodge):
                taken.append(0)
            else:
                handicaps = _handicaps(abs(q - p), taken, alike, side)
                taken.append(router.best(p, q, weights[e], handicaps))
            routes[e, copy] = (
                (*(p + (q - p) * t for t in _CURVES[i]),) if (i := taken[-1]) else (p, q)
            )
        if len(weights) <= MOST_UNTANGLED:
            for copy in range(len(taken)):
                router.keep_clear(routes[e, copy], weights[e])
    return routes
