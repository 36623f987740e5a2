"""The one error that readers and writers raise, and the limits on a file."""

from vcss2.support.messages import Option, message

AS_EDGELIST, AS_TABLE = Option("format", "edgelist"), Option("format", "table")
COLUMNS = Option("columns", "A,B")


class FileError(ValueError):
    "A file cannot be read or written as a graph. The message names the file, line and cause."


def refusal(cause: str, line: int | None = None) -> FileError:
    """An error that reads well after a file's name.

    A reader knows the cause and the line. The file's name is added further out.
    """
    return FileError(message(f", line {line}: " if line else ": ", cause))


def shown(value: object) -> str:
    "A piece of a file, short and safe to print."
    text = repr(value)
    return text if len(text) <= 50 else text[:47] + "..."


def counted(count: int, noun: str, plural: str = "") -> str:
    "A number with its noun."
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


MAX_VERTICES = 10_000_000
MAX_LINKS = 50_000_000
MAX_UNLINKED = 1_000_000
MAX_DEFAULTS = 2_000_000  # values filled in, beyond twenty for each vertex or link
MAX_DEPTH = 100


def check_size(vertices: int, links: int = 0, line: int | None = None) -> None:
    """Refuse a graph beyond the limits.

    Some formats declare a number of vertices, so twenty bytes could ask for gigabytes. The number
    is checked before anything is allocated.
    """
    if vertices > MAX_VERTICES:
        raise refusal(f"{vertices:,} vertices are over the limit of {MAX_VERTICES:,}", line)
    if links > MAX_LINKS:
        raise refusal(f"{links:,} links are over the limit of {MAX_LINKS:,}", line)


def check_unlinked(vertices: int, links: int) -> None:
    "Refuse a number of vertices that runs far ahead of the links."
    if vertices > 2 * links + MAX_UNLINKED:
        cause = f"of its {vertices:,} vertices, those without a link are over the limit of "
        raise refusal(f"{cause}{MAX_UNLINKED:,}")


def check_depth(depth: int, line: int | None = None) -> None:
    "Refuse nesting beyond the limit."
    if depth > MAX_DEPTH:
        raise refusal(f"the nesting is over the limit of {MAX_DEPTH} levels", line)
