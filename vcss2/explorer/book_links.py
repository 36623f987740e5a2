"""Link the label of a step to its place in the book."""

# The places are read off the notebooks, so no renaming can leave a link stale. A label such as
# "Lemma 11, swing" leads to the heading "Swing" in one of that lemma's chapters, or else to the
# heading above the code that spells the label out. Where the proof's chapters have neither, it
# leads to the heading of the last result that it names.

import json
import os
import re
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

PROOF, POLISHING = "2_the_proof", "3_in_practice/2_polishing"
RESULT = re.compile(r"(?:Theorem|Lemma|Corollary|Claim) \d+\b")
LABEL = re.compile(r'"((?:Lemma \d+|Polish),[^"{]*)')


class Sign(NamedTuple):
    address: str
    heading: str


Signs = dict[str, Sign]  # by the start of a label, in lower case


def _signs_in(notebook: Path, address: str) -> Signs:
    headings, spelt, sign = [], dict[str, Sign](), Sign(address, notebook.stem)
    for cell in json.loads(notebook.read_text(encoding="utf-8"))["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            for heading in re.findall(r"(?m)^#+ (.+)", source):
                heading = re.sub("[`*]", "", heading).strip()
                headings.append(
                    sign := Sign(f"{address}#{quote(heading.replace(' ', '-'))}", heading)
                )
        elif source.startswith("#| export"):
            spelt = dict.fromkeys(LABEL.findall(source), sign) | spelt
    results = {found[0]: sign for sign in headings[::-1] if (found := RESULT.match(sign.heading))}
    cases = {
        f"{lemma}, {sign.heading.partition(':')[0].removeprefix('The ')}": sign
        for lemma in sorted({*results, *(start.partition(",")[0] for start in spelt)})
        for sign in headings
    }
    spelt = {start: sign for start, sign in spelt.items() if start.partition(",")[2].strip()}
    return {
        start.lower(): sign for signs in (spelt, cases, results) for start, sign in signs.items()
    }


def signposts(book: Path, start: Path, suffix: str = ".ipynb") -> Signs:
    "The places in the folder `book`, with addresses that lead there from the folder `start`."
    signs: Signs = {}
    for part in (PROOF, POLISHING):
        for notebook in sorted((book / part).rglob("[0-9]*.ipynb")):
            if ".ipynb_checkpoints" not in notebook.parts:
                address = Path(os.path.relpath(notebook.with_suffix(suffix), start)).as_posix()
                signs = _signs_in(notebook, quote(address)) | signs
    return signs


def nearby_signposts() -> Signs:
    "The places in the book, if this notebook stands in it or beside it. Otherwise none."
    here = Path.cwd()
    books = (folder / "nbs" for folder in (here, *here.parents))
    book = next((book for book in books if (book / PROOF).is_dir()), None)
    try:
        return signposts(book, here) if book else {}
    except (OSError, ValueError, KeyError):  # a broken chapter must not stop the explorer
        return {}


def sign_for(label: str, signs: Signs) -> Sign | None:
    "Where the step with this label is explained."
    starts = [key for key in signs if "," in key and label.lower().startswith(key)]
    keys = [*sorted(starts, key=len, reverse=True), *map(str.lower, RESULT.findall(label)[::-1])]
    return next((signs[key] for key in keys if key in signs), None)
