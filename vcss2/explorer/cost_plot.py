"""Plot the cost of a cover from move to move, as a small SVG."""

# The plot follows the piece in hand from its first cover S through all moves on that cover. It has
# the cost, the number of edges, and the ceiling on the cost: 21/16 · |S| by Lemma 12, or 4/3 · |S|
# by Lemma 10. Once the cover is canonical the cost never rises, and at the end it is the number of
# edges plus 2.

from collections.abc import Sequence
from itertools import accumulate
from math import ceil
from typing import NamedTuple

from vcss2.explorer.replay import Replay
from vcss2.view.svg.style import BLUE, GREY, INK, RULE, Pen
from vcss2.view.svg.text import plain
from vcss2.view.svg.tiles import Tile, disc, path, stamp, text, xy


class Curves(NamedTuple):
    first: int  # the position of the first cover
    costs: list[float]  # there, and after each move
    edges: list[int]
    ceiling: float


def cost_curves(replay: Replay, at: int) -> Curves | None:
    "The curves that pass through this position. None if it is no cover, or no move is made on it."
    piece = 0 if replay.planted else replay.piece(at)
    span = [k for k in replay.moves if replay.piece(k) == piece]
    if not span or not span[0] - 1 <= at <= span[-1]:
        return None
    moves, size = replay.steps[span[0] - 1 : span[-1]], replay.in_piece[span[0] - 1].total()
    costs = [moves[0].cost_before, *(move.cost_after for move in moves)]
    edges = accumulate((len(move.added) - len(move.removed) for move in moves), initial=size)
    floats = [float(cost) for cost in costs if cost is not None]
    return Curves(span[0] - 1, floats, [*edges], float(replay.ratio * size))


LEFT, RIGHT, TOP, BOTTOM = 34, 256, 10, 78


def cost_plot(curves: Curves, at: int, method: str) -> Tile:
    "The three lines, each named at its end, with a mark at the present position."
    low, high = min(curves.edges), ceil(max(curves.ceiling, *curves.costs))
    last, now = len(curves.costs) - 1, at - curves.first

    def point(k: int, value: float) -> complex:
        y = BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low)
        return complex(LEFT + (RIGHT - LEFT) * k / last, y)

    svg = path(f"M{xy(point(now, low) + 6j)}V{TOP - 6}", Pen(RULE, 7))
    for value in (low, high):
        svg += text(plain(str(value), 11), point(0, value) - 8 + 4j, GREY, text_anchor="end")
    lines: dict[str, tuple[Sequence[float], Pen]] = {
        f"{method} · |S|": ([curves.ceiling] * (last + 1), Pen(GREY, 1.2, "4 3")),
        "cost": (curves.costs, Pen(BLUE, 2.5)),
        "edges": (curves.edges, Pen(INK, 1.2)),
    }
    y = 0.0
    for name, (values, pen) in lines.items():
        points = [point(k, value) for k, value in enumerate(values)]
        y = max(y + 12, points[-1].imag + 4)  # the names must not overlap
        svg += path("M" + "L".join(map(xy, points)), pen)
        svg += text(plain(name, 12), complex(RIGHT + 9, y), pen.colour, text_anchor="start")
    dot = stamp(disc(3.5), [point(now, curves.costs[now])], Pen(BLUE, 1), BLUE)
    return Tile(svg + dot, 330, BOTTOM + 18)
