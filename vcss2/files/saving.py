"""Save files whole or not at all, and never over the input."""

import os
import stat
import sys
from collections.abc import Mapping
from typing import IO

from vcss2.files.errors import FileError
from vcss2.support.whole_files import is_stream, write_whole


def identity(path: str, standard: IO[str]) -> tuple[int, int] | None:
    "What tells a regular file from every other, whatever it is called. `-` is the standard stream."
    try:
        status = os.fstat(standard.fileno()) if path == "-" else os.stat(path)
    except (OSError, ValueError, AttributeError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def check_not_input(path: str, source: str) -> None:
    "Refuse to write to the input. The path `-` is standard output."
    if (file := identity(path, sys.stdout)) and file == identity(source, sys.stdin):
        name = "standard output" if path == "-" else path
        raise FileError(f"{name}: that is the input file; choose another name")


def check_destination(path: str, source: str) -> None:
    """Refuse a path that cannot be written, or that is the input.

    Nobody wants to learn after a long solve that the folder does not exist. The input is recognised
    under any name: through a link, or redirected to or from a standard stream.
    """
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path) or not os.path.basename(path):
        raise FileError(f"{path or repr(path)}: name a file to write, not a folder")
    check_not_input(path, source)
    if not is_stream(path) and not os.path.isdir(folder):
        raise FileError(f"{path}: the folder {os.path.dirname(path) or folder} does not exist")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise FileError(f"{path}: the file is read-only")
    if not is_stream(path) and not os.access(folder, os.W_OK | os.X_OK):
        raise FileError(f"{path}: the folder is read-only")


def save(files: Mapping[str, bytes]) -> None:
    "Write these files, each whole or not at all."
    try:
        write_whole(files)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"{error.filename}: cannot write it: {error.strerror}") from None
