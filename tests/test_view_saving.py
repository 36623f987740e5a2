"""Pictures as files of their own."""

import subprocess
from io import BytesIO

import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread

from conftest import needed
from vcss2.core.steps import Step
from vcss2.examples.lemma_diagrams import diagram
from vcss2.explorer.gallery import exhibits
from vcss2.explorer.session import Session
from vcss2.view.pictures import show
from vcss2.view.stepper import slides
from vcss2.view.strip import telling


def ink(png):
    "How dark each pixel is, on white paper."
    image = imread(BytesIO(png))
    return (1 - image[..., :3].mean(-1)) * (image[..., 3] if image.shape[-1] == 4 else 1)


def test_two_renderers_agree_on_a_bill_with_mixed_numbers(tmp_path):
    rsvg = needed("rsvg-convert", ["rsvg-convert"])  # it brings the library that CairoSVG needs
    from cairosvg import svg2png

    d = diagram("4-cycle across two bridges")
    picture = d.show(Step("From u_1 to v_{k-1}", d.edges("x u, v y"), d.edges("u v")))
    picture.save(path := tmp_path / "bill.svg")
    text = path.read_text(encoding="utf-8")
    assert "3/4</tspan>" in text and "dark" not in text and "dark" in picture.svg
    ours, theirs = ink(svg2png(url=str(path))), ink(subprocess.check_output([rsvg, path]))
    assert ours.shape == theirs.shape == (picture.height, picture.width)
    assert 0.02 < theirs.mean() < 0.1 and np.abs(ours - theirs).mean() < 0.03
    for row in (slice(0, 24), slice(-62, -44)):  # the title and the cost, in any font
        spans = [np.ptp(np.flatnonzero((image[row] > 0.3).any(0))) for image in (ours, theirs)]
        assert 0.95 < spans[0] / spans[1] < 1.35  # spans that overlap would make it narrower


def test_a_stepper_saves_a_frame_or_its_strip(tmp_path):
    G = nx.cycle_graph(9)
    shown = slides([(f"Vertex {v} <fails>", show(G, failed=[v])) for v in G], start=2)
    shown.save(tmp_path / "frame.svg", frame=5)
    shown.save(tmp_path / "strip.svg")
    frame, strip = ((tmp_path / f"{name}.svg").read_text("utf-8") for name in ("frame", "strip"))
    assert [v for v in G if f">Vertex {v} &lt;fails&gt;<" in frame] == [5]
    assert [v for v in G if f">Vertex {v} &lt;fails&gt;<" in strip] == [0, 2, 8]
    with pytest.raises(ValueError, match=r"must end in \.svg"):
        shown.save(tmp_path / "strip.png")
    assert not (tmp_path / "strip.png").exists()


def test_a_strip_leaves_out_only_what_repeats():
    labels = ["splice", "splice", "splice", "ear", "ear", "reach", "glue"]
    titles = ["Start", *(f"Step {i} of 7: {label}" for i, label in enumerate(labels, 1))]
    assert telling([(title, None) for title in titles]) == [0, 1, 3, 4, 5, 6, 7]


def test_the_explorer_saves_the_frame_on_show():
    session = Session(exhibits())
    frame = session.handle({"do": "open", "title": "Try a merge"})["frame"]
    text = session.handle({"do": "picture"})["file"]["text"]
    assert f"<title>{frame['headline']}</title>" in text and ">The cost<" in text
