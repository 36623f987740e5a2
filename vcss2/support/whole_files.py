"""Write files whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Mapping
from contextlib import suppress


def is_stream(path: str) -> bool:
    "Is this a device or a pipe, which is written to and not replaced?"
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def write_whole(files: Mapping[str, bytes]) -> None:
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
    except OSError as error:
        raise type(error)(error.errno, error.strerror or str(error), path) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                os.remove(draft)
