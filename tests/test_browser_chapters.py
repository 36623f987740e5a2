"""The chapters that run in the page, on Pyodide in a real Chromium."""

import json
from pathlib import Path

import nbformat
import networkx as nx
import pytest
from playwright.sync_api import expect

import vcss2
from benchmarks.hosts import outcome, run_chapter
from builder.live import Cell
from scripts.guards import modules_named
from scripts.notebooks import is_picture, notebooks_in, read
from test_browser_finding import AXE
from test_browser_screens import FAULTS
from vcss2.examples.book import book_settings

ROOT = Path(__file__).parents[1]
LEMMA_16 = "2_the_proof/5_small_components/02_one_neighbour"
CHECKER = "3_in_practice/3_exact_answers/04_checker"
RUN = """async ({cells, ...begin}) => {
  const answer = () => new Promise((done) => (worker.onmessage = ({data}) => done(data)));
  const ask = async (message) => {
    worker.postMessage({message});
    return JSON.parse((await answer()).reply);
  };
  if (!window.worker) {
    window.worker = new Worker("explorer/worker.js", {type: "module", name: "chapter"});
    await answer();
  }
  await ask({do: "begin", cells, ...begin});
  const results = [];
  for (const {id} of cells) results.push(await ask({do: "run", cell: id}));
  return results;
}"""


def test_every_chapter_of_the_tour_and_the_proof_runs_on_pyodide(page, host, site):
    page.goto(f"{host}README.html")
    parts = [*ROOT.glob("nbs/[12]_*"), ROOT / f"nbs/{CHECKER}.ipynb"]
    left_out = []
    for path in (path for part in parts for path in notebooks_in(part)):
        cells = [cell for cell in read(path).cells if cell.cell_type == "code"]
        html = (site / path.relative_to(ROOT / "nbs")).with_suffix(".html").read_text("utf-8")
        assert ('<button name="run"' in html) == bool(cells)
        message = {
            "cells": [Cell(c.id, c.source, "", False)._asdict() for c in cells],
            "settings": book_settings()._asdict(),
            "folder": path.parent.relative_to(ROOT).as_posix(),
            "module": "".join(modules_named(read(path))),
            "picked": None,
        }
        results, checks = page.evaluate(RUN, message), 0
        for cell, result in zip(cells, results, strict=True):
            assert "error" not in result, (path.name, result["error"])
            if "lacks" in result:
                left_out.append(path.stem)
            else:
                checks += result["checks"]
                assert bool(result["html"]) == bool(cell.outputs), (path.name, cell.source)
                assert ("vcss2-svg" in result["html"]) == any(map(is_picture, cell.outputs))
        assert not results or results[-1]["held"] == checks, path.name
    assert len(left_out) <= 5, left_out


def cell_with(page, code):
    "The cell that holds this code, unfolded and in its editor."
    name = page.locator("[data-cell]", has_text=code).first.get_attribute("data-cell")
    cell = page.locator(f'[data-cell="{name}"]')
    cell.evaluate("cell => cell.closest('details')?.setAttribute('open', '')")
    cell.get_by_role("button", name="Edit").click()
    expect(cell.get_by_role("textbox")).to_be_focused()
    return cell


def rewrite(cell, code):
    "Put this code in the cell, and run."
    cell.get_by_role("textbox").press("Control+a")
    cell.page.keyboard.insert_text(code)
    cell.page.keyboard.press("Shift+Enter")


def source_with(chapter, code):
    cell = next(cell for cell in read(ROOT / f"nbs/{chapter}.ipynb").cells if code in cell.source)
    return "\n".join(line for line in cell.source.split("\n") if not line.startswith("#|"))


def downloaded(page, button):
    with page.expect_download() as download:
        button.click()
    return nbformat.read(download.value.path(), as_version=4)


