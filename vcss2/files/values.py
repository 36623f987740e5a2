"""Read the words of a file as counts and as the values of attributes."""

import math
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from vcss2.files.contents import Attributes
from vcss2.files.errors import refusal, shown
from vcss2.support.numerals import DOUBTFUL, exact

NUMBER = re.compile(r"[+-]?+(?:(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+)")


def whole(word: str, line: int | None = None) -> int:
    "A count or a vertex number."
    if not (word.isascii() and word.isdigit()):
        raise refusal(f"expected a whole number, found {shown(word)}", line)
    if len(word) > 100:
        raise refusal(f"the number {shown(word)} is over every limit", line)
    return int(word)


def value_of(word: str) -> int | float | str:
    """The number that a word spells, or else the word. Codes such as 007 stay text.

    A count or a vertex number must be a whole number. An attribute is a number if it looks like one
    and text otherwise, so that a faulty attribute never stops the links from being read.
    """
    if len(word) > 100 or not NUMBER.fullmatch(word):
        return word
    digits = word.lstrip("+-")
    if not digits.isdigit():
        return float(word)
    return word if digits[0] == "0" and len(digits) > 1 else int(word)


class Written(str):
    "A link's number that a float might misread. It stays text until its whole column is known."


def link_value(word: str, in_table: bool = False) -> int | float | str:
    "Like `value_of`, for an attribute that may be a weight. Only in a table is `1.200` in doubt."
    if type(x := value_of(word)) is not float:
        return x
    long = (len(word) > 15 or x > 2**53) and 0 < x < math.inf and exact(x) != Decimal(word)
    return Written(word) if long or (in_table and DOUBTFUL.fullmatch(word)) else x


def named(names: list[str], words: list[str], read: Callable[[str], Any] = value_of) -> Attributes:
    "Figures under their names."
    return dict(zip(names, map(read, words), strict=False))


def number_of(word: str, line: int) -> int:
    "A whole number, which a program may have printed as 7.0 or 7e+00."
    x = value_of(word)
    return int(x) if isinstance(x, float) and x.is_integer() else whole(word, line)
