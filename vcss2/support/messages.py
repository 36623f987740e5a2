"""Errors and notes that carry the option which settles them, for each front end to word."""

from collections.abc import Callable
from typing import NamedTuple


class Option(NamedTuple):
    "An option by its name in Python, with the value to give it or a placeholder."

    name: str
    value: str | bool = ""
    is_command: bool = False  # a function to call instead


Wording = Callable[[Option], str]


def as_argument(option: Option) -> str:
    "An option as a Python caller gives it."
    if option.is_command:
        return f"vcss2.{option.name}"
    value = f'"{option.value}"' if isinstance(option.value, str) else option.value
    return f"{option.name}={value if option.value else ''}"


class Message(str):
    "Text with options in it. As a string, it is worded for Python. An f-string drops the options."

    parts: list[str | Option]


def message(*parts: str | Option) -> Message:
    "These texts, messages and options in a row."
    flat = [x for part in parts for x in (part.parts if isinstance(part, Message) else [part])]
    text = Message("".join(as_argument(x) if isinstance(x, Option) else x for x in flat))
    text.parts = flat
    return text


def text_of(error: BaseException) -> str:
    "What an error says, with its options if it carries any."
    return error.args[0] if error.args and isinstance(error.args[0], Message) else str(error)


def worded(text: str, wording: Wording) -> str:
    "A message with its options in a front end's words. The user's own text is never touched."
    return "".join(wording(x) if isinstance(x, Option) else x for x in message(text).parts)
