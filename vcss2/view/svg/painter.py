"""Paint a scene as SVG: shades, lines, vertices, coins and names."""

# One painter serves the stills, the steppers and the explorer. It paints from the bottom up, in
# five layers. A *live* painting gives every line, vertex and coin an element of its own, so that
# the explorer can tell what the pointer is on.

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from vcss2.core.graphs import path_edges
from vcss2.view.layout.board import Board
from vcss2.view.layout.edge_routes import Curve, along, enclosed, gap
from vcss2.view.layout.free_space import Typesetter, vertex_radius
from vcss2.view.layout.labels import Label, group_names, highlight, notes, vertex_names
from vcss2.view.scenes import Line, Scene
from vcss2.view.svg.coins import Token, face_value, minted, tokens
from vcss2.view.svg.style import AMBER, FAINT, INK, PAPER, PENS, RED, SERIF, SHADES, VIOLET, Pen
from vcss2.view.svg.text import escaped, mixed, plain
from vcss2.view.svg.tiles import (
    Tile,
    cross,
    disc,
    group,
    path,
    polygon,
    stamp,
    tag,
    text,
    trace,
    xy,
)


def _blocks(board: Board, scene: Scene) -> str:
    "Blocks that touch differ in shade, and in a tinted scene so do the components."
    first = {v: i * scene.tinted for i, C in enumerate(scene.parts.components) for v in C}
    shades_at: dict[int, list[str]] = {v: [] for v in first}
    svg, present = "", scene.vertices - scene.ghosts
    for B in sorted(scene.parts.blocks, key=len, reverse=True):
        around = [shades_at[v] for v in {v for e in B for v in e}]
        choices = (SHADES[(first[B[0][0]] + i) % len(SHADES)] for i in range(len(SHADES)))
        colour = min(choices, key=lambda shade: sum(shade in used for used in around))
        for used in around:
            used.append(colour)
        pen = Pen(colour, 2.8 * board.radius)
        faces = [path(trace(face), pen, colour) for face in board.faces(B, present)]
        svg += "".join(faces) or path(trace(board.curve(*e) for e in B), pen)
    return svg


def _hull(points: Iterable[complex]) -> list[complex]:
    "The corners of the convex hull, by Andrew's monotone chain."
    ordered, corners = sorted(set(points), key=lambda p: (p.real, p.imag)), []
    for side in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for p in side:
            while len(chain) > 1 and ((p - chain[-2]) / (chain[-1] - chain[-2])).imag <= 0:
                chain.pop()
            chain.append(p)
        corners += chain[:-1]
    return corners or ordered


def outlined(data: str, shade: str, ink: str, width: float, filled: bool = False) -> str:
    "A translucent band along a path, with a line around it."
    band = path(data, Pen(ink, width + 2.4)) + path(data, Pen(shade, width), shade * filled)
    return group(band, opacity="0.5")


def _set(board: Board, scene: Scene, A: Sequence[int], shade: str, ink: str, width: float) -> str:
    "A set is shaded within its hull if no other vertex is there, and else along its own edges."
    own = set(A)
    hull = _hull(board.z[v] for v in A)
    sides = [*pairwise([*hull, hull[0]])]
    others = [board.z[v] for v in scene.vertices - own]
    grazed = any(gap(p, *side) < width / 2 + 6 for p in others for side in sides)
    if not grazed and not enclosed(others, [hull]):
        return outlined(trace(sides), shade, ink, width, filled=True)
    inner = [(line, kind) for line, kind in scene.lines.items() if own.issuperset(line[0])]
    curves = [board.routes[line] for line, kind in inner if kind not in ("faint", "spare", "link")]
    return outlined(trace([*curves, *((board.z[v],) * 2 for v in A)]), shade, ink, width)


