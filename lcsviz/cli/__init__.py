"""The `lcsviz` command. Results go to stdout; progress, notes and errors go to stderr."""

import io
import os
import sys
from collections.abc import Sequence

from lcsviz.cli.output import INTERRUPTED, tell
from lcsviz.cli.parser import parse
from lcsviz.inputs.wording import visible
from lcsviz.model.errors import InputError

_BAD_INPUT = 2
_CLOSED_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            arguments = parse(sys.argv[1:] if argv is None else argv)
            return arguments.run(arguments)
        finally:
            if sys.stdout is not None:
                sys.stdout.flush()
    except InputError as error:
        tell(f"lcsviz: {visible(str(error))}")
        return _BAD_INPUT
    except KeyboardInterrupt:
        tell("lcsviz: interrupted.")
        return INTERRUPTED
    except BrokenPipeError:
        _drop_stdout()
        return _CLOSED_PIPE
    except OSError as error:
        _drop_stdout()
        where = f"{visible(str(error.filename))}: " if error.filename else ""
        tell(f"lcsviz: {where}{error.strerror or error}.")
        return _BAD_INPUT
    except MemoryError:
        tell("lcsviz: the machine ran out of memory. Give a lower --memory-limit.")
        return 1


def _drop_stdout() -> None:
    """Python flushes stdout once more at exit, and would print the same error then."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
