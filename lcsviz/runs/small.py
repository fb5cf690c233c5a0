"""Tasks on small instances in plain Python, with no wait for numba or for a worker."""

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from typing import Any

from lcsviz.model.control import Control
from lcsviz.model.diagram import NO_LETTER, Diagram
from lcsviz.model.instance import Instance
from lcsviz.model.results import RootBounds, SolveResult
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import SubsetBound, Task
from lcsviz.textbook.bounds import Bounds, scoring_matrix
from lcsviz.textbook.compile import compile_diagram

MAX_STRINGS = 12
MAX_LENGTH = 60
PAGE_SECONDS = 0.5
"""The most processor time that one task may take in the page's own process."""

EXACT = Settings(phi=None)
"""Without absorption, every path spells a true common subsequence."""


class _TooSlowError(Exception):
    """Raised, not returned, so that a miss on a busy server is not cached."""


class _ThreadClock(Control):
    """Counts this thread's processor time, which other visitors' pages do not add to."""

    def __init__(self, time_limit: float) -> None:
        super().__init__(time_limit)
        self._thread_started = time.thread_time()

    @property
    def seconds(self) -> float:
        return time.thread_time() - self._thread_started


def is_small(instance: Instance) -> bool:
    return len(instance.strings) <= MAX_STRINGS and max(instance.lengths) <= MAX_LENGTH


def attempt(tasks: Sequence[Task]) -> dict[Task, Any]:
    """The values of all the tasks, or of none if one of them is not small and quick."""
    if not all(is_small(task.instance) for task in tasks):
        return {}
    try:
        return {task: _finished(task) for task in tasks}
    except _TooSlowError:
        return {}


@lru_cache(maxsize=512)
def _finished(task: Task) -> Any:
    value = perform(task, _ThreadClock(PAGE_SECONDS))
    if value is None or getattr(value, "status", "finished") != "finished":
        raise _TooSlowError
    return value


def perform(task: Task, control: Control) -> Any:
    """None if an exact search was stopped."""
    if task.kind == "compile":
        return replace(compile_diagram(task.instance, task.settings, control), diagram=None)
    if task.kind == "root_bounds":
        bounds, root = Bounds(task.instance), (0,) * len(task.instance.strings)
        return RootBounds(bounds.ub1(root), bounds.ub2(root), bounds.ub3(root))
    if task.kind == "subset":
        return _subset_bound(task.instance.strings, control)
    return _solve(task.instance, control)


def _subset_bound(strings: tuple[str, ...], control: Control) -> SubsetBound | None:
    """The exact LCS of the triple whose pairwise LCS lengths have the smallest sum."""
    indices = range(len(strings))
    lcs = {
        (i, j): int(scoring_matrix(strings[i], strings[j])[0, 0])
        for i, j in combinations(indices, 2)
    }
    subset = min(
        combinations(indices, min(3, len(strings))),
        key=lambda subset: sum(lcs[pair] for pair in combinations(subset, 2)),
    )
    result = compile_diagram(Instance(strings[i] for i in subset), EXACT, control)
    return SubsetBound(result.upper_bound, subset) if result.status == "finished" else None


def _solve(instance: Instance, control: Control) -> SolveResult | None:
    result = compile_diagram(instance, EXACT, control)
    if result.status != "finished" or result.diagram is None:
        return None
    return SolveResult(
        status="finished",
        subsequence=_longest_word(result.diagram),
        upper_bound=result.upper_bound,
        upper_bound_source="the exact diagram",
        seconds=result.seconds,
    )


def _longest_word(diagram: Diagram) -> str:
    """The letters on a longest path from the root to t."""
    depths, arcs = diagram.depths.tolist(), diagram.arcs.tolist()
    node = max((tail for tail, _, letter in arcs if letter == NO_LETTER), key=depths.__getitem__)
    best_arc = {
        head: (tail, letter)
        for tail, head, letter in arcs
        if letter != NO_LETTER and depths[head] == depths[tail] + 1
    }
    letters = []
    while node in best_arc:
        node, letter = best_arc[node]
        letters.append(diagram.alphabet[letter])
    return "".join(reversed(letters))
