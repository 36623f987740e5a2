"""Find a spot for each name and each coin, where it hides least."""

from cmath import exp, pi
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from math import inf

from vcss2.core.graphs import Edge
from vcss2.view.layout.board import Board
from vcss2.view.layout.edge_routes import along, gap, outline
from vcss2.view.scenes import Scene

AROUND = [exp(-2j * pi * (i / 24 + 0.25)) for i in range(24)]
_CORNERS = [complex(*(max(-1, min(1, 1.5 * t)) for t in (d.real, d.imag))) for d in AROUND]

MOST_AVOIDED = 300  # vertices; in a larger drawing, names avoid only each other

Spot = tuple[float, complex]  # how unfitting it is, and where
Shown = frozenset[int]  # the panels that show something


def beside(point: complex, half: complex, distance: float, every: int = 1) -> list[complex]:
    "The centres at which a box, given by half its diagonal, stands this far from a point."
    return [
        point + distance * d + complex(corner.real * half.real, corner.imag * half.imag)
        for d, corner in zip(AROUND[::every], _CORNERS[::every], strict=True)
    ]


def _length_within(a: complex, b: complex, wide: float, high: float) -> float:
    "How much of the segment ab lies in a box around 0."
    enter, leave = 0.0, 1.0
    for start, end, half in ((a.real, b.real, wide), (a.imag, b.imag, high)):
        if (start > half and end > half) or (start < -half and end < -half):
            return 0
        if start != end:
            s, t = (-half - start) / (end - start), (half - start) / (end - start)
            enter, leave = (
                (max(enter, s), min(leave, t)) if s < t else (max(enter, t), min(leave, s))
            )
    return max(leave - enter, 0) * abs(b - a)


def vertex_radius(board: Board, scene: Scene) -> float:
    return 8 if scene.numbers else board.radius


def nearest(p: complex, points: Iterable[complex]) -> complex:
    return min(points, key=lambda q: round(abs(q - p), 6))


