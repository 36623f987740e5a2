"""Save files whole or not at all, and never over the input."""

import os
import shutil
import stat
import sys
import uuid
from collections.abc import Mapping
from contextlib import suppress
from typing import IO

from vcss2.files.errors import FileError


def identity(path: str, standard: IO[str]) -> tuple[int, int] | None:
    "What tells a regular file from every other, whatever it is called. `-` is the standard stream."
    try:
        status = os.fstat(standard.fileno()) if path == "-" else os.stat(path)
    except (OSError, ValueError, AttributeError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def is_stream(path: str) -> bool:
    "Is this a device or a pipe, which is written to and not replaced?"
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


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
    """Write these files, each whole or not at all.

    Each file is written beside its destination under a temporary name. Only when all are complete
    are they renamed, which is atomic. A full disk or Ctrl-C leaves the old files as they were.
    """
    drafts: dict[str, str] = {}
    try:
        for path, data in files.items():
            if is_stream(path):
                with open(path, "wb") as stream:
                    stream.write(data)
                continue
            folder = os.path.dirname(os.path.realpath(path))
            drafts[path] = os.path.join(folder, f".vcss2-{uuid.uuid4().hex}.tmp")
            with open(drafts[path], "xb") as file:
                if os.path.exists(path):
                    shutil.copymode(path, drafts[path])
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            os.replace(draft, os.path.realpath(path))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"{path}: cannot write it: {error.strerror or error}") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                os.remove(draft)
