"""Give the terms in the book's prose their definitions on hover, from the glossary.

An entry of the glossary is a third-level heading, a paragraph and a picture. The phrases that the
paragraph sets in bold are the ones that are looked for. An entry whose link home is written
`<small data-on="5_small 03_parked">` holds only on pages with one of those words in their path. Of
two entries that hold for the same phrase, the later one wins.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from urllib.parse import quote

from bs4 import Tag

from builder.pages import TOUR_AND_PROOF, Page
from scripts.notebooks import outputs_of, read

MATHS = r"\$\$.*?\$\$|\$.*?\$"


@dataclass(frozen=True, eq=False)
class Term:
    "An entry of the glossary."

    home: Page
    anchor: str
    definition: str  # HTML
    picture: Path  # in the site
    phrases: list[str]
    scope: list[str]  # parts of the paths of its pages; none if it holds everywhere


def entries(glossary: Page) -> Iterator[Tag]:
    "Gather each entry's words and picture side by side."
    for heading in glossary.body.select("h3"):
        after = (tag for tag in heading.next_siblings if isinstance(tag, Tag))
        *words, picture = takewhile(
            lambda tag: tag.name == "p" or "output" in tag.get_attribute_list("class"), after
        )
        column = heading.wrap(glossary.body.new_tag("div"))
        column.extend(words)
        entry = column.wrap(glossary.body.new_tag("section", attrs={"class": "entry"}))
        entry.append(picture)
        yield entry


def read_glossary(pages: Sequence[Page], site: Path) -> list[Term]:
    "The entries. Their pictures are written into the site."
    terms = []
    for glossary in (page for page in pages if page.title == "Glossary"):
        (site / "assets/terms").mkdir()
        outputs = outputs_of(read(glossary.source).cells)
        for number, (entry, output) in enumerate(zip(entries(glossary), outputs, strict=True)):
            heading, words = entry.select("h3")[0], entry.select("p")[0]
            picture = Path(f"assets/terms/{number}.svg")
            (site / picture).write_text(output.data["image/svg+xml"], encoding="utf-8")
            definition = re.sub(r"</?a\b[^>]*>", "", words.decode_contents())
            phrases = [bold.get_text().lower() for bold in words.select("strong")]
            scope = " ".join(str(tag["data-on"]) for tag in entry.select("[data-on]")).split()
            terms.append(Term(glossary, str(heading["id"]), definition, picture, phrases, scope))
    return terms


def in_force(page: Page, glossary: Sequence[Term]) -> dict[str, Term]:
    "The meaning of each phrase on this page."
    path = page.path.as_posix()
    held = (term for term in glossary if not term.scope or any(part in path for part in term.scope))
    return {phrase: term for term in held for phrase in term.phrases}


def link_terms(page: Page, glossary: Sequence[Term]) -> None:
    "Link each term's first mention in each section, and add the definitions that the page needs."
    terms = in_force(page, glossary)
    # Elsewhere these words also have their everyday senses.
    if page.volume not in TOUR_AND_PROOF or not terms or page.title == "Glossary":
        return
    phrases = "|".join(re.escape(p).replace(r"\ ", r"\s") for p in sorted(terms, key=len)[::-1])
    mention = re.compile(rf"{MATHS}|(?<![\w-])({phrases})s?(?![\w-])", re.DOTALL | re.IGNORECASE)
    used: dict[Term, str] = {}  # the id of each definition
    in_section: set[Term] = set()
    for block in page.body.select("h2, p, li"):
        if block.name == "h2":
            in_section.clear()
        for text in block.find_all(string=mention):
            if text.find_parent(["a", "code", "pre", "figure", "strong", "h2", "svg"]):
                continue
            if text.find_parent(role="img"):
                continue
            pieces: list[Tag | str] = []
            done = 0
            for found in mention.finditer(text):
                term = terms.get(" ".join((found[1] or "").lower().split()))
                if term and term not in in_section:
                    in_section.add(term)
                    attributes = {
                        "class": "term",
                        "href": f"{page.link(term.home.path)}#{quote(term.anchor)}",
                        "aria-describedby": used.setdefault(term, f"term-{len(used)}"),
                    }
                    link = page.body.new_tag("a", attrs=attributes, string=found[0])
                    pieces += [text[done : found.start()], link]
                    done = found.end()
            text.replace_with(*pieces, text[done:])
    page.definitions = [
        (name, term.definition, page.link(term.picture)) for term, name in used.items()
    ]
