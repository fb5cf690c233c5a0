"""A student's Python, run with its errors named by line and its endless loops stopped.

This is no sandbox. Only the workbench calls it, in a worker of the student's own browser.
"""

import inspect
import io
import sys
import traceback
from collections import Counter
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from types import FrameType
from typing import Any

FILE = "<your code>"
MAX_LINES = 1_000_000
"""That one call may run: about a second in a browser, and thirty times what it takes to try every
subsequence of the checks' longest strings."""
MAX_PRINTED = 2_000  # characters


class CodeError(Exception):
    """What went wrong in the student's code, for them to read."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message if line is None else f"Line {line}: {message}")
        self.line = line


class EndlessLoop(CodeError):
    pass


class _Stop(BaseException):
    """Not an Exception, which the student's own `except Exception` would swallow."""


class _Output(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: MAX_PRINTED - self.tell()])
        return len(text)


class StudentFunction:
    """The function `name` that `source` defines.

    >>> StudentFunction("def twice(x):\\n    return 2 * x", "twice", ["x"])(4)
    8
    """

    def __init__(self, source: str, name: str, parameters: list[str]) -> None:
        self.printed = ""
        """By the latest call."""
        self._lines_left = 0
        scope: dict[str, Any] = {"__name__": "__main__"}
        self._guarded(lambda: exec(compile(source, FILE, "exec"), scope))
        self.printed_first = self.printed
        """By the code outside the function."""
        self._function: Callable[..., Any] = scope.get(name, NotImplemented)
        try:
            inspect.signature(self._function).bind(*parameters)
        except (TypeError, ValueError):
            wanted = f"def {name}({', '.join(parameters)}):"
            raise CodeError(f"The code must define a function that starts: {wanted}") from None

    def __call__(self, *arguments: object) -> Any:
        return self._guarded(lambda: self._function(*arguments))

    def _count(self, frame: FrameType, _event: str, _argument: object) -> Any:
        if frame.f_code.co_filename != FILE:
            return None
        self._lines_left -= 1
        if self._lines_left < 0:
            raise _Stop
        return self._count

    def _guarded(self, call: Callable[[], Any]) -> Any:
        self._lines_left, output, former = MAX_LINES, _Output(), sys.gettrace()
        try:
            with redirect_stdout(output), redirect_stderr(output):
                sys.settrace(self._count)
                try:
                    return call()
                finally:
                    sys.settrace(former)
        except _Stop as stop:
            message = f"stopped after {MAX_LINES:,} steps. Is there a loop that never ends?"
            raise EndlessLoop(message, _line(stop)) from None
        except (Exception, SystemExit) as error:
            reason = error.msg if isinstance(error, SyntaxError) else str(error)
            message = f"{type(error).__name__}: {reason:.200}".removesuffix(": ")
            raise CodeError(message, _line(error)) from None
        finally:
            self.printed = output.getvalue()


def _line(error: BaseException) -> int | None:
    """The student's line that ran last, even if the error came from a library that it called."""
    if isinstance(error, SyntaxError) and error.filename == FILE:
        return error.lineno
    frames = traceback.walk_tb(error.__traceback__)
    lines = [line for frame, line in frames if frame.f_code.co_filename == FILE]
    if lines and isinstance(error, RecursionError):  # the last frame may not have begun to run
        return Counter(lines).most_common(1)[0][0]
    return lines[-1] if lines else None
