"""Read a network of SNDlib, in its native form or in XML."""

# A file lists nodes, links and demands. A demand has two ends just as a link has, but is traffic
# and not cable, so demands are passed over. Both forms give the same graph.
#
# A node's place is `x` and `y`. Some instances give pixels, so it is `longitude` and `latitude` as
# well only if all places fit on the globe. A link has four figures, and modules of capacity that
# can be bought for it. The first module's figures get names of their own, so that they can serve as
# weights.

import re
from typing import NamedTuple

from vcss2.files.contents import Attributes, Contents
from vcss2.files.decoding import lines_of
from vcss2.files.errors import check_depth, refusal, shown
from vcss2.files.formats.safe_xml import tree_of
from vcss2.files.values import value_of

FIGURES = ["preinstalled_capacity", "preinstalled_cost", "routing_cost", "setup_cost"]


def add_node(contents: Contents, name: str, place: list[str], line: int) -> None:
    "Add a node, with its coordinates if it has any."
    if not name or name in contents.vertices:
        raise refusal(
            f"two nodes have the id {shown(name)}" if name else "a node needs an id", line
        )
    contents.vertices[name] = {axis: value_of(x) for axis, x in zip("xy", place, strict=False) if x}


def link_data(name: str, figures: list[str], modules: list[str]) -> Attributes:
    "A link's attributes. `modules` has a capacity and a cost for each."
    data: Attributes = {"id": name} | dict(zip(FIGURES, map(value_of, figures), strict=False))
    values = list(map(value_of, modules))
    data.update(zip(["module_capacity", "module_cost"], values, strict=False))
    if len(values) > 2:
        data.update(module_capacities=values[::2], module_costs=values[1::2])
    return data


def add_link(contents: Contents, ends: list[str], data: Attributes, line: int) -> None:
    "Add a link between two of the nodes."
    if len(ends) != 2 or not all(ends):
        raise refusal(f"the link {shown(data['id'])} needs two ends", line)
    for end in ends:
        if end not in contents.vertices:
            raise refusal(f"no node has the id {shown(end)}", line)
    contents.links.append((ends[0], ends[1], data))


def finished(contents: Contents, geographical: bool) -> Contents:
    "The contents, with degrees where its coordinates may be such."
    if not contents.links:
        raise refusal("this SNDlib file lists no links; it may hold only demands")
    placed = [data for data in contents.vertices.values() if data]
    if geographical and all(
        isinstance(x := data.get(axis), int | float) and abs(x) <= most
        for data in placed
        for axis, most in [("x", 180), ("y", 90)]
    ):
        for data in placed:
            data.update(longitude=data["x"], latitude=data["y"])
    return contents


class Item(NamedTuple):
    "A word, and what stands in the brackets after it, if any."

    word: str
    line: int
    inside: list["Item"]

    def words(self) -> list[str]:
        return [item.word for item in self.inside]


def items_of(text: str) -> list[Item]:
    "The sections of a native file."
    open_ = [Item("", 0, [])]
    for number, line in lines_of(text, ("#", "?")):
        for word in re.findall(r"(?<!\S)#.*|[()]|[^\s()]+", line):
            items = open_[-1].inside
            if word == "(":
                if not items or items[-1].inside:
                    items.append(Item("", number, []))
                open_.append(items[-1])
                check_depth(len(open_) - 1, number)
            elif word == ")":
                if open_.pop() and not open_:
                    raise refusal("a ')' closes nothing", number)
            elif word[0] != "#":
                items.append(Item(word, number, []))
    if len(open_) > 1:
        raise refusal("this '(' is never closed; is it cut short?", open_[-1].line)
    return open_[0].inside


def native_links(contents: Contents, items: list[Item]) -> None:
    "Add the links of a LINKS section: each is a name with its ends, and the figures after it."
    k = 0
    while k < len(items):
        link, figures, k = items[k], list[Item](), k + 1
        # A link's name may be a number, but then names follow it in brackets, on a later line.
        while k < len(items) and len(figures) < 4 and not (figures and figures[-1].inside):
            if items[k].inside and items[k].line > link.line and len(figures) < 3:
                break
            figures.append(items[k])
            k += 1
        data = link_data(
            link.word, [x.word for x in figures], figures[-1].words() if figures else []
        )
        add_link(contents, link.words(), data, link.line)


def read_native(text: str) -> Contents:
    """An SNDlib network in the native form.

    Words and brackets, however they are broken into lines. A section is `NODES ( ... )`, a node is
    `name ( x y )`, and a link is `name ( end end ) four figures ( modules )`.
    """
    if kind := re.search(r"^\s*\?SNDlib.*type: *(solution|model)", text[:2000], re.MULTILINE):
        raise refusal(f"it is an SNDlib {kind[1]}, not a network")
    contents, sections = Contents(), dict[str, list[Item]]()
    for item in items_of(text):
        if item.inside and sections.setdefault(item.word.upper(), item.inside) is not item.inside:
            raise refusal("a second network begins; keep one graph in a file", item.line)
    for node in sections.get("NODES", []):
        add_node(contents, node.word, node.words(), node.line)
    native_links(contents, sections.get("LINKS", []))
    return finished(contents, geographical=True)


PATHS = ["preInstalledModule capacity", "preInstalledModule cost", "routingCost", "setupCost"]


def read_xml(text: str) -> Contents:
    """An SNDlib network in XML.

    A figure that is left out is zero.
    """
    structures = list(tree_of(text, "network").find("networkStructure"))
    if len(structures) != 1:
        raise refusal(
            "an SNDlib network has one <networkStructure>; other XML networks are not read"
        )
    contents, structure = Contents(), structures[0]
    for node in structure.find("nodes", "node"):
        place = [node.text_at("coordinates", axis) for axis in "xy"]
        add_node(contents, node.given.get("id", "").strip(), place, node.line)
    for link in structure.find("links", "link"):
        figures = [link.text_at(*path.split()) or "0.0" for path in PATHS]
        offers = link.find("additionalModules", "addModule")
        modules = [offer.text_at(tag) for offer in offers for tag in ("capacity", "cost")]
        data = link_data(link.given.get("id", ""), figures, modules)
        add_link(contents, [link.text_at("source"), link.text_at("target")], data, link.line)
    kinds = [nodes.given.get("coordinatesType") for nodes in structure.find("nodes")]
    return finished(contents, geographical="pixel" not in kinds)


def read_sndlib(text: str) -> Contents:
    "An SNDlib network in either form."
    return read_xml(text) if re.match(r"\s*<", text) else read_native(text)