def test_a_reader_breaks_lemma_16_stops_a_loop_and_resets(page, host):
    asked, errors = [], []
    page.context.on("request", lambda request: asked.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(f"{host}{LEMMA_16}.html?seed=5#code=print(1)")
    page.locator("html[data-fitted]").wait_for()
    assert not [url for url in asked if "explorer/" in url or url.endswith(".ipynb")]
    passed, pictures = run_chapter(page), page.locator(".vcss2-picture").count()
    assert passed == "The chapter ran. 13 of 13 checks passed."

    cell, good = cell_with(page, "def case3"), source_with(LEMMA_16, "def case3")
    rewrite(cell, good.replace("s.x, s.y, note", "s.x, s.u, note"))
    assert outcome(page).startswith("Lemma 16 broke its promise. 2 cells failed, and 11 of 13")
    expect(page.locator(".error").first).to_contain_text("Lemma 16, case 3 broke its promise")
    assert page.locator(".vcss2-picture").count() == pictures - 1

    page.reload()
    expect(cell).to_contain_text("s.x, s.u, note")
    edited = downloaded(page, page.get_by_role("button", name="Download with my edits"))
    plain = downloaded(page, page.get_by_role("link", name="Download the notebook"))
    nbformat.validate(edited)
    assert plain == read(ROOT / f"nbs/{LEMMA_16}.ipynb")
    changed = [c.source.replace("s.x, s.y, note", "s.x, s.u, note") for c in plain.cells]
    assert [c.source for c in edited.cells] == changed

    rewrite(cell, f"{good}\nprint('<b>')\nimport numpy")
    assert outcome(page).startswith("ModuleNotFoundError")
    expect(page.locator(".output pre")).to_have_text("<b>")
    expect(page.locator(".error button")).to_have_text("Line 26 of this cellimport numpy")
    expect(cell.locator(".cm-lintRange-error")).to_have_text("import numpy")
    page.add_script_tag(path=AXE)
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    assert [v["id"] for v in found if v["impact"] in ("serious", "critical")] == []

    rewrite(cell, f"{good}\nquarter = Fraction(1, 4)")  # only the chapter imports it
    assert outcome(page).startswith("RuntimeError. 1 cell failed")
    expect(page.locator(".error")).to_contain_text("have not tried your edit")

    rewrite(cell, good.replace('"xy is a bridge."', "while True: pass"))
    expect(page.locator("#run output")).to_contain_text("cell 8 of")
    page.get_by_role("button", name="Stop").click()
    assert outcome(page).startswith("Stopped in cell 8")
    cell.get_by_role("button", name="Reset").click()
    assert outcome(page) == passed
    assert page.locator(".vcss2-picture").count() == pictures and not page.locator(".error").count()
    assert page.evaluate("localStorage.length") == 0
    assert not errors and all(url.startswith((host, "data:", "blob:")) for url in asked)


def test_settings_and_an_exercise_on_a_phone(page, host):
    chapter = "2_the_proof/7_the_theorem/02_theorem"
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{host}{chapter}.html")
    page.get_by_role("button", name="ε, seed, trials").click()
    page.get_by_label("trials").fill("2")
    page.locator("[name=eps]").fill("0.125")
    cell = cell_with(page, "def across")
    solution = source_with(chapter, "def solution").partition("assert")[0]
    rewrite(cell, f"{solution}print(book.eps, book.seed, book.trials)\nexercise(solution)")
    assert outcome(page).endswith("The exercise is solved.")
    shown = cell.locator("+ .output")
    expect(shown).to_have_text("0.125 0 2 ✓ All 12 instances pass.")

    page.get_by_role("button", name="Run on new random graphs").click()
    outcome(page)
    expect(shown).to_contain_text(f"0.125 {page.get_by_label('seed').input_value()} 2")
    page.locator(".vcss2-stepper").first.get_by_role("button", name="Next").click()
    expect(page.locator(".vcss2-stepper .caption:visible").first).to_contain_text("Step")

    page.get_by_role("button", name="Reset all").click()
    assert outcome(page).endswith("The exercise is still open.")
    expect(shown.get_by_role("img")).to_contain_text("instances fail")
    assert page.evaluate(FAULTS) == []


def test_the_checker_reads_the_file_that_is_picked(page, host, tmp_path):
    G = nx.petersen_graph()
    vcss2.prove(G, vcss2.solve(G).edges).save(path := tmp_path / "mine.json")
    page.goto(f"{host}{CHECKER}.html")
    page.get_by_label("Check a proof file").set_input_files(path)
    expect(page.locator(".output", has_text="less than 11; the answer is optimal")).to_be_visible()
    assert outcome(page).endswith("1 cell cannot run in a browser.")
    stored = page.locator(".output", has_text="needs SciPy")
    expect(stored).to_contain_text("no such answer costs less than 51")

    (false := tmp_path / "false.json").write_text(
        json.dumps(json.loads(path.read_text()) | {"bound": 12})
    )
    page.get_by_label("Check a proof file").set_input_files(false)
    expect(page.locator(".output", has_text="it claims 12, but proves only 11")).to_be_visible()
    assert outcome(page).startswith("A check failed")


def test_typing_goes_where_the_click_was_and_reaches_another_tab(page, host):
    page.goto(f"{host}{LEMMA_16}.html")
    page.get_by_text('"the neighbour is large"').click(position={"x": 1, "y": 5})
    expect(page.get_by_role("textbox")).to_be_focused()
    page.keyboard.type("f")
    with page.expect_popup() as opened:
        page.evaluate("() => { open(location.href); }")
    other = opened.value.get_by_role("textbox")
    expect(other).to_contain_text('"Lemma 16", f"the neighbour is large"')
    page.keyboard.type("r")
    expect(other).to_contain_text('fr"the neighbour')


@pytest.mark.parametrize("button", ["Run", "Edit"])
def test_opened_as_a_file_a_chapter_says_what_it_needs(page, site, button):
    page.goto((site / f"{LEMMA_16}.html").as_uri())
    page.get_by_role("button", name=button, exact=True).last.click()
    expect(page.locator("#run output")).to_be_in_viewport()
    expect(page.locator("#run output")).to_contain_text("needs a web server")
