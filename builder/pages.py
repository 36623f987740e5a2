"""The pages of the static book: each chapter or page of the manual, as parsed HTML."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from urllib.parse import quote

from bs4 import BeautifulSoup, Tag

from builder.cells import markdown_html, notebook_html
from builder.citations import RESULT
from scripts.guards import modules_named
from scripts.notebooks import notebooks_in, read

NBS = Path("nbs")
TOUR_AND_PROOF = ("Start here", "The proof")  # their volumes
# Coloured code is nearly all of a page's tags. It passes through the parser as a comment.
LISTING = re.compile(r"(?s)<pre><span>.*?</pre>")


@dataclass
class Page:
    "A chapter or a page of the manual."

    source: Path  # from the top of the project
    volume: str  # empty for the introduction, as is the part
    part: str
    body: BeautifulSoup
    module: str  # what the chapter exports, if anything
    code: list[str]  # the source of each code cell
    definitions: list[tuple[str, str, str]] = field(default_factory=list)  # id, words, picture

    @cached_property
    def path(self) -> Path:
        "Where the page stands in the site."
        return Path(self.source.as_posix().removeprefix("nbs/")).with_suffix(".html")

    @cached_property
    def title(self) -> str:
        if self.source.name == "README.md":
            return "README"
        return self.body.h1.get_text() if self.body.h1 else self.source.stem

    @cached_property
    def sections(self) -> list[tuple[str, str, str]]:
        "The level, anchor and text of the headings in the page's own contents."
        headings = self.body.select("h2, h3:not(.entry h3)")
        return [(h.name, quote(str(h["id"])), h.get_text()) for h in headings]

    @cached_property
    def results(self) -> dict[str, Tag]:
        "The headings of the paper's numbered results, by name: 'Lemma 9'."
        headings = self.body.select("h2, h3, h4") if self.source.suffix == ".ipynb" else []
        return {name[0]: h for h in headings if (name := RESULT.match(h.get_text()))}

    def html(self, listing: Callable[[str], str]) -> str:
        "The page's text, with each listing of code put back through this function."
        return re.sub(r"(?s)<!--listing (.*?)-->", lambda found: listing(found[1]), str(self.body))

    def link(self, target: Path | str) -> str:
        "The address, from this page, of a file of the site."
        return quote(Path(os.path.relpath(target, self.path.parent)).as_posix())


def anchor(heading: str, source: Path) -> str:
    "The id that Jupyter gives a heading in a notebook, or a git host one in a Markdown file."
    if source.suffix == ".md":
        heading = re.sub(r"[^\w\- ]", "", heading.lower())
    return heading.replace(" ", "-")


def load(source: Path, volume: str = "", part: str = "") -> Page:
    "The page for one notebook or Markdown file."
    if source.suffix == ".md":
        html, modules, code = markdown_html(source.read_text(encoding="utf-8")), [], []
    else:
        notebook = read(source)
        html, modules = notebook_html(notebook), modules_named(notebook)
        code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    body = BeautifulSoup(LISTING.sub(r"<!--listing \g<0>-->", html), "html.parser")
    for heading in body.select("h1, h2, h3, h4, h5, h6"):
        heading["id"] = anchor(heading.get_text(), source)
    for fold in reversed(body.select(".imports + .imports")):  # one fold for a run of them
        fold.find_previous_siblings("details", limit=1)[0].extend(fold.extract().select("div"))
    for note in body.select("blockquote"):
        if note.get_text().strip().startswith(("Departure", "Worked out", "Beyond")):
            note["class"] = "aside"
    for name in body.select("td code"):  # a long name may break, but only between its words
        *words, last = re.split(r"(?<=[_.])(?=[a-z])", name.get_text())
        name.clear()
        name.extend([*(x for word in words for x in (word, body.new_tag("wbr"))), last])
        if source.name == "library.md" and (called := re.match(r"(\w+)\(", name.get_text())):
            name["id"] = f"def-{called[1]}"
    for table in body.select("table"):
        table.wrap(body.new_tag("div", attrs={"class": "table"}))
    for rests in body.select("p > em:first-child"):
        if rests.get_text() == "Rests on:" and rests.parent:
            rests.parent["class"] = "rests"
    return Page(source, volume, part, body, "".join(modules), code)


def folder_title(folder: str) -> str:
    "The name of a volume or a part: '2_the_proof' is 'The proof'."
    return folder.partition("_")[2].replace("_", " ").capitalize()


def all_pages(only: Sequence[Path]) -> list[Page]:
    "The chapters in the order of their folders, which name the volumes and parts; then the manual."
    paths = [path for top in only or [NBS] for path in notebooks_in(top)]
    chapters = [load(path, *map(folder_title, path.parts[1:-1])) for path in paths]
    manual = [Path("README.md"), *sorted(Path("docs").glob("*.md"))]
    return chapters + [load(path, "Manual") for path in manual]
