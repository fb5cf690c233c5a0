"""Tasks on small instances in plain Python, with no wait for numba or for a worker."""

import sys
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.results import SolveResult
from lcsviz.runs.tasks import CompileTask, RootBoundsTask, SolveTask, SubsetTask, Task, Values
from lcsviz.textbook.exact import small_lcs
from lcsviz.textbook.subsets import subset_bound

MAX_STRINGS = 12
MAX_LENGTH = 60
PAGE_SECONDS = 0.3
"""The processor time that a task may take in the page's own process, and after which no other
of its group starts."""


class _TooSlowError(Exception):
    """Raised, not returned, so that a miss on a busy server is not cached."""


class _ThreadClock(Control):
    """Counts this thread's processor time, which other visitors' pages do not add to."""

    def __init__(self) -> None:
        super().__init__(PAGE_SECONDS)
        self._thread_started = time.thread_time()

    @property
    def seconds(self) -> float:
        # Windows counts processor time in ticks of 15.6 ms: enough for the limit, not for a result.
        return super().seconds if sys.platform == "win32" else PAGE_SECONDS - self.remaining

    @property
    def remaining(self) -> float:
        return PAGE_SECONDS - (time.thread_time() - self._thread_started)

    def check(self) -> None:
        if self.remaining <= 0:
            raise _TooSlowError


def is_small(instance: Instance) -> bool:
    return len(instance.strings) <= MAX_STRINGS and max(instance.lengths) <= MAX_LENGTH


def attempt(tasks: Sequence[Task[object]]) -> Values:
    """The values of all the tasks, or of none if one of them is not small and quick."""
    if not all(is_small(task.instance) for task in tasks):
        return Values()
    values, clock = Values(), _ThreadClock()
    try:
        for task in tasks:
            clock.check()
            values[task] = _finished(task)
    except _TooSlowError:
        return Values()
    return values


@lru_cache(maxsize=512)
def _finished(task: Task[object]) -> object:
    clock, strings = _ThreadClock(), task.instance.strings
    value: object = None
    if isinstance(task, CompileTask):
        result = replace(task, textbook=True).perform(clock)
        value = result if result.status == "finished" else None
    elif isinstance(task, RootBoundsTask):
        value = replace(task, textbook=True).perform(clock)
    elif isinstance(task, SubsetTask):
        value = subset_bound(strings)
    elif (
        isinstance(task, SolveTask) and (word := small_lcs(strings, check=clock.check)) is not None
    ):
        value = SolveResult(
            status="finished",
            subsequence=word,
            lower_bound_source="an exact search of all the strings",
            upper_bound=len(word),
            upper_bound_source="the exact LCS of all the strings",
            seconds=clock.seconds,
        ).for_instance(task.instance)
    if value is None:
        raise _TooSlowError
    return value
