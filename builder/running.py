"""Which chapters run in the page, with which settings, and the prose that one of them reads."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from builder.pages import TOUR_AND_PROOF, Page
from scripts.notebooks import read
from vcss2.examples.book import book_settings


def runs(page: Page) -> bool:
    "Does this chapter run in the page? The others need SciPy throughout."
    return bool(page.code) and (page.volume in TOUR_AND_PROOF or page.module == "checker")


def settings_of(page: Page) -> dict[str, tuple[float, bool]]:
    "The value of each setting, and whether the chapter reads it."
    code = "\n".join(page.code)
    used = re.findall(r"\b(?:book|settings|book_settings\(\))\.(\w+)", code)
    return {name: (value, name in used) for name, value in book_settings()._asdict().items()}


def prose_of(pages: Sequence[Page]) -> Iterator[tuple[Path, str]]:
    "The notebooks of the proof with their prose alone, from which its map is read."
    for page in filter(runs, pages):
        cells = [cell for cell in read(page.source).cells if cell.cell_type == "markdown"]
        yield page.source, json.dumps({"cells": cells})
