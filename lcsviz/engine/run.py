"""One run's limits, progress and threads."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

from lcsviz.model.control import Control, Progress
from lcsviz.native.stop import StopSignal


@dataclass
class Tally:
    """What a run has achieved. The bounds are valid at every moment."""

    upper_bound: int
    root_bound: int
    target_length: int | None = None
    longest_path: int | None = None
    nodes: int = 1
    arcs: int = 0
    expansions: int = 0
    reexpansions: int = 0
    merges: int = 0
    absorptions: int = 0
    widths: tuple[int, ...] = (1,)


class Run:
    """Work is cut into slices of some milliseconds, with a `check` between them."""

    def __init__(self, control: Control, first_bound: int, threads: int = 1) -> None:
        self.control = control
        self.tally = Tally(first_bound, first_bound)
        self.phase = "building tables"
        self.open_nodes = 0
        self.threads = threads
        self._pool = ThreadPoolExecutor(threads - 1, "lcsviz-engine") if threads > 1 else None
        self._signal = StopSignal(control, self._report)
        self.check = self._signal.check
        self._lock = threading.Lock()

    def close(self) -> None:
        self._signal.set()
        if self._pool is not None:
            self._pool.shutdown()

    def bound_root(self, bound: int) -> None:
        with self._lock:
            self.tally.upper_bound = self.tally.root_bound = min(self.tally.root_bound, bound)

    def _report(self, seconds: float) -> None:
        tally = self.tally
        counts = (tally.nodes, tally.expansions, tally.merges, self.open_nodes)
        self.control.report(Progress(self.phase, seconds, tally.upper_bound, None, *counts))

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