def _shades(board: Board, scene: Scene) -> str:
    """Blocks are shaded, sets have an outline, and named paths are highlighted. Where two sets or
    two paths overlap, the lower one is wider, so both stay in sight.
    """
    svg = "" if scene.failed else _blocks(board, scene)
    width = 2.4 * vertex_radius(board, scene) + 3 * board.radius
    sets = sorted(scene.sets.items(), key=lambda item: -len(item[1]))
    for i, (name, A) in enumerate(sets):
        above = sum(not set(A).isdisjoint(B) for _, B in sets[i + 1 :])
        svg += _set(board, scene, A, *highlight(scene, name), width + 9 * above)
    svg += "".join(_set(board, scene, piece, SHADES[2], RED, width) for piece in scene.cut_off)
    paths = [(name, path_edges(P)) for name, P in scene.paths.items()]
    for i, (name, edges) in enumerate(paths):
        above = sum(not set(edges).isdisjoint(other) for _, other in paths[i + 1 :])
        pen = Pen(highlight(scene, name)[0], board.radius * (2.6 + 1.7 * above))
        svg += path(trace(board.curve(*e) for e in edges), pen)
    return svg


def stroked(
    kind: str, curves: Sequence[Curve], scale: float = 1, handles: Sequence[Line] = ()
) -> str:
    "Lines of one kind. With handles, each is an element that names its edge."
    colour, width, dashes = PENS[kind]
    svg = "" if handles else path(trace(curves))
    for ((u, v), copy), curve in zip(handles, curves, strict=False):
        parallel = f" data-copy='{copy}'" if copy else ""
        svg += f"<path data-edge='{u} {v}'{parallel} d='{trace([curve])}'/>"
    if kind == "bridge":
        svg += path(trace(curves), Pen(PAPER, 0.42 * width * scale))
    if kind == "absent":
        middles = "".join(f"M{xy(along(curve, 0.5))}{cross(4.5)}" for curve in curves)
        svg += path(middles, Pen(PAPER, 6, "none")) + path(middles, Pen(RED, 2.2, "none"))
    return group(
        svg, class_=kind, stroke=colour, stroke_width=width * scale, stroke_dasharray=dashes
    )


def _lines(board: Board, scene: Scene, live: bool) -> str:
    lines: dict[str, list[Line]] = {kind: [] for kind in PENS}
    for line, kind in scene.lines.items():
        lines[kind].append(line)
    scale = min(1, 0.45 + board.radius / 7)
    return "".join(
        stroked(kind, [board.routes[line] for line in some], scale, some if live else ())
        for kind, some in lines.items()
    )


def dotted(look: str, points: Sequence[complex], radius: float) -> str:
    "Vertices that look alike, or the rings around marked ones."
    diamond = polygon([1.5 * radius * 1j**k for k in range(4)])
    shape, pen, fill = {
        "vertex": (disc(0.72 * radius), Pen(INK, 1.2), PAPER),
        "named": (disc(1.1 * radius), Pen(PAPER, 0.8), INK),
        "numbered": (disc(radius), Pen(INK, 1.1), PAPER),
        "ghost": (disc(radius), Pen(FAINT, 1.2, "2 2.5"), PAPER),
        "auxiliary": (diamond, Pen(VIOLET, 1.8), PAPER),
        "auxiliary ghost": (diamond, Pen(FAINT, 1.4, "2 2.5"), PAPER),
        "marked": (disc(radius + 4), Pen(AMBER, 2.2), ""),
        "failed": (disc(9), Pen(RED, 1.6), PAPER),
    }[look]
    crosses = stamp(cross(4), points, Pen(RED, 2.4)) if look == "failed" else ""
    return stamp(shape, points, pen, fill) + crosses


def looks(board: Board, scene: Scene) -> dict[int, str]:
    "How each vertex is drawn."
    look = dict.fromkeys(sorted(scene.vertices), "numbered" if scene.numbers else "vertex")
    look |= dict.fromkeys(scene.names.values(), "named") | dict.fromkeys(scene.ghosts, "ghost")
    for v in scene.vertices & board.run.auxiliary:
        look[v] = "auxiliary ghost" if v in scene.ghosts else "auxiliary"
    return look | dict.fromkeys(scene.failed, "failed")


def _pin(inside: str, at: complex, data: str) -> str:
    "Something that keeps its size, and its place beside this point, when the explorer zooms."
    return f"<g class='pin'{data} transform='translate({xy(at)})'>{inside}</g>"