class Typesetter:
    """Finds room on a board, clear of all that these scenes draw.

    Each name, and each coin, has a list of spots, some more fitting than others. It takes the spot
    where it covers least: other names count most, then vertices, then heavy lines, then faint ones.
    The two panels of a move are lettered together, so what both show has the same place in both.
    """

    def __init__(self, board: Board, scenes: Sequence[Scene]) -> None:
        self.board, self.scenes, self.radius = board, scenes, vertex_radius(board, scenes[0])
        self.everywhere = frozenset(range(len(scenes)))
        self.is_crowded = len(scenes[0].vertices) > MOST_AVOIDED
        avoided = [] if self.is_crowded else scenes
        self.vertices = [board.z[v] for v in sorted({v for s in avoided for v in s.vertices})]
        self.kinds = [item for scene in avoided for item in scene.lines.items()]
        crosses = {along(board.routes[line], 0.5) for line, kind in self.kinds if kind == "absent"}
        # The boxes that are taken: each centre, half diagonal, and the panels that show it.
        self.taken = [(p, 5 + 5j, self.everywhere) for p in crosses]

    @cached_property
    def lines(self) -> list[tuple[complex, complex, float]]:
        "The straight pieces of all lines, with their weights, heaviest first."
        weight = {line: 0.12 for line, _ in self.kinds}
        weight |= {line: 1.0 for line, kind in self.kinds if kind not in ("faint", "spare")}
        segments = self.board.segments if weight else []
        pieces = [(a, b, weight[line]) for line, a, b in segments if line in weight]
        return sorted(pieces, key=lambda piece: -piece[2])

    def lines_near(self, p: complex, reach: float) -> list[tuple[complex, complex, float]]:
        "At most 60 of those pieces: beside a hub, the heaviest will do."
        near = (line for line in self.lines if abs(line[0] - p) < reach + abs(line[1] - line[0]))
        return [(a, b, weight) for a, b, weight in near if gap(p, a, b) < reach][:60]

    def _judge(
        self, half: complex, spots: Sequence[Spot], shown: Shown
    ) -> Callable[[complex, float], float]:
        "A function that tells how much a box would cover at one of these spots, up to a limit."
        centre, size = sum(p for _, p in spots) / len(spots), abs(half) + 10
        reach = max(abs(p - centre) for _, p in spots) + size
        near = self.lines_near(centre, reach)
        lines = [(a, b, w, (a + b) / 2, abs(b - a) / 2 + size) for a, b, w in near]
        boxes = [(p, half + box + 3 + 2j, 40) for p, box, panels in self.taken if panels & shown]
        boxes += [(p, half + (self.radius + 2) * (1 + 1j), 8) for p in self.vertices]
        boxes = [box for box in boxes if abs(box[0] - centre) < reach + abs(box[1] - half)]
        x, y, width, height = half.real, half.imag, self.board.width, self.board.height

        def covered(p: complex, limit: float) -> float:
            penalty = 0.0 if x < p.real < width - x and y < p.imag < height - y else 60.0
            for q, box, weight in boxes:
                depth = min(box.real - abs((q - p).real), box.imag - abs((q - p).imag))
                if depth > 0:  # to touch is less bad than to cover
                    penalty += weight * min(1, 0.1 + depth / 8)
            for a, b, w, middle, within in lines:
                if penalty >= limit:
                    break
                if abs(p - middle) < within and (
                    close := _length_within(a - p, b - p, x + 7, y + 7)
                ):
                    hidden = _length_within(a - p, b - p, x + 2.5, y + 2.5)
                    penalty += w * (hidden + 0.04 * close) / 3
            return penalty

        return covered

    def place(
        self, half: complex, spots: Sequence[Spot], shown: Shown, limit: float = inf
    ) -> complex | None:
        "Take the best spot for a box, unless even that is worse than the limit."
        covered, best = self._judge(half, spots, shown), None
        for unfit, p in sorted(spots, key=lambda spot: round(spot[0], 6)):
            if unfit >= limit:
                break
            if (penalty := round(unfit + covered(p, limit - unfit), 6)) < limit:
                limit, best = penalty, p
        if best is not None:
            self.taken.append((best, half, shown))
        return best

    def outlines(self, block: Sequence[Edge], scene: Scene) -> list[list[complex]]:
        "Polygons that together fill a block, if it is shaded inside."
        return [*map(outline, self.board.faces(block, scene.vertices - scene.ghosts))]

    def rivals(self, own: Sequence[complex], near: complex, reach: float) -> list[complex]:
        "The other vertices, to which something set here might seem to belong."
        mine = set(own)
        others = [p for p in self.vertices if abs(p - near) < reach and p not in mine]
        return sorted(others, key=lambda p: abs(p - near))[:8]

    def around(self, v: int, half: complex, every: int = 1) -> list[Spot]:
        "Spots beside a vertex."
        z = self.board.z[v]
        ringed = any(v in scene.marked or v in scene.failed for scene in self.scenes)
        rivals = self.rivals([z], z, 2.3 * (abs(half) + self.radius + 19))
        return [
            (unfit + 6 * max([0, *(1.25 - abs(p - q) / abs(p - z) for q in rivals)]), p)
            for unfit, more in ((0, 4), (0.5, 9), (1.5, 15))
            for p in beside(z, half, self.radius + 4 * ringed + more, every)
        ]

    def outside(
        self, z: Sequence[complex], anchors: Sequence[complex], half: complex, distance: float = 10
    ) -> list[Spot]:
        "Spots beside some anchors of the points z, the nearer to their middle the better."
        centre, spots = sum(z) / len(z), list[Spot]()
        for anchor in sorted(anchors, key=lambda p: round(abs(p - centre), 3))[:10]:
            rivals = self.rivals(z, anchor, 2.2 * (abs(half) + distance))
            for p in beside(anchor, half, distance, 2):
                unclear = max([0, *(1.2 - abs(p - q) / abs(p - anchor) for q in rivals)])
                spots.append((1 + 0.004 * abs(p - centre) + 4 * unclear, p))
        return spots

    def inside(self, z: Sequence[complex], offset: complex = 0) -> list[Spot]:
        "Spots in the middle of the points z, if they surround it and no other vertex is there."
        centre = sum(z) / len(z)
        radii = [abs(p - centre) for p in z]
        if len(z) < 3 or min(radii) <= 0.55 * max(radii) or self.rivals(z, centre, min(radii)):
            return []
        steps = [0, *(r * d for r in (6, 13, 22, 32) if r < 0.6 * min(radii) for d in AROUND[::2])]
        return [(0.03 * abs(step), centre + offset + step) for step in steps]
