"""Read a road network in the TNTP format."""

import re

from vcss2.files.contents import Contents
from vcss2.files.decoding import lines_of
from vcss2.files.errors import check_size, refusal, shown
from vcss2.files.formats.numbered import vertex_count
from vcss2.files.values import link_value, named, number_of, whole

ARC = ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"]


def arc_columns(heading: str, width: int) -> list[str]:
    "The names of the columns after the two ends: the heading's if it fits, or else the usual ones."
    for parts in (heading.split("\t"), heading.split()):
        words = ["_".join(re.findall(r"\w+", x.partition("(")[0].lower())) for x in parts]
        if len(names := list(filter(None, words))) == width:
            return names[2:]
    return ARC


def read_tntp(text: str) -> Contents:
    """A TNTP network.

    Lines such as `<NUMBER OF LINKS> 76` come first, then an arc on each line. `~` begins a comment,
    and the last one above the arcs may head their columns. Most networks number their nodes from 1
    to the declared n, and then all n are vertices, linked or not. Some keep the numbers of a map.
    """
    contents, heading, names = Contents(), "", list[str]()
    declared: dict[str, tuple[str, int]] = {}
    for number, line in lines_of(text, ("#",)):
        if tag := re.match(r"<([^>]*)>\s*(\w*)", line):
            if contents.links:
                raise refusal("a second network begins; keep one graph in a file", number)
            declared[tag[1].upper()] = tag[2], number
        elif "TOTAL OD FLOW" in declared or line.lower().startswith("origin"):
            raise refusal("it is a TNTP table of trips; the links are in the file _net.tntp")
        elif line[0] == "~" or not (contents.links or re.match(r"[;\s]*\d", line)):
            heading = line
        elif declared and (words := re.sub("[;:]", " ", line.partition("~")[0]).split()):
            if len(words) < 2:
                raise refusal(f"a link needs two ends, found {shown(line)}", number)
            names = names or arc_columns(heading, len(words))
            u, v = (number_of(word, number) for word in words[:2])
            contents.links.append((u, v, named(names, words[2:], link_value)))
    if not {"NUMBER OF NODES", "NUMBER OF LINKS"} <= declared.keys():
        raise refusal("a TNTP network needs <NUMBER OF NODES> and <NUMBER OF LINKS>")
    n, m = vertex_count(*declared["NUMBER OF NODES"]), whole(*declared["NUMBER OF LINKS"])
    check_size(n, m)
    contents.arcs = len(contents.links)
    if contents.arcs < m:
        raise refusal(f"it declares {m:,} links but lists {contents.arcs:,}; is it cut short?")
    if contents.arcs > m:
        contents.notes.append(f"it declares {m:,} links but lists {contents.arcs:,}")
    if (first := declared.get("FIRST THRU NODE", ("", 0))[0].lstrip("0")) not in ("", "1"):
        contents.notes.append(
            f"the nodes below {first} are zones, which carry no through traffic; "
            "they were read as ordinary vertices, so an answer may rely on paths through them"
        )
    linked = {end for link in contents.links for end in link[:2]}
    if all(end in range(1, n + 1) for end in linked):
        contents.declare(n)
    elif len(linked) != n:
        contents.notes.append(f"it declares {n:,} nodes but links {len(linked):,}")
    return contents
