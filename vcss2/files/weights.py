"""Turn the columns of a file's links into numbers, before any link is merged."""

from decimal import Decimal

from vcss2.files.contents import Attributes, Contents
from vcss2.files.errors import refusal
from vcss2.files.values import Written, value_of
from vcss2.library.weights import WeightError, attribute_named, read_weights
from vcss2.support.messages import text_of
from vcss2.support.numerals import (
    DOUBTFUL,
    USUAL_MARK,
    BadCell,
    Exact,
    doubt,
    is_numeral,
    read_column,
)


def stored(x: Exact) -> Exact | float:
    "A number as an attribute: an int or a float, unless that would lose digits."
    if isinstance(x, Decimal) and x == x.to_integral_value():
        return int(x)
    return float(x) if Decimal(repr(float(x))) == x else x


def keep_cheapest(contents: Contents, weight: str, decimal: str | None) -> None:
    "Make the weights numbers, and keep of repeated links only the cheapest."
    links = [link for link in contents.links if link[0] != link[1]]
    key = attribute_named(weight, links)
    values = [data.get(key) for _, _, data in links]
    try:
        numbers, notes = read_weights(links, values, key, decimal, contents.separator)
    except WeightError as error:
        raise refusal(text_of(error)) from None
    contents.notes += notes
    best: dict[frozenset[object], tuple[Exact, Attributes]] = {}
    for (u, v, data), x in zip(links, numbers, strict=True):
        if isinstance(data[key], str):
            data[key] = stored(x)
        if x < best.setdefault(ends := frozenset((u, v)), (x, data))[0]:
            best[ends] = x, data
    contents.links = [(u, v, best.get(frozenset((u, v)), (0, {}))[1]) for u, v, _ in contents.links]


def settle_column(contents: Contents, key: str, decimal: str | None) -> None:
    """Make numbers of the `Written` cells under a key or, with a decimal mark, of all numerals.

    A doubtful cell that stays text may yet be named as a weight, so the graph then remembers the
    table's separator, and `solve_exact` reads the cell as the command line would.
    """
    holders = [data for _, _, data in contents.links if key in data]
    values = [data[key] for data in holders]
    try:
        numbers, first, rival = read_column(values, decimal, contents.separator)
    except BadCell:  # not a column of numbers
        for data in holders:
            data[key] = value_of(str(data[key])) if type(data[key]) is Written else data[key]
        return
    for data, value, x in zip(holders, values, numbers, strict=True):
        if type(value) is Written:
            grouped = DOUBTFUL.fullmatch(value) and x >= 1000
            data[key] = str(value) if rival else int(x) if grouped else float(x)
        elif decimal and isinstance(value, str) and is_numeral(value) and not value.isdigit():
            data[key] = float(x) if decimal in value or "e" in value.lower() else int(x)
    if first is None:
        return
    if type(holders[first][key]) is int:
        contents.notes.append(doubt(values[first], numbers[first], key))
    elif contents.separator in USUAL_MARK and any(type(data[key]) is str for data in holders):
        contents.attributes["separator"] = contents.separator


def settle_numbers(contents: Contents, weight: str | None, decimal: str | None) -> None:
    "Read the weights, if they are named, and every other column that has a cell in doubt."
    if weight is not None:
        keep_cheapest(contents, weight, decimal)
    unsettled = {
        key: None
        for _, _, data in contents.links
        for key, x in data.items()
        if isinstance(x, str) and (decimal or type(x) is Written or DOUBTFUL.fullmatch(x))
    }
    for key in unsettled:
        settle_column(contents, key, decimal)
