"""The entry point of `vcss2` and of `python -m vcss2`."""

# Every way to end has its exit code, and none shows a traceback. The manual is
# `docs/command-line.md`.

import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from vcss2.cli.terminal import (
    BAD_INPUT,
    CLOSED_PIPE,
    FAILURE,
    INTERRUPTED,
    OK,
    complain,
    conflict,
    make_parser,
)


def silence_output() -> None:
    "Point standard output at nothing, so that Python's last flush cannot fail again."
    with suppress(OSError, ValueError, AttributeError):
        descriptor = sys.stdout.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def main(argv: Sequence[str] | None = None) -> int:
    "Run the command line, and return its exit code."
    parser = make_parser()
    try:
        args = parser.parse_args(argv)
        if cause := conflict(args):
            parser.error(cause)
        from vcss2.cli.commands import run

        code = run(args)
        if sys.stdout is not None:
            sys.stdout.flush()
    except SystemExit as stop:  # from argparse
        return int(stop.code or OK)
    except BrokenPipeError:
        silence_output()
        return CLOSED_PIPE
    except OSError as error:
        complain("error", f"{error.filename}: {error.strerror}" if error.filename else str(error))
        if not error.filename:
            silence_output()
        return BAD_INPUT
    except KeyboardInterrupt:
        complain("stopped", "interrupted")
        return INTERRUPTED
    except MemoryError:
        complain("error", "out of memory")
        return FAILURE
    except Exception as error:
        complain("bug", f"{type(error).__name__}: {error}; please report it, with the input")
        return FAILURE
    return code


if __name__ == "__main__" and __package__:
    sys.exit(main())
