"""Read a MATPOWER case: the buses of a power grid, and its branches in service."""

# It is a MATLAB function that fills in the matrices `bus` and `branch`. It is never run: we read
# the two matrices as they are written. Many cases go on to convert units, which changes no link and
# gets a note. Any other change to either matrix is a reason to refuse.

import re

from vcss2.files.contents import Contents
from vcss2.files.decoding import line_at
from vcss2.files.errors import check_depth, counted, refusal
from vcss2.files.values import named, number_of

Rows = list[tuple[int, list[str]]]

NOT_CODE = re.compile(
    r"^[ \t]*+[%#]\{[ \t]*+$(?s:.*?)(?:^[ \t]*+[%#]\}|\Z)"  # a block of comments
    r"|(?<![\w)\]}])('[^'\n]*+'|\"[^\"\n]*+\")|[%#].*|(\.\.\.).*",
    re.MULTILINE,
)
FIGURES = re.compile(  # the columns that make no link, by number or by name
    r"[3-9]|1[023]|BR_[RXB]|RATE_[ABC]|TAP|SHIFT|[PQ]D|[GB]S|V[MA]|(V|ANG)M(AX|IN)|BASE_KV|ZONE"
)


def without_comments(text: str) -> str:
    "The code of a MATLAB file, on the same lines."
    return NOT_CODE.sub(lambda x: x[1] or x[2] or "\n" * x[0].count("\n"), text)


def assignments(code: str, name: str) -> list[re.Match[str]]:
    "The statements that set this matrix, each with the part that it sets, if not the whole."
    before = r"(?:^|[;,])[ \t]*+(?:\w++\.)?"
    after = r"[ \t]*+(\([^;\n]{0,300}?\))?[ \t]*+[-+*/]?=(?!=)\s*+"
    return list(re.finditer(before + name + after, code, re.MULTILINE))


def only_converts(change: re.Match[str]) -> bool:
    "Does this statement leave alone the columns that make the graph?"
    part = re.search(r",\s*+(\[[\w\s,]*+\]|\w++)\s*+\)$", change[1] or "")
    columns = re.findall(r"\w+", part[1]) if part else []
    deletes = change.string.startswith("[]", change.end())
    return bool(columns) and not deletes and all(map(FIGURES.fullmatch, columns))


def matrix_of(code: str, name: str, notes: list[str]) -> Rows:
    "The rows of a matrix that is written out, each with its line."
    if not (found := assignments(code, name)):
        raise refusal(f"the MATPOWER matrix 'mpc.{name} = [ ... ]' is missing")
    for change in found[1:]:
        if not only_converts(change):
            number = line_at(code, change.end())
            raise refusal(f"code changes mpc.{name}, and is not run; save it with savecase", number)
    if found[1:]:
        number = line_at(code, found[1].end())
        notes.append(f"did not run line {number}, so the figures of mpc.{name} are as listed")
    number = line_at(code, found[0].end())
    check_depth(code[found[0].end() :][:1000].split("]")[0].count("["), number)
    body = re.compile(r"\[([^\[\]]*+)\][ \t]*+(?:[;,\n]|\Z)").match(code, found[0].end())
    if not body or found[0][1]:
        raise refusal(f"mpc.{name} is not one matrix of numbers; is it cut short?", number)
    rows: Rows = []
    for row in re.finditer(r"((?:\.\.\.\n|[^;\n])*+)[;\n]?", body[1]):
        if words := row[1].replace("...", " ").replace(",", " ").split():
            rows.append((number, words))
            if len(words) != len(rows[0][1]):
                raise refusal(f"this row of mpc.{name} is not as long as the first", number)
        number += row[0].count("\n")
    return rows


BUS = ["type", "Pd", "Qd", "Gs", "Bs", "area", "Vm", "Va", "baseKV", "zone"]
BRANCH = ["r", "x", "b", "rateA", "rateB", "rateC", "ratio", "angle"]


def bus_names(code: str) -> list[str]:
    "The names in mpc.bus_name, if it is there."
    cells = re.search(r"\.bus_name\s*+=\s*+\{((?:'[^'\n]*+'|[^'{}])*+)\}", code)
    names = re.findall(r"'((?:[^'\n]|'')*+)'", cells[1]) if cells else []
    return [" ".join(name.replace("''", "'").split()) for name in names]


def read_matpower(text: str) -> Contents:
    """The buses of a MATPOWER case, and its branches in service.

    A branch is a link if it is in service: its eleventh column is not 0, and neither end is a bus
    of type 4, which MATPOWER counts as switched off. DC lines are not branches.
    """
    code, contents = without_comments(text), Contents()
    for line, words in matrix_of(code, "bus", contents.notes):
        if (bus := number_of(words[0], line)) in contents.vertices:
            raise refusal(f"two buses have the number {bus}", line)
        contents.vertices[bus] = named(BUS, words[1:])
    if len(names := bus_names(code)) == len(contents.vertices):
        for data, name in zip(contents.vertices.values(), names, strict=True):
            data["label"] = name
    off = {bus for bus, data in contents.vertices.items() if data.get("type") == 4}
    branches = matrix_of(code, "branch", contents.notes)
    for line, words in branches:
        if len(words) < 11:
            raise refusal("a MATPOWER branch needs 11 columns, up to its status", line)
        u, v, status = (number_of(words[k], line) for k in (0, 1, 10))
        for bus in (bus for bus in (u, v) if bus not in contents.vertices):
            raise refusal(f"no bus has the number {bus}", line)
        if status and u not in off and v not in off:
            contents.links.append((u, v, named(BRANCH, words[2:])))
    contents.vertices = {bus: data for bus, data in contents.vertices.items() if bus not in off}
    if idle := len(branches) - len(contents.links):
        contents.notes.append(f"left out {counted(idle, 'branch', 'branches')} not in service")
    if off:
        contents.notes.append(f"left out {counted(len(off), 'bus', 'buses')} of type 4, isolated")
    if assignments(code, "dcline"):
        contents.notes.append("left out the DC lines, which are not branches")
    return contents
