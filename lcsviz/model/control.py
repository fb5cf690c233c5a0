"""How a caller watches and stops a run."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Real
from typing import TYPE_CHECKING, Literal

from lcsviz.model.errors import InputError

if TYPE_CHECKING:
    from lcsviz.model.run_map import RunMap

Status = Literal["finished", "time_limit", "memory_limit", "cancelled"]

WARMING = "compiling kernels"
"""The phase reported while a run waits for numba, once for each installation."""


@dataclass(frozen=True)
class Progress:
    """Where a run stands. Each bound given is valid."""

    phase: str
    seconds: float
    upper_bound: int | None = None
    lower_bound: int | None = None
    nodes: int = 0
    expansions: int = 0
    merges: int = 0
    open_nodes: int = 0
    run_map: RunMap | None = field(default=None, compare=False, repr=False)
    """Now and then in a run that records its map: the map so far, coarse and in one frame."""


def _positive(name: str, value: float | None) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < value < math.inf:
        raise InputError(f"{name} must be a number above 0, not {value!r:.40}.")
    return value


class Control:
    """A run's clock, limits, cancel switch and progress callback.

    `time_limit` is in seconds and `memory_limit` in bytes of tables and nodes.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        memory_limit: float | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.time_limit = _positive("The time limit", time_limit)
        self.memory_limit = _positive("The memory limit", memory_limit)
        self._on_progress = on_progress
        self._cancelled = threading.Event()
        self._started = time.perf_counter()

    def restart(self) -> None:
        """Start the clock again, so that a wait for numba is not charged to the run."""
        self._started = time.perf_counter()

    def cancel(self) -> None:
        """Ask the run to stop. Safe from another thread or a signal handler."""
        self._cancelled.set()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def remaining(self) -> float:
        return math.inf if self.time_limit is None else self.time_limit - self.seconds

    @property
    def is_watched(self) -> bool:
        """Whether anything reads the reports."""
        return self._on_progress is not None

    def stop_reason(self) -> Status | None:
        if self._cancelled.is_set():
            return "cancelled"
        return "time_limit" if self.remaining <= 0 else None

    def report(self, progress: Progress) -> None:
        if self._on_progress is not None:
            self._on_progress(progress)
