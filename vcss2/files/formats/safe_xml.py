"""Parse XML without entities, for GraphML, GEXF and SNDlib."""

# An XML file can declare entities that expand a thousandfold, or that fetch other files. One that
# declares any is refused before anything could be expanded or fetched. Only XML's own five, such as
# `&amp;`, and numbered characters are understood. We listen to the expat parser directly, which
# also gives every error its line.

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from vcss2.files.errors import FileError, check_depth, refusal, shown

FOREIGN_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)\w+;")
BARE_AMPERSAND = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|(&)(?!#?\w+;)", re.DOTALL)


def parser_for(text: str) -> expat.XMLParserType:
    "A parser that refuses entities."
    parser = expat.ParserCreate("utf-8")  # the text is decoded already, whatever it declares

    def refuse_entities(*_: object) -> None:
        cause = "it uses XML entities, which are not expanded; write them out"
        raise refusal(cause, parser.CurrentLineNumber)

    def check_doctype(*_: object) -> None:
        if FOREIGN_ENTITY.search(text):  # under a DOCTYPE, expat would pass over these in silence
            refuse_entities()

    parser.buffer_text = True
    parser.EntityDeclHandler, parser.StartDoctypeDeclHandler = refuse_entities, check_doctype
    return parser


def mended(text: str) -> bytes:
    "XML with its two commonest slips mended: space before the declaration, and a bare &."
    if declaration := re.match(r"(\s+)(<\?xml[^>]*>)", text):
        text = declaration[2] + declaration[1] + text[declaration.end() :]
    if "&" in text:
        text = BARE_AMPERSAND.sub(lambda match: "&amp;" if match[1] else match[0], text)
    return text.encode(errors="replace")


def broken(error: expat.ExpatError) -> FileError:
    "The refusal of XML that is not well-formed."
    return refusal(f"the XML is broken: {expat.ErrorString(error.code)}", error.lineno)


@dataclass(slots=True)
class Element:
    "An XML element, and the line on which it opens."

    tag: str
    given: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def find(self, *path: str) -> Iterator["Element"]:
        "The elements that this path of tags leads to."
        for child in self.children:
            if child.tag == path[0]:
                yield from child.find(*path[1:]) if path[1:] else [child]

    def text_at(self, *path: str) -> str:
        "The text of the first of them, if any."
        return next((element.text.strip() for element in self.find(*path)), "")


def tree_of(text: str, root: str) -> Element:
    """The elements of a text whose root has this tag.

    Namespaces are ignored, since files get them wrong.
    """
    parser, open_ = parser_for(text), [Element("", {}, 0)]
    pieces: list[list[str]] = [[]]  # of the text of each open element

    def start(tag: str, given: dict[str, str]) -> None:
        check_depth(len(open_), parser.CurrentLineNumber)
        element = Element(tag.rpartition(":")[2], given, parser.CurrentLineNumber)
        if len(open_) == 1 and element.tag.lower() != root:
            raise refusal(f"it is XML with the root {shown(tag)}, not {root!r}", element.line)
        open_[-1].children.append(element)
        open_.append(element)
        pieces.append([])

    def end(_: str) -> None:
        open_.pop().text = "".join(pieces.pop())

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: pieces[-1].append(piece)
    try:
        parser.Parse(mended(text), True)
    except expat.ExpatError as error:
        raise broken(error) from None
    return open_[0].children[0]
