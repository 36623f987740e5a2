"""The painter's colours, text, tiles, coins, legend and bills."""

from fractions import Fraction
from xml.etree.ElementTree import fromstring

from pytest import raises

from vcss2.core.credits import PAPER as CREDITS
from vcss2.core.graphs import cycle_edges, graph_of
from vcss2.core.steps import Step
from vcss2.view.layout.board import board_of, positions
from vcss2.view.scenes import Run, scene_of
from vcss2.view.svg.bills import WIDTH, bill_rows, bill_words, items_of
from vcss2.view.svg.coins import minted
from vcss2.view.svg.legend import KEY, key_rows, key_tiles
from vcss2.view.svg.painter import paint
from vcss2.view.svg.style import (
    AMBER,
    BLUE,
    DARK,
    GREEN,
    GREY,
    INK,
    PAPER,
    PENS,
    RED,
    SHADES,
    VIOLET,
)
from vcss2.view.svg.text import cost_change, maths, mixed, plain, rich, wrapped
from vcss2.view.svg.tiles import LINE, Tile, disc, flowing, picture_of, stamp


def luminance(colour):
    digits = colour[1:] if len(colour) == 7 else "".join(2 * digit for digit in colour[1:])
    channels = [byte / 255 for byte in bytes.fromhex(digits)]
    r, g, b = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 0.2126 * r + 0.7152 * g + 0.0722 * b


def contrast(*colours):
    low, high = sorted(map(luminance, colours))
    return (high + 0.05) / (low + 0.05)


def test_contrast():
    """Text must stand out from the paper and from every shade, on both sides of the palette. The
    measure is the contrast ratio of the Web Content Accessibility Guidelines, which ask for 4.5.
    """
    pairs = [(ink, PAPER) for ink in (INK, GREY, GREEN, RED, AMBER, VIOLET, BLUE)]
    pairs += [(ink, shade) for ink in (INK, BLUE) for shade in SHADES]
    assert min(min(contrast(a, b), contrast(DARK[a], DARK[b])) for a, b in pairs) >= 4.5


def test_pen():
    assert len({(pen.width, pen.dashes) for pen in PENS.values()}) == len(PENS)


def test_rich():
    assert rich("u_1 < C_{k-1}, per_block") == (
        "<i>u</i><sub>1</sub> &lt; <i>C</i><sub><i>k</i>−1</sub>, per_block"
    )


def test_wrapped():
    assert maths("C_{k-1}", 14).width < 0.7 * plain("C_{k-1}", 14).width
    assert plain("<b>$x$", 14).markup == "&lt;b&gt;$x$"
    assert maths("span of B", 14).markup == "span of <tspan font-style='italic'>B</tspan>"
    assert wrapped("one two three\nfour", 60, 14) == ["one two", "three", "four"]


def test_cost_change():
    assert [mixed(Fraction(k, 16)) for k in (0, 32, 420, -5)] == ["0", "2", "26 1/4", "−5/16"]
    assert cost_change(Fraction(3), Fraction(5, 2)) == "cost 3 → 2 1/2 (−1/2)"


def test_flowing():
    dot = Tile(stamp(disc(9), [50 + 15j], fill=INK), 100, 30, "<b>u_1", "two\nlines")
    picture = picture_of([[dot, dot, dot]], 200, "Three dots & nothing else")

    assert fromstring(picture.svg)[0].text == picture.alt  # the file is well-formed XML
    assert picture.height > 2 * (30 + 3 * LINE)  # the third dot has gone to a second line
    assert flowing(picture.svg).count(f"<p>&lt;b&gt;<i>u</i><sub>1</sub></p>{dot.svg()}") == 3


def test_coins_differ():
    values = {"small": Fraction(5, 16), "bridge": Fraction(1, 4), "block": 1, "component": 1}
    samples = [
        Tile(minted(kind, value, fate, [22 + 22j]), 44, 44)
        for fate in ("held", "spent", "made")
        for kind, value in values.items()
    ]
    assert len({sample.svg() for sample in samples}) == 12


def test_paint():
    """A chosen pentagon is shaded. Painted live, it has five edges, five vertices and five coins to
    point at.
    """
    run = Run(graph_of(cycle_edges(range(5))), cycle_edges(range(5)))
    board = board_of(run, positions(run), 200, 200)
    svg = fromstring(paint(board, scene_of(run.start, scheme=CREDITS), live=True).svg())

    assert len(svg.findall(f".//*[@fill='{SHADES[0]}']")) == 1
    assert [len(svg.findall(f".//*[@data-{name}]")) for name in ("edge", "v", "coin")] == [5, 5, 5]


def test_key_rows():
    assert PENS.keys() <= KEY.keys()
    with raises(ValueError, match="no 'marks'"):
        key_tiles(["marked"], {"marks": "cut vertex"})

    assert fromstring(picture_of(key_rows(set(KEY)), 760, "Marks.").svg)[0].text == "Marks."


def test_bill():
    """Two 4-cycles become one 8-cycle. Their eight coins more than pay for the new component and
    its block.
    """
    squares = cycle_edges(range(4)) + cycle_edges(range(4, 8))
    merge = Step("", added=[(0, 4), (1, 5)], removed=[(0, 1), (4, 5)])
    scene = scene_of(Run(graph_of([*squares, *merge.added]), squares).start, merge, scheme=CREDITS)

    assert [item.amount for item in items_of(scene.bill)] == [Fraction(-5, 2), 1, 1]
    picture = picture_of(bill_rows(scene.bill, scene.costs), 2 * WIDTH, bill_words(scene.bill))
    assert "in all −1/2" in picture.alt and "2 − 5/2 = −1/2" in picture.svg


def test_a_coin_that_only_passes_on_is_drawn_once_and_is_not_on_the_bill():
    S = cycle_edges(range(4)) + cycle_edges(range(4, 11))
    ear = Step("", added=[(0, 4), (1, 5)], removed=[(0, 1)])
    start = Run(graph_of([*S, *ear.added]), S).start
    scene = scene_of(start, ear, scheme=CREDITS)

    assert [item.amount for item in items_of(scene.bill)] == [Fraction(-5, 4), 1]
    fates = sorted((coin.kind, fate) for coin, fate in scene.coins.items())
    assert fates == [("block", "held"), ("component", "held"), ("small", "spent")]
    assert [*scene_of(start, scheme=CREDITS).coins.values()] == ["held"] * 3
