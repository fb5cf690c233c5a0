"""A run in the caller's own process that answers Ctrl-C at once, even while numba compiles."""

import queue
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import reduce
from operator import and_
from typing import Generic, TypeVar

from lcsviz.model.control import WARMING, Control, Progress
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.native.memory import default_memory_limit

Result = TypeVar("Result", CompileResult, SolveResult)

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.5
_QUIET_SECONDS = 1.0
_COUNTED_LETTERS = 1_000_000


def instant_bound(instance: Instance) -> int:
    """An upper bound that needs no tables: letter counts, or on a large input the least length."""
    if sum(instance.lengths) > _COUNTED_LETTERS:
        return min(instance.lengths)
    return reduce(and_, map(Counter, instance.strings)).total()


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the run's result if it stopped in time, or else its last report."""

    def __init__(self, result: CompileResult | SolveResult | None, last: Progress) -> None:
        super().__init__()
        self.result = result
        self.last = last


class ForegroundRun(Generic[Result]):
    """The work goes on in a thread, so that the main one is free for signals and progress."""

    def __init__(
        self,
        work: Callable[[Control], Result],
        time_limit: float | None,
        memory_limit: float | None,
    ) -> None:
        self._work: Callable[[Control], Result] = work
        self._reports: queue.SimpleQueue[Progress | None] = queue.SimpleQueue()
        self._outcome: Future[Result] = Future()
        self._last = Progress("starting", 0.0)
        limit = default_memory_limit() if memory_limit is None else memory_limit
        self._control = Control(time_limit, limit, self._report)

    def _report(self, progress: Progress) -> None:
        known = (self._last, progress)
        uppers = [p.upper_bound for p in known if p.upper_bound is not None]
        lowers = [p.lower_bound for p in known if p.lower_bound is not None]
        self._last = replace(
            progress, upper_bound=min(uppers, default=None), lower_bound=max(lowers, default=None)
        )
        self._reports.put(progress)

    def _perform(self) -> None:
        try:
            self._outcome.set_result(self._work(self._control))
        except BaseException as error:  # raised again in the caller's thread
            self._outcome.set_exception(error)
        self._reports.put(None)

    def finish(self, progress: bool | Callable[[Progress], None]) -> Result:
        """Run to the end. `progress` is a callback, or True for a line on stderr."""
        meter = Meter() if progress is True else None
        try:
            threading.Thread(target=self._perform, name="lcsviz-run", daemon=True).start()
            while True:
                try:
                    if (report := self._reports.get(timeout=_POLL_SECONDS)) is None:
                        return self._outcome.result()
                    if callable(progress):
                        progress(report)
                except queue.Empty:
                    pass
                if meter:
                    meter.show(self._last)
        except KeyboardInterrupt:
            raise Interrupted(self._stop(), self._last) from None
        finally:
            self._control.cancel()
            if meter:
                meter.clear()

    def _stop(self) -> Result | None:
        self._control.cancel()
        try:
            return self._outcome.result(timeout=_GRACE_SECONDS)
        except (TimeoutError, KeyboardInterrupt):
            return None


def is_watched() -> bool:
    """Whether stderr is a terminal or a notebook, where a line can be redrawn."""
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


class Meter:
    """Progress on stderr: one line redrawn on a terminal, and a line now and then in a log."""

    def __init__(self) -> None:
        self._redraws = is_watched()
        self._started = time.monotonic()
        self._due = _QUIET_SECONDS
        self._width = 0
        self._warned = False

    def show(self, progress: Progress) -> None:
        seconds = time.monotonic() - self._started
        if progress.phase == WARMING and not self._warned:
            self._warned = True
            self.clear()
            self._write("Waiting for numba to compile the kernels. Later runs skip this.\n")
        if seconds < self._due:
            return
        self._due = seconds + (0.2 if self._redraws else min(30.0, max(2.0, seconds / 2)))
        line = f"{seconds:.0f} s: {_describe(progress)}"
        if self._redraws:
            self._write(f"\r{line[:79]:<{self._width}}")
            self._width = len(line[:79])
        else:
            self._write(line + "\n")

    def clear(self) -> None:
        if self._width:
            self._write(f"\r{' ' * self._width}\r")
            self._width = 0

    @staticmethod
    def _write(text: str) -> None:
        try:
            sys.stderr.write(text)
            sys.stderr.flush()
        except (OSError, ValueError, AttributeError):
            pass  # a closed stderr must not cost the result


def _describe(progress: Progress) -> str:
    counts = (
        ("lower bound", progress.lower_bound),
        ("upper bound", progress.upper_bound),
        ("nodes", progress.nodes or None),
    )
    return ", ".join([progress.phase, *(f"{name} {n:,}" for name, n in counts if n is not None)])
