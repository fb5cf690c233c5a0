"""One run's limits, progress and threads."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

from lcsviz.model.control import Control, Progress
from lcsviz.model.run_map import RunMap
from lcsviz.native.stop import StopSignal


@dataclass
class Counts:
    """What a run has achieved. The bounds are valid at every moment."""

    upper_bound: int
    root_bound: int
    running_bound: int = -1
    """Set only where it differs from `upper_bound`: at the end of TDC."""
    target_length: int | None = None
    longest_path: int | None = None
    nodes: int = 1
    arcs: int = 0
    expansions: int = 0
    reexpansions: int = 0
    merges: int = 0
    absorptions: int = 0
    widths: tuple[int, ...] = (1,)


class EngineRun:
    """`check` reports progress, and raises Stopped if the run must end."""

    def __init__(self, control: Control, first_bound: int, threads: int = 1) -> None:
        self.control = control
        self.counts = Counts(first_bound, first_bound)
        self.phase = "building tables"
        self.open_nodes = 0
        self.map_so_far: Callable[[float], RunMap | None] = lambda seconds: None
        self.threads = threads
        self._pool = ThreadPoolExecutor(threads - 1, "lcsviz-engine") if threads > 1 else None
        self._signal = StopSignal(control, self._report)
        self._started, self._checked_bound = time.perf_counter(), first_bound
        self.last_gain: float | None = None
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    def check(self) -> None:
        if self.counts.upper_bound < self._checked_bound:
            self._checked_bound, self.last_gain = self.counts.upper_bound, self.seconds
        self._signal.check()

    def close(self) -> None:
        self._signal.set()
        if self._pool is not None:
            self._pool.shutdown()

    def bound_root(self, bound: int) -> None:
        with self._lock:
            self.counts.upper_bound = self.counts.root_bound = min(self.counts.root_bound, bound)

    def _report(self, seconds: float) -> None:
        counts = self.counts
        sizes = (counts.nodes, counts.expansions, counts.merges, self.open_nodes)
        run_map = self.map_so_far(seconds) if self.control.is_watched else None
        self.control.report(
            Progress(self.phase, seconds, counts.upper_bound, None, *sizes, run_map=run_map)
        )

    def in_slices(self, work: Callable[[int, int], Any], count: int, step: int) -> None:
        """Call `work(first, last)` over range(count), in order."""
        for first in range(0, count, step):
            self.check()
            work(first, min(first + step, count))

    def share(self, work: Callable[[int, int, int], Any], count: int, step: int) -> None:
        """Call `work(thread, first, last)` over range(count). Each thread's ranges rise."""
        starts = iter(range(0, count, step))

        def serve(thread: int) -> None:
            while True:
                with self._lock:
                    first = next(starts, None)
                if first is None:
                    return
                self.check()
                work(thread, first, min(first + step, count))

        others = range(1, min(self.threads, -(-count // step)))
        futures = [self._pool.submit(serve, thread) for thread in others] if self._pool else []
        try:
            serve(0)
        except BaseException:
            self._signal.set()
            raise
        finally:
            wait(futures)
        for future in futures:
            future.result()