def _vertices(board: Board, scene: Scene, live: bool) -> str:
    look, radius = looks(board, scene), vertex_radius(board, scene)
    radii = {
        kind: radius if kind in ("numbered", "named") else board.radius for kind in look.values()
    }

    def number(v: int, at: complex) -> str:
        if not scene.numbers or look[v] not in ("numbered", "named"):
            return ""
        word = plain(str(board.run.labels[v]), 9.5)
        return text(word, at + 3.4j, PAPER if look[v] == "named" else INK)

    if live:
        dots = {kind: dotted(kind, [0], size) for kind, size in radii.items()}
        ring = dotted("marked", [0], radius)
        pins = {v: ring * (v in scene.marked) + dots[look[v]] + number(v, 0) for v in look}
        return "".join(_pin(svg, board.z[v], f" data-v='{v}'") for v, svg in pins.items())
    svg = dotted("marked", [board.z[v] for v in sorted(scene.marked)], radius)
    for kind, size in radii.items():
        svg += dotted(kind, [board.z[v] for v in look if look[v] == kind], size)
    return svg + "".join(number(v, board.z[v]) for v in look)


HOLDERS = {"small": "small component", "component": "large component"}
THREAD = Pen(AMBER, 1.1)


def _coins(board: Board, scene: Scene, placed: Sequence[Token], live: bool) -> str:
    if scene.scheme is None:
        return ""
    svg, alike = "", dict[tuple[str, Fraction, str, int], list[complex]]()
    for coin, centre, anchor, _, hangs, times in placed:
        value, fate = face_value(coin, scene.scheme)[0], scene.coins[coin]
        origin = anchor if live else 0
        start = anchor + (centre - anchor) * board.radius / abs(centre - anchor) if hangs else 0
        thread = path(trace([(start - origin, centre - origin)]), THREAD) if hangs else ""
        if live:
            about = f"{HOLDERS.get(coin.kind, coin.kind)}: {mixed(coin.value)}, {fate}"
            data = f" data-coin='{coin.kind}' data-fate='{fate}' data-value='{coin.value}'"
            data += f" data-vs='{' '.join(map(str, sorted(coin.vertices)))}'"
            inside = thread + minted(coin.kind, value, fate, [centre - origin], times)
            svg += _pin(tag("title", escaped(about)) + group(inside), origin, data)
        else:
            svg += thread
            alike.setdefault((coin.kind, value, fate, times), []).append(centre)
    return svg + "".join(minted(*look[:3], points, look[3]) for look, points in alike.items())


def _names(labels: Sequence[Label], live: bool) -> str:
    names, others = "", ""
    for word, centre, colour, anchor, _, is_name, v in labels:
        svg = text(word, centre - anchor * live + 1j * word.drop, colour)
        svg = _pin(svg, anchor, "" if v is None else f" data-v='{v}'") if live else svg
        names, others = (names + svg, others) if is_name else (names, others + svg)
    return others + group(names, class_="maths", font_family=SERIF, font_size_adjust="0.45")


def arranged(
    board: Board, scenes: Sequence[Scene], live: bool = False
) -> tuple[list[Token], list[Label]]:
    "Places for all coins and names. Whatever has least choice goes first."
    setter = Typesetter(board, scenes)
    placed = [*tokens(setter, ("small", "block"))]
    labels = [*vertex_names(setter)]
    placed += [*tokens(setter, ["bridge"]), *tokens(setter, ["component"])]
    return placed, [*labels, *group_names(setter), *notes(setter, live)]


def paint_all(board: Board, scenes: Sequence[Scene], live: bool = False) -> list[Tile]:
    "Scenes on one board, with each name and coin in the same place in all that show it."
    placed, labels = arranged(board, scenes, live)
    tiles = []
    for i, scene in enumerate(scenes):
        layers = {
            "shades": _shades(board, scene),
            "lines": _lines(board, scene, live),
            "vertices": _vertices(board, scene, live),
            "coins": _coins(board, scene, [token for token in placed if i in token.shown], live),
            "names": _names([label for label in labels if i in label.shown], live),
        }
        body = "".join(layers.values())
        if live:
            body = "".join(f"<g class='{name}'>{svg}</g>" for name, svg in layers.items())
            body = group(body, class_="world live")
        tiles.append(Tile(body, board.width, board.height))
    return tiles


def paint(board: Board, scene: Scene, live: bool = False) -> Tile:
    "One scene."
    return paint_all(board, [scene], live)[0]
